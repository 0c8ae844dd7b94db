"""Reading, exporting and writing files of 10,000 x 361, beside pandas. Whole processes."""

import numpy as np

from scenpick.generate import BUILT_IN, Generator
from scenpick.inputs.picks import pick_list
from scenpick.scenarios import SERIES
from scenpick.write.formats import Format, write_folder
from tests.benchmarks.processes import compare, python, scenpick

PICK = """
import sys, numpy as np, pandas as pd
factors = pd.read_csv(sys.argv[1], header=None).to_numpy()[:, 1:181]
significance = np.sqrt((factors.cumprod(axis=1) ** -2).sum(axis=1))
np.savetxt(sys.argv[2], np.sort(np.argsort(significance)[25::50] + 1), "%d")
"""
EXPORT = """
import sys, pathlib, pandas as pd
rows = pd.read_csv(sys.argv[2])["scenario"] - 1
for file in pathlib.Path(sys.argv[1]).iterdir():
    picked = pd.read_csv(file, header=None).iloc[rows]
    picked.to_csv(pathlib.Path(sys.argv[3], file.name), header=False, index=False)
"""
# Both sides generate the same series first, and pay for that.
GENERATED = """
import sys, pathlib
from scenpick.generate import BUILT_IN, Generator
from scenpick.scenarios import SERIES
folder, series = pathlib.Path(sys.argv[1]), Generator(BUILT_IN).read(list(SERIES), None)
"""
WRITE = "from scenpick.write.formats import *; "
WRITE += "write_folder(folder, [series], Format(decimals=8), True)"
TO_CSV = """
import pandas as pd
for name, each in series.items():
    pd.DataFrame(each.values.round(8)).to_csv(folder / f"{name}.csv", header=False, index=False)
"""


def pick(folder, repeats):
    fund = Generator(BUILT_IN).read(["US"], None)
    for decimals in (6, None):
        (file,) = write_folder(folder / "one", [fund], Format(decimals=decimals), replace=True)
        ours, theirs = folder / "ours.csv", folder / "theirs.csv"
        work = f"Pick from a file with {decimals or 'all'} decimals"
        commands = scenpick("pick", file, "-o", ours), python(PICK, file, theirs)
        compare(work, *commands, 1.2 if decimals else 1, repeats)
        assert np.array_equal(pick_list(ours).numbers, pick_list(theirs).numbers), (
            "the picks differ"
        )


def export(folder, repeats):
    source, picks = folder / "all", folder / "picks.csv"
    write_folder(source, [Generator(BUILT_IN).read(list(SERIES), None)], Format(decimals=6))
    picks.write_text("\n".join(["scenario", *map(str, range(25, 10_000, 50))]))
    ours = scenpick("export", source, "--picks", picks, "--to", folder / "subset")
    peer = python(EXPORT, source, picks, folder)
    compare("Export 200 of 19 series", ours, peer, "5 times faster", repeats)


def write(folder, repeats):
    ours, peer = (python(GENERATED + code, folder) for code in (WRITE, TO_CSV))
    compare("Generate and write 19 series", ours, peer, "5 times faster", repeats)


def scale(folder, repeats):
    """Here the peer is the same job on ten times the scenarios."""
    block = Generator(BUILT_IN).read(["US", "UST_20y"], None)
    sets = folder / "small", folder / "large"
    for path, copies in zip(sets, (1, 10), strict=True):
        write_folder(path, [block] * copies, Format(decimals=8))
    picks = folder / "picks.csv"
    picks.write_text("\n".join(map(str, range(25, 10_000, 50))))
    for job, *words in (
        ("pick", "-o", folder / "picked.csv"),
        ("export", "--picks", picks, "--to", folder / "subset"),
        ("inspect",),
        ("convert", "--to-step", "quarterly", "--overwrite", "--to", folder / "quarterly"),
    ):
        commands = [scenpick(job, path, *words) for path in sets]
        compare(f"{job} of 10,000; peer 100,000", *commands, "at most 11", repeats)
