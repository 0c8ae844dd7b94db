"""Picking and exporting from a GOES-shaped file, beside `pandas.read_csv(usecols=...)`.

The file has 361 rows of 102 columns for each scenario: 3.3 GB for 10,000. Each program runs as a
process of its own, and the pick must be the one that the pandas peer's columns give.
"""

import subprocess
from pathlib import Path

import numpy as np

from scenpick.inputs.picks import pick_list
from scenpick.write.formatting import csv_lines
from tests.benchmarks.processes import compare, python, scenpick
from tests.read.goes_files import HEADER, goes_rows

MEMORY_TARGET_MB = 600
PEER = """
import sys, pandas as pd
pd.read_csv(sys.argv[1], usecols=sys.argv[2:])
"""
_COUNTING = """
import io, sys
from scenpick.cli import main

class Counted(io.FileIO):
    total = 0
    def readinto(self, buffer):
        size = super().readinto(buffer)
        Counted.total += size * str(self.name).endswith("goes.csv")
        return size

import pathlib
usual, io.FileIO = pathlib.Path.open, Counted
pathlib.Path.open = lambda path, mode="r", *more, **named: (
    io.BufferedReader(Counted(path)) if mode == "rb" else usual(path, mode, *more, **named)
)
try:
    main(sys.argv[1:])
finally:
    print(Counted.total)
"""
USED = ["Scen", "TIME", "US Treasury 20 Year Yield - Coupon", "Large Cap Price", "Large Cap Income"]


def write_goes(path, count, block=100):
    """Write the file, and return the fund's significances, worked out directly."""
    significances = []
    with path.open("wb") as file:
        file.write(",".join(HEADER).encode() + b"\r\n")
        for start in range(0, count, block):
            rows = goes_rows(np.arange(start + 1, min(start + block, count) + 1), 360, seed=start)
            file.writelines(csv_lines(rows, 6))
            returns = rows[:, [HEADER.index(name) for name in USED[3:]]].sum(axis=1)
            wealth = (1 + returns.reshape(-1, 361)[:, 1:181]).cumprod(axis=1)
            significances.append(np.sqrt((wealth**-2).sum(axis=1)))
    return np.concatenate(significances)


def goes(folder, repeats, count=10_000):
    source, picks = folder / "goes.csv", folder / "picks.csv"
    significance = write_goes(source, count)
    print(f"GOES: {count:,} scenarios, {source.stat().st_size / 1e9:.2f} GB")
    target = f"1.2, under {MEMORY_TARGET_MB} MB"
    by_both, by_fund = python(PEER, source, *USED), python(PEER, source, *USED[:2], *USED[3:])
    for method, peer in (("2d", by_both), ("fund", by_fund)):
        ours = scenpick("pick", source, "--method", method, "-o", picks)
        compare(f"Pick by {method}", ours, peer, target, repeats)
    middles = (2 * np.arange(200) + 1) * count // 400
    expected = np.sort(np.argsort(significance)[middles] + 1)
    assert np.array_equal(pick_list(picks).numbers, expected), "the picks are wrong"
    exporting = scenpick("export", source, "--picks", picks, "--to", folder / "subset")
    compare("Export 200", exporting, by_fund, f"under {MEMORY_TARGET_MB} MB", repeats)


def passes(folder, _, count=300):
    """The bytes that each job reads of the file, over its size."""
    source, picks, results = folder / "goes.csv", folder / "picks.xlsx", folder / "results.csv"
    np.savetxt(results, write_goes(source, count), header="Reserve", comments="")
    for words in (
        ["pick", "-n", 50, "-o", picks],
        ["pick", "-n", 50, "--method", "balanced", "-o", folder / "balanced.xlsx"],
        ["calibrate", "--picks", picks, "-o", folder / "calibration.xlsx"],
        ["evidence", "--picks", picks, "--results", results, "-o", folder / "exhibit.xlsx"],
        ["export", "--picks", picks, "--to", folder / "subset"],
        ["pick", "-n", 50, "-o", folder / "both.xlsx", "--export", folder / "both"],
    ):
        command = python(_COUNTING, words[0], source, *words[1:])
        read = int(subprocess.run(command, capture_output=True, check=True).stdout.split()[-1])
        print(f"{words[0]} {Path(words[-1]).name}: {read / source.stat().st_size:.2f} passes")
