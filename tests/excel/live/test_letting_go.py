"""Excel cannot exit while Python holds any of its objects."""

import gc

import pytest

from tests.excel.simulated import com
from tests.excel.simulated.process import simulated
from tests.samples import fill_in


def held():
    """On Windows Python these are the objects that the server's process has yet to release."""
    return sum(type(found) is com.Proxy for found in gc.get_objects())


@pytest.mark.parametrize("macro", ["Pick", "Calibrate", "Export", "Clear", "New"])
@simulated
def test_after_a_button_python_holds_nothing_of_excels(Excel, built, workbook, small_set, macro):
    excel = Excel(built.xlam, fill_in(workbook, Source=str(small_set), ScenarioCount=10))
    gc.collect()
    before = held()
    excel.press(f"Scenpick_{macro}_Ribbon")
    assert held() <= before


@pytest.mark.parametrize("count", [2.0, 1.5], ids=["answered", "refused"])
@simulated
def test_nor_after_a_function(Excel, built, workbook, count):
    excel = Excel(built.xlam, workbook)
    cell = excel.cells("A1")
    cell.Value = count
    gc.collect()
    before = held()
    excel.formula("SP_VDC", cell)
    assert held() <= before


@simulated
def test_the_addin_ends_python_as_it_closes_if_it_started_it(Excel, built):
    excel = Excel(built.xlam)
    excel.app.add_module("Sub Reset()\nScenpickHasStartedPython = False\nEnd Sub", name="Test")
    excel.press("Reset")  # the simulation itself has started it
    excel.press("Auto_Close")
    assert excel.ended == 0
    excel.press("Scenpick_Help_Ribbon")
    excel.press("Auto_Close")
    assert excel.ended == 1


def test_a_workbook_with_macros_leaves_python_to_the_others(built):
    from pyopenvba import ExcelFile

    with ExcelFile(built.xlsm) as file:
        assert not any("Auto_Close" in module.source for module in file.vba_project().modules)
