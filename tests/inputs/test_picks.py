"""Pick lists, in every form that they come in."""

import pytest

from scenpick.inputs.picks import pick_list
from tests.files.helpers import put, refusal


@pytest.mark.parametrize(
    "text",
    [
        "17\n1253\n1253\n9965\n",
        "17,1253,1253,9965",
        "17; 1253; 1253; 9965;",
        "17 1253 1253 9965",
        "[17, 1253, 1253, 9965]",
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
    ],
)
def test_a_bad_pick_list_is_refused(tmp_path, text, words):
    assert words in str(refusal(pick_list, put(tmp_path / "p.csv", text)))
