"""The Generator, Model and Mean reversion sheets, and their worksheet functions."""

import datetime

import openpyxl
import pytest

import scenpick
from scenpick.errors import InputError
from scenpick.excel.functions.generating import sp_generator, sp_mean_reversion
from scenpick.excel.functions.picking import sp_pick
from scenpick.excel.functions.table import OMITTED
from scenpick.excel.model.areas import Area
from scenpick.excel.model.blocks import InputTable
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.description import LAYOUT_VERSION, TaskInputs
from scenpick.excel.model.placement import placement
from scenpick.excel.sheets.generator_inputs import GENERATOR_INPUTS
from scenpick.excel.sheets.source import SOURCE, scenarios_of
from scenpick.excel.xlsx.drawing import stale_formula
from scenpick.excel.xlsx.headless import run_workbook
from scenpick.values.text import CellError
from tests.samples import values_named

CURVE = [0.0155, 0.016, 0.0159, 0.0158, 0.0162, 0.0169, 0.0183, 0.0192, 0.0225, 0.0239]
OWN = "airg-2016; curve=1.55% 1.6% 1.59% 1.58% 1.62% 1.69% 1.83% 1.92% 2.25% 2.39%; "
OWN += "mean_reversion=3.5%; count=60"
OWN_CELLS = {("GeneratorCurve", row, 1): value for row, value in enumerate(CURVE)}
OWN_CELLS |= {("GeneratorSettings", 0, 0): 0.035, ("GeneratorSettings", 0, 2): 60}
FLAT = [(datetime.datetime(1960 + at // 12, at % 12 + 1, 28), 5.1) for at in range(620)]


def run(path, jobs, cells):
    """Enter values by name, or by name, row and column, and return the filled workbook."""
    book = openpyxl.load_workbook(path)
    for place, value in cells.items():
        name, row, column = (place, 0, 0) if isinstance(place, str) else place
        ((sheet, address),) = book.defined_names[name].destinations
        book[sheet][address.partition(":")[0]].offset(row, column).value = value
    book.save(path)
    run_workbook(path, path.with_name("out.xlsx"), jobs)
    return openpyxl.load_workbook(path.with_name("out.xlsx"))


def formula(function, **given):
    return function(
        *(
            Cells(rows if isinstance(rows, list) else [[rows]], name, Area("Sheet1", 1, 1))
            if (rows := given.get(name)) is not None
            else OMITTED
            for name in (argument.name for argument in function.arguments)
        )
    )


def test_the_sheets_set_is_picked_from_and_written_as_its_text_would_be(workbook, tmp_path):
    cells = {"Source": "generator sheet", "ScenarioCount": 9, "Method": "2d"}
    cells |= {("GeneratorParameters", 15, 1): "4.5%", ("GeneratorParameters", 16, 1): None}
    cells |= {
        ("GeneratorCorrelations", 1, 1): -0.3,
        "GenerateFolder": "set",
        "GenerateSeries": "US",
    }
    filled = run(workbook, ["pick", "generate"], OWN_CELLS | cells)

    text = f"{OWN}; US.drift_a=0.045; US_volatility/US_return=-0.3"
    assert values_named(filled, "GeneratedSet") == text
    picked = [row[0] for row in values_named(filled, "PickedScenarios")]
    assert picked == scenpick.pick(text, 9, "2d").scenarios.tolist()
    assert any("US.drift_a 0.045" in row[2] for row in values_named(filled, "RunRecord"))
    written = scenpick.load(tmp_path / "set")["US"].values
    assert written == pytest.approx(scenpick.load(text)["US"].values, abs=5.1e-9)
    start, *_, end = values_named(filled, "GeneratedYields")
    assert start == [0, *[0.0225] * 3, *[0.0159] * 3]
    ordered = sorted(scenpick.load(text)["UST_20y"].values[:, 360])
    assert (end[0], end[2]) == pytest.approx((30, (ordered[29] + ordered[30]) / 2))


def form_with(cells):
    """The pick's inputs as on the blank sheets, but for `cells`: quicker than a workbook."""
    filled = {}
    for block in placement().task("pick").inputs:
        area = placement().areas[block]
        default = block.default if isinstance(block, InputTable) else [[block.default]]
        rows = [[*row, *[None] * (area.columns - len(row))] for row in default or [[]]]
        for (name, row, column), value in cells.items():
            if name == block.name:
                rows[row][column] = value
        filled[block] = Cells(rows, block.label, area)
    return TaskInputs(filled, check=lambda _: None, layout_version=LAYOUT_VERSION)


def test_the_blank_sheet_is_the_built_in_set():
    assert scenarios_of(form_with({("Source", 0, 0): "Generator sheet"})) is scenpick.load()


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({("GeneratorCurve", 6, 1): None}, r"Generator!B\d+:C\d+ \(Starting curve\): .* no 7-year"),
        ({("GeneratorSettings", 0, 0): None}, r"B\d+ \(Mean reversion point\): Your own curve"),
        ({("GeneratorSettings", 0, 2): 0}, r"Generator!D\d+ \(Number of scenarios\): [^!]*$"),
        ({("GeneratorParameters", 0, 1): 5}, r"Model!C\d+ .* rates.long_reversion is 5"),
        ({("GeneratorCorrelations", 5, 2): -0.9}, r"\(Correlations\): .* not positive definite"),
    ],
)
def test_a_mistake_is_named_by_its_cell(cells, message):
    with pytest.raises(InputError, match=message):
        scenarios_of(form_with({("Source", 0, 0): "Generator sheet", **OWN_CELLS, **cells}))


def test_an_edit_to_the_generator_marks_the_results_of_every_source_stale():
    readers = [task for task in placement().tasks if SOURCE in task.inputs]
    assert readers
    for task in readers:
        assert all(block.name in stale_formula(task) for block in GENERATOR_INPUTS)


def test_a_pasted_history_with_excels_dates(workbook):
    cells = {
        ("HistoryYields", row, column): value
        for row, pair in enumerate(FLAT)
        for column, value in enumerate(pair)
    }
    filled = run(workbook, ["mean-reversion"], cells | {"HistoryStart": FLAT[-2][0]})
    found = [row[2:] for row in values_named(filled, "MeanReversion")]
    assert [(value, through) for value, _, through in found] == [
        (0.05, "2010-12"),
        (0.05, "2011-07"),
        (0.02, "2011-07"),
    ]
    assert found[1][1] == pytest.approx(0.051 - 0.00125)


@pytest.mark.parametrize("curve", [[CURVE], [[value] for value in CURVE]])
def test_a_formulas_own_curve_is_a_source_for_other_formulas(curve):
    [[text]] = formula(sp_generator, curve=curve, mean_reversion=0.035, count=60.0)
    assert text == OWN
    picked = [row[0] for row in formula(sp_pick, data=text, count=9.0, series="UST_20y")]
    assert picked == scenpick.pick(OWN, 9, "rate").scenarios.tolist()


def test_formulas_refuse_what_they_cannot_stand_for():
    with pytest.raises(InputError, match=r"Sheet1!C1 .* shows the error #N/A"):
        formula(sp_generator, curve=[[*CURVE[:2], CellError("#N/A"), *CURVE[3:]]])
    many = [[f"{fund}.drift_{term}", 1 / 7] for fund in ("US", "INTL", "AGGR") for term in "abc"]
    with pytest.raises(InputError, match="too many for a formula"):
        formula(sp_generator, parameters=many)
    with pytest.raises(InputError, match="cannot see the Generator sheet"):
        formula(sp_pick, data="Generator sheet", count=9.0)


def test_a_formula_gives_no_number_for_a_rule_that_lacks_history():
    found = formula(sp_mean_reversion, history=FLAT[:20])
    assert [row[2] for row in found] == ["lacks history", "lacks history", 0.02]
