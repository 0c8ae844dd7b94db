"""A list that is kept for eight quarters, beside a fresh pick in each, on held-out liabilities.

python -m tests.benchmarks.keeping [SETS] [CHART.svg]

Each quarter's curve moves by a level and a slope. Their standard deviations, 0.4 and 0.5 points,
are about those of three-month changes in Treasury yields since 1990.
"""

import sys
import time
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

import scenpick
from scenpick.generate import Generator
from scenpick.scenarios import ScenarioSet
from tests.benchmarks.balanced_accuracy import LEVELS, root_mean_square
from tests.benchmarks.held_out_liabilities import LIABILITIES, SPECIFICATIONS

QUARTERS, LEVEL_MOVE, SLOPE_MOVE = 8, 0.004, 0.005
SHORTNESS = np.array([1, 1, 0.9, 0.75, 0.6, 0.4, 0.25, 0.15, 0, 0])


def quarters(specification, random):
    for _ in range(QUARTERS + 1):
        yield specification
        moves = random.normal(0, LEVEL_MOVE) + random.normal(0, SLOPE_MOVE) * SHORTNESS
        curve = np.maximum(specification.curve + moves, 0.001 + 0.009 * (1 - SHORTNESS))
        specification = replace(specification, curve=tuple(curve.round(4).tolist()))


def timed_pick(specification, scenarios, count, **options):
    """On a copy, so that it shares no work with another pick."""
    own = scenarios.select(range(1, specification.count + 1))
    own.get("US", "UST_20y", "UST_1y")
    started = time.perf_counter()
    return scenpick.pick(own, count, "balanced", **options), time.perf_counter() - started


def measure(specification, random, found):
    """Adds to `found`: for each way of picking, quarters x liabilities x levels of CTEs."""
    ctes, kept = defaultdict(list), None
    for quarter, own in enumerate(quarters(specification, random)):
        scenarios = ScenarioSet(Generator(own))
        results = [liability(scenarios) for liability in LIABILITIES]
        fresh, seconds = timed_pick(own, scenarios, 200)
        kept, kept_seconds = timed_pick(own, scenarios, 200, keep=kept) if kept else (fresh, 0)
        subsets = {"full": slice(None), "fresh": fresh.scenarios - 1, "kept": kept.scenarios - 1}
        if quarter:
            found["kept of 200"].append(200 - sum(kept.table["new"]))
            found["warnings"].append(any(note.startswith("Warning") for note in kept.notes))
            found["seconds"].append((seconds, kept_seconds))
        if quarter in (0, QUARTERS):
            for name, keep in (("fresh 400", None), ("topped up", fresh)):
                subsets[name] = scenpick.pick(scenarios, 400, "balanced", keep=keep).scenarios - 1
            subsets["full of those"] = slice(None)
        for name, rows in subsets.items():
            ctes[name].append([[scenpick.cte(r[rows], level) for level in LEVELS] for r in results])
    for name, values in ctes.items():
        found[name].append(values)


def write_chart(path, lines):
    """One liability's CTE70 by quarter, as a share of the full set's at the start."""
    low, high = (5 * extreme(np.ravel(list(lines.values())) / 5) for extreme in (np.min, np.max))
    low, high = 5 * np.floor(low / 5), 5 * np.ceil(high / 5)

    def y(value):
        return 250 - 210 * (value - low) / (high - low)

    parts = ['<rect width="640" height="300" fill="white"/>']
    parts.append(
        '<text x="50" y="22" font-weight="bold">A reserve at CTE70, starting from 100</text>'
    )
    for value in np.linspace(low, high, 6):
        parts.append(f'<path d="M50 {y(value):.0f}H530" stroke="#ddd"/>')
        parts.append(f'<text x="15" y="{y(value) + 4:.0f}">{value:.0f}</text>')
    parts += [f'<text x="{46 + 60 * at}" y="270">{at}</text>' for at in range(QUARTERS + 1)]
    parts.append('<text x="265" y="290">Quarter</text>')
    for at, (name, colour) in enumerate(zip(lines, ("#888", "#d97b00", "#2457a6"), strict=True)):
        points = " ".join(f"{50 + 60 * k},{y(value):.1f}" for k, value in enumerate(lines[name]))
        parts.append(
            f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>'
        )
        parts.append(f'<text x="540" y="{120 + 20 * at}" fill="{colour}">{name}</text>')
    start = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 300" font-family="sans-serif"'
    Path(path).write_text(f'{start} font-size="13">\n' + "\n".join(parts) + "\n</svg>\n")


def main(sets=6, chart=None):
    found = defaultdict(list)
    for at, specification in enumerate(SPECIFICATIONS[: int(sets)]):
        measure(specification, np.random.default_rng(at), found)
    full, fresh, kept = (np.array(found[name]) for name in ("full", "fresh", "kept"))

    def error(ctes, truth, base):
        return root_mean_square(((ctes - truth) / base).reshape(-1, len(LEVELS)), axis=0)

    def compare(what, ours, theirs, most):
        figures = (" / ".join(f"{x:.2%}" for x in errors) for errors in (ours, theirs))
        verdict = "Met" if (ours <= most * theirs).all() else "MISSED"
        print(f"{verdict}: {what}: {' against '.join(figures)}; ratios {(ours / theirs).round(2)}")

    changes = (
        error(np.diff(own, axis=1), np.diff(full, axis=1), full[:, :-1]) for own in (kept, fresh)
    )
    compare("error in the change", *changes, 0.25)
    for what, part in (("level", np.s_[:, 1:]), ("level in the last quarter", np.s_[:, -1])):
        compare(
            f"error in the {what}",
            *(error(own[part], full[part], full[part]) for own in (kept, fresh)),
            1.2,
        )
    whole = np.array(found["full of those"])
    topped = (error(np.array(found[name]), whole, whole) for name in ("topped up", "fresh 400"))
    compare("error of a top-up to 400", *topped, 1.3)
    print(
        f"Kept on average {np.mean(found['kept of 200']):.1f}, at least {min(found['kept of 200'])}"
    )
    print(f"Quarters with a missed point or a drifted list: {sum(found['warnings'])}")
    print("Seconds for a fresh pick and a kept one:", np.median(found["seconds"], axis=0).round(2))
    if chart:
        lines = zip(("Full set", "Fresh picks", "Kept list"), (full, fresh, kept), strict=True)
        write_chart(chart, {name: 100 * own[0, :, 0, 0] / full[0, 0, 0, 0] for name, own in lines})


if __name__ == "__main__":
    main(*sys.argv[1:])
