"""The commands behind the buttons, beside those of the first release, which git supplies."""

import io
import subprocess
import sys
import tarfile
from pathlib import Path

import numpy as np

import scenpick as library
from scenpick.tail.liabilities import sample_results
from tests.benchmarks.processes import compare, cost_of, python, scenpick

FIRST_RELEASE = "c6faa8d"
_RUN = "import sys; sys.path.insert(0, sys.argv.pop(1)); from scenpick.cli import main; main()"
_TEST = """
import os, sys
os.chdir(sys.argv[1])
os.environ["PYTHONPATH"] = os.path.abspath("python")
os.execv(sys.executable, [sys.executable, "-m", "pytest", "-n", "auto"])
"""
SHARED = Path(__file__).resolve().parents[3] / "shared"


def released_in(folder):
    """The first release's command, as `scenpick` gives today's."""
    archive = subprocess.check_output(["git", "archive", FIRST_RELEASE, "python"])
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    subprocess.run([sys.executable, "-m", "compileall", "-q", folder / "python"], check=True)
    return lambda *words: python(_RUN, folder / "python", *words)


def clicks(folder, repeats):
    released = released_in(folder)
    for job, kind, target in (
        ("pick", "xlsx", 1.5),
        ("pick --method balanced", "csv", 1.5),
        ("calibrate", "xlsx", 2),
        ("sampling-error", "csv", 2),
    ):
        ours, theirs = folder / f"ours.{kind}", folder / f"theirs.{kind}"
        commands = scenpick(*job.split(), "-o", ours), released(*job.split(), "-o", theirs)
        compare(f"{job} -o x.{kind}", *commands, target, repeats)
        assert kind != "csv" or ours.read_bytes() == theirs.read_bytes(), "the results differ"


def evidence(folder, repeats):
    released, picks, results = released_in(folder), folder / "picks.csv", folder / "results.csv"
    samples = sample_results(*library.load().get("US", "UST_20y"))
    np.savetxt(results, samples["GMIB"] + samples["GMDB ratchet"], header="Reserve", comments="")
    for method in ("fund", "balanced"):
        cost_of(scenpick("pick", "--method", method, "-o", picks))
        words = "--picks", picks, "--results", results, "--materiality", 1, "-o", folder / "x.xlsx"
        commands = scenpick("evidence", *words), released("sampling-error")
        compare(f"evidence on a pick by {method}; peer sampling-error", *commands, 1, repeats)


def tests(folder, repeats):
    """Each release runs its own tests, as its README says, with the real files beside it."""
    (folder / "shared").symlink_to(SHARED)
    for name, commit in (("ours", "HEAD"), ("theirs", FIRST_RELEASE)):
        subprocess.run(["git", "clone", "-qn", ".", folder / name], check=True)
        subprocess.run(["git", "-C", folder / name, "checkout", "-q", commit], check=True)
    compare(
        "The tests", python(_TEST, folder / "ours"), python(_TEST, folder / "theirs"), 1.5, repeats
    )
