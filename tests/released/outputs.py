"""A command for each kind of file that scenpick writes.

`outputs-1.zip` holds what commit c6faa8d wrote for those of `VERSION_1`. Never write it again.
"""

import contextlib
import io
import shlex
from pathlib import Path

import pytest

from scenpick.cli import main

_SET = '"count=20; years=20"'
_CALIBRATION_TABLES = (
    "equity equity-summary equity-months rates rates-months quadrants quadrants-scenarios wealth "
    "returns correlations rate-distributions rate-paths"
)
VERSION_1 = [
    *(f"pick {_SET} -n 4 --method {one} -o pick-{one}.csv" for one in ("fund", "2d", "balanced")),
    f"significance {_SET} --series US -o significance.csv",
    "generate generated --count 6 --years 2 --series US,UST_20y",
    "generate listed --count 20 --years 1 --series US --scenarios pick-fund.csv",
    "inspect generated -o inspect.csv",
    "pick generated --horizon 24 -n 2 --export exported",
    "convert generated --to converted --format goes",
    "pick converted --horizon 24 -n 3 --export exported-long",
    *(
        f"calibrate {_SET} --picks pick-fund.csv --table {name} -o {name}.csv"
        for name in _CALIBRATION_TABLES.split()
    ),
    f"calibrate {_SET} -o equity-of-full-set.csv",
    f"calibrate {_SET} --picks pick-fund.csv --reference built-in --table rates -o "
    "rates-against.csv",
    f"calibrate {_SET} -n 4 -o methods.csv",
    "calibrate --table criteria -o criteria.csv",
    f"sampling-error {_SET} --sizes 4 --methods fund -o sampling-error.csv",
    "cte block.txt -o cte.csv",
    "cte block.txt --portfolio portfolio.txt --picks pick-fund.csv -o cte-adjusted.csv",
    "mean-reversion history.txt -o mean-reversion.csv",
    "weighted-scenarios factors.txt -o weighted-grid.csv",
    "weighted-scenarios factors.txt --design shocks -o weighted-shocks.csv",
    "weighted-results -o weighted-results.csv --adverse weighted-adverse.csv",
    "weighted-results --design shocks -o weighted-capital.csv",
]
LATER = [
    f"calibrate {_SET} --picks pick-fund.csv --table goes -o goes.csv",
    f"evidence {_SET} --picks pick-fund.csv --results portfolio.txt -o evidence.csv",
    'pick "count=40; years=15" -n 20 -o twenty.csv',
    'cte portfolio.txt --source "count=40; years=15" --picks twenty.csv -o cte-estimated.csv',
]
INPUTS = {
    "block.txt": "Reserve\n5.5\n0\n7.25\n1\n",
    "portfolio.txt": "".join(f"{at * at % 7}.5\n" for at in range(20)),
    "history.txt": "".join(f"{2010 + at // 12}-{at % 12 + 1},3.{at % 7}\n" for at in range(20)),
    "factors.txt": "factor,distribution,mean,sd\nRate,normal,0.04,0.01\nLapse,gamma,0.05,0.01\n",
}


def write_inputs(folder):
    for name, text in INPUTS.items():
        Path(folder, name).write_text(text)


def run(line):
    """Run a command in the current folder. It must succeed."""
    said = io.StringIO()
    with (
        contextlib.redirect_stdout(io.StringIO()),
        contextlib.redirect_stderr(said),
        pytest.raises(SystemExit) as stopped,
    ):
        main(shlex.split(line))
    assert stopped.value.code == 0, f"{line}\n{said.getvalue()}"


def columns_in(folder):
    """A line of the surface for each column of each table, with its place."""
    for path in (*Path(folder).glob("*.csv"), Path(folder, "exported/scenario_map.csv")):
        header = path.read_text("utf-8-sig").splitlines()[0].split(",")
        yield from (f"csv {path.stem} {at} {key}" for at, key in enumerate(header, 1))
