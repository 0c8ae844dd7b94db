"""The generator against real output of the Academy Interest Rate Generator."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import ndtri

from scenpick.errors import InputError
from scenpick.generate import BUILT_IN, PRESETS, Generator
from scenpick.generate.shocks import Uniforms, inverse_normal
from scenpick.scenarios import SERIES, YIELDS, ScenarioSet


def generated(specification, numbers):
    return ScenarioSet(Generator(specification, numbers=np.array(numbers)))


@pytest.mark.parametrize("fund", ["US", "MONEY", "INTGOV", "BALANCED"])
def test_every_printed_digit_of_the_real_files(airg, official_subset, fund):
    wealth = generated(PRESETS["airg-2013-12"], official_subset(200))[fund].wealth()
    assert np.array_equal(wealth.round(5), np.loadtxt(airg / f"{fund}.csv", delimiter=","))


def step_by_step(seed, count):
    """The AIRG's uniforms, one draw after another."""

    def advance(x, y):
        return (7141 * x + 54773) % 259200, (8121 * y + 28411) % 134456

    def u(x, y):
        value = (x + 0.0000074373773 * y) * 0.0000038580247
        return value if 0 < value < 1 else 1 + np.floor(value) - value

    x = advance(54773 - seed, 0)[0]
    x, y = advance(x, 0)[0], x % 134456
    z, table, drawn = x % 243000, [], []
    for _ in range(97):
        x, y = advance(x, y)
        table.append(u(x, y))
    for _ in range(count):
        x, y = advance(x, y)
        z = (4561 * z + 51349) % 243000
        drawn.append(table[97 * z // 243000])
        table[97 * z // 243000] = u(x, y)
    return drawn


def test_direct_look_up_equals_running_the_shuffle_for_a_century_of_draws():
    seeds = np.array(
        [200, 10_199, 10_200, 20_199, *np.random.default_rng(1).integers(200, 20_000, 12)]
    )
    expected = [step_by_step(int(seed), 13_200) for seed in seeds]
    assert np.array_equal(Uniforms(seeds).at(np.arange(13_200)).T, expected)


def test_inverse_normal_is_within_acklams_stated_error():
    p = np.concatenate([np.geomspace(1e-11, 0.49, 500), 1 - np.geomspace(1e-7, 0.49, 500)])
    assert inverse_normal(p) == pytest.approx(ndtri(p), rel=1.2e-9)


@pytest.mark.parametrize("seed", [None, 7])
def test_a_scenario_depends_on_its_number_alone(seed):
    specification = replace(BUILT_IN, count=600, horizon_months=24, seed=seed)
    whole = ScenarioSet(Generator(specification)).get(*SERIES)
    for series in whole:
        (part,) = generated(specification, [3, 251, 600]).get(series.name, months=13)
        assert part.values == pytest.approx(series.values[[2, 250, 599], :14], rel=1e-14)


@pytest.mark.parametrize("seed", [None, 7])
@pytest.mark.parametrize("cap_rule", ["2007", "2014", "2016"])
def test_the_length_of_a_stretch_changes_no_value(monkeypatch, seed, cap_rule):
    specification = replace(
        BUILT_IN, horizon_months=396, seed=seed, cap_rule=cap_rule, level_rates=True
    )
    whole = generated(specification, range(240, 260)).get(*SERIES)
    for months in (1, 13, 359):
        monkeypatch.setattr("scenpick.generate.generator.STRETCH_CELLS", 250 * months)
        parts = generated(specification, range(240, 260)).get(*SERIES)
        assert all(np.array_equal(a.values, b.values) for a, b in zip(whole, parts, strict=True))


def test_seeds_give_different_sets():
    first, second = (generated(replace(BUILT_IN, seed=seed), [1])["US"].values for seed in (1, 2))
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.2


def test_every_yield_starts_on_the_given_curve():
    curve = [series.values[0, 0] for series in generated(BUILT_IN, [1]).get(*YIELDS, months=1)]
    assert curve == pytest.approx(np.array([5, 7, 13, 44, 90, 173, 230, 273, 331, 356]) / 10_000)


def test_the_cap_rules_differ_only_where_the_long_rate_nears_a_bound():
    def long_rate(rule, start):
        flat = replace(BUILT_IN, curve=(start,) * 10, cap_rule=rule)
        return generated(flat, [1]).get("UST_20y", months=1)[0].values[0, 1]

    assert long_rate("2014", 0.05) == long_rate("2016", 0.05)
    # From 25%, the 2014 rule drifts on from 18% and the 2016 rule stops at 18%.
    drift = 0.00509 * np.log(0.04 / 0.18) + 0.25164 * 0.01
    assert long_rate("2014", 0.25) / long_rate("2016", 0.25) == pytest.approx(np.exp(drift))


def test_the_airgs_numbers_stop_at_ten_thousand():
    with pytest.raises(InputError, match="stop at scenario 10,000"):
        generated(BUILT_IN, [10_001])["US"]
