"""Settings as people give them, and what each does to the scenarios."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import scenpick
from scenpick.errors import InputError
from scenpick.generate import BUILT_IN, PRESETS
from scenpick.generate.correlations import CORRELATIONS
from scenpick.generate.parameters import PARAMETERS, pairs_of
from scenpick.generate.rates import RateModel, RatePaths, RateStart
from scenpick.generate.settings import all_settings, as_text, from_text, specify
from scenpick.scenarios import SERIES, YIELDS

CURVE = "1.55% 1.6% 1.59% 1.58% 1.62% 1.69% 1.83% 1.92% 2.25% 2.39%"
OWN = f"curve={CURVE}; mean_reversion=3.5%"


def values(text, name):
    return scenpick.load(text)[name].values


def test_no_settings_give_the_built_in_set_and_a_curve_the_2016_rule():
    assert specify([]) == from_text("Built-in set") == BUILT_IN
    assert (from_text(OWN).cap_rule, from_text(f"airg-2014-03; {OWN}").cap_rule) == ("2016", "2014")


@given(
    st.sampled_from([*PRESETS, "airg-2016"]),
    st.lists(st.floats(0.02, 0.045), min_size=10, max_size=10),
    st.floats(0.01, 0.1),
    st.integers(1, 20_000),
    st.booleans(),
    st.floats(-0.1, 0.1),
)
def test_a_sets_text_reads_back_exactly(preset, curve, point, count, level, drift):
    chosen = {"preset": preset, "curve": curve, "mean_reversion": point, "count": count}
    specification = specify({**chosen, "level_rates": level, "US.drift_a": drift}.items())
    assert from_text(as_text(specification)) == specification
    assert specify(all_settings(specification).items()) == specification


@pytest.mark.parametrize(
    "typed",
    [
        CURVE.replace(" ", ","),
        CURVE.replace("% ", " %; "),
        CURVE.replace(".", ","),
        "[0.0155, 0.016, 0.0159, 0.0158, 0.0162, 0.0169, 0.0183, 0.0192, 0.0225, 0.0239]",
    ],
)
def test_a_curve_may_be_typed_in_many_ways(typed):
    assert from_text(f"curve={typed}; mean reversion=0.035") == from_text(OWN)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (OWN.replace(" ", ",", 9).replace("1.83%", ""), "no 7-year yield"),
        (OWN.replace(" 2.39%", ""), "has 9 yields, and needs 10"),
        (OWN.replace("%", "", 10), "3-month yield is 155%, which looks like the wrong unit"),
        (OWN.replace("1.55%", "0.05"), "3-month yield is 5% and its 6-month yield 1.6%"),
        (f"curve={'0.02% ' * 10}; mean_reversion=3%", "20-year yield is 0.02%"),
        (f"curve={CURVE}", "needs the mean reversion point"),
        (f"report-2005; curve={CURVE}", "needs the mean reversion point"),
        ("airg-2016", "starts from your own curve"),
        ("preset=airg", "not one of the presets"),
        ("mean_reversion=3.5", "mean reversion point is 350%"),
        ("volatility=2.87", "starting volatility is 287%"),
        ("years=101", "from 1 to 100"),
        ("count=0", "from 1 to 1,000,000"),
        ("count=20.5", "not a whole number"),
        ("seed=-1", "seed is -1"),
        ("built-in; count", "needs a name and a value"),
        ("built-in; US.drift=0.04", "Is US.drift_. meant"),
        ("built-in; US.drift_a=5.5", "US.drift_a is 5.5, and must be from -1 to 1"),
        ("built-in; rates.long_floor=0.2", "above rates.long_cap"),
        ("built-in; SMALL_return/US_return=-0.9", "not positive definite.* of SMALL return cannot"),
    ],
)
def test_bad_settings_are_refused_by_name(text, message):
    with pytest.raises(InputError, match=message):
        from_text(text)


@pytest.mark.parametrize(
    ("cell", "value", "message"),
    [
        ((1, 3), 0.5, "US return with INTL return is both 0.5 and 0.63"),
        ((2, 2), 0.9, "INTL volatility with INTL volatility is 0.9"),
        ((0, 1), -24.9, "from -1 to 1"),
    ],
)
def test_a_matrix_that_is_no_correlation_matrix_is_refused(cell, value, message):
    matrix = np.array(CORRELATIONS)
    matrix[cell] = value
    with pytest.raises(InputError, match=message):
        pairs_of(matrix)


def test_every_parameter_reaches_the_scenarios():
    def everything(*changes):
        start = {"curve": [0.15] * 10, "mean_reversion": 0.15, "count": 20, "years": 1, "seed": 1}
        text = as_text(specify([*start.items(), *changes]))
        return np.array([one.values for one in scenpick.load(text).get(*SERIES)])

    before = everything()
    for name, parameter in PARAMETERS.items():
        # A bound counts only where it is met.
        value = 0.15 if name.endswith(("floor", "cap")) else 0.95 * parameter.standard
        value = 0.1 if name.endswith("soft_cap") else value
        assert not np.array_equal(everything((name, value)), before), name


def test_a_changed_correlation_shows_in_the_returns():
    text = "count=200; seed=1; ITGVT_return/LTCORP_return=0.3; ITGVT.duration=0; LTCORP.duration=0"
    bonds = [np.diff(values(text, name)[:, 1:13]).ravel() for name in ("ITGVT", "LTCORP")]
    assert np.corrcoef(bonds)[0, 1] == pytest.approx(0.3, abs=0.05)


def test_parameters_that_blow_a_scenario_up_are_refused():
    with pytest.raises(InputError, match=r"UST_20y explodes in scenario \d+"):
        values("count=50; rates.volatility_target=2; rates.volatility_of_volatility=1", "UST_20y")


def test_level_rates_hold_month_360_for_a_century_and_equities_run_on():
    level, running = (f"count=3; years=100; level_rates={word}" for word in ("yes", "no"))
    for name in YIELDS:
        held = values(level, name)
        assert held.shape == (3, 1201)
        assert np.array_equal(held[:, :361], values("count=3", name))
        assert (held[:, 361:] == held[:, [360]]).all()
        assert (values(running, name)[:, 361:] != held[:, 361:]).any()
    assert np.array_equal(values(level, "US"), values(running, "US"))


def test_more_than_ten_thousand_scenarios_take_numpys_numbers_and_say_so():
    (large,) = scenpick.load("count=10001; years=1").get("US")
    assert np.array_equal(large.values[:5], values("count=5; years=1; seed=1", "US"))
    assert "NumPy's, from seed 1" in " ".join(large.notes)


def test_a_seeded_set_keeps_its_digits():
    """Users' records name only the seed, so neither we nor NumPy may change its streams."""
    normal = np.random.Generator(np.random.PCG64(np.random.SeedSequence(7, spawn_key=(199, 0, 0))))
    z1 = normal.standard_normal()
    assert z1 == pytest.approx(1.274483752708, abs=1e-12)
    text = "count=1; years=1; seed=7; rates.volatility_of_volatility=0"
    drift = 0.00509 * np.log(0.04 / 0.0331) + 0.25164 * (0.01 - 0.0318)
    assert values(text, "UST_20y")[0, 1] == pytest.approx(0.0331 * np.exp(drift + 0.0287 * z1))


def test_the_2007_rule_has_no_floor_and_replaces_a_low_short_rate():
    calm, start = np.zeros((1, 1)), RateStart(0.001, 0.008, 0.0287, 0.008)
    short, long = RatePaths(RateModel(), start, "2007", 1).next(calm, calm, calm)
    assert long[1, 0] == pytest.approx(0.008 * np.exp(0.25164 * (0.01 - 0.007)))
    assert short[:, 0] == pytest.approx([0.001, long[1, 0] / 4])
    assert RatePaths(RateModel(), start, "2016", 1).next(calm, calm, calm)[1][1] == pytest.approx(
        0.0115
    )


def test_the_2007_preset_starts_on_a_smooth_curve_through_its_two_yields():
    curve = PRESETS["report-2007"].curve
    assert (curve[2], curve[8]) == (0.0494, 0.0478)
    assert (np.diff(curve) < 0).all()


@pytest.mark.parametrize(
    ("text", "checked"),
    [
        ("airg-2013-12; count=2; years=1", True),
        ("count=2; mean_reversion=3%", False),
        ("count=2; seed=1", False),
        ("report-2005; count=2", False),
        (f"{OWN}; count=2", False),
    ],
)
def test_whatever_is_not_an_airg_preset_says_that_it_is_unchecked(text, checked):
    notes = " ".join(scenpick.load(text)["US"].notes)
    assert ("real output" not in notes) == checked
    assert "do not apply" in notes
