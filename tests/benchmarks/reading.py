"""How often any generator's files are read rightly, and the readers beside their libraries."""

import io
import statistics
import tempfile
import time
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
from pyarrow import parquet
from python_calamine import CalamineWorkbook

from scenpick.files.read.parsing.dialect import Dialect
from scenpick.files.read.parsing.lines import data_lines
from scenpick.files.read.source import open_source
from scenpick.files.write.formats import Format
from scenpick.files.write.writer import write_folder
from scenpick.generate import BUILT_IN, Generator
from tests.files.any_generator import outcome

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


def parser(_, repeats):
    """Our own parser on 10 MB of lines, for each kind of number and share of the columns."""
    values = Generator(BUILT_IN).read(["US"], None)["US"].values[:2000]
    for form, columns in (
        ("%.6f", np.arange(361)),
        ("%.17g", np.arange(361)),
        ("%.6f", np.arange(0, 361, 90)),
    ):
        text = io.BytesIO()
        np.savetxt(text, values, form, ",")
        (lines,) = data_lines([text.getvalue()], "", Dialect(), 361, 1)
        _report(
            f"Parse {len(columns)} columns of {form}, beside numpy.loadtxt",
            lambda lines=lines, columns=columns: lines.parsed(*lines.bounds(columns)),
            partial(np.loadtxt, text.getvalue().splitlines(), delimiter=",", usecols=columns),
            repeats,
        )
