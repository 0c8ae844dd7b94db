"""The estimate and its interval from a given stand-in, against the formula worked by hand."""

import math
import statistics
from dataclasses import astuple, replace

import numpy as np
import pytest

from scenpick.tail.estimate import estimate, has_uncertain_tail
from scenpick.tail.stand_in import StandIn

# The subset is 100 evenly spread results, and the set holds each of them four times. So it is
# perfectly balanced, and the stand-in shows no gap. Blind predictions miss by 3, either way.
RESULTS = np.arange(100.0)
MISSES = np.resize([3.0, -3, -3, 3], 100)
BALANCED = StandIn(np.arange(100), RESULTS + MISSES, RESULTS, np.tile(RESULTS, 4), -math.inf)


def missed_variance(stand_in, level):
    threshold = sorted(stand_in.results)[round(100 * level) - 1]
    pairs = zip(stand_in.results, stand_in.unseen, strict=True)
    missed = [max(own, threshold) - max(blind, threshold) for own, blind in pairs]
    return statistics.pvariance(missed) / (1 - level)


def variance_of(stand_in, level, wider, unrun=0.75):
    both = missed_variance(stand_in, level) + missed_variance(stand_in, wider)
    return both / 2 * unrun / (100 * (1 - level))


EXPLAINED = 1 - 9 / (9 + 833.25)  # the variance of 0 to 99 is 833.25


@pytest.mark.parametrize(
    ("level", "wider", "reach"), [(0.7, 0.7, 1.33), (0.9, 0.8, 1.1), (0.98, 0.8, 1.0)]
)
def test_the_interval_of_a_balanced_subset(level, wider, reach):
    found = estimate(BALANCED, level)
    tail = round(100 * (1 - level))
    error = math.sqrt(variance_of(BALANCED, level, wider) * (1 + 1 / tail))
    half = error * (EXPLAINED * reach + (1 - EXPLAINED) * 2.3)
    assert found.plain == found.value == pytest.approx(np.sort(BALANCED.results)[-tail:].mean())
    assert [found.value - found.low, found.high - found.value] == pytest.approx([half, half])


def test_a_gap_is_applied_but_for_what_may_be_chance():
    # The scenarios that were not run are higher by 40, so the subset is far from balanced. Their
    # top 120 are 100 to 139 three times, with a mean of 119.5, where the subset has 84.5.
    shifted = replace(BALANCED, values=np.concatenate([RESULTS, np.tile(RESULTS + 40, 3)]))
    found, variance = estimate(shifted, 0.7), variance_of(BALANCED, 0.7, 0.7)
    assert found.value - found.plain == pytest.approx(
        35 * (1 - 0.4 * variance / (variance + 35**2))
    )
    error = math.sqrt(variance * (1 + 1 / 30) + (0.4 * 35) ** 2 * math.sqrt(1 - EXPLAINED))
    assert found.high - found.value == pytest.approx(
        error * (2 * EXPLAINED + 2.3 * (1 - EXPLAINED))
    )


@pytest.mark.parametrize(("slope", "applied"), [(0.8, 1), (0.4, 0.5), (-1, 0)])
def test_a_gap_counts_as_far_as_the_predictions_do(slope, applied):
    values = np.concatenate([RESULTS, np.tile(RESULTS + 40, 3)])
    found = estimate(StandIn(np.arange(100), slope * RESULTS, RESULTS, values, -math.inf), 0.7)
    assert found.value - found.plain == pytest.approx(35 * applied)


def test_nothing_falls_below_a_floor():
    results = (RESULTS - 96).clip(min=0)
    values = np.concatenate([10 * results, np.zeros(300)])
    found = estimate(StandIn(np.arange(100), results, results, values, 0), 0.7)
    assert (found.value, found.low) == (0, 0)


@pytest.mark.parametrize(
    ("miss", "usual", "is_uncertain"),
    [(46, 3, True), (42, 3, False), (70, 12, True), (56, 12, False)],
)
def test_a_surprise_must_be_both_unusual_and_large(miss, usual, is_uncertain):
    """The results' deviation is about 29, so a large miss is one of about 44."""
    results = RESULTS + MISSES * usual / 3
    results[49] = 49 + miss
    assert has_uncertain_tail(replace(BALANCED, results=results)) is is_uncertain


@pytest.mark.parametrize(
    ("top", "floor", "is_uncertain"),
    [
        # Over the 75th result the mean excess is 8.4 + (top - 94) / 5 + 4, and over the 95th
        # top - 94. The second is 1.8 times the first from a top of 128.9.
        ([128] * 5, -math.inf, False),
        ([130] * 5, -math.inf, True),
        ([130] * 5, 74, False),  # the 75th rests on the floor
        # The excess over the median, which is the floor, is 300 but for the worst result.
        ([95, 96, 97, 98, 74 + 199], 74, False),
        ([95, 96, 97, 98, 74 + 201], 74, True),
    ],
)
def test_a_heavy_tail_or_one_result_that_outweighs_the_rest(top, floor, is_uncertain):
    results = np.concatenate([RESULTS[:95], top]).clip(min=floor)
    assert has_uncertain_tail(StandIn(np.arange(100), results, results, results, floor)) is (
        is_uncertain
    )


def test_results_that_never_vary_bound_nothing_at_either_end():
    found = estimate(replace(BALANCED, results=np.full(100, 2.0)), 0.7).negated()
    assert astuple(found) == (-2, -2, -math.inf, math.inf)


def test_a_miss_is_unusual_beside_all_those_off_the_floor():
    """Thirty results rest on the floor where 12 was predicted, and the other misses are small."""
    results, unseen = RESULTS.clip(min=29), np.concatenate([np.full(30, 41.0), RESULTS[30:]])
    for miss, is_uncertain in ((50, True), (30, False)):
        results[40] = 40 + miss
        assert (
            has_uncertain_tail(StandIn(np.arange(100), results, unseen, RESULTS, 29))
            is is_uncertain
        )
