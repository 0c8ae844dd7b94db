"""Python as it is used at a prompt."""

import inspect
import re

import numpy as np
import pandas as pd
import pytest

import scenpick
from scenpick import InputError

FUNCTIONS = [one for name in scenpick.__all__ if inspect.isfunction(one := getattr(scenpick, name))]


@pytest.fixture(scope="module")
def scenarios():
    return scenpick.generator(count=60, years=15)


def test_select_goes_by_scenario_number_and_keeps_repeats(scenarios):
    whole = scenarios["US"].values
    assert np.array_equal(scenarios.select([1, 7, 7, 60])["US"].values, whole[[0, 6, 6, 59]])
    subset = scenpick.pick(scenarios, 6)
    selected = scenarios.select(subset)
    assert selected["UST_20y"].numbers.tolist() == list(subset) == subset.scenarios.tolist()
    assert (len(selected), len(subset), len(scenarios)) == (6, 6, 60)
    assert list(selected)[:2] == ["US", "INTL"]
    with pytest.warns(UserWarning, match="ascending"):
        scenarios.select([9, 2])


@pytest.mark.parametrize("given", [[0, 1], [61], [1.5], [True, False], [], "picks.csv", [[1, 2]]])
def test_select_refuses_what_is_no_list_of_the_sets_numbers(scenarios, given):
    with pytest.raises(InputError):
        scenarios.select(given)


def test_take_warns_of_scenario_numbers(scenarios):
    subset = scenpick.pick(scenarios, 1)
    with pytest.warns(UserWarning, match="select"):
        scenarios["US"].take(subset.scenarios)


def test_a_series_as_a_frame(scenarios):
    fund = scenarios["US"]
    assert fund.to_frame().loc[3, 12] == fund.values[2, 12]
    assert fund.to_frame("wealth").loc[3, 12] == pytest.approx(fund.values[2, :13].prod())


def test_frames_load_and_give_the_same_picks(scenarios):
    long = scenarios.to_frame("US", "UST_20y")
    for frame in (long, long.reset_index().sample(frac=1, random_state=0)):
        assert list(scenpick.pick(frame, 9, "2d")) == list(scenpick.pick(scenarios, 9, "2d"))
    for method, name in (("fund", "US"), ("rate", "UST_20y")):
        for frame in (scenarios[name].to_frame(), pd.DataFrame(scenarios[name].values)):
            assert list(scenpick.pick(frame, 9, method)) == list(
                scenpick.pick(scenarios, 9, method)
            )
    yearly = long.reset_index().query("month % 12 == 0")
    assert scenpick.load(yearly)["US"].step_months == 12
    for broken, words in (
        (long[1:], "no row for scenario 1, month 0"),
        (long.iloc[[0, 0]], "twice"),
    ):
        with pytest.raises(InputError, match=words):
            scenpick.load(broken)


def test_displays_are_short_and_keep_text_as_text(scenarios):
    subset = scenpick.pick(scenarios, 50)
    assert "Warning: 50 is below" in repr(subset)
    for shown in (scenarios, scenarios["US"], subset, scenpick.calibrate(scenarios, subset)):
        assert len(repr(shown)) < 700
        assert 0 < shown._repr_html_().count("<tr>") <= 20
    named = scenpick.load({"<b>": scenarios["US"].values})
    assert "&lt;b&gt;" in named._repr_html_()


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_help_has_every_parameter_the_result_and_an_example(function):
    text, signature = inspect.getdoc(function), inspect.signature(function)
    parameters, _, rest = text.partition("\nParameters\n")[2].partition("\nReturns\n")
    assert re.findall(r"^\**(\w+)", parameters, re.MULTILINE) == list(signature.parameters)
    assert f"{function.__name__}(" in rest.partition("\nExamples\n")[2]
    assert all(len(str(one)) < 100 for one in signature.parameters.values())
