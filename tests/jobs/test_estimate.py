"""The estimate of the full set's CTE. Its accuracy at large is the benchmark's to show."""

import numpy as np
import pandas as pd
import pytest

import scenpick
from scenpick import InputError, cte, estimate_cte
from scenpick.excel.functions.estimate import sp_cte_estimate
from scenpick.excel.functions.table import OMITTED
from scenpick.excel.model.cells import Cells

SET = "count=1500; years=20"


@pytest.fixture(scope="module")
def scenarios():
    return scenpick.load(SET)


@pytest.fixture(scope="module")
def subset(scenarios):
    return scenpick.pick(scenarios, 100, "rate")  # which knows nothing of the funds


def claims_on(scenarios, fund="US"):
    shortfalls = (1.04 ** np.arange(5, 16) - scenarios[fund].wealth()[:, 60:181:12]).clip(min=0)
    return 1e6 * shortfalls @ 0.9 ** np.arange(11)


def test_it_mends_most_of_a_poor_subsets_error(scenarios, subset):
    claims = claims_on(scenarios)
    found, full = estimate_cte(scenarios, subset, claims[subset.scenarios - 1], 70), cte(claims, 70)
    assert found.plain == cte(claims[subset.scenarios - 1], 70)
    assert abs(found.value - full) < 0.25 * abs(found.plain - full)
    assert found.low < full < found.high
    assert (found.poor_fit, found.warning) == (False, "")
    assert "estimate" in found.summary


def test_units_and_the_worst_end_carry_through(scenarios, subset):
    own = claims_on(scenarios)[subset.scenarios - 1]
    high = estimate_cte(scenarios, subset, own, 0.9)
    low = estimate_cte(scenarios, subset, 50 - own / 1000, "90%", worst="low")
    expected = [50 - amount / 1000 for amount in (high.value, high.high, high.low)]
    assert [low.value, low.low, low.high] == pytest.approx(expected, rel=1e-3)


def test_noise_gets_a_wide_interval_and_the_warning(scenarios, subset):
    noise = np.random.default_rng(3).normal(10, 2, 100)
    found = estimate_cte(scenarios, subset, noise, 70)
    assert found.poor_fit
    assert "fit to Result 1 is poor" in found.notes[0]
    assert (found.high - found.low) / 2 > 1.8 * scenpick.standard_error(noise, 70)


def test_results_that_never_or_seldom_vary_are_doubted(scenarios, subset):
    flat = estimate_cte(scenarios, subset, np.zeros(100), 98)
    assert (flat.value, flat.low, flat.high, flat.poor_fit) == (0, -np.inf, np.inf, True)
    own = claims_on(scenarios)[subset.scenarios - 1]
    rare = estimate_cte(scenarios, subset, (own - np.sort(own)[-4]).clip(min=0), 70)
    assert "only 3 of the results" in rare.warning
    assert rare.low >= 0


def test_a_fund_that_is_not_named_shows_in_the_fit(scenarios, subset):
    own = claims_on(scenarios, "AGGR")[subset.scenarios - 1]
    blind, told = (estimate_cte(scenarios, subset, own, 70, more_funds=f) for f in (None, "AGGR"))
    assert (blind.poor_fit, told.poor_fit) == (True, False)
    assert any("left out: INTL, SMALL, AGGR" in note for note in blind.notes)


def test_rows_are_matched_to_the_picks_however_they_are_labelled(scenarios):
    picks, claims = np.arange(5, 1500, 50), claims_on(scenarios)
    own = claims[picks - 1]
    expected = estimate_cte(scenarios, picks, own, 70).value
    for given in (
        pd.DataFrame({"Scenario": picks, "Reserve": own})[::-1],
        pd.DataFrame({"Scenario": np.arange(1, 31), "Reserve": own})[::-1],
        pd.Series(claims).iloc[picks - 1].sort_values(),
        pd.Series(own).sort_values(),
    ):
        assert estimate_cte(scenarios, picks, given, 70).value == expected


@pytest.mark.parametrize(
    ("picks", "results", "words"),
    [
        (range(1, 11), np.arange(10.0) ** 2, "20 different scenarios"),
        (range(1, 31), np.arange(1500.0) ** 2, "1,500 rows of results, but the list has 30"),
        (range(2, 32), {"Scenario": range(3, 33), "R": np.arange(30.0) ** 2}, "scenario 2"),
        (range(1, 31), {"A": np.arange(30.0) ** 2, "B": np.arange(30.0) ** 3}, "several"),
        (range(1, 31), {"A": np.arange(30.0) ** 2, "Weight": np.arange(1.0, 31)}, "unequal"),
        (range(1481, 1511), np.arange(30.0) ** 2, "no scenario 1501"),
    ],
)
def test_refusals(scenarios, picks, results, words):
    with pytest.raises(InputError, match=words):
        estimate_cte(scenarios, list(picks), results, 70)


def test_the_whole_set_needs_no_estimate():
    scenarios = scenpick.load("count=40; years=20")
    claims = claims_on(scenarios)
    found = estimate_cte(scenarios, list(range(1, 41)), claims, 70)
    assert [found.value, found.low, found.high] == pytest.approx([cte(claims, 70)] * 3)


def test_the_command_and_the_formula_put_it_beside_the_plain_cte(
    command, scenarios, subset, tmp_path
):
    own = claims_on(scenarios)[subset.scenarios - 1]
    found = estimate_cte(scenarios, subset, own, 70)
    np.savetxt(tmp_path / "block.csv", own)
    np.savetxt(tmp_path / "picks.txt", subset.scenarios, "%d")
    words = "--source", SET, "--picks", tmp_path / "picks.txt", "-o", tmp_path / "out.csv"
    assert command("cte", tmp_path / "block.csv", "--level", 70, *words).status == 0
    row = pd.read_csv(tmp_path / "out.csv").iloc[0]
    expected = pytest.approx([found.plain, found.value, found.low, found.high])
    assert row[["cte", "estimate", "estimate_low", "estimate_high"]].tolist() == expected

    columns = ([[float(value)] for value in column] for column in (subset.scenarios, own))
    rows = sp_cte_estimate(*(Cells(one, "") for one in ([[SET]], *columns, [[70.0]])))
    assert [value for _, value in rows[:4]] == expected
    assert [rows[1][0], rows[4]] == ["Estimate", ["Fit", "Good"]]


def unknown_to_the_probes(scenarios):
    """A loss on a fund that is not named, which only a portfolio can tell of."""
    return claims_on(scenarios, "AGGR")


@pytest.mark.parametrize("worst", ["high", "low"])
@pytest.mark.parametrize("form", ["array", "columns", "shuffled table"])
def test_a_portfolio_supplies_what_the_scenarios_do_not(scenarios, subset, form, worst):
    sign, hidden = 1 if worst == "high" else -1, unknown_to_the_probes(scenarios)
    block = sign * (claims_on(scenarios) + 2 * hidden)
    portfolio = {
        "array": sign * hidden / 50,
        "columns": {"A": sign * hidden, "B": sign * claims_on(scenarios, "INTL")},
        "shuffled table": pd.DataFrame({"Scenario": range(1, 1501), "G": sign * hidden})[::-1],
    }[form]
    own, full = block[subset.scenarios - 1], cte(block, 90, worst=worst)
    alone = estimate_cte(scenarios, subset, own, 90, worst=worst)
    found = estimate_cte(scenarios, subset, own, 90, worst=worst, portfolio=portfolio)
    assert abs(found.value - full) < min(0.01 * abs(full), abs(alone.value - full) / 3)
    assert found.high - found.low < (alone.high - alone.low) / 3
    assert found.warning == ""


@pytest.mark.parametrize("kind", ["noise", "sorted", "constant"])
def test_a_useless_portfolio_does_no_harm(scenarios, subset, kind):
    claims = claims_on(scenarios)
    useless = {
        "noise": np.random.default_rng(0).normal(size=1500),
        "sorted": np.sort(claims),
        "constant": np.full(1500, 2.5),
    }[kind]
    alone, found = (
        estimate_cte(scenarios, subset, claims[subset.scenarios - 1], 70, portfolio=portfolio)
        for portfolio in (None, useless)
    )
    assert found.value == pytest.approx(alone.value, rel=0.003)
    assert ("may not be those of these scenarios" in found.warning) == (kind != "constant")


def test_the_command_the_formula_and_the_exhibit_use_the_portfolio(
    command, scenarios, subset, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    parts = pd.DataFrame({"A": unknown_to_the_probes(scenarios), "B": claims_on(scenarios)})
    own = (parts @ [2, 1]).to_numpy()[subset.scenarios - 1]
    np.savetxt("block.csv", own)
    np.savetxt("picks.txt", subset.scenarios, "%d")
    words = "cte", "block.csv", "--level", 70, "--source", SET, "--picks", "picks.txt"
    for names in (["A"], ["A", "B"]):
        parts[names].to_csv("portfolio.csv", index=False)
        expected = estimate_cte(scenarios, subset, own, 70, portfolio="portfolio.csv").value
        assert command(*words, "--portfolio", "portfolio.csv", "-o", "out.csv").status == 0
        row = pd.read_csv("out.csv").iloc[0]
        assert row["estimate"] == pytest.approx(expected)
        assert ("adjusted_cte" in row) == (len(names) == 1)

        columns = ([[float(value)] for value in column] for column in (subset.scenarios, own))
        cells = [Cells(rows, "") for rows in ([[SET]], *columns, [[70.0]])]
        portfolio = Cells(parts[names].to_numpy().tolist(), "")
        rows = sp_cte_estimate(*cells, *[OMITTED] * 5, portfolio)
        assert rows[1] == ["Estimate", pytest.approx(expected)]
        exhibit = scenpick.evidence(SET, subset, "portfolio.csv", levels=70, block=own, repeats=5)
        assert exhibit.table["estimate"][-1] == pytest.approx(expected)


def test_a_portfolio_of_another_size_still_adjusts(command, scenarios, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    claims = claims_on(scenarios)
    for name, values in {"block": claims[:40], "part": claims[:500], "picks": range(1, 41)}.items():
        np.savetxt(f"{name}.csv", values, "%.10g")
    words = "--source", SET, "--picks", "picks.csv", "--portfolio", "part.csv"
    run = command("cte", "block.csv", *words)
    assert "Adjusted CTE" in run.out
    assert "the estimate does not use the portfolio" in run.err


def test_the_interval_says_what_it_cannot_see_and_warns_of_an_uncertain_tail(scenarios, subset):
    own = claims_on(scenarios)[subset.scenarios - 1]
    ordinary = estimate_cte(scenarios, subset, own, 98)
    assert "cannot see a kind of loss" in ordinary.summary
    assert not ordinary.uncertain_tail
    with_a_rare_loss = own + own.max() * (np.arange(100) == own.argmin())
    for results in (with_a_rare_loss, own**3):
        found = estimate_cte(scenarios, subset, results, 98)
        assert found.uncertain_tail
        assert any("the tail is heavy" in note for note in found.notes)


@pytest.mark.parametrize(
    ("listed", "words"),
    [
        ([*range(1, 31), 15], "scenario 15 has 2 rows and 1 pick; scenario 22 has 1 row and 2"),
        ([*range(1, 31), 22, 7], "scenario 7 has 2 rows and 1 pick"),
        ([*range(1, 31)], "lacks the list's repeats"),
    ],
)
def test_the_rows_must_repeat_as_the_list_does(command, tmp_path, monkeypatch, listed, words):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({"Scenario": listed, "R": np.sqrt(listed)}).to_csv("block.csv", index=False)
    np.savetxt("picks.txt", [*range(1, 31), 22], "%d")
    assert words in command("cte", "block.csv", "--source", SET, "--picks", "picks.txt").err


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("plain", [-1.0167, 1.6671, 0.5640]),
        ("floored", [-0.6511, 0.5032, 0.9081]),
        ("portfolio", [-0.8985, 0.3882, 0.9801]),
        ("long", [-0.0072, 0.1688, 0.6121]),
    ],
)
def test_the_figures_change_only_on_purpose(kind, expected):
    """These are the method's own figures. If one moves, run the benchmark before you accept it."""
    scenarios = scenpick.load("count=400; years=16")
    picks = np.arange(1, 331 if kind == "long" else 61)
    claims, other = claims_on(scenarios) / 1e6, claims_on(scenarios, "INTL") / 1e6
    noise = np.random.RandomState(0).uniform(size=400)
    block = (claims + other + noise - (4 if kind == "floored" else 0)).clip(min=0)
    options = {
        "portfolio": {"portfolio": {"A": other + noise / 3, "B": claims**2}},
        "floored": {"more_funds": "INTL"},
    }.get(kind, {})
    found = estimate_cte(scenarios, picks, block[picks - 1], 80, **options)
    figures = [found.value - found.plain, found.high - found.value, found.explained]
    assert figures == pytest.approx(expected, abs=1e-3)
