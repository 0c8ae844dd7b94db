import math
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from scipy.special import roots_genlaguerre

from scenpick.weighted.fitting import Mixture, Moments, fit, two_gammas
from scenpick.weighted.outcomes import Outcomes


def moments_of(shapes, scales):
    """From Exhibit 3: the nth moment is alpha (alpha + 1) ... (alpha + n - 1) / lambda^n."""
    pairs = list(zip(shapes, scales, strict=True))
    m1, m2, m3, m4 = (
        np.mean([math.prod((alpha + k) * scale for k in range(n)) for alpha, scale in pairs])
        for n in (1, 2, 3, 4)
    )
    sd = math.sqrt(m2 - m1**2)
    fourth = m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
    return Moments(m1, sd, (m3 - 3 * m1 * m2 + 2 * m1**3) / sd**3, fourth / sd**4)


def sampled(shapes, scales):
    """A mixture as 4,000 evenly spaced quantiles."""
    levels = (np.arange(2000) + 0.5) / 2000
    return stats.gamma.ppf(levels[:, None], shapes, scale=scales).ravel(), np.full(4000, 1 / 4000)


@pytest.mark.parametrize(
    ("shapes", "scales"),
    [((2, 9), (3, 1.5)), ((0.5, 4), (1e6, 2e6)), ((300, 20), (0.3, 5)), ((4, 4), (2, 2))],
)
def test_a_known_mixture_is_recovered_from_its_moments(shapes, scales):
    found = [(*one.shapes, *one.scales) for one in two_gammas(moments_of(shapes, scales))]
    assert pytest.approx((*shapes, *scales), rel=1e-6) in found


@settings(max_examples=15)
@given(st.floats(0.3, 200), st.floats(0.3, 200), st.floats(1.1, 10))
def test_every_solution_has_the_four_moments(first, second, ratio):
    wanted = moments_of((first, second), (1 / first, ratio / second))
    found = two_gammas(wanted)
    assert found
    for one in found:
        assert astuple(moments_of(one.shapes, one.scales)) == pytest.approx(
            astuple(wanted), abs=1e-6
        )


def test_a_mixtures_tail_agrees_with_integration():
    mixture, laws = Mixture((2, 9), (3, 1.5)), (stats.gamma(2, scale=3), stats.gamma(9, scale=1.5))
    point = mixture.quantile(0.9)
    assert np.mean([law.cdf(point) for law in laws]) == pytest.approx(0.9)
    assert mixture.cte(0.9) == pytest.approx(np.mean([law.expect(lb=point) for law in laws]) / 0.1)


def test_of_several_solutions_the_nearest_in_the_fifth_moment_is_taken():
    solutions = two_gammas(moments_of((4, 4), (1, 1.05)))
    assert len(solutions) == 3
    for truth in solutions:
        # Gauss-Laguerre points have the gammas' moments exactly.
        points, weights = np.stack([roots_genlaguerre(100, a - 1) for a in truth.shapes], axis=2)
        weights /= 2 * weights.sum(axis=0)
        found = fit(Outcomes((points * truth.scales).ravel(), weights.ravel()))
        assert found.mixture.shapes == pytest.approx(truth.shapes)


def test_with_no_solution_the_two_moment_gamma_is_offered():
    found = fit(Outcomes(np.array([90.0, 100, 110]), np.array([0.02, 0.96, 0.02])))
    assert found.solutions == 0
    assert (*found.mixture.shapes, *found.mixture.scales) == pytest.approx((2500, 0.04))


def test_negative_results_and_low_ones_that_are_worst_are_fitted_from_the_mildest():
    results, weights = sampled((2, 9), (3, 1.5))
    losses, surplus = Outcomes(results - 8, weights), Outcomes(50 - results, weights, "low")
    assert fit(losses).origin == results.min() - 8
    assert fit(losses).cte(0.9) == pytest.approx(losses.cte(0.9), rel=0.005)
    assert fit(surplus).cte(0.9) == pytest.approx(42 - fit(losses).cte(0.9))
    assert fit(surplus).moments.skewness == pytest.approx(-stats.skew(results))


def test_nothing_is_fitted_to_equal_results_or_to_part_of_a_grid():
    assert fit(Outcomes(np.array([5.0, 5, 9]), np.array([0.5, 0.5, 0]))) is None
    assert fit(Outcomes(np.array([5.0, 9]), np.array([0.2, 0.1]))) is None
