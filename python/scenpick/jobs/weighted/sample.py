"""A worked sample: the 2014 article's chain for a deferred annuity.

From the article are the four levels, the first level's weights, the competitor's spread of 0.015
and footnote 5's exponent. Every other figure is made up, and is no assumption for any valuation.
"""

import numpy as np

from scenpick.arrays import Floats
from scenpick.inputs.factors import factor_rows, read_chain
from scenpick.inputs.table.making import table_of
from scenpick.tables import Value
from scenpick.weighted.chain import Chain

_ARTICLE_WEIGHTS = (0.02, 0.20, 0.55, 0.22, 0.01)

ROWS: tuple[tuple[Value, ...], ...] = (
    ("Swap rate", "Normal", 0.05, 0.0075, None, None, None, "Own weights", *_ARTICLE_WEIGHTS),
    ("Competitor rate", "Normal", -0.015, 0.002, "Swap rate", 1, 0.5, "Alternative 1"),
    ("Credited rate", "Normal", 0.005, 0.0015, "Competitor rate", 0.75, None, "Alternative 1"),
    ("Lapse rate", "Lognormal", 0.06, 0.008, "Competitor rate", 2, None, "Alternative 1"),
    ("Lapse rate", None, None, None, "Credited rate", -2),
)
FACTORS = factor_rows(table_of(ROWS, "the sample"))


def is_sample(chain: Chain) -> bool:
    return chain.factors == read_chain(FACTORS).factors


def made_up_reserves(values: Floats) -> Floats:
    """For the sample's scenarios: the cost of the interest credited and of sales at a loss."""
    swap, _, credited, lapse = values.T
    interest = 3000 * np.maximum(credited, 0.02)
    return np.asarray(interest + 15_000 * lapse * np.maximum(swap - 0.04, 0))
