"""Whether `balanced` understates on average, over fresh sets and by the exhibit's own repeats.

python -m tests.benchmarks.balanced_bias [SETS]

The block is the walk-through's: 200 scenarios of 2,000, and a maturity guarantee on two funds.
"""

import sys

import numpy as np

import scenpick
from scenpick.jobs.pick.balanced import Balancing
from scenpick.jobs.pick.settings import PickSettings

LEVELS, SETS_REPEATED = (70, 98), 40


def errors(seed, repeats):
    """Of the pick and then of each repeat, as shares of the full set's CTE."""
    scenarios = scenpick.load(f"count=2000; seed={seed}")
    wealth = scenarios["70% US + 30% FIXED"].wealth()
    claims = (1.8 - wealth[:, [120, 180]]).clip(min=0).mean(axis=1)
    balancing = Balancing(scenarios, PickSettings(method="balanced", more_funds=("FIXED",)))
    picks = [balancing.pick(200).scenarios - 1]
    picks += [balancing.pick_again(200, seed + k) for k in range(repeats)]
    return [
        [scenpick.cte(claims[rows], level) / scenpick.cte(claims, level) - 1 for level in LEVELS]
        for rows in picks
    ]


def main(sets):
    found = [errors(5_001 + k, 10 * (k < SETS_REPEATED)) for k in range(sets)]
    for label, shares in {
        f"Picks from {sets} fresh sets": np.array([own[0] for own in found]),
        "The exhibit's repeats": np.array([np.mean(own[1:], 0) for own in found[:SETS_REPEATED]]),
    }.items():
        means, spreads = shares.mean(axis=0), shares.std(axis=0, ddof=1) / len(shares) ** 0.5
        figures = zip(LEVELS, means, spreads, strict=True)
        print(label, *(f"CTE{level}: {mean:.2%} +- {error:.2%}" for level, mean, error in figures))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 400)
