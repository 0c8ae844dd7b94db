"""Blocks of several products, portfolios that stand for them badly, and blocks with a rare loss.

Each is made from products' results in every scenario, by a seeded rule that never sees an error.
"""

import numpy as np

from tests.benchmarks.valuation import account_of, discount_of

PRODUCTS_IN_A_BLOCK = 4
WRONG_MIX = 0.5  # the standard deviation of the logarithm of a product's weight in the portfolio


def mixed_block(products, random):
    """A block of four products, a portfolio for it, and which products those are.

    The portfolio has a column for each of three of them, in the wrong mix.
    """
    chosen = random.choice(len(products), PRODUCTS_IN_A_BLOCK, replace=False)
    parts = np.array([products[at] / products[at].std() for at in chosen])
    weights = random.dirichlet(np.full(PRODUCTS_IN_A_BLOCK, 4))
    wrong = weights * random.lognormal(0, WRONG_MIX, PRODUCTS_IN_A_BLOCK)
    return weights @ parts, (wrong[:, None] * parts)[:-1], chosen


def floored(results, share):
    """The deficiency that is left by assets that suffice in this share of the scenarios."""
    return np.maximum(results - np.quantile(results, share), 0)


def _rare(driver, share, size, ordinary):
    """A loss where `driver` is highest. It adds `size` to the ordinary result's CTE98, or more."""
    loss = floored(driver, 1 - share)
    worst = len(driver) // 50
    return ordinary + loss * size * np.sort(ordinary)[-worst:].sum() / np.sort(loss)[-worst:].sum()


def awkward_blocks(scenarios, products, random):
    """By name: ordinary products with a loss in 0.5% to 3% of the scenarios, or a heavy tail."""
    yields, wealth = scenarios["UST_20y"].values, scenarios["US"].wealth()
    drivers = {
        "yields spike": yields[:, :241].max(axis=1),
        "yields jump in a year": (yields[:, 12:241] - yields[:, :229]).max(axis=1),
        "equities crash in a quarter": -(wealth[:, 3:181] / wealth[:, :178]).min(axis=1),
        "equities stay low": -wealth[:, 120:241].max(axis=1),
    }

    def product():
        return products[random.integers(len(products))]

    blocks = {
        name: _rare(driver, random.choice([0.005, 0.01, 0.02, 0.03]), 0.5, product())
        for name, driver in drivers.items()
    }
    results = product()
    blocks["a product cubed"] = floored(results, 0.3) ** 3
    growth = account_of(scenarios, 0.01)[:, 300] * discount_of(scenarios, "UST_1y")[:, 300]
    blocks["a geared share in gains"] = growth**1.5
    return blocks
