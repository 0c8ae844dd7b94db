"""The factor table, and the matching of results, through the Python interface."""

import numpy as np
import pytest

from scenpick.api.weighted import weighted_results, weighted_scenarios
from scenpick.errors import InputError

WEIGHTS = [0.02, 0.20, 0.55, 0.22, 0.01]
RATE = {"factor": "Rate", "distribution": "normal", "mean": 30, "sd": 10}
OWN = {f"weight_{at}": weight for at, weight in enumerate(WEIGHTS, start=1)}
LAPSE = {"factor": "Lapse", "distribution": "normal", "mean": 5, "sd": 1}


def run(scenarios):
    """A model whose result is the sum of the factors."""
    frame = scenarios.to_frame()
    return frame.assign(result=frame.iloc[:, 3:].sum(axis=1))


@pytest.fixture(scope="module")
def grid():
    return weighted_scenarios([RATE | OWN, LAPSE])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([RATE | OWN | {"weight_3": 0.5}], "the weights of Rate add to 0.95"),
        ([RATE | OWN | {"weight_1": -0.02, "weight_3": 0.59}], "Rate has a negative weight"),
        ([RATE | OWN | {"weight_5": None}], "row 2, column 9: Weight 5 .* is missing"),
        ([RATE | OWN | {"weighting": 2}], "both Alternative 2 and weights"),
        ([RATE | {"sd": 0}], "row 2, column 4: Rate has a standard deviation of 0"),
        ([RATE | {"mean": "high"}], "row 2, column 3: 'high' is not a number"),
        ([RATE | {"distribution": "beta"}], "normal, lognormal, gamma"),
        ([RATE | {"exponant": 0.5}], "'exponant' is not one of the columns"),
        ([RATE | {"factor": "Result"}], "cannot be the name"),
        ([RATE, RATE | {"factor": "rate"}], "Rate is already defined"),
        ([RATE | {"follows": "Swap", "coefficient": 1}], "'Swap' is not one of the factors: Rate"),
        ([RATE | {"follows": "Rate", "coefficient": 1}], "circular: Rate follows Rate"),
        ([RATE, LAPSE | {"follows": "Rate"}], "Enter a coefficient"),
        ([RATE, LAPSE | {"coefficient": 1}], "Follows is missing"),
        ([RATE, LAPSE, *[{"factor": "Lapse", "follows": "Rate", "exponent": 1}] * 2], "twice"),
        ([list(RATE.values()), list(LAPSE), list(LAPSE.values())], "row 2, column 3: 'mean'"),
        ([], "has 0 factors"),
    ],
)
def test_a_bad_factor_table_is_refused_by_place(rows, message):
    with pytest.raises(InputError, match=message):
        weighted_scenarios(rows)


def test_points_outside_the_support_are_reported():
    dropped = weighted_scenarios([LAPSE | {"distribution": "gamma", "sd": 2}])
    assert dropped.scenarios.tolist() == [2, 3, 4, 5]
    assert "Lapse has a point at 0 or less" in dropped.notes[0]
    assert "Left out: 1 scenario of probability 0" in dropped.summary
    for design, sd in (("grid", 1.5), ("shocks", 2)):  # in the grid, the stretch takes it below 0
        kept = weighted_scenarios([LAPSE | {"distribution": "gamma", "sd": sd}], design)
        assert kept.notes[0].startswith("Warning: Lapse is 0 or less in 1 scenario")


def test_exhibit_2_and_the_margins_by_hand():
    scenarios = weighted_scenarios([RATE | OWN])
    found = weighted_results(
        scenarios, [0, 20, 30, 40, 60], cost_rate=0.06, run_off=[1, 0.5], discount_rate=0
    )
    assert found.table["cumulative"] == pytest.approx([0.02, 0.22, 0.77, 0.99, 1])
    assert found.table["weighted_result"] == pytest.approx([0, 4, 16.5, 8.8, 0.6])
    cte = (0.6 + 8.8 + 0.07 * 30) / 0.3
    expected = {"mean": 29.9, "cte": cte, "cte_margin": cte - 30, "capital": 30, "cost_margin": 2.7}
    assert {key: found.measures[key] for key in expected} == pytest.approx(expected)
    assert found.adverse["scenario"] == [3, 4, 5]


@pytest.mark.parametrize(("worst", "capitals"), [("high", [30, 40]), ("low", [20, 0])])
def test_shocks_give_capital_and_no_cte(worst, capitals):
    shocks = weighted_scenarios([RATE, LAPSE], "shocks")
    found = weighted_results(shocks, [100, 80, 95, 110, 130, 140, 110, 100, 101], worst=worst)
    assert found.table["capital"] == capitals
    assert found.measures == {"central": 100, "capital": np.hypot(*capitals)}


def test_results_are_matched_by_number_in_any_order(grid):
    shuffled = run(grid).sample(frac=1, random_state=1)
    assert weighted_results(grid, shuffled).table == weighted_results(grid, run(grid).result).table
    with pytest.raises(InputError, match="not in the order"):
        weighted_results(grid, shuffled.result)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda frame: frame.drop([3, 7]), "no result for 2 of the 25 scenarios: 4, 8"),
        (lambda frame: frame.iloc[[*range(25), 2]], "scenario 3 is listed twice"),
        (lambda frame: frame.replace({"scenario": {25: 26}}), "scenario 26 is not among the 25"),
        (lambda frame: frame.assign(result=frame.result.shift()), "scenario 1 has no result"),
        (lambda frame: frame.drop(columns="check"), "scenario 1 has no check"),
        (lambda frame: frame.assign(scenario=range(25, 0, -1)), "not the check of scenario 25"),
        (lambda frame: frame.assign(result=frame.probability), "probabilities in place of"),
        (lambda frame: frame.result[:-1], "25 scenarios but 24 results"),
    ],
)
def test_results_that_do_not_fit_the_scenarios_are_refused(grid, spoil, message):
    with pytest.raises(InputError, match=message):
        weighted_results(grid, spoil(run(grid)))


@pytest.mark.parametrize(
    "changed",
    [
        [RATE | OWN, LAPSE | {"mean": 5.0001}],
        [RATE | OWN, LAPSE | {"weighting": 2}],
        [RATE | OWN, LAPSE | {"follows": "Rate", "coefficient": 0.01}],
        [LAPSE, RATE | OWN],
    ],
)
def test_results_of_an_earlier_grid_are_refused(grid, changed):
    with pytest.raises(InputError, match="other assumptions"):
        weighted_results(weighted_scenarios(changed), run(grid))


def test_new_probabilities_for_the_same_values_need_no_new_run(grid):
    reweighted = weighted_scenarios([RATE | {"weighting": 2}, LAPSE])
    assert weighted_results(reweighted, run(grid)).measures["mean"] == pytest.approx(35)


def test_check_codes_stay_the_same_from_release_to_release(grid):
    """Users keep them with their results."""
    assert grid.table["check"][:2] == ["SNSSR", "PTQJD"]
    assert weighted_results(grid, run(grid)).adverse["grid"][0] == "KZXQQ"


def test_a_later_run_of_the_adverse_part(grid):
    adverse = weighted_results(grid, run(grid), keep=0.2).adverse
    later = [RATE | OWN | {"mean": 33}, LAPSE]
    whole, part = weighted_scenarios(later), weighted_scenarios(later, only=adverse)
    assert part.scenarios.tolist() == [13, *range(17, 26)]
    assert part.table["probability"] == [0, *whole.table["probability"][16:]]
    full, found = (weighted_results(one, run(one), 0.8) for one in (whole, part))
    assert found.measures == pytest.approx({key: full.measures[key] for key in found.measures})
    assert "mean" not in found.measures
    assert found.levels["level"][0] == 0.8
    with pytest.raises(InputError, match=r"too little for CTE70\. Use a level of 77\.11% or more"):
        weighted_results(part, run(part))


def test_an_adverse_list_must_be_of_this_grid(grid):
    adverse = weighted_results(grid, run(grid)).adverse
    with pytest.raises(InputError, match="other factors, or in another order"):
        weighted_scenarios([LAPSE, RATE | OWN], only=adverse)
    with pytest.raises(InputError, match="no scenario 26"):
        weighted_scenarios([RATE, LAPSE], only=[25, 26])
    with pytest.raises(InputError, match="one factor at a time"):
        weighted_scenarios([RATE, LAPSE], "shocks", only=[1])


def test_a_fit_that_misses_two_moments_says_so():
    found = weighted_results(weighted_scenarios([RATE]), [100, 100, 100, 100, 110])
    assert any(note.startswith("No even mixture") for note in found.notes)
    assert "shape_2" not in found.measures


def test_half_of_a_cost_of_capital_is_refused(grid):
    with pytest.raises(InputError, match="all three") as refusal:
        weighted_results(grid, run(grid), cost_rate=0.06, discount_rate=0.04)
    assert refusal.value.setting == "run_off"
