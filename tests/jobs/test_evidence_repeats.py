"""What is repeated for the expected-value test, and how often."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

import scenpick
from scenpick.jobs.evidence import repeats
from scenpick.jobs.evidence.comparisons import PORTFOLIO, Comparison
from scenpick.jobs.evidence.repeats import FIRST_TRIAL_SEED, Effort, needed, repeated
from scenpick.jobs.pick.balanced import Balancing
from scenpick.jobs.pick.settings import PickSettings
from scenpick.picking.balanced import search
from scenpick.tail.measures import Target

VALUES = np.array([0.0, 0.0, 10.0, 30.0])  # CTE50 is 20, and a pick of row 2 or 3 errs by 10


class Coin:
    """A method that errs up and down in turn. It records the seeds that it was asked for."""

    def __init__(self):
        self.picking, self.asked = SimpleNamespace(settings=SimpleNamespace(method="fund")), []

    def repeated(self, count, seeds):
        self.asked.append(seeds)
        return ((np.arange(4), np.array([2 + seed % 2])) for seed in seeds)


def compared(materiality):
    return Comparison(Target("R", VALUES, 0.5), PORTFOLIO, np.array([2]), {}, 1, materiality)


@pytest.mark.parametrize(
    ("materiality", "count", "rule"),
    [
        # Fifty errors of 10 have a deviation of 10.1015, and t is 1.67655: (16.936 / 1) squared.
        (10, 287, "settled"),
        (5, 1_148, "settled"),
        (1_000, 100, "settled"),
        (3, 2_000, "limit"),
        (0, 2_000, "limit"),
    ],
)
def test_a_trial_fixes_the_number_and_is_not_counted(materiality, count, rule):
    coin = Coin()
    found = repeated(coin, [compared(1e6), compared(materiality)], None)
    assert (found.count, found.rule) == (count, rule)
    assert coin.asked == [range(FIRST_TRIAL_SEED, FIRST_TRIAL_SEED + 50), range(count)]
    assert found.errors[1, :2].tolist() == [-10, 10]


def test_there_is_no_trial_with_a_given_number_or_nothing_to_judge():
    for materiality, given, expected in ((3, 7, (7, "given")), (None, None, (100, "usual"))):
        coin = Coin()
        found = repeated(coin, [compared(materiality)], given)
        assert (found.count, found.rule) == expected
        assert coin.asked == [range(found.count)]


def test_a_large_bias_needs_less_precision():
    errors = np.array([-1.0, 0.0, 1.0])
    assert needed(errors - 50, 5) == pytest.approx(needed(errors, 5) / 100)
    assert (needed(errors, 0), needed(0 * errors, 0)) == (math.inf, 0)


def test_the_most_repeats_fall_as_their_cost_rises():
    cases = [("balanced", 2_000), ("balanced", 10_000), ("fund", 10_000), ("2d", 100_000)]
    assert [Effort.of(method, 200, total).most for method, total in cases] == [200, 100, 2_000, 500]


def test_the_bound_holds_as_often_as_it_claims():
    """With no bias at all, "Met" must be said about one time in twenty, whatever the rule does."""
    met = 0
    for seed in range(1_000):
        random = np.random.default_rng(seed)
        count = max(30, math.ceil(needed(random.normal(size=20), 2)))
        met += repeats.Bias.of(random.normal(size=count), 1).margin == 0
    assert 30 <= met <= 70


@pytest.mark.parametrize("seed", range(20))
def test_the_quick_cte_is_the_usual_one(seed):
    random = np.random.default_rng(seed)
    losses = random.normal(size=random.integers(1, 60)).round(1)
    for level in (0, 0.5, 0.7, 0.98, random.uniform()):
        found = repeats._cte(Target("R", losses, level), losses)
        assert found == pytest.approx(scenpick.tail.cte(losses, level))


def test_a_repeat_of_balanced_is_its_own_pick_from_the_set_in_another_order(monkeypatch):
    monkeypatch.setattr(search, "SWAPS_TRIED", 2_000)
    scenarios = scenpick.load("count=150; years=15").select(range(1, 151))
    balancing = Balancing(scenarios, PickSettings(method="balanced"))
    rows = balancing.pick_again(25, 3)
    assert len(set(rows)) == 25
    assert set(rows) != set(balancing.pick(25).scenarios - 1) != set(balancing.pick_again(25, 4))
    assert all(constraint.passes(rows) for constraint in balancing._constraints)
