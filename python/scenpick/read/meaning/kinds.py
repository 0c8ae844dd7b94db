"""Whether a series is a fund or a yield."""

import numpy as np

from scenpick.arrays import Floats
from scenpick.read import thresholds
from scenpick.read.facts import CHOSEN, Fact
from scenpick.read.layout.names import PRICE_PLUS_INCOME
from scenpick.read.layout.raw_series import RawSeries
from scenpick.scenarios import FUNDS, is_yield

YIELD_VALUES = ("yields", "bond-prices")


def is_growth(values: Floats) -> bool:
    """Whether the first values lie about 1, as factors and wealth do, and not about 0."""
    early = values[:, 1:13] if values.shape[1] > 1 else values
    distance = np.abs(early - 1)
    if (values[:, 0] == 1).mean() > thresholds.MOST_AT_START:
        return bool(np.median(early) > thresholds.LEAST_MEDIAN_FACTOR)
    if (values[:, 0] == 0).all():
        return bool(np.mean(distance < thresholds.TIGHT_BAND) > thresholds.TIGHT_SHARE)
    band = thresholds.FACTOR_BAND
    return bool(np.mean(distance < band) > thresholds.MOSTLY or early.min() > band)


def holds_yields(raw: RawSeries, values: str, is_own: bool, role: str | None) -> Fact[bool]:
    """`values` is the user's word, which `is_own` if it is not meant for other series as well.

    `role` is `fund` or `rate` where a job names the series as one.
    """
    if is_own and values != "auto":
        return Fact(values in YIELD_VALUES, CHOSEN)
    if is_yield(raw.name) or raw.name in FUNDS:
        return Fact(is_yield(raw.name), "its name says so")
    if role:
        return Fact(role == "rate", f"it is named as the {role}")
    if values.endswith("returns") or values == "discount":
        return Fact(False, CHOSEN)
    if raw.stated.values == "bond-prices":
        return Fact(True, "its name says so")
    if raw.stated == PRICE_PLUS_INCOME or raw.stated.values == "discount":
        return Fact(False, "its name says so")
    if values in YIELD_VALUES:
        return Fact(True, CHOSEN)
    return _by_values(raw, values)


def _by_values(raw: RawSeries, chosen: str) -> Fact[bool]:
    values, is_rate = raw.sample, raw.stated.is_rate
    first, start = values[:, 0], float(np.median(values[:, 0]))
    if np.isnan(values).any() or any((first == usual).all() for usual in (0, 1, 100)):
        return Fact(False, "it starts as a fund does")
    if is_growth(values) and abs(start - 1) < thresholds.TIGHT_BAND:
        return Fact(False, "it lies about 1")
    # Yields move little against their level; returns are mostly movement.
    if np.sum(np.diff(values) ** 2) >= thresholds.YIELD_MOVEMENT * np.sum(values**2):
        if is_rate:
            return Fact(True, "it is named as a rate, but moves as much as returns", assumed=True)
        return Fact(False, "it moves as returns do")
    if start >= thresholds.HIGHEST_START_BASIS_POINTS:
        return Fact(False, "it starts too high for a yield")
    if is_rate or raw.stated.is_spot or raw.stated.units:
        return Fact(True, "its name says so")
    if start >= thresholds.HIGHEST_START_PERCENT:
        return Fact(False, "it starts too high for a yield")
    if start < thresholds.LOWEST_INDEX_START:
        return Fact(True, "it is of a yield's size")
    # A price that starts at 5 and a yield of 5% look alike.
    if chosen != "auto" or np.median(values[:, -1]) >= thresholds.HIGHEST_START_PERCENT:
        return Fact(False, "it is of a price's size")
    return Fact(True, "it could also be a price", assumed=True)
