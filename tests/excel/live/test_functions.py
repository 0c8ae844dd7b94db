"""Worksheet functions, from their VBA wrappers to Python and back, in simulated Excel."""

import io
import re
from types import SimpleNamespace

import numpy as np
import pytest

from scenpick.excel.functions.table import all_functions
from scenpick.excel.model.areas import Area
from scenpick.excel.model.cells import Cells
from scenpick.excel.xlsx.headless import run_workbook
from scenpick.install.build import UDF_MODULE, wrapper
from tests.excel.simulated.process import simulated
from tests.samples import fill_in, random_factors, values_named


def entered(excel, rows, at="A1"):
    cells = excel.cells(at).Resize(len(rows), len(rows[0]))
    cells.Value = rows
    return cells


def why(excel):
    return " ".join(row[0] for row in excel.formula("SP_WHY", excel.cells("Z1"), at="Z2"))


@pytest.mark.parametrize("kind", ["xlsm", "xlam"])
@simulated
def test_every_functions_example_gives_what_python_does(Excel, built, workbook, kind):
    excel = Excel(built.xlsm) if kind == "xlsm" else Excel(built.xlam, workbook)
    for function in all_functions():
        given, direct = [], []
        for at, value in enumerate(function.example.arguments):
            is_range = isinstance(value, list | tuple)
            given.append(entered(excel, value, f"A{1 + 100 * at}") if is_range else value)
            direct.append(Cells(value, "", Area("", 1, 1)) if is_range else Cells([[value]], ""))
        result = excel.formula(function.name, *given)
        assert result != "#VALUE!", why(excel)
        assert np.shape(result) == function.example.shape, function.name
        assert result == function(*direct), function.name


@simulated
def test_formulas_equal_the_cells_of_scenpick_run(Excel, built, workbook, small_set):
    excel, output = Excel(built.xlam, workbook), workbook.with_name("out.xlsx")
    for method, name, data in (("fund", "SP_PICK", ["set"]), ("2d", "SP_PICK_2D", ["set", "set"])):
        run_workbook(fill_in(workbook, Source="set", Method=method, ScenarioCount=9), output)
        expected = values_named(output, "PickedScenarios")
        assert np.allclose(excel.formula(name, *data, 9.0), expected, rtol=1e-15, atol=0)


@simulated
def test_wrappers_make_the_call_that_xlwings_would_write_for_a_workbook(Excel):
    from xlwings.udfs import generate_vba_wrapper

    from scenpick.excel import udfs

    theirs = io.StringIO()
    generate_vba_wrapper(UDF_MODULE, udfs, theirs, SimpleNamespace(Name="book.xlsm"))
    for function in all_functions():
        heading = re.search(r"Function .*", wrapper(function))[0]
        call = re.search(r"XLPy\.CallUDF\(.*Application\.Caller\)", wrapper(function))[0]
        assert f"{heading}\n" in theirs.getvalue()
        assert f"{function.name} = {call}\n" in theirs.getvalue()
    # Nothing is volatile, and nothing uses xlwings' own resizing or its wizard check.
    assert not re.search("Volatile|CommandBars", theirs.getvalue())
    options = (getattr(udfs, one.name).__xlfunc__["ret"]["options"] for one in all_functions())
    assert not any(options)


@simulated
def test_help_is_registered_for_the_function_wizard(Excel, built):
    excel = Excel(built.xlsm)
    excel.app.run("Auto_Open")
    assert excel.wizard == {
        function.name: (function.help, [argument.help for argument in function.arguments])
        for function in all_functions()
    }


@simulated
def test_a_whole_float_is_a_count_and_a_fraction_is_not(Excel, built):
    excel = Excel(built.xlsm)
    data = entered(excel, [[3.0], [1.0], [2.0]])
    assert excel.formula("SP_PICK", data, 1.0) == [[3, 1, 2.0, 0.5, 1.0]]
    assert excel.formula("SP_PICK", data, 1.5) == "#VALUE!"
    assert why(excel) == "SP_PICK: count: '1.5' is not a whole number. Enter one with no fraction."


@simulated
def test_a_cell_a_row_and_a_column_keep_their_shapes(Excel, built):
    excel = Excel(built.xlsm)
    for rows, expected in (
        ([[1.0]], [[0.5]]),
        ([[1.0, 2.0]], [[0.5, 0.25]]),
        ([[1.0], [2.0]], [[0.5], [0.25]]),
    ):
        assert excel.formula("SP_VDC", entered(excel, rows)) == expected
        assert excel.formula("SP_VDC", rows) == expected  # an array constant
    one_scenario = entered(excel, random_factors(count=1).tolist(), "A3")
    assert np.shape(excel.formula("SP_SIGNIFICANCE", one_scenario)) == (1, 2)


@simulated
def test_only_plain_finite_values_and_short_texts_are_returned(Excel, built):
    excel = Excel(built.xlsm)
    excel.python("""
import numpy as np
from scenpick.excel.functions.picking import sp_vdc
odd = [np.nan, np.inf, np.float32(1.5), np.int64(3), np.bool_(True), None, "x" * 300]
patch.dict(vars(sp_vdc), compute=lambda *_: [odd]).start()
""")
    expected = ["", "", 1.5, 3, True, "", "x" * 252 + "..."]
    assert excel.formula("SP_VDC", 1.0) == [expected]


@simulated
def test_blank_text_and_error_cells_are_refused_by_address(Excel, built):
    excel = Excel(built.xlsm)
    for content, cause in ((None, "blank"), ("abc", "not a number"), ("=NA()", "error #N/A")):
        data = entered(excel, [[3.0], [1.0], [2.0]], "C5")
        excel.cells("C6").Formula = content
        assert excel.formula("SP_PICK", data, 1.0) == "#VALUE!"
        assert re.search(rf"Mine!C6 \(data\): .*{cause}", why(excel))


@simulated
def test_an_outer_function_keeps_the_inner_ones_reason(Excel, built):
    from pyopenvba.interpreter import VBAErrorValue

    from tests.excel.simulated.com import Proxy

    excel = Excel(built.xlsm)
    assert excel.formula("SP_SIGNIFICANCE", "built-in", "GOLD") == "#VALUE!"
    assert excel.formula("SP_PICK", Proxy(VBAErrorValue(2015)), 5.0) == "#VALUE!"
    assert "no series GOLD" in why(excel)


@simulated
def test_when_python_cannot_start_a_formula_is_an_error_and_sp_why_says_so(Excel, built):
    excel = Excel(built.xlsm)
    excel.python_starts = False
    assert excel.formula("SP_VDC", 1.0) == "#VALUE!"
    assert "scenpick doctor" in why(excel)
