"""`scenpick run`: a filled-in workbook in, a new one with green cells out."""

import hashlib

import numpy as np
import openpyxl
import pytest

from scenpick import __version__
from scenpick.excel.model import look
from tests.samples import cells_named, fill_in, picks_by_hand, values_named


@pytest.fixture
def run(command, workbook, tmp_path):
    """Fill in the workbook and run it. Returns the command's outcome, with the new `book`."""

    def fill_and_run(path=workbook, output=tmp_path / "out.xlsx", **inputs):
        outcome = command("run", fill_in(path, **inputs), "-o", output)
        outcome.book = openpyxl.load_workbook(output) if outcome.status == 0 else None
        return outcome

    return fill_and_run


def test_real_files_give_the_right_green_cells_and_record(run, airg):
    book = run(Source=str(airg), ScenarioCount=50).book
    expected = picks_by_hand(np.loadtxt(airg / "US.csv", delimiter=","), 50)
    rows = values_named(book, "PickedScenarios")
    assert np.allclose([(row[0], row[2]) for row in rows], expected, rtol=1e-13, atol=0)
    # Stratum k of 50 among 200 has rank 4k - 1.
    assert [row[3] for row in rows] == pytest.approx([(4 * row[1] - 1.5) / 200 for row in rows])
    assert {row[4] for row in rows} == {0.02}
    green = {
        cell.fill.fgColor.rgb[2:] for row in cells_named(book, "PickedScenarios") for cell in row
    }
    assert green == {look.GREEN}
    assert values_named(book, "PickStatus").startswith("Picked 50 of 200")

    record = {item: value for _, item, value in values_named(book, "RunRecord")}
    assert record["Version"] == f"scenpick {__version__}"
    assert record["US: source"] == str(airg / "US.csv")
    assert record["US: SHA-256"] == hashlib.sha256((airg / "US.csv").read_bytes()).hexdigest()
    assert "cumulative" in record["US: read as"]
    assert (record["Method"], record["Fund"]) == ("fund", "US, over 180 months")


def test_a_blank_source_is_the_built_in_set(run, official_subset):
    book = run(Source=None, Method="Interest rate", Rate="ust_20", ScenarioCount="200").book
    assert [row[0] for row in values_named(book, "PickedScenarios")] == official_subset(200)
    assert "do not apply to the 2005" in values_named(book, "PickNotes")


def test_a_smaller_second_run_leaves_no_stale_rows(run, small_set, tmp_path):
    run(Source=str(small_set), Method="2d", ScenarioCount=30)
    book = run(tmp_path / "out.xlsx", tmp_path / "again.xlsx", Method="fund", ScenarioCount=4).book
    first = cells_named(book, "PickedScenarios")[0][0]
    below = book["Picker"].iter_rows(min_row=first.row, max_col=8, values_only=True)
    assert sum(value is not None for row in below for value in row) == 4 * 5


def test_the_users_workbook_is_never_written(command, workbook):
    before = workbook.read_bytes()
    assert command("run", workbook, "-o", workbook).status == 2
    assert command("run", workbook).status == 0
    assert workbook.with_name("book_results.xlsx").is_file()
    assert workbook.read_bytes() == before


def test_a_relative_source_starts_at_the_workbook_wherever_the_output_goes(
    run, small_set, tmp_path
):
    (tmp_path / "far").mkdir()
    assert values_named(run(Source='"set"', ScenarioCount=5).book, "Source") == '"set"'
    book = run(output=tmp_path / "far" / "out.xlsx").book
    assert values_named(book, "Source") == str(small_set)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("ScenarioCount", 0, "Cannot pick 0"),
        ("ScenarioCount", 5.5, "not a whole number"),
        ("ScenarioCount", 41, "set of 40"),
        ("ScenarioCount", None, "blank"),
        ("ScenarioCount", "#N/A", "error #N/A"),
        ("ScenarioCount", "=2+3", "never calculated"),
        ("Method", "best", "not one of the choices"),
        ("Fund", "AGGR", "no series AGGR"),
        ("Horizon", 400, "only 360 months"),
        ("Source", "https://example.invalid/set", "web address"),
        ("Source", "nowhere", "nowhere"),
    ],
)
def test_bad_input_is_named_by_its_cell(run, workbook, small_set, tmp_path, name, value, cause):
    outcome = run(**{"Source": str(small_set), "ScenarioCount": 5, name: value})
    cell = cells_named(openpyxl.load_workbook(workbook), name)
    assert outcome.status == 2
    assert cause in outcome.err
    assert f"{cell.parent.title}!{cell.coordinate}" in outcome.err
    assert not (tmp_path / "out.xlsx").exists()


def test_a_formula_gives_the_value_that_was_saved_with_it(
    command, workbook, small_set, libreoffice
):
    saved = libreoffice(fill_in(workbook, Source=str(small_set), ScenarioCount="=2+3"), "xlsx")
    assert "Picked 5 of 40" in command("run", saved).err


def test_text_stays_text(run, small_set, workbook):
    small_set.rename(small_set.with_name("=1+1"))
    book = openpyxl.load_workbook(workbook)
    cells_named(book, "Source").value = "=1+1"
    cells_named(book, "Source").data_type = "s"
    book.save(workbook)
    source = cells_named(run(ScenarioCount=5).book, "Source")
    assert (source.value, source.data_type) == ("=1+1", "s")


def test_a_switch_or_an_option_adds_a_job(run, command, workbook, small_set, tmp_path):
    inputs = {"Source": str(small_set), "ScenarioCount": 5}
    assert values_named(run(**inputs).book, "Significances") == [[None] * 4]
    book = run(SignificanceIncluded="Yes").book
    assert len(values_named(book, "Significances")) == 40
    assert {row[0] for row in values_named(book, "RunRecord")} == {"Pick", "Significance"}
    command("run", workbook, "--job", "significance", "-o", tmp_path / "table.csv")
    assert len((tmp_path / "table.csv").read_text().splitlines()) == 41


def test_the_users_own_sheets_are_mentioned(run, workbook):
    book = openpyxl.load_workbook(workbook)
    book.create_sheet("My notes")
    book.save(workbook)
    assert "Your own sheets (My notes) stay in book.xlsx" in run().err


def test_an_input_whose_cell_was_deleted_takes_no_default(run, workbook):
    book = openpyxl.load_workbook(workbook)
    book.defined_names["ScenarioCount"].attr_text = "Picker!#REF!"
    book.save(workbook)
    assert "#REF!" in run().err


def test_a_later_layout_is_refused(run):
    assert "Upgrade scenpick" in run(LayoutVersion=99).err


def test_files_that_are_not_ours_are_refused(command, tmp_path):
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    (tmp_path / "text.xlsx").write_text("not a workbook")
    assert "not a scenpick workbook" in command("run", tmp_path / "other.xlsx").err
    assert "cannot be read as a workbook" in command("run", tmp_path / "text.xlsx").err
    assert "no workbook" in command("run", tmp_path / "missing.xlsx").err


def test_a_workbook_with_macros_runs_without_them(command, built, tmp_path):
    outcome = command("run", built.xlsm, "-o", tmp_path / "out.xlsx")
    assert "Picked 200 of 10,000" in outcome.err
    assert "Your own sheets" not in outcome.err
