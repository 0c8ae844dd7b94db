import numpy as np
import pytest

from scenpick import InputError, calibrate, load, pick
from scenpick.calibration.criteria import Criteria
from scenpick.calibration.equity import EquityPoint
from scenpick.jobs.calibrate.settings import TABLES
from scenpick.jobs.calibrate.verdict import read_ahead, verdict
from scenpick.jobs.pick.settings import METHODS
from tests.samples import random_factors, random_yields

PICKS = np.array([1, 2, 3, 5, 8, 13, 21, 34])


def arrays(count=40, months=360, seed=1):
    return {
        "US": random_factors(count, months, seed),
        "UST_20y": random_yields(count, months, seed + 1),
        "UST_1y": 0.8 * random_yields(count, months, seed + 2),
    }


def only(*names, **options):
    return {name: values for name, values in arrays(**options).items() if name in names}


def figures(result):
    return result.to_frame("quadrants").set_index(["years", "statistic", "region"]).sort_index()


@pytest.mark.parametrize(("method", "failures"), [("fund", 7), ("rate", 13), ("2d", 8)])
def test_the_academys_picks_of_the_built_in_set(built_in, method, failures):
    subset = pick(built_in, 200, method)
    result = calibrate(built_in, subset, "equity")
    assert (result.passed, result.table["passed"].count(False)) == (False, failures)
    assert result.table["full_passed"] == [True] * 22
    assert verdict(built_in, subset.scenarios).startswith(
        f"Fail.\nEquity (US): fails {failures} of 22 points.\nRates (against the full set): "
    )


def test_a_full_set_passes_on_equity_but_its_rates_are_not_judged(built_in):
    assert calibrate(built_in, criteria="equity").passed is True
    result = calibrate(built_in)
    assert (result.passed, result.tables["rates"]["passed"]) == (None, [None] * 24)
    assert "passes all 22 points" in result.summary
    assert "not judged (a set cannot be judged against itself)" in result.summary
    # The slides take their equity bounds from these scenarios, to leave 1,000 below each.
    assert figures(result).xs("frequency", level=1).xs("low equity", level=1)[
        "count"
    ].tolist() == pytest.approx([1000, 1000], abs=10)


@pytest.mark.parametrize("how", [{"picks": range(40, 0, -1)}, {"reference": arrays()}])
def test_the_same_set_under_another_name_is_not_judged(how):
    result = calibrate(arrays(), criteria="rates", table="rates-months", **how)
    assert (result.passed, set(result.table["passed"])) == (None, {None})


def test_a_repeat_counts_twice():
    data = arrays()
    expected = np.percentile(data["US"].cumprod(axis=1)[[0, 0, 0, 6], 12], [2.5, 5, 10, 90])
    assert calibrate(data, [7, 1, 1, 1]).table["value"][:4] == pytest.approx(expected)


def test_unknown_scenarios_are_refused_by_number():
    with pytest.raises(InputError, match="has no scenario 0, 41:"):
        calibrate(arrays(), [3, 41, 0])


@pytest.mark.parametrize("picks", [[], [1.5], [10**30]])
def test_picks_must_be_scenario_numbers(picks):
    with pytest.raises(InputError):
        calibrate(arrays(), picks)


def test_a_short_set_never_passes_by_omission(built_in):
    short = load({"US": built_in["US"].factors(180)}, step="monthly")
    result = calibrate(short, criteria="equity")
    assert (result.passed, result.table["passed"]) == (None, [True] * 18 + [None] * 4)
    assert result.summary.startswith("Incomplete.")
    assert "passes 18 of 22 points, with 4 not judged (US ends at month 180)" in result.summary
    assert max(result.tables["equity-months"]["month"]) == 180


@pytest.mark.parametrize(
    ("name", "main", "words"),
    [
        ("US", "criterion", ["Rates: not judged (no UST_1y; no UST_20y)", "part (no UST_20y)"]),
        ("UST_20y", "tolerance", ["Equity: not judged (no US)", "16 not judged (no UST_1y)"]),
        ("UST_1y", "tolerance", ["Quadrants: left out (no US; no UST_20y)"]),
    ],
)
def test_a_set_is_judged_on_the_series_that_it_has(name, main, words):
    result = calibrate(only(name), PICKS)
    assert main in result.table.keys
    assert not result.passed
    assert [text for text in words if text not in result.summary] == []


def test_criteria_with_none_of_their_series_are_refused():
    with pytest.raises(InputError, match=r"nothing to report.*no UST_1y; no UST_20y"):
        calibrate(only("US"), PICKS, "rates")


def test_another_fund_is_judged_with_a_warning_and_a_mistyped_one_refused():
    result = calibrate({"INTL": random_factors()})
    assert "Equity (INTL; the points are for U.S. equity)" in result.summary
    assert any("apply to U.S. diversified equity" in note for note in result.notes)
    with pytest.raises(InputError, match="no series INTL"):
        calibrate(arrays(), fund="INTL")
    assert "UST_20y is a yield, not a fund" in calibrate(arrays(), fund="UST_20y").summary


def test_rates_against_a_named_reference():
    data, other = arrays(), arrays(60, 120, seed=7)
    other["UST_20y"] *= 1.25
    result = calibrate(data, PICKS, "rates", reference=load(other, step="monthly"))
    row = result.to_frame().set_index(["rate", "years", "percentile"]).loc["long", 10, 95]
    own, full, theirs = (
        np.percentile(rates[:, 120], 95) / np.median(rates[:, 120])
        for rates in (data["UST_20y"][PICKS - 1], data["UST_20y"], other["UST_20y"])
    )
    assert (row.value, row.reference, row.full_share) == pytest.approx((own, theirs, full / theirs))
    assert row.passed == (own >= 0.9 * theirs)
    assert "6 not judged (UST_1y ends at month 120 in the reference set;" in result.summary
    assert any("starts at 4.00%, but in the reference set at 5.00%" in n for n in result.notes)
    with pytest.raises(InputError, match="has neither UST_1y nor UST_20y"):
        calibrate(data, reference=only("US"))


def test_the_spread_is_the_long_rate_less_the_short():
    data = arrays()
    spread = (data["UST_20y"] - data["UST_1y"])[:, 60]
    table = calibrate(data, PICKS, "rates").to_frame().set_index(["rate", "years", "percentile"])
    row = table.loc["spread", 5, 5]
    assert row.measure == "distance"
    assert row.reference == pytest.approx(np.median(spread) - np.percentile(spread, 5))


def test_yearly_steps_give_the_same_points_as_monthly_ones():
    data = arrays()
    yearly = {name: values[:, ::12] for name, values in data.items()}
    yearly["US"] = data["US"].cumprod(axis=1)[:, ::12]
    stepped = calibrate(load(yearly, step="yearly", values="cumulative"), PICKS).tables
    for name in ("equity", "rates"):
        expected = calibrate(data, PICKS).tables[name]["value"]
        assert stepped[name]["value"] == pytest.approx(expected)


def test_quadrant_figures_by_hand():
    # Level yields from 1% to 7.93% after a start of 4%; steady returns from -2% up, shuffled.
    level = 0.01 + 0.0007 * np.arange(100)
    annual = -0.02 + 0.001 * (37 * np.arange(100) % 100)
    yields = np.column_stack([np.full(100, 0.04), np.tile(level[:, None], 360)])
    wealth = (1 + annual[:, None]) ** (np.arange(361) / 12)
    result = calibrate(
        load({"US": wealth, "UST_20y": yields}, values="cumulative"), None, "quadrants"
    )
    found = figures(result).loc[10]
    poor, low, high = annual <= 0.0114, level <= 0.029, level >= 0.059
    assert found.loc["frequency", "count"].to_dict() == {
        "low yield, low equity": (poor & low).sum(),
        "high yield, low equity": (poor & high).sum(),
        "low equity": 32,
        "low yield": 28,
        "high yield": pytest.approx(29.5, abs=0.5),  # one lies on the bound
    }
    worst_low, worst_high = annual[:10].min(), annual[90:].min()
    assert found.loc["mean return", "value"].tolist() == pytest.approx([worst_high, worst_low])
    assert found.loc["linkage", "value"].item() == pytest.approx(
        np.log((1 + worst_high) / (1 + worst_low)) / 0.063
    )
    assert found.loc["T5 percentile 1", "value"].item() == pytest.approx(0.01 + 0.99 * 0.0007)
    assert found.loc["T5 percentile 1", "reached"].item() is True
    assert figures(result).loc[30].loc["T5 percentile 99", "reached"].item() is False
    assert result.passed is None
    assert any("rests on only 1 scenario" in note for note in result.notes)


def test_quadrant_bounds_follow_the_options():
    result = calibrate(arrays(), None, "quadrants", equity_bound="e1", starting_yield="12%")
    corner = figures(result).xs("frequency", level=1).xs("low yield, low equity", level=1)
    assert corner[["yield_bound", "return_bound"]].values.tolist() == [
        [0.067, 0.015],
        [0.051, 0.0383],
    ]
    assert any("outside the T5 table" in note for note in result.notes)
    with pytest.raises(InputError, match="is 425%"):
        calibrate(arrays(), starting_yield=4.25)


def test_without_time_zero_the_yield_bounds_are_left_out():
    data = load({"UST_20y": random_yields()[:, 1:]}, time_zero="no", step="monthly")
    result = calibrate(data, criteria="quadrants")
    assert "need a starting yield" in result.summary
    assert set(result.table["statistic"]) == {"mean yield"}


def test_the_comparison_has_every_method_and_the_users_list():
    data = load(arrays())
    table = calibrate(data, PICKS, table="methods").to_frame().set_index("method")
    assert list(table.index) == ["Full set", *METHODS, "Your list"]
    for name, picks in (("2d", pick(data, len(PICKS), "2d")), ("Your list", PICKS)):
        alone = calibrate(data, picks)
        assert table.equity_failures[name] == alone.table["passed"].count(False)
        assert table.rate_failures[name] == alone.tables["rates"]["passed"].count(False)
        corner = figures(alone).value[10, "frequency", "low yield, low equity"]
        assert table.low_low_frequency[name] == corner
    with pytest.raises(InputError, match="subset's size, 8, not 9"):
        calibrate(data, PICKS, n=9)


def test_a_method_that_the_set_cannot_serve_is_left_out():
    result = calibrate(only("US"), n=10)
    table = result.to_frame().set_index("method")
    assert table.left_out[["fund", "rate", "2d"]].tolist() == [False, True, True]
    assert table.rate_failures.isna().all()
    assert any(note.startswith("The method rate is left out") for note in result.notes)


def test_statistics_stand_under_their_own_headers():
    data = arrays() | {"INTL": random_factors(seed=9)}
    names = "wealth", "returns", "rate-distributions"
    tables = {name: calibrate(data, PICKS, table=name).to_frame() for name in names}
    wealth = data["INTL"].cumprod(axis=1)[PICKS - 1]
    row = tables["wealth"].set_index(["fund", "set", "years"]).loc["INTL", "Subset", 5]
    assert (row["p2.5"], row["stdev"]) == pytest.approx(
        (np.percentile(wealth[:, 60], 2.5), wealth[:, 60].std(ddof=1))
    )
    returns = tables["returns"].set_index(["fund", "set"]).loc["INTL", "Subset"]
    median = np.median(wealth[:, 240] / wealth[:, 120]) ** 0.1 - 1
    assert returns.median_return_11_20 == pytest.approx(median)
    rates = tables["rate-distributions"].set_index(["rate", "set", "years"])
    row, long = rates.loc["long", "Full set", 30], data["UST_20y"][:, 360]
    assert row[["min", "p50", "max", "mean"]].tolist() == pytest.approx(
        [long.min(), np.median(long), long.max(), long.mean()]
    )


@pytest.mark.parametrize(("count", "months"), [(1, 360), (40, 6), (3, 13)])
@pytest.mark.parametrize("table", TABLES)
def test_the_smallest_sets_give_a_table_or_a_message(table, count, months):
    data = load(arrays(count, months), step="monthly", values="monthly", time_zero="yes")
    try:
        assert not calibrate(data, [1], table=table).passed
    except InputError as error:
        assert f"US ends at month {months}" in str(error)


def test_the_verdict_survives_a_broken_or_missing_series(small_set):
    (small_set / "UST_20y.csv").write_text("0.04,0.05,oops\n")
    scenarios = load(small_set)
    read_ahead(scenarios)
    line = verdict(scenarios, PICKS)
    assert "Rates: not judged (no UST_1y; UST_20y could not be used)." in line
    assert "Equity (US): fails" in line
    assert calibrate(scenarios, PICKS, "equity").passed is False
    with pytest.raises(InputError, match="UST_20y"):
        calibrate(scenarios, PICKS)


def test_the_verdict_leaves_out_a_series_of_other_scenarios(small_set):
    np.savetxt(small_set / "UST_1y.csv", random_yields(50), "%.8f", ",")
    assert "16 not judged (UST_1y could not be used)" in verdict(load(small_set), PICKS)


def test_the_verdict_uses_own_criteria_and_says_so():
    easy = Criteria(equity=(EquityPoint(12, 5, 2.0), EquityPoint(12, 95, 0.5)))
    assert verdict(load(only("US")), PICKS, criteria=easy).startswith(
        "Incomplete.\nEquity (US): passes all 2 of your own points."
    )
