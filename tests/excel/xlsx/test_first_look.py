"""What a new user sees: the tabs, the first screen, and a viewer that calculates nothing."""

import re

import numpy as np
import openpyxl
import pytest

from scenpick.cli import main
from scenpick.excel.xlsx.package import unzipped
from tests.samples import cells_named, fill_in, values_named

SCREEN_POINTS = 480
SET = "count=300"


def tabs(path):
    book = openpyxl.load_workbook(path)
    return book.active.title, [sheet.title for sheet in book if sheet.sheet_state == "visible"]


@pytest.mark.parametrize("kind", ["xlsx", "xlsm"])
def test_a_new_workbook_shows_six_tabs_in_the_order_of_the_work(built, kind):
    six = ["Picker", "Calibration", "My results", "Evidence", "Export", "Record"]
    assert tabs(getattr(built, kind)) == ("Picker", six)


def test_all_shows_every_form_and_no_empty_result(command, tmp_path):
    command("template", tmp_path / "all.xlsx", "--all")
    _, shown = tabs(tmp_path / "all.xlsx")
    assert len(shown) == 17
    assert not {"Equity", "GOES", "Exhibit"} & set(shown)


@pytest.mark.parametrize(
    ("words", "shown"),
    [
        (["pick", SET, "--horizon", 120], ["Picker", "Options", "Record"]),
        (["significance", SET, "--series", "US"], ["Significance", "Record"]),
        (["calibrate", SET, "--criteria", "equity"], ["Calibration", "Equity", "Record"]),
        (["sampling-error", SET, "--methods", "fund"], ["Sampling error", "Record"]),
    ],
    ids=lambda value: value[0],
)
def test_a_commands_workbook_opens_on_its_result_with_no_empty_form(
    command, tmp_path, words, shown
):
    assert command(*words, "-o", tmp_path / "out.xlsx").status == 0
    assert tabs(tmp_path / "out.xlsx") == (shown[0], shown)


def test_a_chart_of_a_series_that_the_set_lacks_is_left_out(command, small_set, tmp_path):
    command("calibrate", small_set, "--criteria", "rates", "-o", tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    titles = [chart.title.tx.strRef.strCache.pt[0].v for chart in book["Rates"]._charts]
    assert titles == ["20-year yield: median and tails"]


def test_a_hidden_sheets_job_runs_without_the_addin(command, workbook):
    fill_in(workbook, Source=SET, SignificanceIncluded="Yes")
    assert command("run", workbook, "--verbose").err.count("These are generated") == 1
    assert tabs(workbook.with_name("book_results.xlsx"))[1] == ["Picker", "Significance", "Record"]


@pytest.fixture(scope="module")
def picked(tmp_path_factory):
    path = tmp_path_factory.mktemp("picked") / "picks.xlsx"
    with pytest.raises(SystemExit):
        main(["pick", "-o", str(path)])
    return path


def test_the_first_screen_has_the_inputs_ten_picks_the_chart_and_the_verdict(picked):
    book = openpyxl.load_workbook(picked)
    sheet, tenth = book["Picker"], cells_named(book, "PickedScenarios")[9][0].row
    assert sum(sheet.row_dimensions[row + 1].height or 15 for row in range(tenth)) <= SCREEN_POINTS
    assert sheet._charts[0].anchor.to.row < tenth
    assert cells_named(book, "ScenarioCount").row < cells_named(book, "PickVerdict").row < tenth


def test_the_verdict_says_what_is_usual_and_what_to_do(picked):
    verdict = values_named(picked, "PickVerdict")
    assert verdict.startswith("Fail. That is usual")
    for words in ("fails 7 of 22 points", "full set passes all 22", "Next: choose the method bal"):
        assert words in verdict


def test_a_viewer_that_does_not_calculate_has_the_chart_and_the_formulas(picked, built_in):
    chart = unzipped(picked.read_bytes())["xl/charts/chart1.xml"].decode()
    full, own = (
        np.array(re.findall(r"<v>(.*?)</v>", cache), float).reshape(3, 15)
        for cache in re.findall(r"<yVal>(.*?)</yVal>", chart)
    )
    wealth = built_in["US"].wealth()[:, 120]
    rows = [row[0] - 1 for row in values_named(picked, "PickedScenarios")]
    for drawn, values in ((full, wealth), (own, wealth[rows])):
        assert drawn[:, 9] == pytest.approx(np.percentile(values**0.1 - 1, [5, 50, 95]), rel=1e-5)

    formulas, values = (openpyxl.load_workbook(picked, data_only=only) for only in (False, True))
    places = [
        (sheet.title, cell.coordinate)
        for sheet in formulas
        for cell in sheet._cells.values()
        if cell.data_type == "f"
    ]
    stored = [values[sheet][cell] for sheet, cell in places]
    assert len(stored) > 30
    assert {cell.data_type for cell in stored} <= {"s", "str"}
    assert "5th, 50th and 95th percentiles of annualized US return" in [c.value for c in stored]
