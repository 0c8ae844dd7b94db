"""The error of each method's CTE, on sets that the balanced pick was not tuned on.

python -m tests.benchmarks.balanced_accuracy [SETS]

With the package `twinning` installed, it also picks on the balanced method's own features.
"""

import sys
from collections import defaultdict
from importlib.util import find_spec

import numpy as np

import scenpick
from scenpick.calibration.equity import EQUITY_POINTS
from scenpick.calibration.rates import RATE_POINTS
from scenpick.generate import Generator
from scenpick.picking.balanced import features, probes
from scenpick.picking.balanced.paths import Sampler
from scenpick.scenarios import ScenarioSet
from scenpick.tail import cte
from scenpick.tail.liabilities import sample_results
from tests.benchmarks import tuning_liabilities
from tests.benchmarks.held_out_liabilities import LIABILITIES, SPECIFICATIONS

LEVELS = (0.7, 0.9, 0.98)
TRIALS = [("fund", 200), ("rate", 200), ("2d", 200), ("2d", 1000)]
TRIALS += [("balanced", 100), ("balanced", 200), ("balanced", 1000)]
TARGETS, LEAST_SIGNED_ERROR = (0.02, 0.023, 0.05), -0.006


def twinned(scenarios, count):
    from twinning import twin

    us, long, short = scenarios.get("US", "UST_20y", "UST_1y")
    values, weights = probes.evaluate(Sampler([us], [long, short], 360).paths(np.arange(us.count)))
    table = features.fit(values, weights).of(values).T.astype(float, order="C")
    return twin(table, us.count // count, u1=0).astype(int)


def errors(results, rows):
    return [[cte(one[rows], p) / cte(one, p) - 1 for p in LEVELS] for one in results]


def new_failures(scenarios, rows):
    """Calibration points that the full set passes and the rows do not."""
    wealth = scenarios["US"].wealth()
    short, long = scenarios["UST_1y"].values, scenarios["UST_20y"].values
    rates = {"short": short, "long": long, "spread": long - short}
    return sum(
        point.passes(point.value(at)) and not point.passes(point.value(at[rows]))
        for point in EQUITY_POINTS
        for at in [wealth[:, point.months]]
    ) + sum(
        not point.passes(point.pair(at[rows]), point.pair(at))
        for point in RATE_POINTS
        for at in [rates[point.rate][:, point.months]]
    )


def root_mean_square(values, axis=(0, 1)):
    return np.sqrt(np.square(values).mean(axis=axis))


def line(label, shares, *more):
    print("| " + " | ".join([label, *(f"{share:.2%}" for share in shares), *more]) + " |")


def measure(sets):
    """Errors by group and pick, as sets x liabilities x levels; and new failures by pick."""
    found, failures = defaultdict(lambda: defaultdict(list)), defaultdict(list)
    for specification in SPECIFICATIONS[:sets]:
        scenarios = ScenarioSet(Generator(specification))
        scenarios.get("US", "BALANCED", "FIXED", "UST_1y", "UST_5y", "UST_7y", "UST_10y", "UST_20y")
        groups = {
            "Held-out": [liability(scenarios) for liability in LIABILITIES],
            "Tuning": [liability(scenarios) for liability in tuning_liabilities.LIABILITIES],
            "Sample": sample_results(scenarios["US"], scenarios["UST_20y"]).values(),
        }
        picks = {"random, 200": np.arange(200)}  # scenarios are independent
        for method, count in TRIALS:
            picks[f"{method}, {count}"] = scenpick.pick(scenarios, count, method).scenarios - 1
        if find_spec("twinning"):
            picks["twinning, 200"] = twinned(scenarios, 200)
        for name, rows in picks.items():
            for group, results in groups.items():
                found[group][name].append(errors(results, rows))
            failures[name].append(new_failures(scenarios, rows))
    found["All"] = {name: np.hstack([group[name] for group in found.values()]) for name in picks}
    return found, failures


def main(sets):
    found, failures = measure(sets)
    for group, table in found.items():
        print(f"\n{group} liabilities, {sets} sets: root-mean-square and mean signed error")
        print("| Method, n | CTE70 | CTE90 | CTE98 | Signed CTE70 | CTE90 | CTE98 | Failures |")
        for name, shares in table.items():
            summary = [*root_mean_square(shares), *np.mean(shares, axis=(0, 1))]
            line(name, summary, f"{np.mean(failures[name]):.1f}")
        ours, peer = (root_mean_square(table[name]) for name in ("balanced, 200", "2d, 1000"))
        signed = np.mean(table["balanced, 200"], axis=(0, 1))[0]
        for target, met in {
            f"errors within {TARGETS}": (ours <= TARGETS).all(),
            "no worse than 2d at 1,000 for CTE70 and CTE90": (ours <= peer)[:2].all(),
            "CTE70 not understated": signed >= LEAST_SIGNED_ERROR,
            "no new calibration failure": not any(failures["balanced, 200"]),
        }.items():
            print(f"{'Met' if met else 'MISSED'}: {target}")
    held_out = np.array(found["Held-out"]["balanced, 200"])
    print("\nbalanced, 200: root-mean-square error of each held-out liability")
    for liability, shares in zip(LIABILITIES, root_mean_square(held_out, axis=0), strict=True):
        line(liability.__name__.replace("_", " "), shares)
    line("Largest single error", abs(held_out).max(axis=(0, 1)))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else len(SPECIFICATIONS))
