"""Rate calibration: each tail must reach nearly as far from the median as a reference set's.

Left statistic = median / 5th percentile; right statistic = 95th percentile / median.

Reference: American Academy of Actuaries, Report from the Economic Scenario Work Group,
September 2007, "Calibration Details".
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Flags, Floats, Ints
from scenpick.calibration.percentiles import MEDIAN, Curves, percentiles_of, since_previous

RATES = {"short": "Short rate", "long": "Long rate", "spread": "Spread"}
SHORT_RATE, LONG_RATE = "UST_1y", "UST_20y"  # the spread is the long less the short


@dataclass(frozen=True)
class Tails:
    """A tail statistic beside the reference's: single values, or one for each month."""

    value: Floats
    reference: Floats
    by_distance: Flags  # where a ratio would mean nothing

    @property
    def share(self) -> Floats:
        """The statistic as a share of the reference's: not finite where that is zero."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.asarray(self.value / self.reference)

    def passes(self, tolerance: float | Floats) -> Flags:
        return np.asarray(self.value >= tolerance * self.reference)


def compare_tails(own: Floats, reference: Floats, low: bool) -> Tails:
    """The statistic of two sets, each given as its median and then its tail percentile.

    Where any of the four is not positive, the statistic is the distance from the median. The
    report is silent on that case.

    >>> tails = compare_tails(np.array([0.04, 0.02]), np.array([0.05, 0.02]), low=True)
    >>> float(tails.value), float(tails.reference), bool(tails.passes(0.9))
    (2.0, 2.5, False)
    """
    by_distance = np.asarray((own <= 0).any(axis=0) | (reference <= 0).any(axis=0))

    def statistic(pair: Floats) -> Floats:
        upper, lower = (pair[0], pair[1]) if low else (pair[1], pair[0])
        ratio = upper / np.where(by_distance, 1, lower)
        return np.asarray(np.where(by_distance, upper - lower, ratio))

    return Tails(statistic(own), statistic(reference), by_distance)


@dataclass(frozen=True)
class RatePoint:
    """The statistic must be at least `tolerance` times the reference set's."""

    rate: str  # one of RATES
    months: int
    percentile: float  # 5 for the left statistic, 95 for the right
    tolerance: float

    @property
    def low(self) -> bool:
        return self.percentile < MEDIAN

    def pair(self, rates: Floats) -> Floats:
        """The median and this point's percentile, from a set's rates at this point's month."""
        return percentiles_of(rates, [MEDIAN, self.percentile])

    def passes(self, own: Floats, reference: Floats) -> bool:
        """From each set's `pair`."""
        return bool(compare_tails(own, reference, self.low).passes(self.tolerance))


_TOLERANCE_BY_YEARS = {1: 0.90, 5: 0.90, 10: 0.90, 30: 0.95}

RATE_POINTS = tuple(
    RatePoint(rate, 12 * years, percentile, tolerance)
    for rate in RATES
    for years, tolerance in _TOLERANCE_BY_YEARS.items()
    for percentile in (5.0, 95.0)
)


# The rate tolerances extended to every month.
#
# A tolerance holds from its horizon until the next, and the first from the start: so the Academy's
# is 0.90 before month 360. That is our reading.


@dataclass(frozen=True, eq=False)
class RateTrack:
    """One tail of one rate, at the months that both sets have, up to its last horizon."""

    months: Ints
    own: Floats  # two rows: the median, then the tail percentile
    reference: Floats
    tails: Tails
    tolerance: Floats

    @property
    def passed(self) -> Flags:
        return self.tails.passes(self.tolerance)


@dataclass(frozen=True)
class RateFinding:
    """A point as judged. `passed` is None where it could not be."""

    point: RatePoint
    by_distance: bool | None = None
    reference: float | None = None
    value: float | None = None
    share: float | None = None
    passed: bool | None = None
    pass_rate: float | None = None  # over the months since the horizon before


def rate_track(own: Curves, reference: Curves, points: Sequence[RatePoint]) -> RateTrack:
    """From the points of one rate and percentile, and curves of that percentile and the median."""
    tolerances = dict(sorted((point.months, point.tolerance) for point in points))
    months = np.intersect1d(own.months, reference.months)
    months = months[months <= max(tolerances)]
    in_force = (np.searchsorted(list(tolerances), months, side="right") - 1).clip(min=0)
    ours, theirs = (
        np.array([curves.at(MEDIAN, months), curves.at(points[0].percentile, months)])
        for curves in (own, reference)
    )
    tails = compare_tails(ours, theirs, points[0].low)
    return RateTrack(months, ours, theirs, tails, np.array(list(tolerances.values()))[in_force])


def rate_finding(track: RateTrack, point: RatePoint, points: Sequence[RatePoint]) -> RateFinding:
    """One of the `points` that `track` was made from."""
    span = since_previous(track.months, point.months, (other.months for other in points))
    if span is None:
        return RateFinding(point)
    at, tails = span.stop - 1, track.tails
    return RateFinding(
        point,
        by_distance=bool(tails.by_distance[at]),
        reference=float(tails.reference[at]),
        value=float(tails.value[at]),
        share=float(tails.share[at]),
        passed=bool(track.passed[at]),
        pass_rate=float(track.passed[span].mean()),
    )
