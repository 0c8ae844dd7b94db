"""Sixteen liabilities, and sets to run them on, fixed before the CTE estimate's last tuning.

They are the benchmark's evidence only while that stays true: never tune the estimate on them.
Each takes a set of monthly scenarios and gives a present value for each, per 1 of premium.
"""

from dataclasses import replace

import numpy as np

from tests.benchmarks import held_out_liabilities
from tests.benchmarks.valuation import YEARS, account_of, annuity_price, discount_of, survival

SPECIFICATIONS = [
    replace(one, seed=63_001 + k) for k, one in enumerate(held_out_liabilities.SPECIFICATIONS)
]
MORE_FUNDS = ("SMALL", "ITGVT")  # that the blocks on several funds hold beside US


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


def renewing_maturity(scenarios):
    """105% after 8 years; then 60% renew for 7 at the account's value, or the guarantee."""
    account, discount = account_of(scenarios, 0.023), discount_of(scenarios, "UST_7y")
    renewed = np.maximum(account[:, 96], 1.05)
    second = renewed * np.maximum(1 - account[:, 180] / account[:, 96], 0)
    return (renewed - account[:, 96]) * discount[:, 96] + 0.6 * second * discount[:, 180]


def death_in_two_cohorts(scenarios):
    """A 3% roll-up from age 58, and a guarantee 30% in the money from age 77."""
    account, discount = account_of(scenarios, 0.0195), discount_of(scenarios, "UST_10y", 0.003)
    young = (np.maximum(1.03**YEARS - account, 0) * discount) @ survival(58, 0.055)[1]
    return young + 0.5 * (np.maximum(1.3 - account, 0) * discount) @ survival(77, 0.02)[1]


def lifetime_withdrawal_with_step_ups(scenarios):
    """4.75% for life from month 31, with step-ups for fifteen years; less a rider's fee."""
    growth = scenarios["US"].factors() * (1 - 0.029 / 12)
    claims, accounts = _lifetime_claims(growth, 0.0475, 31, 180)
    flows = (claims - 0.0005 / 12 * accounts) * discount_of(scenarios, "UST_5y", 0.006)
    return flows @ survival(60, 0.01)[0]


def income_on_a_ratchet(scenarios):
    """After 14 years, the best anniversary value or 160% buys 6.4% a year for 21 years."""
    account = account_of(scenarios, 0.0285)
    base = np.maximum(account[:, :169:12].max(axis=1), 1.6)
    cost = 0.064 * base * annuity_price(scenarios["UST_10y"].values[:, 168], 21)
    return np.maximum(cost - account[:, 168], 0) * discount_of(scenarios, "UST_1y")[:, 168]


def long_term_care(scenarios):
    """Level premiums, then claims that rise with age, discounted at a lagging 10-year yield."""
    earned = scenarios["UST_10y"].values.copy()
    for month in range(1, 361):
        earned[:, month] += (earned[:, month - 1] - earned[:, month]) * (1 - 1 / 96)
    flows = survival(64, 0.008)[0] * (0.012 * 1.11**YEARS - 0.025) / 12
    return np.exp(-(earned + 0.006).cumsum(axis=1) / 12) @ flows


def deposits_at_a_guaranteed_rate(scenarios):
    """More is paid into a 3.25% account the further the 1-year yield is below that."""
    gap = np.maximum(0.0325 - scenarios["UST_1y"].values[:, :241], 0)
    account = np.exp(np.cumsum(4 * gap - 0.08, axis=1) / 12)
    cost = np.maximum(0.0325 - scenarios["UST_7y"].values[:, :241], 0) * account / 12
    return (cost * discount_of(scenarios, "UST_7y")[:, :241]).sum(axis=1)


def surrenders_at_book_value(scenarios):
    """Surrenders rise with the 5-year yield's lead over its level of three years before."""
    yields = scenarios["UST_5y"].values[:, :193]
    lead = np.maximum(yields - yields[:, np.maximum(np.arange(193) - 36, 0)], 0)
    rates = np.minimum(0.06 + 9 * lead, 0.4) / 12
    losses = np.exp(-rates.cumsum(axis=1)) * rates * 4.2 * lead
    return (losses * discount_of(scenarios, "UST_5y")[:, :193]).sum(axis=1)


def buffered_annuity(scenarios):
    """Three-year credits of the index up to 25%, less losses beyond 10%, for fifteen years."""
    wealth = scenarios["US"].wealth()[:, :181:36]
    gains = wealth[:, 1:] / wealth[:, :-1] - 1.06
    account = (1 + np.clip(gains, 0, 0.25) + np.minimum(gains + 0.1, 0)).prod(axis=1)
    return account * discount_of(scenarios, "UST_10y", 0.008)[:, 180]


def maturity_on_three_funds(scenarios):
    """A 1.5% roll-up for 9 or 15 years, on a rebalanced 45% US, 20% small and 35% bonds."""
    account = account_of(scenarios, 0.03, "45% US + 20% SMALL + 35% ITGVT")[:, [108, 180]]
    claims = np.maximum(1.015 ** np.array([9, 15]) - account, 0)
    return (claims * discount_of(scenarios, "UST_5y")[:, [108, 180]]).mean(axis=1)


def withdrawal_on_three_funds(scenarios):
    """6.5% for life from month 73, on 60% US, 15% small and 25% bonds, never rebalanced."""
    shares = {"US": 0.6, "SMALL": 0.15, "ITGVT": 0.25}
    account = sum(share * account_of(scenarios, 0.027, fund) for fund, share in shares.items())
    growth = np.c_[account[:, :1], account[:, 1:] / account[:, :-1]]
    claims, _ = _lifetime_claims(growth, 0.065, 73, 72)
    return (claims * discount_of(scenarios, "UST_10y")) @ survival(59, 0.015)[0]


def death_by_allocation(scenarios):
    """Three groups of policies with a yearly ratchet, each with its own age and mix of funds."""
    groups = (
        ("90% US + 10% ITGVT", 63),
        ("35% US + 10% SMALL + 55% ITGVT", 75),
        ("40% US + 50% SMALL + 10% ITGVT", 57),
    )
    total, discount = 0, discount_of(scenarios)
    for mix, age in groups:
        account = account_of(scenarios, 0.025, mix)
        benefit = np.maximum.accumulate(account[:, ::12], axis=1)[:, np.arange(361) // 12]
        total = total + (np.maximum(benefit - account, 0) * discount) @ survival(age, 0.05)[1]
    return total


def mixed_block_on_three_funds(scenarios):
    """Withdrawals from a 50/10/40 mix, and a guarantee at 11 years on a 50/35/15 one."""
    discount = discount_of(scenarios, "UST_7y", 0.004)
    growth = scenarios["50% US + 10% SMALL + 40% ITGVT"].factors() * (1 - 0.026 / 12)
    claims, _ = _lifetime_claims(growth, 0.0525, 1, 48)
    account = account_of(scenarios, 0.032, "50% US + 35% SMALL + 15% ITGVT")[:, 132]
    maturity = np.maximum(1.2 - account, 0) * discount[:, 132]
    return (claims * discount) @ survival(67, 0.01)[0] + 0.5 * maturity


def deficiency_of_withdrawals(scenarios):
    """The greatest deficiency of 5.75% withdrawals from month 37, against a fee of 0.75%."""
    growth = scenarios["US"].factors() * (1 - 0.024 / 12)
    claims, accounts = _lifetime_claims(growth, 0.0575, 37, 36)
    flows = (claims - 0.0075 / 12 * accounts) * survival(64, 0.015)[0]
    return _greatest_deficiency(flows * discount_of(scenarios, "UST_5y", 0.007))


def deficiency_of_income(scenarios):
    """After 10 years a 4% roll-up buys 5.5% for 20 years, for a fee of 0.7% until then."""
    account, discount = account_of(scenarios, 0.027)[:, :121], discount_of(scenarios)[:, :121]
    cost = 0.055 * 1.04**10 * annuity_price(scenarios["UST_10y"].values[:, 120], 20)
    flows = -0.007 / 12 * account * discount
    flows[:, 120] += 0.7 * np.maximum(cost - account[:, 120], 0) * discount[:, 120]
    return _greatest_deficiency(flows)


def deficiency_of_a_rate_floor(scenarios):
    """A credited 2% against a lagging 7-year yield less 0.6%, with assets of 0.5% at the start."""
    earned = scenarios["UST_7y"].values.copy()
    earned[:, 0] = 0.032
    for month in range(1, 361):
        earned[:, month] += (earned[:, month - 1] - earned[:, month]) * (1 - 1 / 60)
    flows = np.maximum(0.026 - earned, -0.001) / 12 * np.exp(-0.05 * YEARS)
    return _greatest_deficiency(flows * discount_of(scenarios, "UST_7y"), 0.005)


def deficiency_on_three_funds(scenarios):
    """The greatest deficiency of 6% withdrawals from a 55/15/30 mix, against a fee of 0.65%."""
    growth = scenarios["55% US + 15% SMALL + 30% ITGVT"].factors() * (1 - 0.022 / 12)
    claims, accounts = _lifetime_claims(growth, 0.06, 25, 24)
    flows = (claims - 0.0065 / 12 * accounts) * survival(65, 0.02)[0]
    return _greatest_deficiency(flows * discount_of(scenarios, "UST_10y"))


KINDS = {
    "Guarantees on one fund": [
        renewing_maturity,
        death_in_two_cohorts,
        lifetime_withdrawal_with_step_ups,
        income_on_a_ratchet,
    ],
    "General account": [
        long_term_care,
        deposits_at_a_guaranteed_rate,
        surrenders_at_book_value,
        buffered_annuity,
    ],
    "Blocks on three funds": [
        maturity_on_three_funds,
        withdrawal_on_three_funds,
        death_by_allocation,
        mixed_block_on_three_funds,
    ],
    "Floored deficiencies": [
        deficiency_of_withdrawals,
        deficiency_of_income,
        deficiency_of_a_rate_floor,
        deficiency_on_three_funds,
    ],
}
ON_THREE_FUNDS = [*KINDS["Blocks on three funds"], deficiency_on_three_funds]
