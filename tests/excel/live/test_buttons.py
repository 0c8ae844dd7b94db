"""Buttons and ribbon callbacks, in simulated Excel."""

import datetime
import re
import shutil
from pathlib import Path

import openpyxl
import pytest
from lxml import etree

from scenpick.errors import InputError
from scenpick.excel.live.self_test import untimed
from scenpick.excel.model.placement import panel, placement
from scenpick.excel.xlsx.headless import run_workbook
from scenpick.excel.xlsx.package import unzipped
from tests.excel.simulated import com
from tests.excel.simulated.process import simulated
from tests.samples import fill_in, values_named, write_set

AUTOMATIC, MANUAL = -4105, -4135


@pytest.fixture
def xlsm(built, tmp_path):
    return Path(shutil.copy(built.xlsm, tmp_path))


def picked(Excel, xlsm, source, status="Picked", **inputs):
    excel = Excel(xlsm)
    for name, value in {"Source": str(source), "ScenarioCount": 10, **inputs}.items():
        excel[name] = value
    excel.press("Scenpick_Pick")
    assert excel["PickStatus"].startswith(status), excel["PickStatus"]
    return excel


def say_in_place_of_a_press(excel, expression):
    press = f"lambda word: win32api.MessageBox(0, {expression})"
    excel.python(f'import win32api, xlwings; patch("scenpick.excel.macros.press", {press}).start()')


def flat(values):
    """A cell or a table as one list, with blanks alike."""
    rows = values if isinstance(values, list | tuple) else [[values]]
    cells = (value for row in rows for value in row)
    return [(untimed(value) or None) if isinstance(value, str) else value for value in cells]


def state_of(excel):
    api = excel.api
    locked = [sheet.ProtectContents for sheet in api.ActiveWorkbook.Worksheets]
    return locked, api.Calculation, api.ScreenUpdating, api.StatusBar, api.DisplayAlerts


@pytest.mark.parametrize("word", [task.word for task in placement().tasks])
@simulated
def test_each_task_fills_the_cells_that_scenpick_run_does(Excel, built, workbook, small_set, word):
    task = placement().task(word)
    fill_in(workbook, Source=str(small_set), ScenarioCount=10)
    excel = Excel(built.xlam, workbook)
    result_sheets = [excel.api.Worksheets(name) for name in placement().result_sheets(task)]
    for sheet in result_sheets:
        sheet.Visible = False  # the simulation does not take this from the file
    before = state_of(excel)
    excel.press(f"Scenpick_{task.stem}_Ribbon")
    assert (excel.messages, state_of(excel)) == ([], before)

    output, own = workbook.with_name("out.xlsx"), panel(task)
    try:
        run_workbook(workbook, output, [word])
    except InputError as refusal:  # a task that writes files has to be told where
        assert excel[own.status.name] == f"Stopped. {refusal}"
        return
    expected = openpyxl.load_workbook(output)
    for block in (own.status, own.notes, *task.outputs):
        found, wanted = flat(excel[block.name]), flat(values_named(expected, block.name))
        # A saved workbook keeps 16 digits.
        assert found == [pytest.approx(x, rel=1e-14) if type(x) is float else x for x in wanted]
    assert excel[own.stale_name] == ""
    assert all(sheet.Visible == -1 for sheet in result_sheets)


@simulated
def test_every_control_in_the_built_files_reaches_python(Excel, built, workbook, xlsm):
    ribbon = etree.fromstring(unzipped(built.xlam.read_bytes())["customUI/customUI.xml"])
    excel = Excel(built.xlam, workbook)
    say_in_place_of_a_press(excel, "word")
    for button in ribbon.iter("{*}button"):
        excel.press(button.get("onAction"))
    words = {task.word for task in placement().tasks} | {
        "folder",
        "file",
        "sheets",
        "clear",
        "help",
    }
    assert sorted(excel.messages) == sorted(words | {"new", "self-test", "list"})

    excel = Excel(xlsm)
    for name, part in unzipped(xlsm.read_bytes()).items():
        for macro in re.findall(rb"\[0\]!(\w+)", part) if name.endswith(".vml") else ():
            excel.press(macro.decode())
    assert sorted(excel.messages) == sorted(words)


@simulated
def test_the_official_subset_from_a_button(Excel, xlsm, official_subset):
    excel = picked(Excel, xlsm, "built-in", Method="rate", ScenarioCount=50.0)
    assert [row[0] for row in excel["PickedScenarios"]] == official_subset(50)
    assert "StatusBar" in excel.calls


@simulated
def test_a_smaller_second_run_leaves_no_stale_rows(Excel, xlsm, small_set):
    excel = picked(Excel, xlsm, small_set, Method="2d", ScenarioCount=30)
    before = excel.named("PickedScenarios")
    excel["Method"], excel["ScenarioCount"] = "fund", 4
    excel.press("Scenpick_Pick")
    assert sum(value is not None for value in flat(before.Value)) == 4 * 5
    assert before.Cells(5, 1).Interior.ColorIndex == -4142  # no fill
    assert [row[1] for row in excel["RunRecord"]].count("Version") == 1


@simulated
def test_a_failure_is_a_sentence_and_old_results_go_stale(Excel, xlsm, small_set):
    excel = picked(Excel, xlsm, small_set)
    excel.api.Calculation = MANUAL
    before, results = state_of(excel), excel["PickedScenarios"]
    (small_set / "US.csv").write_text("1,1.01,oops\n1,1.02,0.99\n")
    excel.press("Scenpick_Pick")
    assert re.fullmatch(r"Stopped\. .*US\.csv.*oops.*", excel["PickStatus"])
    assert excel["PickStale"].startswith("STALE: the last run stopped")
    assert (excel["PickedScenarios"], state_of(excel), excel.messages) == (results, before, [])


@simulated
def test_protection_is_restored_after_a_fault_in_the_middle_of_writing(Excel, xlsm, small_set):
    first = Excel(xlsm)
    first.python('patch("scenpick.excel.model.running._row_height", lambda *_: 1 / 0).start()')
    untouched = state_of(first)
    excel = picked(Excel, xlsm, small_set, "Stopped. scenpick met a fault of its own")
    assert "Traceback" not in excel["PickStatus"]
    assert excel["PickStale"].startswith("STALE")
    assert state_of(excel) == untouched
    assert untouched[0][0] is True


@simulated
def test_a_sheet_with_a_password_gets_a_message(Excel, xlsm):
    excel = Excel(xlsm)
    excel.api.Worksheets("Picker").Unprotect()
    excel.api.Worksheets("Picker").Protect("secret")
    excel.press("Scenpick_Pick")
    (message,) = excel.messages
    assert "Picker has been given a password" in message
    assert excel.api.Calculation == AUTOMATIC


@simulated
def test_editing_an_input_marks_results_stale_until_it_is_put_back(Excel, xlsm, small_set):
    excel = picked(Excel, xlsm, small_set)
    assert excel["PickStale"] == ""
    excel["ScenarioCount"] = 11
    assert excel["PickStale"].startswith("STALE: an input has changed")
    excel["ScenarioCount"] = 10
    assert excel["PickStale"] == ""


@simulated
def test_a_fractional_count_is_refused_by_its_cell(Excel, xlsm, small_set):
    excel = picked(Excel, xlsm, small_set, "Stopped", ScenarioCount=10.5)
    assert re.search(r"Picker!C\d+ .*10\.5.* not a whole number", excel["PickStatus"])
    assert excel["PickStale"] == ""  # there are no results to be stale


@simulated
def test_on_onedrive_a_relative_source_gets_a_message(Excel, xlsm, small_set):
    excel = picked(Excel, xlsm, "set")
    excel.app.workbook.path = "https://example.invalid/personal/Documents"
    excel.press("Scenpick_Pick")
    assert "OneDrive" in excel["PickStatus"]
    excel["Source"] = str(small_set)
    excel.press("Scenpick_Pick")
    assert excel["PickStatus"].startswith("Picked 10")


@simulated
def test_clear_empties_results_and_keeps_inputs(Excel, xlsm, small_set):
    excel = picked(Excel, xlsm, small_set)
    table = excel.named("PickedScenarios")
    excel.press("Scenpick_Clear")
    assert set(flat(table.Value)) == set(flat(excel["RunRecord"])) == {None}
    assert (excel["PickStatus"], excel["PickStale"]) == ("Not run yet.", "")
    assert excel["Source"] == str(small_set)


@simulated
def test_browsing_enters_the_path_as_text(Excel, xlsm):
    excel = Excel(xlsm)
    choice = '=1+1"); import os #'
    excel.python('patch("scenpick.excel.live.dialogs._windows_folder", return_value=None).start()')
    excel.python(
        f'patch("scenpick.excel.live.dialogs._windows_file", return_value={choice!r}).start()'
    )
    excel.press("Scenpick_Folder")
    assert excel["Source"] == "built-in"  # cancelled
    excel.press("Scenpick_File")
    assert (excel["Source"], excel["KeepList"]) == (choice, None)
    excel.press("Scenpick_List_Ribbon")
    assert excel["KeepList"] == choice


@simulated
def test_new_workbook_and_help_work_with_no_workbook_open(Excel, built):
    excel = Excel(built.xlam)
    excel.press("Scenpick_Help_Ribbon")
    (page,) = excel.pages
    assert "SP_PICK(data, count" in Path(page).read_text("utf-8")
    excel.app.application.active_book = None
    excel.press("Scenpick_New_Ribbon")
    assert [book.Name for book in excel.api.Workbooks] == ["scenpick.xlam", "Scenario Picker.xlsx"]
    assert (excel["ScenarioCount"], excel.messages) == (200, [])


@simulated
def test_someone_elses_workbook_is_left_alone(Excel, built, tmp_path):
    openpyxl.Workbook().save(tmp_path / "other.xlsx")
    excel = Excel(built.xlam, tmp_path / "other.xlsx")
    excel.press("Scenpick_Clear_Ribbon")
    (message,) = excel.messages
    assert message.startswith("other.xlsx is not a scenpick workbook")
    assert not {"Range", "ClearContents", "Unprotect"} & set(excel.calls)


@simulated
def test_when_python_cannot_start_the_message_names_the_doctor(Excel, xlsm):
    excel = Excel(xlsm)
    excel.python_starts = False
    excel.press("Scenpick_Pick")
    (message,) = excel.messages
    assert "scenpick doctor" in message


@simulated
def test_a_pick_makes_at_most_150_calls_to_excel_whatever_its_size(Excel, xlsm, tmp_path):
    excel, counts = Excel(xlsm), []
    # The status bar's updates go by the clock.
    excel.python('patch("scenpick.excel.macros.STATUS_BAR_SECONDS", 1e9).start()')
    excel["Source"] = str(write_set(tmp_path / "set", count=600))
    for count in (20, 600, 10):
        excel["ScenarioCount"] = count
        excel.calls.clear()
        excel.press("Scenpick_Pick")
        counts.append(len(excel.calls))
        assert len(excel["PickedScenarios"]) == count
    assert max(counts) <= 150, counts
    assert com.locales == {1033}  # so number formats are read in US notation


@simulated
def test_a_date_among_the_inputs_leaves_fresh_results_fresh(Excel, xlsm, tmp_path):
    history = tmp_path / "history.csv"
    months = (f"{2000 + at // 12}-{at % 12 + 1:02},{4 + at % 7 / 10}" for at in range(60))
    history.write_text("\n".join(["date,yield", *months]))
    excel = Excel(xlsm)
    excel["HistoryFile"], excel["HistoryStart"] = str(history), datetime.datetime(2004, 6, 30)
    excel.press("Scenpick_MeanReversion")
    assert not excel["MeanReversionStatus"].startswith("Stopped")
    assert excel["MeanReversionStale"] == ""


@simulated
def test_excels_alerts_are_off_during_a_job_and_restored_even_if_python_fails(Excel, xlsm):
    excel = Excel(xlsm)
    say_in_place_of_a_press(excel, "xlwings.Book.caller().app.api.DisplayAlerts")
    excel.press("Scenpick_Pick")
    assert (excel.messages, excel.api.DisplayAlerts) == ([False], True)
    excel.python_starts = False
    excel.press("Scenpick_Pick")
    assert excel.api.DisplayAlerts is True


@simulated
def test_a_cancelled_job_leaves_earlier_results_and_files(Excel, xlsm, small_set, tmp_path):
    excel = picked(Excel, xlsm, small_set)
    shown = ("PickedScenarios", "PickStatus", "RunRecord", "ConvertStatus")
    excel["Source"], excel["ConvertFolder"] = "built-in", str(tmp_path / "out")
    before = state_of(excel), [excel[name] for name in shown]
    excel.python(
        'patch("scenpick.excel.live.cancelling._is_escape_down", return_value=True).start()'
    )
    excel.press("Scenpick_Convert")
    assert excel.messages == ["Cancelled. Earlier results and files are as they were."]
    assert (state_of(excel), [excel[name] for name in shown]) == before
    assert not (tmp_path / "out").exists()


@simulated
def test_the_vba_of_the_first_release_which_sends_no_names_still_works(Excel, xlsm, small_set):
    excel = Excel(xlsm)
    excel["Source"], excel["ScenarioCount"] = str(small_set), 10
    excel.app.run("RunPython", "import scenpick.excel.macros as macros; macros.press('pick')")
    assert excel["PickStatus"].startswith("Picked 10")


@simulated
def test_a_hidden_sheet_appears_for_its_button_or_for_a_message(Excel, built, workbook, small_set):
    def shown():
        return {sheet.Name for sheet in excel.api.Worksheets if sheet.Visible == -1}

    excel = Excel(built.xlam, fill_in(workbook, Source=str(small_set), ScenarioCount=5))
    for sheet in excel.api.Worksheets:  # the simulation does not take this from the file
        sheet.Visible = sheet.Name == "Picker"
    excel.press("Scenpick_Significance_Ribbon")
    assert shown() == {"Picker", "Significance", "Record"}
    excel["Horizon"] = "long"
    excel.press("Scenpick_Pick_Ribbon")
    assert "Options!" in excel["PickStatus"]
    assert shown() == {"Picker", "Significance", "Record", "Options"}
    excel.press("Scenpick_Sheets_Ribbon")
    assert {"Generator", "Model", "Criteria", "Files"} < shown()
    assert not {"Equity", "Exhibit", "scenpick.state"} & shown()


@simulated
def test_with_manual_calculation_a_press_updates_every_mark_and_title(Excel, xlsm, small_set):
    excel = picked(Excel, xlsm, small_set, CompareMethods="No", DescribeScenarios="No")
    assert "manual" not in excel["PickNotes"]
    excel.api.Calculation = MANUAL
    excel.press("Scenpick_Clear")
    sheets = excel.api.Worksheets
    (title,) = (
        area for chart, area in placement().titles.items() if chart in placement().sheets[0].side
    )
    title, banner = sheets(title.sheet).Range(title.address), sheets("Equity").Range("B3")
    assert "nothing to show" in title.Value

    excel.press("Scenpick_Calibrate")
    excel["ScenarioCount"] = 12
    assert (excel["CalibrateStale"], banner.Value) == ("", "")  # which is why there is a caution
    excel.press("Scenpick_Pick")
    assert excel["CalibrateStale"].startswith("STALE: an input has changed")
    assert banner.Value == excel["CalibrateStale"]
    assert title.Value.endswith("annualized US return")
    assert excel["PickNotes"].startswith("Excel's calculation is manual")
    assert (excel["PickStale"], excel.api.Calculation) == ("", MANUAL)


@pytest.mark.parametrize("typed", ['=""', " "])
@simulated
def test_a_cell_that_looks_empty_leaves_fresh_results_fresh(Excel, xlsm, small_set, typed):
    excel = Excel(xlsm)
    excel["Source"], excel["ScenarioCount"] = str(small_set), 10
    table = excel.named("PastedResults")
    table.Cells(1, 1).Value, table.Cells(3, 1).Value = 1, 3
    for row in (2, 5):
        table.Cells(row, 2).Formula = typed
    excel.press("Scenpick_Pick")
    assert (excel["PickStatus"][:6], excel["PickStale"]) == ("Picked", "")
    table.Cells(5, 2).Value = "x"
    assert excel["PickStale"].startswith("STALE")
