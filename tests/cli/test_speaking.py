"""The answer comes first, then warnings, then what was assumed. The rest waits to be asked for."""

import re
import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import scenpick
from scenpick.inputs.results import results_of
from tests.samples import cells_named, fill_in, random_yields, values_named, write_set

SERIES = "US,FIXED,UST_1y,UST_20y"
CAVEAT = "with fewer than 1,000 scenarios"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def texts_in(path):
    book = openpyxl.load_workbook(path, read_only=True)
    rows = (row for sheet in book for row in sheet.iter_rows(values_only=True))
    found = [value for row in rows for value in row if isinstance(value, str)]
    book.close()
    return found


def test_a_clean_job_starts_with_its_answer_and_says_under_100_words(command):
    for words, start in (
        (("pick", "--method", "2d", "-o", "p.csv"), "Picked 200 of 10,000"),
        (("calibrate", "--picks", "p.csv", "-o", "c.xlsx"), "Fail. Judged 200 of 10,000"),
        (("sampling-error", "--sizes", 200, "--methods", "fund,rate,2d"), "Scenarios needed"),
    ):
        said = command(*words).err
        assert said.startswith(start) and len(said.split()) < 100, said


def test_verbose_and_the_record_keep_the_reasons_and_the_caveats(command, small_set):
    words = "pick", small_set, "-n", 5
    plain, verbose = command(*words), command(*words, "--verbose")
    assert plain.out == verbose.out and verbose.err.startswith(plain.err)
    command(*words, "-o", "p.xlsx")
    record = str(values_named("p.xlsx", "RunRecord"))
    for kept in (CAVEAT, "they scatter about a level"):
        assert kept in verbose.err and kept in record
        assert kept not in plain.err + values_named("p.xlsx", "PickNotes")
    assert CAVEAT in " ".join(scenpick.pick(small_set, 5).notes)


def test_a_warning_is_set_apart_and_a_shared_assumption_is_said_once(command):
    folder = write_set(Path("set"))
    shutil.copy(folder / "UST_20y.csv", folder / "UST_1y.csv")
    words = "pick", folder, "-n", 20, "--method", "balanced"
    answer, warnings, rest = command(*words).err.split("\n\n")
    assert answer.startswith("Picked 20 of 40") and "\n" not in answer
    assert all(line.startswith("Warning") for line in warnings.splitlines())
    assert rest.splitlines()[-1] == "Assumed of UST_20y, UST_1y: compounded twice a year (--rates)."
    assert "Assumed" not in command(*words, "--rates", "bond-equivalent").err


def test_results_without_numbers_are_assumed_to_be_in_order(command):
    reserves = 3 - scenpick.load("count=60")["US"].wealth()[:, 120]
    words = "sampling-error", "count=60", "--sizes", 20, "--methods", "fund", "--results", "r.csv"
    np.savetxt("r.csv", reserves, header="Reserve", comments="")
    assert "Assumed of Reserve: the rows are in the order" in command(*words).err
    assert "Assumed" not in command("cte", "r.csv").err
    numbered = np.column_stack([np.arange(1, 61), reserves])
    np.savetxt("r.csv", numbered, "%g", ",", header="Scenario,Reserve", comments="")
    assert "Assumed" not in command(*words).err


def test_a_choice_that_overrules_the_file_is_still_said(command):
    header = ",".join(["Scenario", *(f"Month {month}" for month in range(361))])
    rows = np.column_stack([np.arange(1, 41), random_yields()])
    np.savetxt("UST_20y.csv", rows, "%.8g", ",", header=header, comments="")
    words = "significance", "UST_20y.csv", "--series", "UST_20y", "--step"
    assert "although its header says monthly" in command(*words, "quarterly").err
    assert "although" not in command(*words, "monthly").err


def test_the_more_accurate_method_is_named_only_where_none_was_chosen(command, small_set):
    words = "pick", small_set, "-n", 5
    unasked, chosen = command(*words), command(*words, "--method", "fund")
    assert (unasked.err.count("more accurate"), chosen.err.count("more accurate")) == (1, 0)
    assert unasked.out == chosen.out


def test_sampling_error_says_which_methods_were_enough():
    def found(tolerance):
        return scenpick.sampling_error(
            "count=100", sizes=[10, 100], methods=["fund", "2d"], tolerance=tolerance
        )

    # All 100 by `fund` are the set itself, but `2d` repeats some.
    result = found(0.001)
    assert result.summary.endswith("were 100 by fund. No size tried was enough for 2d.")
    assert result.answer[1] == "fund: 100" and result.answer[2].startswith("2d: not reached (")


def test_many_unused_columns_are_named_in_one_list():
    rows = [
        ["Scenario", "Reserve", "Who", "When", "Why"],
        [1, 5, "a", "b", "c"],
        [2, 7, "a", "b", "c"],
    ]
    (note,) = results_of(rows).origin.notes
    assert note.endswith("left out 'Who' in column 3, 'When' in column 4, 'Why' in column 5.")


@pytest.mark.parametrize("format", ["2005", "airg", "airg-ust"])
@pytest.mark.parametrize(("count", "years"), [(120, 10), (20, 30), (12, 2)])
def test_nothing_is_assumed_of_generated_files(command, format, count, years):
    size = "--count", count, "--years", years
    said = command("generate", "set", *size, "--series", SERIES, "--format", format, "--verbose")
    assert "built-in" not in said.err
    assert "assumed" not in command("inspect", "set").out
    Path("set/generator.ini").unlink()
    shutil.copytree("set", "bare")
    assert "assumed" in command("inspect", "bare").out


@pytest.mark.parametrize("change", [lambda y: (1 + y / 2) ** 2 - 1, lambda y: y[:, :241]])
def test_a_file_put_in_place_of_a_generated_one_is_not_taken_for_it(command, change):
    command("generate", "set", "--count", 30, "--series", "UST_20y")
    np.savetxt("set/UST_20y.csv", change(np.loadtxt("set/UST_20y.csv", delimiter=",")), "%.8f", ",")
    assert "compounded twice a year (assumed" in command("inspect", "set").out


def test_a_note_in_a_workbook_names_a_cell_and_never_a_flag(command, workbook):
    def cell_of(path, name):
        cell = cells_named(openpyxl.load_workbook(path), name)
        return f"{cell.parent.title}!{cell.coordinate}"

    np.savetxt("flat.csv", np.zeros(60), header="Reserve", comments="")
    choices = "-n", 20, "--method", "balanced", "--base", 3
    assert "(--more-funds)" in command("pick", "count=60", *choices, "-o", "p.xlsx").err
    assert f"({cell_of('p.xlsx', 'MoreFunds')})" in values_named("p.xlsx", "PickNotes")
    doubted = "--picks", "p.xlsx", "--results", "flat.csv", "--materiality", 1, "--repeats", 20
    assert "(--worst)" in command("evidence", "count=60", *doubted, "-o", "e.xlsx").err
    assert cell_of("e.xlsx", "EvidenceWorst") in values_named("e.xlsx", "EvidenceStatus")
    short = write_set(Path("short").absolute(), months=120)
    (short / "US.csv").rename(short / "Mine.csv")
    stopped = command("run", fill_in(workbook, Source=str(short), Fund="Mine", ScenarioCount=5)).err
    assert f"({cell_of(workbook, 'ReadStep')})" in stopped
    Path("own.csv").write_text("years,percentile,criterion\n1,5,0.9\n")
    idle = "--criteria-table", "own.csv", "--results", "flat.csv", "--balance-on", "Reserve"
    assert "(--criteria-table)" in command("pick", "count=60", "-n", 5, *idle, "-o", "i.xlsx").err
    texts = [stopped, *texts_in("p.xlsx"), *texts_in("e.xlsx"), *texts_in("i.xlsx")]
    assert [text for text in texts if re.search(r"--[a-z]", text)] == []
