"""The 2023 paper's experiment: calibration failures of `rate` beside `2d`, over many sets.

Each set is the built-in set's model with other random numbers. Prints a Markdown table.
"""

import argparse
from dataclasses import replace

import numpy as np

from scenpick.generate import BUILT_IN, Generator
from scenpick.jobs.calibrate.calibration import calibrate
from scenpick.jobs.calibrate.settings import CalibrationSettings
from scenpick.jobs.pick.picking import pick
from scenpick.jobs.pick.settings import PickSettings
from scenpick.scenarios import ScenarioSet

SIZES = (200, 1000)
METHODS = ("rate", "2d")
HEADERS = (
    "Point failures",
    "Low side",
    "Mean size",
    "Average failures",
    "Low side",
    "Pass rates under 50%",
    "Low side",
    "Rate failures",
)


def measures(scenarios, subset):
    """In the order of `HEADERS`, with the failures' total size in place of their mean."""
    tables = calibrate(scenarios, CalibrationSettings(subset, "equity", "rates")).tables
    summary = tables["equity-summary"]
    return [
        *summary["failures"][:2],
        summary["failures"][0] * (summary["failure_size"][0] or 0),
        *summary["average_failures"][:2],
        *summary["low_pass_rates"][:2],
        tables["rates"]["passed"].count(False) if subset else np.nan,
    ]


def line(*cells):
    print(f"| {' | '.join(cells)} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", type=int, default=30)
    found = {}
    for seed in range(1, parser.parse_args().sets + 1):
        scenarios = ScenarioSet(Generator(replace(BUILT_IN, seed=seed)))
        scenarios.get("US", "UST_1y", "UST_20y")
        for size in SIZES:
            for method in METHODS:
                subset = pick(scenarios, PickSettings(method, size))
                found.setdefault((size, f"`{method}`"), []).append(measures(scenarios, subset))
        found.setdefault((BUILT_IN.count, "Full set"), []).append(measures(scenarios, None))

    line("n", "Method", *HEADERS)
    line(*["---"] * (2 + len(HEADERS)))
    for (size, method), rows in found.items():
        means = np.mean(rows, axis=0)
        cells = ["" if np.isnan(mean) else f"{mean:.1f}" for mean in means]
        cells[2] = f"{means[2] / means[0]:.2%}" if means[0] else ""
        line(f"{size:,}", method, *cells)
    for size in SIZES:
        gains = np.subtract(found[size, "`rate`"], found[size, "`2d`"])[:, 0]
        print(
            f"n = {size:,}: 2d has {gains.mean():.1f} fewer point failures (standard error "
            f"{gains.std(ddof=1) / len(gains) ** 0.5:.1f}); fewer in {(gains > 0).sum()} sets of "
            f"{len(gains)}, more in {(gains < 0).sum()}."
        )


if __name__ == "__main__":
    main()
