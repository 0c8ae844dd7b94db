import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenpick.errors import InputError
from scenpick.weighted.chain import Chain, Factor, Link, full_grid, one_at_a_time

ARTICLE = (0.02, 0.20, 0.55, 0.22, 0.01)
EVEN = (0.1, 0.2, 0.4, 0.2, 0.1)
SWAP = Factor("Swap", 0.04, 0.01, weighting=ARTICLE)
COMPETITOR = Factor("Competitor", -0.015, 0.002, weighting=EVEN, links=(Link("Swap", 1, 0.5),))


def independent(count, **more):
    return Chain([Factor(f"F{at}", 10, 1, **more) for at in range(1, count + 1)])


def test_the_articles_counts():
    assert [len(full_grid(independent(n)).numbers) for n in (2, 3, 4)] == [25, 125, 625]
    assert len(one_at_a_time(independent(4)).numbers) == 17


def test_the_articles_compound_probability():
    firsts = (0.025, 0.08, 0.050, 0.12)
    chain = Chain([Factor(str(p), 0, 1, weighting=(p, *[(1 - p) / 4] * 4)) for p in firsts])
    assert 100 * full_grid(chain).probabilities[0] == pytest.approx(0.0012)


def test_a_two_level_chain_by_hand():
    grid = full_grid(Chain([SWAP, COMPETITOR]))
    # At a swap rate of 1% the mean is -0.5%, and the sd is 0.2% x (1/4)^0.5 = 0.1%.
    assert grid.values[:5, 0] == pytest.approx([0.01] * 5)
    assert grid.values[:5, 1] == pytest.approx([-0.008, -0.006, -0.005, -0.004, -0.002])
    assert grid.probabilities[:5] == pytest.approx([0.002, 0.004, 0.008, 0.004, 0.002])
    assert (grid.central, *grid.values[12]) == pytest.approx((13, 0.04, 0.025))
    assert grid.values[24] == pytest.approx([0.07, 0.055 + 0.006 * math.sqrt(1.75)])
    assert grid.probabilities[24] == pytest.approx(0.001)


def test_numbers_follow_the_tables_order_and_values_follow_the_chains():
    forward, backward = (full_grid(Chain([SWAP, COMPETITOR][::step])) for step in (1, -1))
    swapped = backward.values.reshape(5, 5, 2).transpose(1, 0, 2)[:, :, ::-1]
    assert np.array_equal(swapped.reshape(25, 2), forward.values)


def test_a_skewed_factor_takes_new_weights_with_each_new_mean():
    lapse = Factor("Lapse", 0.01, 0.004, "gamma", "2", (Link("Swap", 1),))
    chained = full_grid(Chain([SWAP, lapse])).probabilities
    for rows, mean, weight in ((slice(0, 5), 0.02, 0.02), (slice(20, 25), 0.08, 0.01)):
        alone = full_grid(Chain([Factor("Lapse", mean, 0.004, "gamma", "2")]))
        assert chained[rows] == pytest.approx(weight * alone.probabilities)


def test_several_factors_share_a_level_and_alternative_1_keeps_the_covariances():
    links = (Link("A", 2), Link("B", -1))
    chain = Chain([Factor("A", 1, 1), Factor("B", 2, 3), Factor("C", 5, 2, links=links)])
    grid = full_grid(chain)
    assert chain.levels == {"A": 1, "B": 1, "C": 2}
    covariance = np.cov(grid.values.T, aweights=grid.probabilities, ddof=0)
    assert covariance == pytest.approx(np.array([[1, 0, 2], [0, 9, -9], [2, -9, 17]]))


def test_later_levels_follow_a_shock_at_their_new_mean():
    values = one_at_a_time(Chain([SWAP, COMPETITOR])).values
    assert 100 * values[:, 0] == pytest.approx([4, 1, 3, 5, 7, 4, 4, 4, 4])
    assert 100 * values[:, 1] == pytest.approx([2.5, -0.5, 1.5, 3.5, 5.5, 1.9, 2.3, 2.7, 3.1])


def test_impossible_scenarios_are_left_out_but_the_central_one_never_is():
    grid = full_grid(independent(2, weighting=(0, 0.5, 0, 0.5, 0)))
    assert grid.numbers.tolist() == [7, 9, 13, 17, 19]
    assert grid.probabilities.tolist() == [0.25, 0.25, 0, 0.25, 0.25]


kinds = st.tuples(
    st.sampled_from(["normal", "lognormal", "gamma"]),
    st.sampled_from(["1", "2", ARTICLE]),
    st.floats(0.01, 0.9),
)


@given(st.lists(kinds, min_size=1, max_size=4))
def test_a_grids_probabilities_add_to_1(chosen):
    factors = [
        Factor(str(at), 1, sd, distribution, weighting, (Link(str(at - 1), 0.1),) * bool(at))
        for at, (distribution, weighting, sd) in enumerate(chosen)
    ]
    assert math.fsum(full_grid(Chain(factors)).probabilities) == pytest.approx(1, abs=1e-13)


def test_a_circular_chain_is_refused_by_name():
    factors = [Factor(name, 1, 1, links=(Link(to, 1),)) for name, to in ("AB", "BC", "CA", "DA")]
    with pytest.raises(InputError, match="A follows B, which follows C, which follows A"):
        Chain(factors)


def test_a_grid_too_large_for_a_sheet_is_refused_by_name():
    with pytest.raises(InputError, match="With F9 the grid has 1,953,125 scenarios"):
        full_grid(independent(9))


@pytest.mark.parametrize(
    ("follower", "message"),
    [
        (
            Factor("B", 1, 1, links=(Link("A", 0, 0.5),)),
            "B has no standard deviation where A is -2",
        ),
        (Factor("B", 0, 1, "gamma", links=(Link("A", 1),)), "B is gamma, but .* where A is -2"),
    ],
)
def test_a_factor_that_breaks_down_along_the_chain_is_refused(follower, message):
    with pytest.raises(InputError, match=message):
        one_at_a_time(Chain([Factor("A", 1, 1), follower]))
