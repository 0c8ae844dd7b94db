"""The net that needs no labels: several series read as one are a question."""

import numpy as np
import pytest

import scenpick
from tests.read.helpers import refusal

SET = "count=1200; years=10"


def values_of(name, source=SET):
    return scenpick.load(source)[name].values


def in_turns(matrices):
    return np.stack(matrices, axis=1).reshape(-1, matrices[0].shape[1])


@pytest.mark.parametrize("arrange", [in_turns, np.vstack])
@pytest.mark.parametrize("count", [20, 50, 1_000])
@pytest.mark.parametrize("first", [0, 1], ids=["from time zero", "without"])
@pytest.mark.parametrize(
    "names",
    [("US", "FIXED"), ("US", "INTL"), ("UST_1y", "UST_10y", "UST_20y"), ("UST_20y", "UST_30y")],
)
def test_series_of_one_run_in_one_matrix_are_a_question(names, first, count, arrange):
    mixed = {names[0]: arrange([values_of(name)[:count, first:] for name in names])}
    question = refusal(scenpick.load(mixed).get, names[0])
    assert ("several series" in str(question), question.setting) == (True, "scenarios_in")
    confirmed = scenpick.load(mixed, scenarios_in="rows", step="monthly")
    assert confirmed[names[0]].count == count * len(names)


@pytest.mark.parametrize("arrange", [in_turns, np.vstack])
def test_funds_that_do_not_move_together_differ_in_volatility(arrange):
    mixed = arrange([values_of("US")[:40], values_of("LTCORP", f"{SET}; seed=3")[:40]])
    assert "2 kinds" in str(refusal(scenpick.load({"US": mixed}).get, "US"))


def ordinary(values, seed):
    random, changes = np.random.default_rng(seed), np.diff(np.log(values), axis=1)
    by_level = values[values.prod(axis=1).argsort()]
    mirrored = np.exp(2 * np.log(values).mean(axis=0) - np.log(values)).clip(max=values.max())
    yield values
    yield by_level
    yield values[changes[:, :60].std(axis=1).argsort()]
    yield values[values[:, 1].argsort()]
    yield in_turns([values, mirrored])
    yield np.vstack([values, mirrored])
    yield np.vstack([values[:1], in_turns([values, mirrored])[:-1]])
    yield values[:100].repeat(2, axis=0)
    yield np.vstack([values[:100], values[:100]])
    for size in (16, 24, 50, 200):
        yield by_level[random.integers(5) :: len(values) // size][:size]
        yield values[np.sort(random.integers(len(values), size=size))]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", ["US", "AGGR", "MONEY", "LTCORP", "UST_3m", "UST_20y"])
def test_antithetic_sorted_stratified_repeated_and_small_sets_pass(name, seed):
    kind = "yields" if name.startswith("UST") else "monthly"
    for values in ordinary(values_of(name, f"{SET}; seed={seed + 1}"), seed):
        scenarios = scenpick.load({name: values}, step="monthly", values=kind)
        assert scenarios[name].count == len(values)
