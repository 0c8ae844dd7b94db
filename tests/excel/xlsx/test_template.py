"""The blank workbook, and how LibreOffice shows it."""

import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest
from openpyxl.worksheet.cell_range import CellRange

from scenpick.excel.functions.table import all_functions
from scenpick.excel.live.windows_book import MOST_CELLS_AT_ONCE
from scenpick.excel.model import look
from scenpick.excel.model.blocks import Input, InputTable
from scenpick.excel.model.placement import STATE_SHEET, placement
from scenpick.excel.sheets.own_results import PASTED
from scenpick.excel.xlsx.package import unzipped
from tests.samples import cells_named, fill_in, values_named

COMMITTED = Path(__file__).parents[3] / "templates" / "ScenarioPicker.xlsx"


@pytest.fixture(scope="module")
def blank(built):
    return openpyxl.load_workbook(built.xlsx)


def test_the_committed_template_is_current(built):
    current = unzipped(COMMITTED.read_bytes()) == unzipped(built.xlsx.read_bytes())
    assert current, "Run: scenpick template templates/ScenarioPicker.xlsx --replace"


def test_the_first_sheet_has_seven_inputs_and_nothing_else_unlocked(blank):
    picker = blank.worksheets[0]
    unlocked = {cell for row in picker.iter_rows() for cell in row if not cell.protection.locked}
    names = ("Source", "Method", "Fund", "MoreFunds", "Rate", "ScenarioCount")
    assert unlocked == {cells_named(blank, name) for name in (*names, "KeepList")}
    lists = {str(rule.sqref) for rule in picker.data_validations.dataValidation}
    assert lists == {cells_named(blank, name).coordinate for name in names}
    assert len(picker._charts) == 1


def test_inputs_are_blue_on_ivory_with_a_line_of_help(blank):
    for block in placement().inputs:
        if isinstance(block, Input):
            cell = cells_named(blank, block.name)
            assert (cell.font.color.rgb[2:], cell.fill.fgColor.rgb[2:]) == ("0000FF", look.IVORY)
            assert len(cell.offset(column=1).value) > 10


def test_every_sheet_is_locked_without_a_password_and_can_be_copied_from(blank):
    for sheet in blank:
        assert sheet.protection.sheet
        assert not sheet.protection.password
        assert not sheet.protection.selectLockedCells


def test_sheets_of_results_alone_appear_when_their_job_runs(blank, command, small_set, tmp_path):
    command("calibrate", small_set, "-n", 5, "-o", tmp_path / "evidence.xlsx")
    filled = openpyxl.load_workbook(tmp_path / "evidence.xlsx")
    for name in ("Equity", "Rates", "Quadrants", "GOES", "Statistics"):
        assert (blank[name].sheet_state, filled[name].sheet_state) == ("hidden", "visible")


def test_a_template_does_not_replace_a_file_unasked(command, workbook):
    fill_in(workbook, Fund="AGGR")
    assert "--replace" in command("template", workbook).err
    assert values_named(workbook, "Fund") == "AGGR"
    assert command("template", workbook, "--replace").status == 0
    assert values_named(workbook, "Fund") == "US"


def test_editing_an_input_marks_results_stale_without_any_macro(command, libreoffice, tmp_path):
    def stale_line():
        calculated = openpyxl.load_workbook(libreoffice(path, "xlsx"), data_only=True)
        return values_named(calculated, "PickStale") or ""

    path = tmp_path / "picks.xlsx"
    command("pick", "count=300", "-o", path)
    current = path.read_bytes()
    assert stale_line() == ""
    fill_in(path, Horizon=120)
    assert stale_line().startswith("STALE: an input has changed")

    path.write_bytes(current)
    book = openpyxl.load_workbook(path)
    table = next(
        block for block in placement().task("pick").inputs if isinstance(block, InputTable)
    )
    cells_named(book, table.name)[0][-1].value = 0.123
    book.save(path)
    assert stale_line().startswith("STALE: an input has changed")


@pytest.mark.parametrize(
    ("row", "typed", "is_stale"),
    [(2, '=""', False), (12_000, '=""', False), (12_000, "x", True), (11_000, 2.5, True)],
)
def test_the_mark_sees_to_the_end_of_a_long_table(
    command, libreoffice, workbook, row, typed, is_stale
):
    def enter(path, row, value):
        book, area = openpyxl.load_workbook(path), placement().areas[PASTED]
        book[area.sheet][area.part(row).address] = value
        book.save(path)

    enter(fill_in(workbook, Source="count=300"), 11_000, 1.5)
    command("run", workbook)
    results = workbook.with_name("book_results.xlsx")
    enter(results, row, typed)
    calculated = libreoffice(results, "xlsx")
    mark = values_named(openpyxl.load_workbook(calculated, data_only=True), "PickStale")
    assert bool(mark) == is_stale


def test_cells_for_names_and_lists_keep_what_is_typed_and_paths_take_formulas(blank):
    texts = ("ReadFiles", "ReadColumns", "Fund", "MoreFunds", "SamplingLevels", "EvidenceReason")
    assert {cells_named(blank, name).number_format for name in texts} == {"@"}
    assert cells_named(blank, "WeightedFactors")[0][0].number_format == "@"
    others = ("Source", "ExportFolder", "ScenarioCount")
    assert {cells_named(blank, name).number_format for name in others} == {"General"}


def test_the_hidden_sheet_is_small_enough_to_be_read_at_once(blank):
    state = blank[STATE_SHEET]
    assert state.max_row * state.max_column * 2 <= MOST_CELLS_AT_ONCE


def test_the_examples_of_a_workbook_with_macros_show_without_calculation(built):
    formulas, values = (
        openpyxl.load_workbook(built.xlsm, data_only=only)["Formulas"] for only in (False, True)
    )
    arrays = [cell.value for row in formulas.iter_rows() for cell in row if cell.data_type == "f"]
    shown = {
        array.text.partition("(")[0]: [values.cell(*at).value for at in CellRange(array.ref).cells]
        for array in arrays
    }
    assert shown["=SP_VDC"] == pytest.approx([1 / 3, 2 / 3, 1 / 9, 4 / 9])
    assert len(shown) == len(all_functions())
    assert [name for name, cells in shown.items() if cells[0] in (None, "")] == []


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext, from Poppler")
def test_a_filled_workbook_prints_whole(command, libreoffice, tmp_path):
    command("pick", "--method", "2d", "-o", tmp_path / "picks.xlsx")
    pdf = libreoffice(tmp_path / "picks.xlsx", "pdf")
    text = subprocess.run(["pdftotext", "-layout", pdf, "-"], capture_output=True, text=True).stdout
    assert text.count("0.500%") == 200
    assert "95th percentiles of annualized US return" in text
    assert "nothing to show" not in text
    assert not any(sign in text for sign in ("###", "#NAME", "#REF", "#VALUE", "Err:", "STALE"))
    pages = text.split("\f")
    assert ["Picker" in page.splitlines()[-1] for page in pages[:-1]] == [True] * 3 + [False]
    assert [text.count(side) for side in ("Does it meet the calibration", "That is usual")] == [
        1,
        1,
    ]
