import csv

import openpyxl
import pytest

from tests.samples import cells_named, fill_in, values_named


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def picks(tmp_path):
    (tmp_path / "picks.txt").write_text("3\n5\n8\n8\n21\n")
    return tmp_path / "picks.txt"


def test_the_csv_is_the_equity_table_of_the_full_set(command, tmp_path):
    run = command("calibrate", "-o", tmp_path / "out.csv")
    rows = rows_of(tmp_path / "out.csv")
    assert (run.status, run.out, len(rows)) == (0, "", 22)
    assert list(rows[0])[:5] == ["years", "percentile", "criterion", "value", "passed"]
    assert [rows[0][key] for key in ("years", "percentile", "criterion")] == ["1", "2.5", "0.78"]
    assert {row["passed"] for row in rows} == {"True"}


def test_a_failure_is_a_result_and_the_screen_says_what_was_not_judged(command, small_set, picks):
    run = command("calibrate", small_set, "--picks", picks)
    assert run.status == 0
    assert [word for word in ("Fail", "Not judged", "linkage") if word not in run.out] == []
    assert "Fail. Judged 5 of 40 scenarios." in run.err


def test_an_unknown_scenario_is_an_error(command, small_set, picks):
    picks.write_text("3\n77\n")
    run = command("calibrate", small_set, "--picks", picks)
    assert (run.status, run.out) == (2, "")
    assert "has no scenario 77" in run.err
    assert "--picks" in run.err


def test_the_written_criteria_can_be_edited_and_used(command, small_set, tmp_path):
    own, out = tmp_path / "own.csv", tmp_path / "out.csv"
    command("calibrate", "--table", "criteria", "-o", own)
    own.write_text(own.read_text("utf-8").replace("equity,1,2.5,0.78", "equity,2,1,0.1"), "utf-8")
    run = command("calibrate", small_set, "--criteria-table", own, "-o", out)
    assert "of your own points" in run.err
    assert [rows_of(out)[0][key] for key in ("years", "criterion", "passed")] == [
        "2",
        "0.1",
        "False",
    ]


def test_no_input_is_overwritten(command, small_set, tmp_path):
    listed = tmp_path / "list.csv"
    listed.write_text("3\n5\n")
    for option in (listed, f"{listed}#2"):
        run = command("calibrate", small_set, "--picks", option, "-o", listed)
        assert (run.status, listed.read_text()) == (2, "3\n5\n")


def test_the_comparison_shows_methods_side_by_side(command, small_set):
    header = command("calibrate", small_set, "-n", 10).out.splitlines()[2]
    assert header.split()[:5] == ["Full", "set", "fund", "rate", "2d"]


def test_the_workbook_holds_what_the_csv_does(command, small_set, picks, tmp_path):
    (small_set / "MONEY.csv").write_text("1,1.001,1.002\n1,1.001,oops\n")
    for name in ("out.csv", "out.xlsx"):
        run = command("calibrate", small_set, "--picks", picks, "-o", tmp_path / name)
    assert "MONEY is left out" in run.err
    book, expected = openpyxl.load_workbook(tmp_path / "out.xlsx"), rows_of(tmp_path / "out.csv")
    points = values_named(book, "EquityCalibration")
    assert [row[3] for row in points] == pytest.approx([float(row["value"]) for row in expected])
    assert [row[4] == "Pass" for row in points] == [row["passed"] == "True" for row in expected]
    assert values_named(book, "MethodComparison")[-1][0] == "Your list"
    assert values_named(book, "RateCalibration")[0][8] == "Not judged"
    assert values_named(book, "EquityLowOuterCurve")[11] == pytest.approx(
        [12, 0.78, float(expected[0]["full_value"]), float(expected[0]["value"])]
    )
    # The corner of the low quadrant, for a starting yield of 4%.
    assert values_named(book, "QuadrantShorterBounds")[1] == [0.029, 0.0114]
    # The set has no 1-year yield, so the four charts of it and of the spread would be empty.
    assert [len(book[name]._charts) for name in ("Equity", "Rates", "Quadrants")] == [6, 2, 2]


def test_the_button_redoes_the_pick_against_the_sheets_criteria(
    command, small_set, workbook, tmp_path
):
    fill_in(workbook, Source=str(small_set), ScenarioCount=10, Method="2d", CompareMethods="No")
    book = openpyxl.load_workbook(workbook)
    ((sheet, address),) = book.defined_names["CriteriaTable"].destinations
    book[sheet][address.split(":")[0]].offset(0, 3).value = 5
    cells_named(book, "CalibrationCriteria").value = "equity"
    book.save(workbook)
    run = command("run", workbook, "--job", "calibrate", "-o", tmp_path / "run.csv")
    assert "10 of 40 scenarios" in run.err
    command("pick", small_set, "-n", 10, "--method", "2d", "-o", tmp_path / "picks.csv")
    command("calibrate", small_set, "--picks", tmp_path / "picks.csv", "-o", tmp_path / "cli.csv")
    found, expected = rows_of(tmp_path / "run.csv"), rows_of(tmp_path / "cli.csv")
    assert [row["value"] for row in found] == [row["value"] for row in expected]
    assert (float(found[0]["criterion"]), found[0]["passed"]) == (5, "True")
