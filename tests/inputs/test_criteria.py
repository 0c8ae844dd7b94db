import pandas as pd
import pytest

from scenpick import InputError
from scenpick.calibration.criteria import ACADEMY, Criteria
from scenpick.calibration.equity import EquityPoint
from scenpick.calibration.rates import RatePoint
from scenpick.inputs.criteria import criteria_of, criteria_table

TWO_POINTS = Criteria(equity=(EquityPoint(12, 2.5, 0.75), EquityPoint(30, 95, 1.9)))


@pytest.fixture
def read(tmp_path):
    def of_text(text, encoding="utf-8"):
        (tmp_path / "own.csv").write_text(text, encoding)
        return criteria_of(tmp_path / "own.csv")

    return of_text


def test_the_academys_table_reads_back_as_the_academys(read):
    frame = criteria_table(ACADEMY).to_frame()
    assert read(frame.to_csv(index=False)) == criteria_of(frame) == ACADEMY
    assert criteria_of(frame[::-1]).describe() == "the Academy's"


@pytest.mark.parametrize(
    "text",
    [
        "years,percentile,criterion\n1,2.5,0.75\n2.5,95,1.9\n",
        "# ours\n1,2.5,0.75\n# the high side\n2.5,95,1.9\n",
        "1,2.5,0.75\n2.5,95,1.9\n",
        "equity,1,2.5,0.75\nEquity,2.5,95,1.9\n",
        "Our 2026 points\n\nPercentile;Months;Wealth factor\n2,5%;12;0,75\n95%;30;1,9\n",
        "years,percentile,criterion,value,passed\n1,0.025,0.75,0.8,False\n2.5,0.95,1.9,,\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_tables_as_people_write_them(read, text, encoding):
    assert read(text, encoding) == TWO_POINTS


def test_rows_and_frames():
    rows = [(1, 2.5, 0.75), (2.5, 95, 1.9)]
    frame = pd.DataFrame(rows, columns=["years", "percentile", "criterion"])
    assert criteria_of(rows) == criteria_of(frame) == TWO_POINTS


def test_a_kind_that_is_not_mentioned_stays_the_academys(read):
    found = read("what,years,percentile,criterion\nlong,10,99,80%\n")
    assert found == Criteria(rates=(RatePoint("long", 120, 99, 0.8),))
    assert found.describe() == "your own rate tolerances, otherwise the Academy's"


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("", "no criteria under its header"),
        ("equity,1,5,", "row 2, column.*blank"),
        ("equity,1,5,high", "'high' is not a number"),
        ("equity,1,5,-0.2", "not a wealth factor"),
        ("equity,1,5,84", "84 is not a wealth factor"),
        ("equity,20,5,151", "not a wealth factor"),
        ("equity,20,95,1170", "not a wealth factor"),
        ("equity,1,5,#N/A", "shows the error #N/A"),
        ("equity,0,5,0.8", "not a horizon"),
        ("equity,1.3,5,0.8", "whole number of months"),
        ("equity,1,50,1", "neither tail"),
        ("equity,1,5,0.8\nequity,1,10%,0.9", "row 3.*Write 2.5 for 2.5%"),
        ("equity,1,5,0.8\nequity,1,5,0.9", "row 3.*same point.*row 2"),
        ("equity,1,5,0.8,2%", "only an average yield"),
        ("bonds,1,5,0.8", "not one of the choices"),
        ("long,1,5,90", "not a tolerance"),
        ("average yield,10,10,1.7,2%", "Write 1.5% or 0.015"),
        ("average yield,10,10,1.7%,", "blank"),
        ("average return,10,5,1%", "use 10"),
        ("equity,1,5,0.8,,2", "reads version 1"),
    ],
)
def test_a_bad_row_is_refused_by_its_place(read, rows, message):
    with pytest.raises(InputError, match=f"own.csv.*{message}"):
        read(f"test,years,percentile,criterion,starting_yield,version\n{rows}\n")


@pytest.mark.parametrize("text", ["percentile,1,5\n2.5,0.78,0.72\n", "1,2.5\n", "1,5,0.8,0.7\n"])
def test_another_layout_is_refused(read, text):
    with pytest.raises(InputError, match="under the headers years, percentile and criterion"):
        read(text)
