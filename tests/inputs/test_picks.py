"""Pick lists, in every form that they come in."""

import numpy as np
import pandas as pd
import pytest

from scenpick.excel.model.cells import Cells
from scenpick.inputs.picks import pick_list
from scenpick.write.export import subset_list
from tests.read.helpers import put, refusal


@pytest.mark.parametrize(
    "text",
    [
        "17\n1253\n1253\n9965\n",
        "17,1253,1253,9965",
        "17; 1253; 1253; 9965;",
        "17 1253 1253 9965",
        "[17, 1253, 1253, 9965]",
        "Scenario 17\nScenario 1253\nScenario 1253\nScenario 9965",
        "Scenarios\n17,1253,1253,9965",
        "[17 1253 1253 9965]",
        "Remarks,Scenario\nlow,17\n,1253\n,1253\n,9965",
        "Picks,17,1253,1253,9965",
        'My picks\n\n17\n"1,253"\n1253.0\n\n9965\n',
        "Picks of 2026\nk;Scenario No.;weight\n2;17;0,25\n1;1253;0,25\n3;1253;0,25\n4;9965;0,25",
        "scenario,exported_as,weight\n17,1,0.25\n1253,2,0.25\n1253,3,0.25\n9965,4,0.25\n",
        '"Subset of 4"\r\n17,1253,1253,9965\r\n"Scenario, rank, significance"\r\n1,2,12.4\r\n',
    ],
)
def test_a_pick_list_keeps_its_order_and_repeats(tmp_path, text):
    assert pick_list(put(tmp_path / "p.txt", text)).numbers.tolist() == [17, 1253, 1253, 9965]


@pytest.mark.parametrize("text", ["17 253 590", "17,253,590", "17\t253\t590\n"])
def test_three_digit_numbers_in_a_row_are_not_one_grouped_number(tmp_path, text):
    assert pick_list(put(tmp_path / "p.txt", text)).numbers.tolist() == [17, 253, 590]


def test_an_airg_list_of_several_subsets_needs_the_size(tmp_path):
    path = put(
        tmp_path / "ScenarioSubsets_ 201403.txt", '"Subset of 3"\n1,5,9\n"Subset of 2"\n4,8\n'
    )
    assert "subsets of 3, 2 scenarios" in str(refusal(pick_list, path))
    assert pick_list(path.with_name(path.name + "#2")).numbers.tolist() == [4, 8]


def test_the_official_list_reads(airg, official_subset):
    assert pick_list(airg / "subset_200.txt").numbers.tolist() == official_subset(200)


def test_a_filled_workbook_gives_its_picks_and_a_blank_one_says_so(small_set, workbook, command):
    for name in ("p.csv", "p.xlsx"):
        command("pick", small_set, "-n", 6, "-o", small_set.parent / name)
    from_csv, from_book = (
        pick_list(small_set.parent / n).numbers.tolist() for n in ("p.csv", "p.xlsx")
    )
    assert from_book == from_csv and len(from_csv) == 6
    assert "no picks yet" in str(refusal(pick_list, workbook))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("17\n2.5\n", "row 2, column 1 (A) holds 2.5"),
        ("NaN\n17\n", "row 1, column 1 (A) holds NaN"),
        ("#N/A\n17\n", "row 1"),
        ("17\n-3\n", "holds -3"),
        ("17\nabc\n", "holds abc"),
        ("scenario\n", "lists no scenario numbers"),
        ("1,17\n2,253\n", "none is headed 'scenario'"),
        ("scenario,weight\n1,0.7\n2,0.3\n", "unequal weights"),
        ("Prob,Scenario\n0.7,1\n0.3,2\n", "unequal weights under 'Prob'"),
        ("17,4,11,2,1\n253,1,9,3,1\n", "none is headed 'scenario'"),
        ("No,k,a,b,c\n1,2,3,4,5\n6,7,8,9,10\n", "none is headed 'scenario'"),
        ("17,1,12.5,0.25,0.5\n253,2,13.5,0.75,0.5\n", "none is headed 'scenario'"),
        ("Scenario\n17\nTotal\n", "holds Total"),
        ("Scenario,k\n1,253,1\n17,2\n", "more cells than its header"),
    ],
)
def test_a_bad_pick_list_is_refused(tmp_path, text, words):
    assert words in str(refusal(pick_list, put(tmp_path / "p.csv", text)))


@pytest.mark.parametrize("picks", [[2], [2, 5], [17, 253], [1, 200, 300]])
def test_our_own_subset_list_reads_back(tmp_path, picks):
    path = put(tmp_path / "ScenarioSubsets.txt", subset_list(np.array(picks)))
    assert pick_list(path).numbers.tolist() == picks


def test_a_list_may_wrap_over_lines(tmp_path):
    path = put(tmp_path / "p.txt", "1 2 3 4 5\n6 7 8 9 10\n11 12\n")
    assert pick_list(path).numbers.tolist() == list(range(1, 13))


def test_python_and_cells_give_the_same_list():
    frame = pd.DataFrame({"k": [2, 1, 3], "Scenario": [17, 253, 17]}, index=[5, 3, 4])
    cells = Cells([[17.0], [None], ["253"], [17.0]], "picks").table()
    for given in (frame, frame.Scenario, frame.Scenario.to_numpy(), iter([17, 253, 17]), cells):
        found = pick_list(given)
        assert found.numbers.tolist() == [17, 253, 17]
        assert "listed more than once" in found.origin.notes[0]
    assert "row 2" in str(refusal(pick_list, [17, None]))
