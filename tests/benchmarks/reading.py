"""How often any generator's files are read rightly, and the readers beside their libraries."""

import statistics
import tempfile
import time
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
from pyarrow import parquet
from python_calamine import CalamineWorkbook

from scenpick.generate import BUILT_IN, Generator
from scenpick.read.source import open_source
from scenpick.write.formats import Format, write_folder
from tests.benchmarks.processes import compare, python
from tests.read import any_arrangement
from tests.read.any_generator import outcome

ARRANGEMENTS = 1_000
SETS = 3000


def shares(folder, _):
    """A silent wrong pick, or a cure that fails, stops it."""
    found = Counter()
    for seed in range(SETS):
        with tempfile.TemporaryDirectory(dir=folder) as own:
            found[outcome(seed, Path(own))] += 1
    print(
        f"Of {SETS} sets:", ", ".join(f"{name} {count / SETS:.1%}" for name, count in found.items())
    )


def arrangements(folder, _):
    """A silent misreading, a cure that fails or a wrong export stops it."""
    found = Counter()
    for seed in range(1_000, 1_000 + ARRANGEMENTS):
        with tempfile.TemporaryDirectory(dir=folder) as own:
            found[any_arrangement.outcome(seed, Path(own))] += 1
    for (result, is_labelled, answers), count in sorted(found.items()):
        labels = "give" if is_labelled else "do not give"
        print(f"{count}: {result}, with {answers} answers, where labels {labels} roles and step")


def tidy(folder, repeats, count=10_000, series=10):
    """A row for each scenario, month and series, all read; the peer is pandas' read and pivot."""
    path, names = folder / "tidy.csv", [f"UST_{years}y" for years in range(1, series + 1)]
    with path.open("w") as file:
        file.write("scenario,month,variable,value\n")
        cells = [f"{month},{name}" for month in range(361) for name in names]
        lines = "".join(f"@,{cell},%.6f\n" for cell in cells)
        for number in range(1, count + 1):
            moves = np.random.default_rng(number).normal(0, 0.02, (360, series))
            yields = 0.03 * np.exp(np.pad(moves, ((1, 0), (0, 0))).cumsum(axis=0))
            file.write(lines.replace("@", str(number)) % tuple(yields.ravel().tolist()))
    ours = "import sys, scenpick; found = scenpick.load(sys.argv[1]); found.get(*found.names)"
    peer = (
        "import sys, pandas; pandas.read_csv(sys.argv[1])"
        ".pivot(index=['variable', 'scenario'], columns='month', values='value')"
    )
    compare("A tidy table", python(ours, path), python(peer, path), "1, under 1,000 MB", repeats)


def _report(work, ours, peer, repeats):
    """Within one process, by turns, after a run of each that loads what it needs."""
    times = [[_seconds(one) for one in (ours, peer)] for _ in range(repeats + 1)][1:]
    own, theirs = map(statistics.median, zip(*times, strict=True))
    print(f"{work}: {own:.3f} s against {theirs:.3f} s, {own / theirs:.2f} times as long")


def _seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _ours(path):
    return open_source(path, hashed=False)["US"].values


def _calamine(path):
    return np.array(CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python())


def _pyarrow(path):
    return np.column_stack([column.to_numpy() for column in parquet.read_table(path).columns])


def containers(folder, repeats):
    fund = Generator(BUILT_IN).read(["US"], None)
    for kind, peer in (("xlsx", _calamine), ("parquet", _pyarrow)):
        (path,) = write_folder(folder / kind, [fund], Format(decimals=8, file_type=kind))
        assert np.array_equal(_ours(path), peer(path))
        _report(f"Read {kind}; the target is 2", partial(_ours, path), partial(peer, path), repeats)


def parser(folder, repeats):
    """Our whole reading of a file, with its checks and its two threads, beside NumPy's parser."""
    values, path = Generator(BUILT_IN).read(["US"], None)["US"].values, folder / "US.csv"
    for form in ("%.6f", "%.17g"):
        np.savetxt(path, values, form, ",")
        ours, peer = partial(_ours, path), partial(np.loadtxt, path, delimiter=",")
        assert np.array_equal(ours(), peer())
        _report(f"Read a file of {form}, beside numpy.loadtxt", ours, peer, repeats)
