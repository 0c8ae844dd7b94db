"""The Files, Export and Convert sheets, and their worksheet functions."""

import numpy as np
import pytest

from scenpick.errors import InputError
from scenpick.excel.functions.files import sp_convert_returns, sp_convert_yields, sp_inspect
from scenpick.excel.model.cells import Cells
from tests.samples import fill_in, values_named

FACTORS = [0.971779, 0.978151, 1.006528, 1.005762, 1.060561, 1.058023]
YIELDS = [0.043018, 0.043928, 0.045164, 0.045187, 0.043728, 0.042704]


def call(function, *arguments):
    return function(*(Cells(a if isinstance(a, list) else [[a]], "argument") for a in arguments))


def test_the_three_tasks_run_from_the_ivory_cells(workbook, small_set, command, tmp_path):
    inputs = {"ExportFolder": "subset", "ConvertFolder": "years", "ConvertStep": "Yearly"}
    fill_in(workbook, Source="set", ScenarioCount=4, **inputs)
    jobs = [word for job in ("pick", "inspect", "export", "convert") for word in ("--job", job)]
    filled = tmp_path / "filled.xlsx"
    run = command("run", workbook, "-o", filled, *jobs)
    assert run.status == 0, run.err
    assert values_named(filled, "SeriesFound")[0][:6] == [
        "US",
        40,
        360,
        "monthly",
        "factors",
        "US.csv",
    ]
    picks = [row[0] for row in values_named(filled, "PickedScenarios")]
    assert values_named(filled, "ExportMap") == [[n, at, 0.25] for at, n in enumerate(picks, 1)]
    source = (small_set / "US.csv").read_text().splitlines()
    assert (tmp_path / "subset/US.csv").read_text().splitlines() == [source[n - 1] for n in picks]
    assert np.loadtxt(tmp_path / "years/UST_20y_yearly.csv", delimiter=",").shape == (40, 31)


def test_the_functions_give_tables_21_and_22_in_the_shape_of_their_input():
    (logs,) = call(sp_convert_returns, [FACTORS], "quarterly", "log-returns")
    assert logs == pytest.approx([-0.044211, 0.120946], abs=1e-6)
    assert call(sp_convert_returns, [logs], "monthly", "factors", "log")[0] == pytest.approx(
        [0.956752, 1.128563], abs=1e-6
    )
    column = call(sp_convert_yields, [[value] for value in YIELDS], "quarterly", "continuous")
    assert np.array(column) == pytest.approx(np.array([[0.0435587], [0.0433985]]), abs=1e-7)


@pytest.mark.parametrize(
    ("function", "row", "words"),
    [
        (sp_convert_returns, [1.0, *FACTORS], "Leave out time zero"),
        (sp_convert_returns, [1.01, -0.02, 1.0], "row 1, column 2: -0.02"),
        (sp_convert_yields, [4.3, 4.4, 4.5], "as decimals"),
    ],
)
def test_the_functions_refuse_what_they_would_misread(function, row, words):
    with pytest.raises(InputError, match=words):
        call(function, [row], "quarterly")


def test_a_source_can_be_inspected_in_a_formula(small_set):
    assert call(sp_inspect, str(small_set), "ust_20") == [
        ["UST_20y", 40, 360, "monthly", "yields", "UST_20y.csv"]
    ]
