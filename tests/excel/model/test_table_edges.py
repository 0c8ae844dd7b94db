"""What users do to a workbook's tables is read or refused, and what a run leaves out is named."""

import openpyxl
import pytest
from openpyxl.comments import Comment

from scenpick.errors import InputError
from scenpick.excel.functions.table import OMITTED, all_functions
from scenpick.excel.model.areas import Area, area_at
from scenpick.excel.model.cells import Cells
from tests.excel.simulated.process import simulated
from tests.samples import fill_in, values_named

RESULTS = [float(at * at % 17) for at in range(40)]


def edit(path, name, rows=(), down=0, right=0, renamed=None):
    """Type rows from a table's corner, and leave its name as an insertion would."""
    book = openpyxl.load_workbook(path)
    area = area_at(book.defined_names[name].attr_text)
    for row, values in enumerate(rows, area.row + down):
        for column, value in enumerate(values, area.column + right):
            book[area.sheet].cell(row, column).value = value
    if renamed:
        book.defined_names[name].attr_text = renamed(area).reference
    book.save(path)
    return path


def from_second_row(area):
    return area.part(1, 0, area.rows - 1, area.columns)


@pytest.mark.parametrize(
    ("job", "name", "how", "cause"),
    [
        ("weighted-scenarios", "WeightedFactors", {"renamed": from_second_row}, "is outside"),
        (
            "weighted-scenarios",
            "WeightedFactors",
            {"rows": [["X", "Normal", 1, 2]], "down": 16},
            "is outside",
        ),
        ("calibrate", "CriteriaTable", {"renamed": from_second_row}, "is outside"),
        (
            "calibrate",
            "CalibrationScenarios",
            {"rows": [[1], [2], [3]], "renamed": from_second_row},
            "is outside",
        ),
        (
            "calibrate",
            "CriteriaTable",
            {"renamed": lambda area: area.part(0, 0, area.rows, 6)},
            "A column was inserted in",
        ),
        (
            "sampling-error",
            "PastedResults",
            {"rows": [[at + 1, *[1.5] * 7] for at in range(40)]},
            "beyond the last column",
        ),
    ],
)
def test_values_that_a_tables_name_misses_are_refused(
    command, workbook, small_set, job, name, how, cause
):
    edit(fill_in(workbook, Source=str(small_set), ScenarioCount=5), name, **how)
    run = command("run", workbook, "--job", job)
    assert (run.status, cause in run.err) == (2, True), run.err


@simulated
def test_a_button_refuses_them_too(Excel, built, workbook):
    excel = Excel(built.xlam, edit(workbook, "WeightedFactors", renamed=from_second_row))
    excel.press("Scenpick_WeightedScenarios_Ribbon")
    assert "is outside the table Risk factors" in excel["WeightedScenariosStatus"]


def test_pasted_results_are_read_as_a_file_is(command, workbook, small_set, tmp_path):
    rows = [[value, f"Run {at}"] for at, value in enumerate(RESULTS, 1)]
    rows = [[2024, "Scenario"], *reversed(rows), [sum(RESULTS), "Total"]]
    fill_in(workbook, Source=str(small_set), SamplingSizes="40", SamplingMethods="fund")
    edit(workbook, "PastedResults", rows)
    run = command("run", workbook, "--job", "sampling-error", "-o", tmp_path / "o.xlsx")
    assert "(Total)" in run.err
    ((name, *_, full, _, _, _, _),) = values_named(tmp_path / "o.xlsx", "SamplingErrors")
    assert (name, full) == ("2024", pytest.approx(sum(sorted(RESULTS)[-12:]) / 12))


def test_a_run_names_what_it_does_not_copy(command, workbook, small_set, libreoffice):
    fill_in(workbook, Source=str(small_set), ScenarioCount=5)
    assert "not copied" not in command("run", workbook).err
    assert "not copied" not in command("run", workbook.with_name("book_results.xlsx")).err

    book = openpyxl.load_workbook(fill_in(workbook, ScenarioCount="=2+3"))
    book["Picker"]["K6"] = "agreed with the reviewer"
    book["Options"]["C5"].comment = Comment("Why blank?", "reviewer")
    book.save(workbook)
    said = command("run", libreoffice(workbook, "xlsx")).err
    for words in ("comments (Options!C5)", "ivory cells (Picker!K6)", "formulas (Picker!C9)"):
        assert words in said


def formula(name, *arguments):
    function = next(one for one in all_functions() if one.name == name)
    given = (one if isinstance(one, list) else [[one]] for one in arguments)
    cells = [Cells(rows, "given", Area("Mine", 1, 1, len(rows), len(rows[0]))) for rows in given]
    return function(*cells, *[OMITTED] * (len(function.arguments) - len(cells)))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (("SP_CONVERT_RETURNS", [[0.004] * 12], "yearly"), "-99.6% in a usual month"),
        (("SP_CONVERT_RETURNS", [[1.004] * 12], "yearly", None, "returns"), "100.4%"),
        (("SP_CONVERT_RETURNS", [[100.4] * 12], "yearly", None, "cumulative"), "starts from 1"),
        (("SP_CTE", [[1.0], [2.0]], 50.0, [[None], [None]]), "range is blank"),
        (("SP_GENERATOR", None, [[None]] * 10, 0.035), "range is blank"),
        (("SP_CTE", [[1250.75], [310.2], [8875.1], [5.0], [10441.05]], 50.0), "A5.* the total"),
    ],
)
def test_a_formula_refuses_what_it_could_only_get_wrong(call, cause):
    with pytest.raises(InputError, match=cause):
        formula(*call)


def test_a_formula_never_balances_on_scenario_numbers(small_set):
    start = "SP_PICK_BALANCED", str(small_set), 5.0, None, None, None
    numbered = [[at, value] for at, value in enumerate(RESULTS, 1)][::-1]
    assert formula(*start, numbered) == formula(*start, [[value] for value in RESULTS])
