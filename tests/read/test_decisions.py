"""What the reader decides from the data, and where it asks."""

import numpy as np
import pytest

from scenpick.generate import BUILT_IN, Generator
from scenpick.read.conversion import converted
from scenpick.read.in_memory import from_arrays
from scenpick.read.options import ReadOptions
from scenpick.read.source import open_source
from scenpick.scenarios import FUNDS, SERIES
from tests.read.helpers import put, read, refusal, same, text_of
from tests.samples import random_factors, random_yields


@pytest.fixture(scope="module")
def generated():
    return Generator(BUILT_IN, numbers=np.arange(1, 101)).read(list(SERIES), None)


def given(name, matrix, **options):
    return from_arrays({name: matrix}, ReadOptions(**options))[name]


def in_steps(series, months):
    return converted(series, months, "monthly", "bond-equivalent")


def test_the_real_airg_files_are_cumulative(airg):
    scenarios = open_source(airg)
    assert scenarios.names == ("US", "MONEY", "ITGVT", "BALANCED")
    for series in scenarios.get(*scenarios.names):
        assert (series.form, series.months, series.decimals, series.notes) == ("wealth", 360, 5, ())
        assert "cumulative wealth" in series.origins[0].reading
    assert scenarios["US"].values[0, :3].tolist() == [1, 0.98402, 1.10989]


@pytest.mark.parametrize("name", FUNDS)
@pytest.mark.parametrize(
    ("count", "months"), [(100, 3), (100, 24), (20, 120), (2, 360), (100, 360)]
)
def test_factors_and_wealth_are_told_apart(generated, name, count, months):
    series = generated[name].take(slice(count))
    for form in ("factors", "wealth"):
        found = given(name, getattr(series, form)(months).round(6), step="monthly")
        assert found.form == form


@pytest.mark.parametrize(
    "values",
    [
        np.ones((3, 121)),
        np.c_[np.ones(4), np.tile([[0.99], [1.0], [1.01], [1.05]], 120)],
        np.c_[np.ones(2), np.full((2, 90), 1.01), np.full((2, 90), 0.99)],
        np.c_[np.ones(9), np.random.default_rng(0).normal(1.003, 0.0002, (9, 120))],
        np.c_[np.ones(9), np.random.default_rng(0).uniform(0.9, 1.11, (9, 180))],
        np.c_[np.ones(9), np.random.default_rng(0).uniform(0.95, 1.1, (9, 12))],
        np.c_[np.ones(9), np.random.default_rng(0).lognormal(0.1, 0.3, (9, 360))],
        1 + 0.03 * np.sin(np.outer(np.arange(1, 31), np.arange(181)) / 90),
    ],
)
@pytest.mark.parametrize("name", ["US", "MONEY", "Mine"])
def test_plain_made_up_factors_raise_no_question(name, values):
    series = given(name, values)
    assert (series.form, series.step_months) == ("factors", 1)


def test_too_few_values_are_a_question_that_an_option_answers():
    values = [[1, 1.02, 1.03], [1, 0.98, 0.99]]
    assert refusal(given, "US", values).setting == "values"
    assert given("US", values, values="monthly").wealth()[0, 2] == 1.02 * 1.03
    assert given("US", values, values="cumulative").wealth()[0, 2] == 1.03


def test_an_override_is_obeyed_with_a_note_where_the_data_disagree():
    series = given("US", random_factors(), values="cumulative")
    assert series.form == "wealth"
    assert "looks like accumulation factors" in series.notes[0]


def test_an_index_from_100_is_wealth():
    wealth = random_factors().cumprod(axis=1)
    assert given("US", 100 * wealth).wealth() == pytest.approx(wealth)


@pytest.mark.parametrize("months", [3, 6, 12])
def test_an_equity_fund_shows_its_step_and_lends_it_to_the_others(generated, months):
    names = ("US", "MONEY", "UST_20y")
    scenarios = from_arrays({name: in_steps(generated[name], months) for name in names})
    for series in scenarios.get(*reversed(names)):
        assert (series.step_months, series.months) == (months, 360)
        assert "not the official monthly measure" in series.notes[-1]


def test_181_columns_that_move_as_quarters_do_are_a_question(generated):
    factors = in_steps(generated["US"], 3)
    assert refusal(given, "US", np.c_[factors, factors[:, 1:61]]).setting == "step"


@pytest.mark.parametrize("name", ["LTCORP", "MONEY", "UST_20y", "UST_1y"])
def test_121_columns_that_do_not_settle_the_step_are_a_question(generated, name):
    quarterly = in_steps(generated[name], 3)
    error = refusal(given, name, quarterly)
    assert error.setting == "step"
    assert "10 years if monthly or 30 years if quarterly" in str(error)
    assert given(name, quarterly, step="quarterly").months == 360
    assert given(name, generated[name].through(120)).months == 120


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("UST_20y.csv", lambda step: str(3 * step)),
        ("UST_20y.csv", lambda step: f"Q{step}"),
        ("UST_20y.csv", lambda step: str(step / 4)),
        ("UST_20y_quarterly.csv", None),
    ],
)
def test_a_header_or_a_name_tells_the_step(tmp_path, generated, name, label):
    header = ",".join(map(label, range(121))) + "\n" if label else ""
    path = put(tmp_path / name, header + text_of(in_steps(generated["UST_20y"], 3)))
    assert (read(path).step_months, read(path).months) == (3, 360)


def test_returns_need_a_word_on_whether_they_are_simple_or_log(tmp_path):
    factors = random_factors()
    simple = text_of(factors - 1)
    assert refusal(read, put(tmp_path / "US.csv", simple)).setting == "values"
    assert same(read(tmp_path / "US.csv", values="returns"), factors)
    assert same(read(put(tmp_path / "US simple returns.csv", simple)), factors)
    for text in (text_of(100 * (factors[:, 1:] - 1), "{:.4f}"), text_of(factors - 1, "{:.4%}")):
        assert same(read(put(tmp_path / "US.csv", text), values="returns"), factors)
    logs = put(tmp_path / "US.csv", "Monthly log returns\n" + text_of(np.log(factors), "{!r}"))
    assert read(logs).values == pytest.approx(factors, rel=1e-15)


def test_words_in_a_name_count_only_where_they_fit_the_data(tmp_path):
    text = text_of(random_factors(months=120))
    assert read(put(tmp_path / "US_nominal.csv", text)).form == "factors"
    assert refusal(read, put(tmp_path / "US_quarterly_run.csv", text)).setting == "step"
    assert refusal(read, put(tmp_path / "US_cumulative.csv", text)).setting == "values"
    assert read(put(tmp_path / "nominal rates.csv", text_of(random_yields()))).is_yield


def test_factors_are_never_taken_for_returns():
    assert refusal(given, "US", random_factors(), values="returns").setting == "values"


def test_yields_that_could_be_in_either_unit_are_a_question():
    low = 8 * random_yields(months=12)
    assert refusal(given, "UST_3m", low).setting == "units"
    assert given("UST_3m", low, units="percent").values[0, 0] == pytest.approx(0.0032)


def test_effective_rates_become_bond_equivalent():
    series = given("UST_1y", np.full((2, 13), 1.02**2 - 1), rates="effective")
    assert series.values == pytest.approx(0.04)


def test_361_columns_that_do_not_start_at_one_are_a_question():
    factors = random_factors(months=361)[:, 1:]
    assert refusal(given, "US", factors).setting == "time_zero"
    assert given("US", factors, time_zero="no").months == 361
    assert given("US", factors, time_zero="yes").months == 360


def test_a_series_of_unknown_name_is_a_fund_or_a_yield_by_its_values():
    assert given("Mine", random_factors()).form == "factors"
    for yields in (random_yields(), 100 * random_yields()):
        assert given("Mine", yields).values == pytest.approx(random_yields())
        assert given("Mine", yields).is_yield


@pytest.mark.parametrize("slip", [10, 0.01, 100])
@pytest.mark.parametrize("form", ["factors", "wealth", "no time zero"])
def test_a_slipped_decimal_point_in_one_cell_gets_a_warning_that_names_it(tmp_path, form, slip):
    factors = random_factors(1200, 120)
    values = {"factors": factors, "wealth": factors.cumprod(axis=1)}.get(form, factors[:, 1:])
    assert "Warning" not in str(read(put(tmp_path / "US.csv", text_of(values))).notes)
    values[1100, 89] *= slip
    (warning,) = (
        one for one in read(put(tmp_path / "US.csv", text_of(values))).notes if "Warn" in one
    )
    assert "US.csv, row 1101, column 90 (CL) multiplies the fund by" in warning


@pytest.mark.parametrize(("factor", "warns"), [(10, False), (100, True), (0.01, True)])
def test_in_yearly_steps_a_slip_of_two_decimal_places_gets_a_warning(tmp_path, factor, warns):
    factors = random_factors(1200, 30)
    factors[1100, 9] = factor
    series = read(put(tmp_path / "US.csv", text_of(factors)), step="yearly", values="monthly")
    assert any("multiplies the fund" in note for note in series.notes) == warns
