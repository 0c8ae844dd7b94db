"""The GOES criteria, on yields whose statistics can be seen at a glance."""

import numpy as np
import pytest

import scenpick
from scenpick import InputError

# Scenario k of 200 stays at a 20-year yield of k x 0.04%, and a 1-year yield 0.5% lower.
LONG = np.c_[np.full(200, 0.04), np.outer(np.arange(1, 201) * 0.0004, np.ones(360))]


@pytest.fixture(scope="module")
def scenarios():
    yields = {"UST_1y": LONG - 0.005, "UST_20y": LONG}
    return scenpick.load(yields, units="decimal", scenarios_in="rows", step="monthly")


def figures(result, test, column="value"):
    frame = result.to_frame("goes")
    return frame[frame["test"] == test][column].tolist()


def test_each_statistic_by_hand(scenarios):
    result = scenpick.calibrate(scenarios, criteria="goes")
    top = 0.0004 * (1 + 0.995 * 199)
    assert figures(result, "T1") == pytest.approx([top - 0.005, top])
    assert figures(result, "T2") == pytest.approx([-0.0046, 0.0004])
    assert figures(result, "T4") == [36 / 200]  # 36 x 0.04% is the last under 1.45%
    assert figures(result, "T6") == pytest.approx([0.0352, 0.0352, 0.0402, 0.0402])
    assert figures(result, "T6", "passed") == [True, False, True, True]
    assert figures(result, "T5", "criterion") == pytest.approx([0.021, 0.077, 0.021, 0.096])
    assert figures(result, "T5", "passed") == [True, True, True, False]
    assert result.passed is False
    assert any("second-hand" in note for note in result.notes)


def test_a_subset_answers_only_for_what_its_set_passes(scenarios):
    faithful = scenpick.calibrate(scenarios, [1, 2, 100, 101, 199, 200], "goes")
    assert (faithful.passed, figures(faithful, "T6", "passed")[1]) == (True, False)
    middling = scenpick.calibrate(scenarios, [99, 100, 101], "goes")
    assert middling.passed is False
    assert (figures(middling, "T4"), figures(middling, "T4", "full_value")) == ([0], [0.18])


def test_they_leave_the_outcome_of_the_older_criteria_as_it_was(built_in):
    result = scenpick.calibrate(built_in, list(range(1, 10_000)))
    assert result.passed
    assert "GOES: the full set fails" in result.summary
    assert any("historical" in note for note in result.notes)


def test_they_can_be_edited(scenarios):
    usual = scenpick.calibrate(scenarios, criteria="goes", table="criteria").to_frame()
    assert not scenpick.calibrate(table="criteria").to_frame()["test"].str.startswith("T").any()
    unchanged = scenpick.calibrate(scenarios, criteria="goes", criteria_table=usual)
    assert unchanged.sentences["goes"].startswith("GOES: ")
    usual.loc[usual["test"] == "T6 short most", "criterion"] = 0.036
    own = scenpick.calibrate(scenarios, criteria="goes", criteria_table=usual)
    assert figures(own, "T6", "passed") == [True] * 4
    assert "your own" in own.summary
    usual.loc[usual["test"] == "T1 long", "criterion"] = 17
    with pytest.raises(InputError, match="not a likely annual rate"):
        scenpick.calibrate(scenarios, criteria="goes", criteria_table=usual)
