"""Sample liabilities: simple guarantees, to show sampling error before any real model has run.

Each gives the present value of its claims in every scenario, per 100 of premium. They are
illustrations with made-up terms, not reserves. A term that outlasts the set ends with it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import lcm

import numpy as np

from scenpick.arrays import Floats, on_two_cores, row_blocks
from scenpick.scenarios import Series

HORIZON_MONTHS = 360
DISCOUNT_RATE_WITHOUT_YIELDS = 0.04
PREMIUM = 100


@dataclass(frozen=True)
class Economy:
    """Scenarios x steps, time zero first. Where the set lacks a series, it stands still."""

    years: Floats
    wealth: Floats
    yields: Floats
    discount: Floats

    @property
    def step_years(self) -> float:
        return float(self.years[1])

    def at(self, years: float) -> int:
        return min(max(round(years / self.step_years), 1), len(self.years) - 1)

    def account(self, fee: float) -> Floats:
        return self.wealth * np.exp(-fee * self.years)

    def present_value(self, yearly_claims: Floats, exits: float, years: float = 30) -> Floats:
        """Of claims at a yearly rate on each policy in force; `exits` of them leave a year."""
        flows = yearly_claims * self.step_years * self.discount * np.exp(-exits * self.years)
        value: Floats = flows[:, 1 : self.at(years) + 1].sum(axis=1)
        return value


def _accumulation(economy: Economy, years: int, guarantee: float, fee: float) -> Floats:
    end = economy.at(years)
    return np.maximum(guarantee - economy.account(fee)[:, end], 0) * economy.discount[:, end]


def _death(economy: Economy, roll_up: float, ratchet: bool) -> Floats:
    account = economy.account(0.02)
    benefit = np.maximum.accumulate(account, axis=1) if ratchet else (1 + roll_up) ** economy.years
    mortality = 0.008 * np.exp(0.09 * economy.years)
    alive = np.exp(-mortality.cumsum() * economy.step_years)
    return economy.present_value(np.maximum(benefit - account, 0) * mortality * alive, exits=0.04)


def _withdrawal(economy: Economy, rate: float, years: int, step_up: bool) -> Floats:
    value = np.ascontiguousarray(economy.account(0.025).T)
    account, base, claims = value[0], value[0], np.zeros(value.shape)
    for step in range(1, economy.at(years) + 1):
        account = account * value[step] / value[step - 1] - rate * economy.step_years * base
        claims[step], account = np.maximum(-account, 0), np.maximum(account, 0)
        if step_up and economy.years[step].is_integer():
            base = np.maximum(base, account)
    return economy.present_value(claims.T / economy.step_years, exits=0.03)


def _income(economy: Economy) -> Floats:
    end = economy.at(10)
    annuity = ((1 + economy.yields[:, end, None] / 2) ** (-2.0 * np.arange(1, 21))).sum(axis=1)
    cost = 0.065 * 1.05 ** economy.years[end] * annuity - economy.account(0.025)[:, end]
    value: Floats = np.maximum(cost, 0) * economy.discount[:, end]
    return value


def _floor(economy: Economy) -> Floats:
    return economy.present_value(np.maximum(economy.yields[:, :1] - economy.yields, 0), exits=0.04)


def _disintermediation(economy: Economy) -> Floats:
    lag = round(5 / economy.step_years)
    padded = np.pad(economy.yields, ((0, 0), (lag, 0)), mode="edge").cumsum(axis=1)
    lead = economy.yields - (padded[:, lag:] - padded[:, :-lag]) / lag
    return economy.present_value(np.maximum(lead - 0.0025, 0), exits=0.06, years=20)


@dataclass(frozen=True)
class Liability:
    name: str
    value: Callable[[Economy], Floats]
    needs_fund: bool = True
    needs_rate: bool = False


LIABILITIES = (
    Liability("GMAB 10 years", lambda economy: _accumulation(economy, 10, 1.2, 0.025)),
    Liability("GMAB 20 years", lambda economy: _accumulation(economy, 20, 2.0, 0.02)),
    Liability("GMDB roll-up", lambda economy: _death(economy, 0.05, ratchet=False)),
    Liability("GMDB ratchet", lambda economy: _death(economy, 0, ratchet=True)),
    Liability("GMWB level", lambda economy: _withdrawal(economy, 0.07, 20, step_up=False)),
    Liability("GMWB step-up", lambda economy: _withdrawal(economy, 0.05, 30, step_up=True)),
    Liability("GMIB", _income, needs_rate=True),
    Liability("Rate floor", _floor, needs_fund=False, needs_rate=True),
    Liability("Disintermediation", _disintermediation, needs_fund=False, needs_rate=True),
)


def sample_results(fund: Series | None, rate: Series | None) -> dict[str, Floats]:
    """By name, each sample liability that the given fund, yield or both allow.

    >>> halved = Series("US", "wealth", np.array([[1.0, 0.5]]), np.array([1]), step_months=12)
    >>> sample_results(halved, None)["GMAB 10 years"].round(1)
    array([68.5])
    """
    given = [series for series in (fund, rate) if series]
    step = lcm(*(series.step_months for series in given))
    months = np.arange(0, min(HORIZON_MONTHS, *(series.months for series in given)) + 1, step)
    usable = [
        liability
        for liability in LIABILITIES
        if (fund or not liability.needs_fund) and (rate or not liability.needs_rate)
    ]
    results = {liability.name: np.empty(given[0].count) for liability in usable}

    def fill(rows: slice) -> None:
        years = months / 12
        wealth = np.ones((rows.stop - rows.start, len(months)))
        yields = wealth * DISCOUNT_RATE_WITHOUT_YIELDS
        discount = (1 + yields) ** -years
        if fund:
            wealth = fund.take(rows).wealth()[:, months // fund.step_months]
        if rate:
            yields = rate.values[rows][:, months // rate.step_months]
            yields[:, 0] = np.where(np.isnan(yields[:, 0]), yields[:, 1], yields[:, 0])
            discount = 1 / rate.take(rows).wealth()[:, months // rate.step_months]
        economy = Economy(years, wealth, yields, discount)
        for liability in usable:
            results[liability.name][rows] = PREMIUM * liability.value(economy)

    list(on_two_cores(fill, row_blocks(given[0].count, len(months), cells=90_000)))
    return results
