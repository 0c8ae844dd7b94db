from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenpick.calibration.equity import EquityPoint
from scenpick.calibration.rates import RatePoint
from scenpick.picking.balanced import features, probes, search
from scenpick.picking.balanced.paths import Sampler
from scenpick.picking.balanced.quotas import equity_constraints, rate_constraints
from scenpick.scenarios import Series
from tests.samples import random_factors, random_yields

NO_QUOTAS = np.zeros((0, 14), dtype=bool), np.zeros(0, dtype=int)


def series(name, form, values, step=1):
    return Series(name, form, values, np.arange(1, len(values) + 1), step)


@pytest.mark.parametrize("seed", range(3))
def test_the_search_finds_the_best_subset_that_meets_a_quota(seed, monkeypatch):
    monkeypatch.setattr(search, "FORGIVEN", 0)
    table = np.random.default_rng(seed).normal(0, 40, (12, 14)).round().astype(np.float32)
    members = np.arange(14) >= 10

    def loss(rows):
        return (table[:, list(rows)].sum(axis=1) ** 2).sum()

    subsets, pool = list(combinations(range(14), 5)), search.Candidates.of(table)
    assert tuple(search.search(pool, np.zeros(12), 5, *NO_QUOTAS)) == min(subsets, key=loss)
    allowed = [rows for rows in subsets if members[list(rows)].sum() >= 3]
    found = search.search(pool, np.zeros(12), 5, members[None], np.array([3]))
    assert tuple(found) == min(allowed, key=loss)


def test_products_are_exact_even_with_an_absurd_candidate():
    table = np.random.default_rng(1).normal(0, 6, (1500, 14)).round().astype(np.float32)
    table[:, 3] *= 5001
    pool = search.Candidates.of(table)
    whole = table.astype(np.int64)
    assert np.array_equal(pool.products.astype(np.int64), whole.T @ whole)


def test_a_scenario_has_the_same_features_whichever_others_come_with_it():
    sampler = Sampler(
        [series("US", "factors", random_factors())],
        [series("UST_20y", "yields", random_yields())],
        360,
    )
    values, weights = probes.evaluate(sampler.paths(np.arange(40)))
    fitted, rows = features.fit(values, weights), np.array([31, 2, 17])
    few = fitted.of(probes.evaluate(sampler.paths(rows))[0])
    assert np.array_equal(few, fitted.of(values)[:, rows])
    assert len(few) > 1500


@given(
    st.integers(0, 999),
    st.integers(20, 120),
    st.sampled_from([2.5, 5, 10, 90, 95, 97.5]),
    st.sampled_from([-1.0, 0.0, 1.0]),
)
def test_meeting_the_quotas_is_passing_the_point(seed, count, percentile, shift):
    random = np.random.default_rng(seed)
    wealth = np.c_[np.ones(400), random.lognormal(0, 0.2, 400)]
    point = EquityPoint(12, percentile, 0.85 if percentile < 50 else 1.15)
    rates = series("UST_20y", "yields", (wealth + shift) / 25, 12)  # all, some or none below 0
    constraints = [
        *equity_constraints(series("US", "wealth", wealth, 12), [point]),
        *rate_constraints(None, rates, [RatePoint("long", 12, percentile, 0.9)]),
    ]
    assert len(constraints) == 2
    for constraint in constraints:
        subsets = (random.choice(400, count, replace=False) for _ in range(150))
        meeting = [
            rows
            for rows in subsets
            if all(quota.members[rows].sum() >= quota.least(count) for quota in constraint.quotas)
        ]
        assert meeting
        assert all(map(constraint.passes, meeting))
