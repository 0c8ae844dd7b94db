"""The commands and sheets that take the user's results, against plain arithmetic."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import scenpick
from scenpick.api.tail import sampling_error
from scenpick.errors import InputError
from scenpick.excel.functions import tail as functions
from scenpick.excel.functions.balanced import sp_pick_balanced
from scenpick.excel.model.cells import Cells
from scenpick.picking.balanced import search
from scenpick.values.lists import levels_of, sizes_of
from tests.samples import fill_in, picks_by_hand, random_factors, values_named, write_set

OLD, NEW = np.random.default_rng(3).lognormal(5, 0.5, (2, 40)).round(2)


@pytest.fixture(autouse=True)
def hasty(monkeypatch):
    monkeypatch.setattr(search, "SWAPS_TRIED", 500)


@pytest.fixture
def results(tmp_path):
    frame = pd.DataFrame({"Scenario": range(1, 41), "Old": OLD, "New": NEW, "Copy": OLD * 1000})
    frame[::-1].to_csv(tmp_path / "results.csv", index=False)
    return tmp_path / "results.csv"


def top(values, count):
    return np.sort(values)[-count:].mean()


def test_errors_are_those_of_the_picks_and_balanced_results_do_not_count(small_set, results):
    found = sampling_error(
        small_set, results, sizes=[10, 20, 40], tolerance=1e-9, balance_on={"Last year": OLD}
    )
    table = found.to_frame().set_index(["result", "method", "n"])
    for method in ("fund", "rate", "2d", "balanced"):
        picked = scenpick.pick(small_set, 20, method, balance_on=OLD).scenarios - 1
        error = top(NEW[picked], 6) / top(NEW, 12) - 1
        assert table.loc["New", method, 20].error == pytest.approx(error)
        assert found.largest[method][1] == pytest.approx(abs(error))
    assert table.balanced_on.groupby("result").all().to_dict() == {
        "Old": True,
        "Copy": True,
        "New": False,
    }
    assert found.smallest == {"fund": 40, "rate": 40, "2d": None, "balanced": 40}


def test_samples_stand_in_when_every_result_is_balanced_on(small_set):
    found = sampling_error(small_set, OLD, sizes=[10], methods=["balanced"], balance_on=OLD)
    frame = found.to_frame()
    assert frame.balanced_on.tolist() == [True] + [False] * 9
    assert found.largest["balanced"] == [frame.error[1:].abs().max()]


def test_a_method_that_the_set_is_too_short_for_is_left_out(tmp_path):
    short = scenpick.load(write_set(tmp_path / "short", months=60), step="monthly")
    found = sampling_error(short, sizes=[10])
    assert list(found.smallest) == ["rate", "balanced"]
    assert any("'2d' is left out" in note for note in found.notes)


def test_the_command_and_pasted_results_agree(command, small_set, results, workbook, tmp_path):
    words = ["--results", results, "--balance-on", "old", "--level", "70,90", "--sizes", "10,20"]
    assert command("sampling-error", small_set, *words, "-o", tmp_path / "e.csv").status == 0
    fill_in(
        workbook,
        Source=str(small_set),
        BalanceOn="Old",
        SamplingLevels="70; 90",
        SamplingSizes="10; 20",
    )
    book = openpyxl.load_workbook(workbook)
    ((sheet, address),) = book.defined_names["PastedResults"].destinations
    corner = book[sheet][address.split(":")[0]]
    frame = pd.read_csv(results)
    for down, row in enumerate([list(frame), *frame.to_numpy().tolist()]):
        for right, value in enumerate(row):
            corner.offset(down, right).value = value
    book.save(workbook)
    run = command("run", workbook, "--job", "sampling-error", "-o", tmp_path / "e.xlsx")
    assert run.status == 0, run.err
    shown, expected = (
        values_named(tmp_path / "e.xlsx", "SamplingErrors"),
        pd.read_csv(tmp_path / "e.csv"),
    )
    assert [row[6] for row in shown] == pytest.approx(expected.error.tolist())
    assert {row[0]: row[-1] for row in shown}["Old"] == "Balanced on"


def test_a_balanced_pick_is_the_same_in_csv_workbook_and_export(
    command, small_set, results, tmp_path
):
    (small_set / "UST_20y.csv").rename(small_set / "UST_10y.csv")
    words = ["pick", small_set, "-n", 10, "--method", "balanced", "--results", results]
    for kind in ("csv", "xlsx"):
        run = command(*words, "-o", tmp_path / f"p.{kind}", "--export", tmp_path / kind)
        assert "balanced on US, UST_10y, Old, New, Copy" in run.err
        picks = pd.read_csv(tmp_path / "p.csv").scenario.to_numpy()
        exported = np.loadtxt(tmp_path / kind / "US.csv", delimiter=",")
        assert np.array_equal(exported, random_factors()[picks - 1])
    book = openpyxl.load_workbook(tmp_path / "p.xlsx")
    assert [row[0] for row in values_named(book, "PickedScenarios")] == picks.tolist()
    assert "Equity (US)" in values_named(book, "PickVerdict")
    assert command(*words, "-o", results).status == 2


def test_cte_adjusts_by_the_portfolios_gap(command, results, tmp_path):
    picks = np.array([3, 9, 9, 12, 20, 21, 30, 33, 38, 40])
    np.savetxt(tmp_path / "picks.txt", picks, "%d")
    np.savetxt(tmp_path / "block.csv", NEW[picks - 1])
    pd.read_csv(results)[["Scenario", "Old"]].to_csv(results, index=False)
    words = ["--level", 70, "--portfolio", results, "--picks", tmp_path / "picks.txt", "--scale", 4]
    assert command("cte", tmp_path / "block.csv", *words, "-o", tmp_path / "c.csv").status == 0
    gap = top(OLD, 12) - top(OLD[picks - 1], 3)
    assert pd.read_csv(tmp_path / "c.csv").adjusted_cte[0] == pytest.approx(
        top(NEW[picks - 1], 3) + 4 * gap
    )


def test_cte_takes_a_column_of_weights(command, tmp_path):
    (tmp_path / "w.csv").write_text("Reserve;Weight;Note\n5;0,15;a\n1;0,8;b\n9;0,05;c\n")
    run = command("cte", tmp_path / "w.csv", "--level", "90%")
    assert run.out.splitlines()[-1].split() == ["Reserve", "90", "7.0000", "5.0000"]
    assert "column 3 is text, left out" in run.err


@pytest.mark.parametrize(
    ("change", "words", "message"),
    [
        (lambda frame: frame[1:], [], "no row for scenario 40"),
        (lambda frame: frame.assign(Scenario=frame.Scenario - 1), [], "a scenario 0"),
        (lambda frame: pd.concat([frame, frame[:1]]), [], "scenario 40 more than once"),
        (lambda frame: frame.assign(New=frame.New.where(frame.index != 4)), [], "row 6, column 3"),
        (lambda frame: frame.assign(weight=frame.Old), [], "unequal weights"),
        (lambda frame: frame[["Scenario"]], [], "no column of results"),
        (lambda frame: frame.assign(Old=0, New=0, Copy=0), [], "CTE of 0"),
        (
            None,
            ["--balance-on", "Newer"],
            "Old, New, Copy, or enter all. See the option --balance-on",
        ),
        (None, ["--tolerance", "2"], "such as 2% or 0.02"),
        (None, ["--level", "100"], "See the option --level"),
        (None, ["--sizes", "41"], "See the option --sizes"),
        (None, ["--methods", "best"], "See the option --methods"),
    ],
)
def test_bad_input_gets_one_message(command, small_set, results, change, words, message):
    if change:
        change(pd.read_csv(results)).to_csv(results, index=False)
    run = command("sampling-error", small_set, "--results", results, *words)
    assert (run.status, run.out) == (2, "")
    assert message in run.err


def test_lists_as_people_type_them():
    assert sizes_of("200,500") == sizes_of("500 200") == (200, 500)
    assert sizes_of("500,1,500, 10,000") == (500, 1500, 10000)
    assert (
        levels_of("CTE70; CTE 98") == levels_of("0.98,70 %") == levels_of([70, 0.98]) == (0.7, 0.98)
    )
    with pytest.raises(InputError, match="For CTE70, enter 70"):
        levels_of(1)


def call(function, *arguments):
    return function(
        *(Cells(np.array(one, dtype=object, ndmin=2).tolist(), "x") for one in arguments)
    )


def test_the_worksheet_functions(small_set):
    assert call(functions.sp_cte, OLD, 70.0) == [[pytest.approx(top(OLD, 12))]]
    assert call(functions.sp_cte, [1.0, 5.0], "50%", [1.0, 3.0], "low") == [[3]]
    assert call(functions.sp_var, OLD, 0.7) == [[np.sort(OLD)[27]]]
    assert call(functions.sp_cte_se, [1.0, 2.0, 3.0, 4.0], 50.0) == [[pytest.approx(0.8125**0.5)]]
    assert call(functions.sp_cte_adjusted, 500.0, 10.5, 10.0, 50.0) == [[525]]
    picks = scenpick.pick(small_set, 6, "balanced", rate="none", balance_on=OLD).scenarios
    for data in (str(small_set), random_factors()):
        rows = call(sp_pick_balanced, data, 6.0, None, "none", None, OLD[:, None])
        assert rows == picks[:, None].tolist()


def test_each_column_of_the_csv_by_hand(command, small_set, results, tmp_path):
    words = ["--results", results, "--sizes", 10, "--methods", "fund", "-o", tmp_path / "e.csv"]
    command("sampling-error", small_set, *words)
    row = pd.read_csv(tmp_path / "e.csv").set_index("result").loc["New"]
    picked = [number - 1 for number, _ in picks_by_hand(random_factors().cumprod(axis=1), 10)]
    full, subset, ordered = top(NEW, 12), top(NEW[picked], 3), np.sort(NEW)
    # Manistre and Hancock's variance, for the 3 results in the tail of a sample of 10.
    variance = (ordered[-12:].var(ddof=1) + 0.7 * (full - ordered[-13]) ** 2) / 3
    assert [row.full_cte, row.subset_cte, row.error, row.random_standard_error] == pytest.approx(
        [full, subset, subset / full - 1, variance**0.5 / full]
    )
