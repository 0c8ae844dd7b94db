"""Sixteen liabilities, and sets to run them on, fixed before the CTE estimate was designed.

They are the benchmark's evidence only while that stays true: never tune the estimate on them.
Each takes a set of monthly scenarios and gives a present value for each, per 1 of premium.
"""

from dataclasses import replace

import numpy as np

from tests.benchmarks import held_out_liabilities
from tests.benchmarks.valuation import YEARS, account_of, annuity_price, discount_of, survival

SPECIFICATIONS = [
    replace(one, seed=52_001 + k) for k, one in enumerate(held_out_liabilities.SPECIFICATIONS)
]
MORE_FUNDS = ("INTL", "LTCORP")  # that the blocks on several funds hold beside US


def _greatest_deficiency(flows, assets=0.0):
    return np.maximum(flows.cumsum(axis=1).max(axis=1) - assets, 0)


def _lifetime_claims(growth, rate, first_month, ratchet_months=0):
    """Each month's withdrawal that the account cannot pay, and the account after it."""
    growth = np.ascontiguousarray(growth.T)
    claims, accounts = np.zeros(growth.shape), np.ones(growth.shape)
    base = accounts[0]
    for month in range(1, len(growth)):
        left = accounts[month - 1] * growth[month] - rate / 12 * base * (month >= first_month)
        claims[month], accounts[month] = np.maximum(-left, 0), np.maximum(left, 0)
        if month <= ratchet_months and month % 12 == 0:
            base = np.maximum(base, accounts[month])
    return claims.T, accounts.T


def maturity_ladder(scenarios):
    """Five cohorts that mature in 6 to 16 years with a 2% roll-up, the later ones smaller."""
    months = np.arange(72, 193, 30)
    claims = np.maximum(1.02 ** (months / 12) - account_of(scenarios, 0.0245)[:, months], 0)
    return (claims * discount_of(scenarios, "UST_10y")[:, months]) @ 0.8 ** np.arange(5)


def death_ratchet_to_eighty(scenarios):
    """A yearly ratchet until age 80, from 65, with a floor of 110% of the premium."""
    account = account_of(scenarios, 0.0215)
    highs = np.maximum.accumulate(account[:, :181:12], axis=1)
    benefit = np.maximum(highs[:, np.minimum(np.arange(361) // 12, 15)], 1.1)
    claims = np.maximum(benefit - account, 0) * discount_of(scenarios, "UST_5y", 0.004)
    return claims @ survival(65, 0.045)[1]


def deferred_lifetime_withdrawal(scenarios):
    """5.5% for life from month 55, with step-ups for ten years; claims less a rider's fee."""
    claims, accounts = _lifetime_claims(
        scenarios["US"].factors() * (1 - 0.026 / 12), 0.055, 55, 120
    )
    flows = (claims - 0.001 / 12 * accounts) * discount_of(scenarios, "UST_10y")
    return flows @ survival(63, 0.015)[0]


def income_in_two_windows(scenarios):
    """A 4% roll-up buys 7% a year for 18 years, for half after 8 years and half after 17."""
    account, discount = account_of(scenarios, 0.0275), discount_of(scenarios, "UST_5y")
    total = 0
    for month in (96, 204):
        cost = (
            0.07 * 1.04 ** (month / 12) * annuity_price(scenarios["UST_20y"].values[:, month], 18)
        )
        total = total + np.maximum(cost - account[:, month], 0) * discount[:, month] / 2
    return total


def secondary_guarantee(scenarios):
    """Universal life that stays in force when its account, credited a lagging yield, is spent."""
    yields, (alive, deaths) = scenarios["UST_10y"].values, survival(62, 0.01)
    discount = discount_of(scenarios, "UST_10y", 0.008)
    credited, account, value = yields[:, 0], 1.0, 0.0
    for month in range(1, 361):
        credited = credited + (yields[:, month] - credited) / 60
        account = account * (1 + credited / 12) - 3.5 * deaths[month] / alive[month]
        value = value + np.maximum(-account, 0) * alive[month] * discount[:, month]
        account = np.maximum(account, 0)
    return value


def payout_annuity(scenarios):
    """Life annuities from age 70, discounted at the 7-year yield and a spread."""
    return discount_of(scenarios, "UST_7y", 0.01) @ survival(70, 0)[0] / 180


def fixed_annuity_collar(scenarios):
    """A 2.5% floor on the 5-year yield, and surrenders once it is 1.5% above its start."""
    yields = scenarios["UST_5y"].values
    cost = np.maximum(0.025 - yields, 0) + 0.6 * np.maximum(yields - yields[:, :1] - 0.015, 0)
    return (cost * discount_of(scenarios, "UST_5y"))[:, :217] @ np.exp(-0.07 * YEARS[:217]) / 12


def indexed_annuity(scenarios):
    """Yearly credits of the index up to 6% for 12 years, less what the 7-year yield earns."""
    wealth, yields = scenarios["US"].wealth()[:, :145:12], scenarios["UST_7y"].values[:, 1:145]
    account = (1 + np.clip(wealth[:, 1:] / wealth[:, :-1] - 1.02, 0, 0.06)).prod(axis=1)
    return np.maximum(account, 1.1) * np.exp(-(yields + 0.005).sum(axis=1) / 12) - 0.5


def maturity_on_three_funds(scenarios):
    """115% after 12 years, on 55% US, 25% international and 20% bonds, never rebalanced."""
    shares = {"US": 0.55, "INTL": 0.25, "LTCORP": 0.2}
    account = sum(share * account_of(scenarios, 0.028, fund) for fund, share in shares.items())
    return np.maximum(1.15 - account[:, 144], 0) * discount_of(scenarios, "UST_10y")[:, 144]


def withdrawal_on_three_funds(scenarios):
    """6% for life from month 25, on a rebalanced 40% US, 30% international and 30% bonds."""
    growth = scenarios["40% US + 30% INTL + 30% LTCORP"].factors() * (1 - 0.024 / 12)
    claims, _ = _lifetime_claims(growth, 0.06, 25, 60)
    return (claims * discount_of(scenarios)) @ survival(64, 0.01)[0]


def death_by_allocation(scenarios):
    """Three groups of policies with a 4% roll-up, each with its own age and mix of funds."""
    groups = (
        ("80% US + 20% INTL", 60),
        ("30% US + 20% INTL + 50% LTCORP", 74),
        ("20% US + 70% INTL + 10% LTCORP", 67),
    )
    benefit, discount = np.minimum(1.04**YEARS, 2), discount_of(scenarios, "UST_7y")
    return sum(
        (np.maximum(benefit - account_of(scenarios, 0.023, mix), 0) * discount)
        @ survival(age, 0.04)[1]
        for mix, age in groups
    )


def mixed_block_on_three_funds(scenarios):
    """Income guarantees on a 60/15/25 mix, and a ratcheted death benefit on a 35/45/20 one."""
    discount = discount_of(scenarios, "UST_10y")
    cost = 0.06 * 1.05**10 * annuity_price(scenarios["UST_10y"].values[:, 120], 22)
    first = account_of(scenarios, 0.03, "60% US + 15% INTL + 25% LTCORP")
    second = account_of(scenarios, 0.02, "35% US + 45% INTL + 20% LTCORP")
    at_risk = np.maximum.accumulate(second, axis=1) - second
    income = np.maximum(cost - first[:, 120], 0) * discount[:, 120]
    return 0.4 * income + (at_risk * discount) @ survival(69, 0.03)[1]


def deficiency_of_withdrawals(scenarios):
    """The greatest deficiency of 5% withdrawals against a fee of 0.6%: most often none."""
    claims, accounts = _lifetime_claims(scenarios["US"].factors() * (1 - 0.021 / 12), 0.05, 1)
    flows = (claims - 0.006 / 12 * accounts) * survival(65, 0.02)[0]
    return _greatest_deficiency(flows * discount_of(scenarios, "UST_10y", 0.005))


def deficiency_at_maturity(scenarios):
    """The premium is guaranteed after 10 years, for a fee of 0.9% until then."""
    account, discount = account_of(scenarios, 0.025)[:, :121], discount_of(scenarios)[:, :121]
    force = np.exp(-0.03 * YEARS[:121])
    flows = -0.009 / 12 * account * force * discount
    flows[:, 120] += np.maximum(1 - account[:, 120], 0) * force[120] * discount[:, 120]
    return _greatest_deficiency(flows)


def deficiency_of_death_benefits(scenarios):
    """A 5% roll-up on death from age 70, against a fee of 0.8% and assets of 1% at the start."""
    account, (alive, deaths) = account_of(scenarios, 0.024), survival(70, 0.05)
    flows = np.maximum(np.minimum(1.05**YEARS, 2.5) - account, 0) * deaths
    flows -= 0.008 / 12 * account * alive
    return _greatest_deficiency(flows * discount_of(scenarios, "UST_1y", 0.01), 0.01)


def deficiency_on_three_funds(scenarios):
    """The greatest deficiency of 5.5% withdrawals from a 50/30/20 mix, against a fee of 0.7%."""
    growth = scenarios["50% US + 30% INTL + 20% LTCORP"].factors() * (1 - 0.02 / 12)
    claims, accounts = _lifetime_claims(growth, 0.055, 13, 36)
    flows = (claims - 0.007 / 12 * accounts) * survival(66, 0.02)[0]
    return _greatest_deficiency(flows * discount_of(scenarios, "UST_7y"))


KINDS = {
    "Guarantees on one fund": [
        maturity_ladder,
        death_ratchet_to_eighty,
        deferred_lifetime_withdrawal,
        income_in_two_windows,
    ],
    "General account": [secondary_guarantee, payout_annuity, fixed_annuity_collar, indexed_annuity],
    "Blocks on three funds": [
        maturity_on_three_funds,
        withdrawal_on_three_funds,
        death_by_allocation,
        mixed_block_on_three_funds,
    ],
    "Floored deficiencies": [
        deficiency_of_withdrawals,
        deficiency_at_maturity,
        deficiency_of_death_benefits,
        deficiency_on_three_funds,
    ],
}
ON_THREE_FUNDS = [*KINDS["Blocks on three funds"], deficiency_on_three_funds]
