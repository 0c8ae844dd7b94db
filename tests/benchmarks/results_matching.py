"""How often honest results are held back, and how often results of other scenarios are let through.

python -m tests.benchmarks.results_matching [SIZE ...]
"""

import sys
from collections import Counter
from dataclasses import replace

import numpy as np

from scenpick.generate import Generator
from scenpick.jobs.belonging import strangers
from scenpick.scenarios import ScenarioSet
from tests.benchmarks import blocks, estimate_liabilities, held_out_liabilities, tuning_liabilities

SIZES = (500, 1_000, 1_000, 2_000, 10_000)
MOST_HELD_BACK = 0.01
LIABILITIES = [
    *tuning_liabilities.LIABILITIES,
    *held_out_liabilities.LIABILITIES,
    *(liability for kind in estimate_liabilities.KINDS.values() for liability in kind),
]


def honest(results, random):
    noisy = results + results.std() * random.normal(size=len(results))
    return {
        "as they are": results,
        "with as much noise again": noisy,
        "floored in 90%": blocks.floored(results, 0.9),
        "floored in 97%": blocks.floored(results, 0.97),
        "noisy, and floored in 80%": blocks.floored(noisy, 0.8),
    }


def wrong(results, elsewhere, random):
    count = len(results)
    by_text = sorted(range(count), key=lambda row: str(row + 1))
    return {
        "sorted or ranked": np.sort(results)[::-1],
        "sorted by another column": results[np.argsort(results + elsewhere)],
        "numbers sorted as text": results[by_text],
        "shifted by a row": np.roll(results, random.choice([-1, 1])),
        "run on another set": elsewhere,
        "run on another set, floored in 90%": blocks.floored(elsewhere, 0.9),
    }


def measure(sizes):
    tried, held = Counter(), Counter()
    for at, size in enumerate(sizes):
        own = replace(estimate_liabilities.SPECIFICATIONS[at], count=size, seed=77_001 + at)
        scenarios, other = (ScenarioSet(Generator(s)) for s in (own, replace(own, seed=at + 1)))
        random, columns = np.random.default_rng(at), {}
        products = [liability(scenarios) for liability in LIABILITIES]
        for k, (liability, results) in enumerate(zip(LIABILITIES, products, strict=True)):
            for kind, values in honest(results, random).items():
                columns["Honest", kind, k] = values
            for kind, values in wrong(results, liability(other), random).items():
                columns["Wrong", kind, k] = values
        for name, values in blocks.awkward_blocks(scenarios, products, random).items():
            columns["Honest", "a rare loss or a heavy tail", name] = values
        # One that never varies earns no verdict in any case.
        columns = {key: values for key, values in columns.items() if np.ptp(values)}
        found = strangers(scenarios, scenarios.get("US", "UST_20y"), columns)
        tried.update(key[:2] for key in columns)
        held.update(key[:2] for key in found)
        for key in columns:
            if (key in found) == (key[0] == "Honest"):
                print(f"Of {size:,}: {key} {found.get(key, 'was let through')}", file=sys.stderr)
    return tried, held


def main(sizes):
    tried, held = measure(sizes)
    print("| Results | Cases | Held back |")
    for key in sorted(tried):
        print(f"| {': '.join(key)} | {tried[key]} | {held[key]} |")
    cases, stopped = (
        {
            side: sum(n for key, n in counts.items() if key[0] == side)
            for side in ("Honest", "Wrong")
        }
        for counts in (tried, held)
    )
    for target, met in {
        f"{stopped['Honest']} of {cases['Honest']} honest results held back": stopped["Honest"]
        <= MOST_HELD_BACK * cases["Honest"],
        f"{stopped['Wrong']} of {cases['Wrong']} wrong results held back": stopped["Wrong"]
        == cases["Wrong"],
    }.items():
        print(f"{'Met' if met else 'MISSED'}: {target}")


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or SIZES)
