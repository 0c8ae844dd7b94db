"""Which Python the VBA starts, and how often, in simulated Excel."""

import shutil

import openpyxl

from tests.excel.live.test_functions import why
from tests.excel.simulated.process import simulated

OTHER = {"INTERPRETER_WIN": "other.exe", "USE UDF SERVER": "False", "LICENSE_KEY": "x"}


def configuration_in(folder):
    lines = (f'"{key}","{value}"\n' for key, value in OTHER.items())
    (folder / "scenpick.conf").write_text("".join(lines))


@simulated
def test_the_active_workbook_chooses_nothing_about_python(Excel, built, workbook):
    theirs = openpyxl.load_workbook(workbook)
    theirs.create_sheet("code.py")
    settings = theirs.create_sheet("scenpick.conf")
    for line in OTHER.items():
        settings.append(line)
    theirs.save(workbook)
    configuration_in(workbook.parent)
    excel = Excel(built.xlam, workbook)
    excel.press("Scenpick_Clear_Ribbon")
    assert excel.formula("SP_VDC", 1.0) == [[0.5]]
    (command,) = excel.commands
    assert ("other.exe" in command, excel.messages) == (False, [])


@simulated
def test_nor_does_a_file_beside_a_workbook_with_macros(Excel, built, tmp_path):
    configuration_in(tmp_path)
    excel = Excel(shutil.copy(built.xlsm, tmp_path))
    assert excel.formula("SP_VDC", 1.0) == [[0.5]]
    assert "other.exe" not in excel.commands.pop()


@simulated
def test_three_workbooks_and_a_save_as_use_one_python(Excel, built, tmp_path):
    excel = Excel(built.xlam)
    for name in "abc":
        openpyxl.Workbook().save(tmp_path / f"{name}.xlsx")
        excel.open(tmp_path / f"{name}.xlsx")
        assert excel.formula("SP_VDC", 1.5 if name == "c" else 1.0) == (
            "#VALUE!" if name == "c" else [[0.5]]
        )
    excel.api.ActiveWorkbook.SaveAs(str(tmp_path / "renamed.xlsx"))
    assert excel.api.ActiveWorkbook.Name == "renamed.xlsx"
    assert "1.5 is not a whole number" in why(excel)
    (command,) = excel.commands  # by which the DLL tells its processes apart
    assert " -P " in command


@simulated
def test_functions_work_when_no_workbook_is_active(Excel, built, workbook):
    excel = Excel(built.xlam, workbook)
    cell = excel.cells("A1")
    excel.app.application.active_book = None  # as behind a window in Protected View
    assert excel.formula("SP_VDC", 1.0, at=cell) == [[0.5]]
