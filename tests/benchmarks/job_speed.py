"""The jobs' speed: beside pyesg and a plain pick, a second time, and at ten times the size."""

import statistics
import subprocess

import numpy as np

from scenpick import load
from scenpick.tail.liabilities import sample_results
from tests.benchmarks.processes import compare, cost_of, python, scenpick

PYESG = """
from pyesg import AcademyRateModel
from pyesg.academy_rate_model import scenario_subset
scenario_subset(AcademyRateModel().scenarios(1 / 12, 10_000, 360, random_state=1), 200)
"""
# Each pick is written as method:n. NumPy is imported first, so that it counts for neither.
TWO_PICKS = """
import sys, time, scenpick
scenpick.pick
for pick in sys.argv[2:]:
    method, count = pick.split(":")
    start = time.perf_counter()
    scenpick.pick(sys.argv[1], int(count), method)
    print(time.perf_counter() - start)
"""
SECOND_PICKS = [
    ("fund:200", "fund:1000"),
    ("2d:200", "2d:500"),
    ("2d:200", "rate:200"),
    ("fund:200", "rate:200"),
    ("fund:200", "2d:200"),
]


def rates(folder, repeats):
    ours = scenpick("pick", "--method", "rate", "-o", folder / "picks.csv")
    target = "6, under 300 MB"
    compare("Generate rates and pick 200", ours, python(PYESG), target, repeats)


def jobs(folder, repeats):
    """No other tool does these, so the peer is a plain pick. All use the built-in set."""
    picks, results = folder / "picks.csv", folder / "results.csv"
    samples = sample_results(*load().get("US", "UST_20y"))
    np.savetxt(results, samples["GMIB"] + samples["GMDB ratchet"], header="Reserve", comments="")
    plain = scenpick("pick", "-o", picks)
    cost_of(plain)
    evidence = "evidence", "--picks", picks, "--results", results, "--materiality", 1
    for words, kind in (
        (["pick"], "xlsx"),
        (["pick", "--method", "balanced"], "csv"),
        (["calibrate"], "xlsx"),
        (["sampling-error"], "csv"),
        (evidence, "xlsx"),
    ):
        ours = scenpick(*words, "-o", folder / f"out.{kind}", "--replace")
        compare(f"{' '.join(map(str, words[:3]))} -o x.{kind}", ours, plain, "none", repeats)


def again(folder, repeats):
    cost_of(scenpick("generate", folder / "set", "--series", "US,UST_20y"))
    for label, source in (("built-in", "built-in"), ("files", folder / "set")):
        for picks in SECOND_PICKS:
            runs = (
                subprocess.check_output(python(TWO_PICKS, source, *picks)) for _ in range(repeats)
            )
            times = [list(map(float, run.split())) for run in runs]
            first, second = map(statistics.median, zip(*times, strict=True))
            ratio = statistics.median(one / two for one, two in times)
            print(
                f"{label}, {' then '.join(picks)}: {first:.3f} s, then {second:.4f} s; "
                f"first / second {ratio:.1f} (target: 20)",
                flush=True,
            )


def scale(folder, repeats):
    """Here the peer is the same job on ten times the scenarios, generated with a seed."""
    table = ("-o", folder / "table.csv")
    jobs = {f"pick --method {method}": table for method in ("fund", "rate", "2d", "balanced")}
    jobs |= {"significance --series US": table, "calibrate": table, "sampling-error": table}
    for job, output in jobs.items():
        sources = (f"built-in; count={count}; seed=1" for count in (10_000, 100_000))
        commands = [scenpick(*job.split(), source, *output) for source in sources]
        compare(f"{job} of 10,000; peer 100,000", *commands, "at most 11", repeats)
    writing = ("generate", folder / "set", "--overwrite", "--seed", 1)
    commands = [scenpick(*writing, "--count", count) for count in (10_000, 100_000)]
    compare("generate of 10,000; peer 100,000", *commands, "at most 11", 1)
