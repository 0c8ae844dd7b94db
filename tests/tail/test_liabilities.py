from dataclasses import replace

import numpy as np
import pytest

from scenpick.scenarios import Series
from scenpick.tail.liabilities import sample_results


def yearly(name, form, values):
    return Series(name, form, np.array([values], dtype=float), np.array([1]), step_months=12)


def test_a_still_fund_without_interest_by_hand():
    results = sample_results(
        yearly("US", "wealth", [1] * 31), yearly("UST_20y", "yields", [0] * 31)
    )
    assert results["GMAB 10 years"] == pytest.approx(100 * (1.2 - np.exp(-0.25)))
    assert results["GMIB"] == pytest.approx(100 * (0.065 * 1.05**10 * 20 - np.exp(-0.25)))
    assert results["Rate floor"] == results["Disintermediation"] == 0


def test_a_lost_fund_pays_every_withdrawal_and_the_whole_death_benefit():
    results = sample_results(yearly("US", "wealth", [1] + [1e-12] * 30), None)
    years = np.arange(1, 31)
    paid = 7 * np.exp(-0.03 * years[:20]) / 1.04 ** years[:20]
    assert results["GMWB level"] == pytest.approx(paid.sum())
    assert 0 < results["GMDB ratchet"] < results["GMDB roll-up"]
    assert "GMIB" not in results


def test_a_fall_in_yields_costs_the_floor_and_a_rise_disintermediation():
    fall, rise = (
        sample_results(None, yearly("UST_20y", "yields", [0.02, after])) for after in (0, 0.07)
    )
    assert fall == pytest.approx({"Rate floor": 2 * np.exp(-0.04), "Disintermediation": 0})
    # The five-year average is 3%.
    cost = 100 * (0.07 - 0.03 - 0.0025) * np.exp(-0.06) / 1.035**2
    assert rise == pytest.approx({"Rate floor": 0, "Disintermediation": cost})


def test_each_guarantee_on_a_fund_that_doubles_and_then_is_lost():
    """In half-years, with yields of 4%. The fund stands at 2 after a year, and is then lost."""
    wealth, years = [1, 3, 2, *[1e-12] * 58], np.arange(1, 61) / 2
    fund, rate = (
        replace(yearly(*named), step_months=6)
        for named in (("US", "wealth", wealth), ("UST_20y", "yields", [0.04] * 61))
    )
    results, discount = sample_results(fund, rate), 1.02 ** (-2 * years)
    assert results["GMAB 10 years"] == pytest.approx(120 * discount[19])
    assert results["GMAB 20 years"] == pytest.approx(200 * discount[39])
    annuity = sum(1.02 ** (-2 * year) for year in range(1, 21))
    assert results["GMIB"] == pytest.approx(6.5 * 1.05**10 * annuity * discount[19])

    force = 0.008 * np.exp(0.09 * np.arange(61) / 2)
    deaths = (force * np.exp(-force.cumsum() / 2))[1:] / 2 * np.exp(-0.04 * years) * discount
    accounts = np.array(wealth[1:]) * np.exp(-0.02 * years)
    assert results["GMDB ratchet"] == pytest.approx(100 * (accounts[0] - accounts) @ deaths)
    shortfalls = (1.05**years - accounts).clip(min=0)
    assert results["GMDB roll-up"] == pytest.approx(100 * shortfalls @ deaths)

    fee = np.exp(-0.025 / 2)
    stepped_up = (3 * fee - 0.025) * 2 / 3 * fee - 0.025  # on the anniversary, and not before it
    paid = (stepped_up * 0.025 * np.exp(-0.03 * years) * discount)[2:]
    assert results["GMWB step-up"] == pytest.approx(100 * paid.sum())
