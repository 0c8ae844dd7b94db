"""Calibration points as quotas: so many of the subset must come from such and such scenarios.

A percentile is hard to steer, but a count is easy. Of 200 values, the 5th percentile lies between
the 10th and 11th lowest, so it is at most c wherever 11 of them are. A subset that meets a point's
quotas passes the point; whether it passes is still judged by the point itself.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Flags, Floats, Ints
from scenpick.calibration.criteria import Criteria
from scenpick.calibration.equity import EquityPoint
from scenpick.calibration.percentiles import MEDIAN, at_month, percentiles_of, wealth_at
from scenpick.calibration.rates import RATES, RatePoint, compare_tails
from scenpick.scenarios import Series


@dataclass(frozen=True)
class Quota:
    """So many of the subset must be among the `members` that a percentile falls among them."""

    members: Flags
    percentile: float

    def least(self, count: int) -> int:
        """How many of `count`, from the nearer end, take in both values that it lies between.

        >>> [Quota(np.zeros(0, bool), level).least(200) for level in (5, 97.5, 50)]
        [11, 6, 101]
        """
        return math.ceil(min(self.percentile, 100 - self.percentile) * (count - 1) / 100) + 1


@dataclass(frozen=True)
class Constraint:
    """A calibration point that the full set passes, and that `passes` judges for some rows."""

    label: str
    quotas: tuple[Quota, ...]
    passes: Callable[[Ints], bool]


def constraints_of(
    funds: Sequence[Series], short: Series | None, long: Series | None, criteria: Criteria
) -> list[Constraint]:
    """The equity points and rate tests that the full set passes."""
    return [
        *(constraint for fund in funds for constraint in equity_constraints(fund, criteria.equity)),
        *rate_constraints(short, long, criteria.rates),
    ]


def equity_constraints(fund: Series, points: Sequence[EquityPoint]) -> list[Constraint]:
    """One for each of the points that the fund reaches and passes."""
    wealth = wealth_at(fund, (point.months for point in points))
    found = [
        _equity(fund.name, point, wealth[point.months])
        for point in points
        if point.months in wealth
    ]
    return [constraint for constraint in found if constraint.passes(np.arange(fund.count))]


def rate_constraints(
    short: Series | None, long: Series | None, points: Sequence[RatePoint]
) -> Iterator[Constraint]:
    """One for each of the points that the yields reach, with the full set as the reference."""
    for point in points:
        low, high = (
            at_month(series.values, point.months, series.step_months) if series else None
            for series in (short, long)
        )
        spread = None if low is None or high is None else high - low
        rates = {"short": low, "long": high, "spread": spread}[point.rate]
        if rates is not None and point.passes(full := point.pair(rates), full):
            yield _rate(point, rates.copy(), full)


def _equity(name: str, point: EquityPoint, wealth: Floats) -> Constraint:
    beyond = wealth <= point.criterion if point.low else wealth >= point.criterion
    return Constraint(
        _label(name, point),
        (Quota(beyond, point.percentile),),
        lambda rows: point.passes(point.value(wealth[rows])),
    )


def _rate(point: RatePoint, rates: Floats, full: Floats) -> Constraint:
    """The median may give way towards the tail up to a pivot; the tail must then reach a limit.

    The tolerance is shared between the two so that both quotas are about equally easy to meet.
    """
    values = rates if point.low else -rates  # the tail is now the low one
    share = min(point.percentile, 100 - point.percentile) / 100
    pivots = percentiles_of(values, np.linspace(MEDIAN, 0.7 * MEDIAN, 31).tolist())
    tails = compare_tails(full, full, point.low)
    wanted = point.tolerance * tails.reference
    if tails.by_distance:
        limits = pivots - wanted
    else:
        limits = pivots / wanted if point.low else pivots * wanted
    ordered = np.sort(values)
    median_room = (0.5 - ordered.searchsorted(pivots) / len(values)) / 0.5
    tail_room = ordered.searchsorted(limits, side="right") / len(values) - share
    best = np.minimum(median_room, tail_room / math.sqrt(share * (1 - share) or 1)).argmax()
    return Constraint(
        _label(RATES[point.rate].lower(), point),
        (
            Quota(values >= pivots[best], MEDIAN),
            Quota(values <= limits[best], point.percentile),
        ),
        lambda rows: point.passes(point.pair(rates[rows]), full),
    )


def _label(name: str, point: EquityPoint | RatePoint) -> str:
    return f"{name} {point.percentile:g}% at year {point.months / 12:g}"
