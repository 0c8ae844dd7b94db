"""The CTE estimate beside the subset's plain CTE, on liabilities that it was not tuned on.

python -m tests.benchmarks.estimate_accuracy [SETS]
"""

import sys
import time
from collections import defaultdict

import numpy as np

import scenpick
from scenpick.generate import Generator
from scenpick.inputs.picks import pick_list
from scenpick.inputs.results import results_of
from scenpick.jobs.cte import FEWEST_ABOVE_A_FLOOR, estimate_ctes
from scenpick.jobs.pick.settings import PickSettings
from scenpick.scenarios import ScenarioSet
from tests.benchmarks import blocks
from tests.benchmarks.balanced_accuracy import LEVELS, root_mean_square
from tests.benchmarks.estimate_liabilities import (
    KINDS,
    MORE_FUNDS,
    ON_THREE_FUNDS,
    SPECIFICATIONS,
    deficiency_of_a_rate_floor,
)

MOST_RATIOS, COVERAGE, MOST_WIDTH = (0.85, 0.9, 0.65), (0.92, 0.98), 3
MOST_OF_2D = (0.5, 0.5, 2 / 3)  # with a portfolio, from 100 scenarios against 1,000
LEAST_COVERED_OR_WARNED, MOST_WARNED = 0.9, 0.1
BLOCKS_A_SET = 8
ON_ONE_FUND = [one for kind in KINDS.values() for one in kind if one not in ON_THREE_FUNDS]
# In half of the sets this product is a loss in a handful of scenarios, and nothing elsewhere.
RATE_FLOOR = ON_ONE_FUND.index(deficiency_of_a_rate_floor)
PLAIN, ESTIMATE, LOW, HIGH, ABOVE, WARNED = range(6)


def errors(scenarios, subset, results, more_funds=(), portfolio=None):
    """By name: levels x (plain, estimate, low, high), as shares of the full set's CTE less 1.

    Two more columns have how many of the subset's results are above its least, and whether there
    was a warning of either kind.
    """
    own = results_of({name: values[subset.scenarios - 1] for name, values in results.items()})
    named = PickSettings(more_funds=more_funds)
    if portfolio is not None:
        portfolio = results_of({f"Part {at}": part for at, part in enumerate(portfolio)})
    given = scenarios, pick_list(subset), own, LEVELS, "high", named, portfolio
    table, shape = estimate_ctes(*given, is_checked=True).table, (len(results), len(LEVELS), -1)
    found = np.array([row[2:6] for row in table.rows], float).reshape(shape)
    full = [[[scenpick.cte(values, level)] for level in LEVELS] for values in results.values()]
    found[..., 2:] = np.where(np.isnan(found[..., 2:]), [-np.inf, np.inf], found[..., 2:])
    above = [[[(values > values.min()).sum()]] * len(LEVELS) for values in own.columns.values()]
    warned = np.logical_or(table["poor_fit"], table["uncertain_tail"]).reshape(shape)
    return dict(zip(results, np.dstack([found / full - 1, above, warned]), strict=True))


def timed(work, *arguments, **options):
    started = time.perf_counter()
    return work(*arguments, **options), time.perf_counter() - started


def with_portfolios(scenarios, products, random):
    """Pairs of a kind of case and its errors. The plain CTE is that of 2d with 1,000."""
    subset, academy = (scenpick.pick(scenarios, *how) for how in ((100, "balanced"), (1000, "2d")))
    for _ in range(BLOCKS_A_SET):
        block, parts, chosen = blocks.mixed_block(products, random)
        total, share = parts.sum(axis=0), random.choice([0.5, 0.7, 0.8, 0.9])
        deficiency = blocks.floored(block, share)
        for kind, results, portfolio in (
            ("With the portfolio's total", block, [total]),
            ("With a column for each of its products", block, parts),
            ("With no portfolio", block, None),
            ("With noise as the portfolio", block, [random.normal(size=len(block))]),
            ("Floored, with the floored total", deficiency, [blocks.floored(total, share)]),
            ("Floored, with no portfolio", deficiency, None),
        ):
            (found,) = errors(scenarios, subset, {kind: results}, (), portfolio).values()
            found[:, PLAIN] = [
                scenpick.cte(results[academy.scenarios - 1], level) / scenpick.cte(results, level)
                - 1
                for level in LEVELS
            ]
            yield kind, found
            if results is block and portfolio is not None and "noise" not in kind:
                holds = "with" if RATE_FLOOR in chosen else "without"
                yield f"{kind}, {holds} the rate floor", found


def measure(sets):
    found, times = defaultdict(lambda: defaultdict(list)), []
    for at, specification in enumerate(SPECIFICATIONS[:sets]):
        scenarios, random = ScenarioSet(Generator(specification)), np.random.default_rng(at)
        scenarios.get("US", *MORE_FUNDS, "UST_1y", "UST_5y", "UST_7y", "UST_10y", "UST_20y")
        for funds in (MORE_FUNDS, ()):
            own = [one for kind in KINDS.values() for one in kind]
            results = {
                one.__name__: one(scenarios)
                for one in own
                if (one in ON_THREE_FUNDS) == bool(funds)
            }
            subset, picking = timed(scenpick.pick, scenarios, 200, "balanced", more_funds=funds)
            first = next(iter(results.values()))[subset.scenarios - 1]
            times.append((picking, timed(scenpick.estimate_cte, scenarios, subset, first, 70)[1]))
            for method, picks in (
                ("balanced", subset),
                ("2d", scenpick.pick(scenarios, 200, "2d")),
            ):
                for name, shares in errors(scenarios, picks, results, funds).items():
                    found[method][name].append(shares)
        noise = {f"noise {k}": random.normal(5, 1, 10_000) for k in range(4)}
        found["noise"]["all"] += errors(scenarios, subset, noise).values()
        products = list(results.values())
        awkward = blocks.awkward_blocks(scenarios, products, random)
        for name, shares in errors(scenarios, subset, awkward).items():
            found["awkward"][name].append(shares)
        for kind, shares in with_portfolios(scenarios, products, random):
            found["portfolio"][kind].append(shares)
    return found, np.array(times)


def line(label, shares, too_few=(False, True)):
    """Every case, unless it is only those where too few results vary, or only the others."""
    shares = np.concatenate(list(shares))
    shares = shares[np.isin(shares[:, 0, ABOVE] < FEWEST_ABOVE_A_FLOOR, too_few)]
    plain, estimate = root_mean_square(shares, axis=0).T[:2]
    covered, warned = (shares[..., LOW] <= 0) & (shares[..., HIGH] >= 0), shares[..., WARNED] > 0
    figures = {
        "plain": plain,
        "estimate": estimate,
        "ratio": estimate / plain,
        "covered": covered.mean(axis=0),
        "width": (shares[..., HIGH] - shares[..., LOW]).mean(axis=0) / 2 / estimate,
        "warned": warned.mean(axis=0)[:1],
        "either": (covered | warned).mean(axis=0),
    }
    kinds = (".1%", ".1%", ".2f", ".1%", ".1f", ".1%", ".1%")
    cells = (
        " / ".join(format(x, f) for x in one)
        for one, f in zip(figures.values(), kinds, strict=True)
    )
    print("| " + " | ".join([f"{label} ({len(shares)})", *cells]) + " |")
    return figures


def covers(figures):
    return (figures["covered"].clip(*COVERAGE) == figures["covered"]).all()


def main(sets):
    found, times = measure(sets)
    sixteen = found["balanced"].values()
    print(f"{sets} sets. Root-mean-square errors at CTE70 / 90 / 98")
    print("| Cases | Plain | Estimate | Ratio | Covered | Half-width / error | Warned | Either |")
    whole = line("All sixteen", sixteen)
    for kind, liabilities in KINDS.items():
        line(kind, [found["balanced"][one.__name__] for one in liabilities])
    line("Too few results above a floor", sixteen, [True])
    rest = line("All sixteen, without those", sixteen, [False])
    line("All sixteen, picked by 2d", found["2d"].values())
    line("Pure noise", found["noise"].values())
    awkward = line("A rare loss or a heavy tail", found["awkward"].values())
    for name, shares in (found["balanced"] | found["awkward"]).items():
        line(name.replace("_", " "), [shares])
    print("Blocks of four products from a balanced 100. Plain is the CTE of 2d with 1,000.")
    rows = {kind: line(kind, [shares]) for kind, shares in sorted(found["portfolio"].items())}
    total, none = rows["With the portfolio's total"], rows["With no portfolio"]
    useless = rows["With noise as the portfolio"]
    picking, estimating = np.median(times, axis=0)
    print(f"A pick takes {picking:.2f} s, and an estimate {estimating:.2f} s.")
    for target, met in {
        f"ratios within {MOST_RATIOS}": (whole["ratio"] <= MOST_RATIOS).all(),
        f"coverage within {COVERAGE}": covers(whole),
        f"half-widths within {MOST_WIDTH} errors": (rest["width"] <= MOST_WIDTH).all(),
        "no slower than the pick": estimating <= picking,
        "awkward blocks covered or warned of": min(awkward["either"]) >= LEAST_COVERED_OR_WARNED,
        "ordinary blocks seldom warned of": rest["warned"][0] < MOST_WARNED,
        "with a portfolio, against 2d": (total["ratio"] <= MOST_OF_2D).all(),
        "with a portfolio, coverage": covers(total),
        "a useless portfolio does no harm": (useless["ratio"] <= 1.02 * none["ratio"]).all(),
    }.items():
        print(f"{'Met' if met else 'MISSED'}: {target}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else len(SPECIFICATIONS))
