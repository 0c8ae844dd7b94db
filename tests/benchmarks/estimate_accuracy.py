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
from scenpick.jobs.cte.estimate import FEWEST_ABOVE_A_FLOOR, estimate_ctes
from scenpick.jobs.pick.settings import PickSettings
from scenpick.scenarios import ScenarioSet
from tests.benchmarks.balanced_accuracy import LEVELS, root_mean_square
from tests.benchmarks.estimate_liabilities import KINDS, MORE_FUNDS, ON_THREE_FUNDS, SPECIFICATIONS

MOST_RATIOS, COVERAGE, MOST_WIDTH = (0.85, 0.9, 0.65), (0.92, 0.98), 3


def errors(scenarios, subset, results, more_funds=()):
    """By name: levels x (plain, estimate, low, high), as shares of the full set's CTE less 1.

    A fifth column has how many of the subset's results are above its least.
    """
    own = results_of({name: values[subset.scenarios - 1] for name, values in results.items()})
    named = PickSettings(more_funds=more_funds)
    table = estimate_ctes(scenarios, pick_list(subset), own, LEVELS, "high", named).table
    found = np.array([row[2:6] for row in table.rows], float).reshape(len(results), len(LEVELS), 4)
    full = [[[scenpick.cte(values, level)] for level in LEVELS] for values in results.values()]
    found[..., 2:] = np.where(np.isnan(found[..., 2:]), [-np.inf, np.inf], found[..., 2:])
    above = [[[(values > values.min()).sum()]] * len(LEVELS) for values in own.columns.values()]
    return dict(zip(results, np.dstack([found / full - 1, above]), strict=True))


def timed(work, *arguments, **options):
    started = time.perf_counter()
    return work(*arguments, **options), time.perf_counter() - started


def measure(sets):
    found, times = defaultdict(lambda: defaultdict(list)), []
    for at, specification in enumerate(SPECIFICATIONS[:sets]):
        scenarios = ScenarioSet(Generator(specification))
        scenarios.get("US", *MORE_FUNDS, "UST_1y", "UST_5y", "UST_7y", "UST_10y", "UST_20y")
        for funds in ((), MORE_FUNDS):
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
        noise = {
            f"noise {k}": np.random.default_rng([at, k]).normal(5, 1, 10_000) for k in range(4)
        }
        found["noise"]["all"] += errors(scenarios, subset, noise).values()
    return found, np.array(times)


def line(label, shares, too_few=(False,)):
    """Apart, by default, from the cases where the product says that too few results vary."""
    shares = np.concatenate(shares)
    shares = shares[np.isin(shares[:, 0, 4] < FEWEST_ABOVE_A_FLOOR, too_few)]
    label = f"{label} ({len(shares)})"
    plain, estimate = root_mean_square(shares, axis=0).T[:2]
    covered = ((shares[..., 2] <= 0) & (shares[..., 3] >= 0)).mean(axis=0)
    width = (shares[..., 3] - shares[..., 2]).mean(axis=0) / 2 / estimate
    figures = {"plain": plain, "estimate": estimate, "ratio": estimate / plain}
    figures |= {"covered": covered, "width": width}
    kinds = (".1%", ".1%", ".2f", ".1%", ".1f")
    cells = (
        " / ".join(format(x, f) for x in one)
        for one, f in zip(figures.values(), kinds, strict=True)
    )
    print("| " + " | ".join([label, *cells]) + " |")
    return figures


def main(sets):
    found, times = measure(sets)
    print(f"{sets} sets. Root-mean-square errors at CTE70 / 90 / 98")
    print("| Liabilities | Plain CTE | Estimate | Ratio | Covered | Half-width / error |")
    for kind, liabilities in KINDS.items():
        line(kind, [found["balanced"][one.__name__] for one in liabilities])
    whole = line("All sixteen", list(found["balanced"].values()))
    line("Cases with too few results above a floor", list(found["balanced"].values()), [True])
    line("All sixteen, with those", list(found["balanced"].values()), [False, True])
    line("All sixteen, picked by 2d", list(found["2d"].values()))
    line("Pure noise", [found["noise"]["all"]])
    for name, shares in found["balanced"].items():
        line(name.replace("_", " "), [shares])
    picking, estimating = np.median(times, axis=0)
    print(f"A pick takes {picking:.2f} s, and an estimate {estimating:.2f} s.")
    for target, met in {
        f"ratios within {MOST_RATIOS}": (whole["ratio"] <= MOST_RATIOS).all(),
        f"coverage within {COVERAGE}": (whole["covered"].clip(*COVERAGE) == whole["covered"]).all(),
        f"half-widths within {MOST_WIDTH} errors": (whole["width"] <= MOST_WIDTH).all(),
        "no slower than the pick": estimating <= picking,
    }.items():
        print(f"{'Met' if met else 'MISSED'}: {target}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else len(SPECIFICATIONS))
