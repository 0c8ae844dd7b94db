import numpy as np
import pytest

from scenpick.calibration.percentiles import Curves
from scenpick.calibration.rates import (
    RATE_POINTS,
    RatePoint,
    compare_tails,
    rate_finding,
    rate_track,
)


def test_the_tolerance_tightens_at_30_years():
    assert len(set(RATE_POINTS)) == 24
    assert {(point.months, point.tolerance) for point in RATE_POINTS} == {
        (12, 0.9),
        (60, 0.9),
        (120, 0.9),
        (360, 0.95),
    }


@pytest.mark.parametrize(
    ("own", "reference", "low", "value", "expected", "by_distance"),
    [
        # References from the 2007 report's Appendix II, at 10 years: long rate, then spread.
        ((5, 4), (5.42, 3.36), True, 1.25, 5.42 / 3.36, False),
        ((5, 8), (5.42, 9.24), False, 1.6, 9.24 / 5.42, False),
        ((1, 0.2), (0.97, -0.76), True, 0.8, 1.73, True),
        ((1, 2.5), (0.97, 2.59), False, 2.5, 2.59 / 0.97, False),
        ((-0.1, 2.5), (0.97, 2.59), False, 2.6, 1.62, True),
        ((1, 0), (1, 0.5), True, 1, 0.5, True),
    ],
)
def test_a_tail_is_a_ratio_unless_a_percentile_is_not_positive(
    own, reference, low, value, expected, by_distance
):
    tails = compare_tails(np.array(own, float), np.array(reference, float), low)
    assert (tails.value, tails.reference) == pytest.approx((value, expected))
    assert tails.by_distance == by_distance
    assert tails.passes(0.9) == (value >= 0.9 * expected)


def test_a_point_takes_percentiles_of_both_sets():
    reference = np.linspace(0.01, 0.11, 101)  # median 6%, 95th percentile 10.5%: 1.75
    narrower = np.linspace(0.02, 0.10, 101)  # 9.6%: 1.6, or 91.4% of it
    narrower, reference = map(RatePoint("long", 12, 95, 1).pair, (narrower, reference))
    assert RatePoint("long", 12, 95, 0.9).passes(narrower, reference)
    assert not RatePoint("long", 12, 95, 0.95).passes(narrower, reference)


def test_by_month_the_tolerance_is_090_until_month_360():
    months = np.arange(1, 361)
    median = np.full(360, 0.04)
    reference = Curves(months, {50: median, 95: 2 * median})
    own = Curves(months, {50: median, 95: 2 * median * np.where(months <= 180, 0.85, 0.92)})
    points = [point for point in RATE_POINTS if (point.rate, point.percentile) == ("long", 95)]
    track = rate_track(own, reference, points)
    assert months[track.passed].tolist() == list(range(181, 360))
    last = rate_finding(track, points[-1], points)
    assert (last.passed, last.share, last.pass_rate) == (False, pytest.approx(0.92), 179 / 240)
