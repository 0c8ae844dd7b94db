"""Prices, discount factors, spot rates and odd units; options for one series; the economics."""

import gc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import scenpick
from tests.read import made
from tests.read.helpers import put, read, refusal, text_of

FACTORS, YIELDS = made.factors(), made.yields()
WEALTH = FACTORS.cumprod(axis=1)


def loaded(name, values, /, **options):
    return scenpick.load({name: values}, **options)[name]


@pytest.mark.parametrize("start", [0.4, 1.7, 5, 25, 4766.18])
def test_any_common_start_is_an_index_base(tmp_path, start):
    assert np.allclose(loaded("US", start * WEALTH).wealth(), WEALTH)
    path = put(tmp_path / "prices.csv", made.long_text({"A": start * WEALTH, "B": WEALTH}))
    ours, plain = (scenpick.pick(path, 4, fund=name, horizon_months=48) for name in "AB")
    assert ours.table["significance"] == pytest.approx(plain.table["significance"])


@pytest.mark.parametrize("starts", [0.05, 1.05, np.linspace(2.5, 9, 20)[:, None]])
def test_a_start_that_could_be_something_else_needs_the_users_word(starts):
    series = loaded("US", starts * WEALTH, values="cumulative", time_zero="yes")
    assert np.allclose(series.wealth(), WEALTH)


def test_a_percent_yield_under_a_name_of_its_own_is_a_yield_unless_named_as_the_fund():
    series = loaded("r20", 100 * YIELDS)
    assert np.allclose(series.values, YIELDS)
    assert "a yield" in series.origins[0].assumed
    both = scenpick.load({"r20": 100 * YIELDS, "A": 5 * WEALTH}, values="cumulative")
    ours = scenpick.pick(both, 4, "2d", fund="A", rate="r20", horizon_months=48)
    plain = scenpick.pick({"US": FACTORS, "UST_20y": YIELDS}, 4, "2d", horizon_months=48)
    assert ours.table["scenario"] == plain.table["scenario"]


def test_a_price_that_was_picked_on_is_no_different_set_when_exported(tmp_path):
    path = put(tmp_path / "in" / "prices.csv", made.long_text({"A": 5 * WEALTH, "B": WEALTH}))
    picks = scenpick.pick(path, 4, fund="A", horizon_months=48)
    assert not scenpick.export(path, picks, tmp_path / "out").warning


def test_discount_factors_are_inverted():
    series = loaded("Deflator", [[1, 0.8, 0.5, 0.25]], step="yearly")
    assert series.wealth().tolist() == [[1, 1.25, 2, 4]]
    assert np.allclose(loaded("Discount factor", 1 / FACTORS).wealth(), WEALTH)


def test_what_always_falls_is_a_question_and_what_mostly_falls_an_assumption():
    cash = made.factors(drift=0.003, volatility=0.0003).cumprod(axis=1)
    assert "discount" in str(refusal(loaded, "D", 1 / cash))
    assert np.allclose(loaded("D", 1 / cash, values="discount").wealth(), cash)
    assert np.allclose(loaded("D", 1 / cash, values="cumulative").wealth(), 1 / cash)
    assert "a fund, and not discount factors" in loaded("D", 1 / WEALTH).origins[0].assumed


@pytest.mark.parametrize("face", [1, 100])
def test_bond_prices_become_spot_rates(face):
    series = loaded("NominalZCBP(Govt, 20, 3)", face * (1 + YIELDS / 2) ** -40)
    assert np.allclose(series.values, YIELDS)
    assert "not the official one" in series.notes[0]


def test_bond_prices_that_nothing_names_are_a_question_and_those_of_no_maturity_refused():
    long = made.yields(steps=120)
    prices = (1 + long / 2) ** -20
    assert "bond-prices" in str(refusal(loaded, "UST_10y", prices))
    assert np.allclose(loaded("UST_10y", prices, values="bond-prices").values, long)
    assert "no maturity" in str(refusal(loaded, "ZCB", prices))


@pytest.mark.parametrize("format", ["2005", "airg-ust", "goes"])
def test_spot_rates_are_said_to_be_so_and_stay_so_when_converted(tmp_path, format):
    path = put(tmp_path / "in" / "UST_20y_spot.csv", text_of(YIELDS, "{:.8f}"))
    assert "spot rates" in read(path).notes[0]
    scenpick.convert(path, tmp_path / "out", format)
    assert "spot rates" in read(tmp_path / "out", "UST_20y").notes[0]


def test_spot_columns_beside_par_yields_are_listed_as_left_out(tmp_path):
    columns = {"UST_20y": YIELDS, "US Treasury 20 Year Yield - Spot": YIELDS + 0.001}
    result = scenpick.inspect(put(tmp_path / "run.csv", made.long_text(columns)))
    assert any("20 Year Yield - Spot" in note for note in result.notes)


def test_yields_whose_units_are_in_doubt_are_a_question():
    low = (
        made.yields(start=0.12) * np.where(np.arange(20) == 4, 1.03 ** np.arange(49)[:, None], 1).T
    )
    assert refusal(loaded, "UST_20y", low).setting == "units"
    assert np.allclose(loaded("UST_20y", low, units="percent").values, low / 100)
    points = made.yields(start=40)
    assert "basis-points" in str(refusal(loaded, "UST_1y", points))
    assert np.allclose(loaded("UST_1y", points, units="bp").values, points / 10_000)


def test_a_series_named_as_the_rate_is_a_yield_however_it_moves():
    rates = np.random.default_rng(4).normal(0.01, 0.02, (20, 31))
    rates[:, 0] = 0.02
    result = scenpick.pick(scenpick.load({"r": rates}, step="yearly"), 20, "rate", rate="r")
    by_hand = np.sqrt((((1 + rates[:, 1:] / 2) ** -2).cumprod(axis=1) ** 2).sum(axis=1))
    assert result.table["significance"] == pytest.approx(by_hand)
    assert "a yield" not in result.origins[0][1].assumed


def test_returns_at_time_zero_that_differ_are_never_dropped_in_silence(tmp_path):
    def path(steps):
        return put(
            tmp_path / f"{steps}.csv", made.long_text({"US": made.factors(20, steps)[:, 1:] - 1})
        )

    assert refusal(read, path(50), values="returns").setting == "time_zero"
    assert read(path(50), values="returns", time_zero="no").months == 50
    for steps in (48, 49):
        series = read(path(steps), values="returns")
        assert series.months == 48
        assert "The first values of US were taken as" in series.notes[0]


def test_a_start_row_numbered_1_is_time_zero(tmp_path):
    columns = {"Large Cap Price": FACTORS - 1, "Large Cap Income": 0 * FACTORS}
    series = read(put(tmp_path / "run.csv", made.long_text(columns, "TIME", first=1)))
    assert np.allclose(series.values, FACTORS)


def test_yearly_yields_from_month_12_have_no_time_zero(tmp_path):
    frame = pd.DataFrame(YIELDS[:, 1:26], columns=[f"Month {12 * year}" for year in range(1, 26)])
    assert read(put(tmp_path / "UST_1y.csv", frame.to_csv(index=False))).months == 300


def test_a_header_that_only_counts_leaves_the_step_assumed(tmp_path):
    cash = made.factors(30, 50, drift=0.009, volatility=0.002).cumprod(axis=1)
    path = put(tmp_path / "Cash.csv", pd.DataFrame(cash).to_csv(index=False))
    assert "taken as monthly" in read(path).notes[0]
    assert scenpick.inspect(path).table["assumed"] == ["monthly steps"]
    assert "--step" in str(refusal(scenpick.pick, path, 3))


def test_an_option_may_be_for_one_series():
    arrays = {"US": FACTORS - 1, "INTL": np.log(FACTORS), "MONEY": WEALTH, "UST_1y": YIELDS * 1e4}
    assert "put US= before the word" in str(refusal(scenpick.load(arrays).get, "US"))
    scenarios = scenpick.load(
        arrays, values="returns; intl=log-returns; MONEY=cumulative", units={"UST_*": "bp"}
    )
    for name in ("US", "INTL", "MONEY"):
        assert np.allclose(scenarios[name].wealth(), WEALTH)
    assert np.allclose(scenarios["UST_1y"].values, YIELDS)
    assert "no series SMALL" in str(refusal(scenpick.load, arrays, step="SMALL=yearly"))
    assert "Keep one" in str(refusal(scenpick.load, arrays, step="US=yearly; US=monthly"))


def test_inspect_gives_the_figures_by_which_a_misreading_shows():
    sets = {"US": made.factors(500, 120), "UST_1y": made.yields(500, 120)}
    table = scenpick.inspect(sets).table
    assert table["growth"] == [pytest.approx(np.expm1(12 * 0.007), abs=0.01), None]
    assert table["volatility"][0] == pytest.approx(0.043 * 12**0.5, abs=0.003)
    assert table["median_yield"] == [None, pytest.approx(0.03, abs=0.001)]
    assert table["highest_yield"][1] == sets["UST_1y"][:, 1:61].max()
    assert min(table["along_time"]) > 0.9
    assert table["across_scenarios"] == pytest.approx([0, 0], abs=0.1)


@pytest.mark.parametrize(
    ("name", "values", "options", "cure"),
    [
        ("A", made.factors(20, 84, drift=0.06, volatility=0.03), {}, {"step": "yearly"}),
        (
            "A",
            100 * made.factors(drift=0.0008, volatility=0.0005) - 100,
            {"values": "returns", "step": "monthly"},
            {"units": "percent"},
        ),
        ("A", made.factors(20, 360, volatility=0.7), {}, {"values": "monthly"}),
        ("UST_1y", FACTORS - 1, {}, {"values": "UST_1y=yields"}),
    ],
)
def test_a_reading_with_impossible_economics_is_a_question(name, values, options, cure):
    assert refusal(loaded, name, values, **options).setting in cure
    assert loaded(name, values, **options, **cure).count == 20


def test_what_the_user_chose_against_the_economics_is_read_with_a_warning():
    series = loaded("US", made.factors(20, 360, volatility=0.3), values="monthly")
    assert "a volatility of 10" in series.notes[0]


def test_the_academys_own_files_raise_no_doubt(airg):
    for path in airg.rglob("*.csv"):
        result = scenpick.inspect(path)
        assert result.notes == ()
        assert set(result.table["assumed"]) <= {None, "compounded twice a year"}


def test_convert_takes_yields_at_the_end_of_a_step_and_names_what_it_loses(tmp_path):
    source = {"US": FACTORS, "UST_1y": YIELDS, "A": FACTORS}
    notes = scenpick.convert(source, tmp_path, to_step="yearly", yields_at="end", decimals=6).notes
    assert np.allclose(read(tmp_path, "UST_1y").values, YIELDS[:, ::12], rtol=0, atol=5.1e-7)
    for words in ("US is the product", "UST_1y is that at its end", "Rounded US", "ones: A."):
        assert words in " ".join(notes)


def test_a_reader_that_was_left_at_a_question_waits_for_no_thread(tmp_path, monkeypatch):
    """The garbage collector ends it, perhaps inside a lock that the thread needs."""
    waits, shutdown = [], ThreadPoolExecutor.shutdown

    def watched(pool, wait=True, **options):
        waits.append(wait)
        shutdown(pool, wait, **options)

    monkeypatch.setattr(ThreadPoolExecutor, "shutdown", watched)
    assert refusal(read, put(tmp_path / "US.csv", text_of(FACTORS - 1))).setting == "values"
    gc.collect()
    assert waits
    assert not any(waits)


@pytest.mark.parametrize("price", [0, -0.5])
def test_a_bond_price_must_be_above_zero(price):
    prices = (1 + YIELDS / 2) ** -40
    prices[3, 5] = price
    assert "must be above zero" in str(refusal(loaded, "NominalZCBP(Govt, 20, 3)", prices))
