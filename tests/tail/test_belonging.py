"""The statistics behind the finding that results are of these scenarios."""

import math

import numpy as np
import pytest

from scenpick.picking.balanced import probes
from scenpick.picking.balanced.paths import Sampler
from scenpick.scenarios import Series
from scenpick.tail import belonging
from scenpick.tail.belonging import Misfit, is_sorted, misfits


def series_of(random, count, months=24):
    return Series("UST_1y", "yields", random.uniform(0, 0.1, (count, months + 1)), np.arange(count))


@pytest.mark.parametrize(("count", "belongs"), [(32, False), (33, True)])
def test_ranks_that_agree_wholly_are_a_surprise_of_half_their_number(count, belongs):
    measures = belonging._Measures(np.arange(count, dtype=np.float32)[None])
    assert (measures.surprise(-np.arange(float(count))) > belonging.SURPRISE) is belongs


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("rows", [[0, 1, 2], [999, 998, 997]])
def test_three_losses_at_either_end_of_a_measure(sign, rows):
    """Their shares are 0.0005, 0.0015 and 0.0025, whose logarithms average -6.6982."""
    results = np.zeros(1_000)
    results[rows] = sign
    found = belonging._Measures(np.arange(1_000, dtype=np.float32)[None]).surprise(results)
    assert found == pytest.approx(3 * (6.6982 - 1 - math.log(6.6982)), rel=1e-4)


def test_the_measures_of_a_path():
    path = np.array([[0.01, 0.03, 0.02]])
    found = belonging._measures_of(Series("UST_1y", "yields", path, np.arange(1)))
    levels, changes, sums, lows, highs = [3, 2], [2, -1], [3, 5], [3, 2], [3, 3]
    assert (100 * found[:, 0]).tolist() == pytest.approx(
        [*levels, *changes, *sums, *lows, *highs, 0.04, 0.05], rel=1e-5
    )


@pytest.mark.parametrize("seed", range(6))
def test_noise_never_belongs_and_a_sum_of_the_path_does(seed):
    random = np.random.default_rng(seed)
    series = series_of(random, 300)
    own, shift = series.values[:, [3, 9, 20]] @ [1, -2, 1], int(random.integers(-149, 150)) or 1
    results = {"own": own, "noise": random.standard_cauchy(300), "moved": np.roll(own, shift)}
    assert misfits(results | {"flat": np.ones(300)}, [series]) == {
        "noise": Misfit("unrelated"),
        "moved": Misfit("shifted", shift),
    }


@pytest.mark.parametrize("rows", [range(60), range(400, 460), range(900, 1_000)])
def test_a_run_of_other_results_is_found(rows):
    random = np.random.default_rng(0)
    series = series_of(random, 1_000)
    results = series.values[:, [3, 9, 20]] @ [1, -2, 1]
    results[rows] = random.permutation(results)[rows]
    found = misfits({"R": results}, [series])["R"]
    assert found.kind == "in part"
    assert [found.rows.start, found.rows.stop] == pytest.approx([rows.start, rows.stop], abs=3)


def test_other_series_are_read_only_until_one_explains_the_results():
    random = np.random.default_rng(1)
    used, second, third = (series_of(random, 100, 6) for _ in range(3))
    others = iter([second, third])
    assert misfits({"R": second.values[:, 4]}, [used], others) == {}
    assert next(others) is third


def test_sorted_means_never_turning_back():
    lists = [[1, 1, 2], [2, 2, 1], [1, 1, 1], [1, 3, 2]]
    assert [is_sorted(np.array(values)) for values in lists] == [True, True, False, False]


@pytest.mark.parametrize("size", [300, 100, 30, 10, 3, 1])
@pytest.mark.parametrize("sign", [1, -1])
def test_each_size_of_tail_is_looked_at(size, sign, monkeypatch):
    seen, measures = [], belonging._Measures(np.zeros((1, 1_000), np.float32))
    monkeypatch.setattr(measures, "_tail_surprise", lambda shares: seen.append(shares) or 0)
    measures.surprise(np.arange(1_000.0))
    tail = measures.shares[:, :size] if sign < 0 else measures.shares[:, -size:]
    assert any(np.array_equal(shares, tail) for shares in seen)


def test_the_measure_that_fits_a_tail_best_counts():
    shares = np.array([[0.5, 0.5], [math.exp(-3), math.exp(-5)]], np.float32)
    assert belonging._Measures._tail_surprise(shares) == pytest.approx(2 * (4 - 1 - math.log(4)))
    assert belonging._Measures._tail_surprise(shares[:1]) == 0


def test_scores_are_centred_ranks_with_ties_in_the_middle():
    assert belonging._shares(np.array([7.0, 3, 7, 9])).tolist() == [0.5, 0.125, 0.5, 0.875]
    assert belonging._scores(np.array([5.0, 1])).tolist() == [1, -1]
    scores = belonging._Measures(np.array([[5, 1]], np.float32)).scores
    assert scores[0].tolist() == pytest.approx([12**0.5 / 4, -(12**0.5) / 4])


@pytest.mark.parametrize(("count", "terms"), [(24, 1), (50, 3), (1_000, 12)])
def test_the_regression_adds_a_measure_for_each_25_results(count, terms):
    values = np.random.default_rng(0).normal(size=(20, count)).astype(np.float32)
    measures = belonging._Measures(values)
    slopes = np.linalg.lstsq(measures.scores.T, measures.predicted(values.sum(axis=0)))[0]
    assert np.count_nonzero(abs(slopes) > 1e-4) == terms


def test_the_probes_are_tried_on_the_months_that_every_series_has():
    random = np.random.default_rng(0)
    fund = Series("US", "factors", random.uniform(0.9, 1.1, (50, 13)), np.arange(50))
    rate = series_of(random, 50, 24)
    _, measures = belonging._measured([fund, rate], [])
    expected, _ = probes.evaluate(Sampler([fund], [rate], 12).paths(np.arange(50)))
    assert np.array_equal(measures, expected)
