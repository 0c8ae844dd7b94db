"""Equity calibration: percentiles of the wealth factor must lie at least as far out as the points.

Reference: American Academy of Actuaries, C3 Phase II Risk-Based Capital for Variable Annuities:
Pre-Packaged Scenarios, March 2005, Tables 12 to 15. The points are for U.S. diversified equity.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Flags, Floats, Ints
from scenpick.calibration.percentiles import MEDIAN, Curves, percentiles_of, since_previous


@dataclass(frozen=True)
class EquityPoint:
    """The wealth factor is at most `criterion` on the low side, and at least it on the high."""

    months: int
    percentile: float  # 2.5 for 2.5%
    criterion: float

    @property
    def low(self) -> bool:
        return self.percentile < MEDIAN

    def passes(self, value: float) -> bool:
        """
        >>> EquityPoint(12, 2.5, 0.78).passes(0.76), EquityPoint(12, 90, 1.28).passes(1.27)
        (True, False)
        """
        return bool(value <= self.criterion if self.low else value >= self.criterion)

    def value(self, wealth: Floats) -> float:
        """This percentile of the scenarios' wealth factors at this point's month."""
        return float(percentiles_of(wealth, [self.percentile])[0])


_WEALTH_FACTORS_BY_YEARS = {
    1: {2.5: 0.78, 5.0: 0.84, 10.0: 0.90, 90.0: 1.28, 95.0: 1.35, 97.5: 1.42},
    5: {2.5: 0.72, 5.0: 0.81, 10.0: 0.94, 90.0: 2.17, 95.0: 2.45, 97.5: 2.72},
    10: {2.5: 0.79, 5.0: 0.94, 10.0: 1.16, 90.0: 3.63, 95.0: 4.36, 97.5: 5.12},
    20: {5.0: 1.51, 10.0: 2.10, 90.0: 9.02, 95.0: 11.70},
}

EQUITY_POINTS = tuple(
    EquityPoint(12 * years, percentile, criterion)
    for years, row in _WEALTH_FACTORS_BY_YEARS.items()
    for percentile, criterion in row.items()
)


# The equity points extended to every month, and their summary.
#
# Between two points of a percentile, the criterion is log-linear in time, from 1 at month 0.
# A shortfall is a difference of annualized returns, positive where the criterion is missed.
#
# Reference: An Approach for Stratifying Economic Scenarios on Both Interest Rates and Equity
# Returns, version 4, June 2023, Appendix A. It gives no formulas: these are our reading.

LEAST_PASS_RATE = 0.5


@dataclass(frozen=True, eq=False)
class EquityTrack:
    """One percentile of the wealth factor beside its criterion, up to its last point."""

    percentile: float
    months: Ints
    criterion: Floats
    value: Floats

    @property
    def passed(self) -> Flags:
        low = self.percentile < MEDIAN
        return self.value <= self.criterion if low else self.value >= self.criterion

    @property
    def shortfall(self) -> Floats:
        gap = self.value ** (12 / self.months) - self.criterion ** (12 / self.months)
        return gap if self.percentile < MEDIAN else -gap


@dataclass(frozen=True)
class EquityFinding:
    """A point as judged. Everything is None if the scenarios lack its month."""

    point: EquityPoint
    value: float | None = None
    passed: bool | None = None
    shortfall: float | None = None
    mean_shortfall: float | None = None  # this and the next, over the months since the point before
    pass_rate: float | None = None


@dataclass(frozen=True, eq=False)
class EquityJudgement:
    findings: tuple[EquityFinding, ...]
    tracks: dict[float, EquityTrack]


def criterion_by_month(points: Sequence[EquityPoint], months: Ints) -> Floats:
    """From the points of one percentile, at months up to the last of them.

    >>> criterion_by_month([EquityPoint(12, 5, 0.81)], np.array([6, 12])).round(6).tolist()
    [0.9, 0.81]
    """
    known = {0: 1.0} | dict(sorted((point.months, point.criterion) for point in points))
    curve = np.exp(np.interp(months, list(known), np.log(list(known.values()))))
    for month, criterion in known.items():
        curve[months == month] = criterion  # to the last bit, so that a value equal to it passes
    return np.asarray(curve)


def judge_equity(
    wealth: Floats, points: Sequence[EquityPoint], step_months: int = 1
) -> EquityJudgement:
    """From wealth factors: a row for each scenario, time zero first."""
    curves = Curves.of(wealth, (point.percentile for point in points), step_months)
    tracks, findings = {}, {point: EquityFinding(point) for point in points}
    for level in curves.by_level:
        own = [point for point in points if point.percentile == level]
        horizons = [point.months for point in own]
        months = curves.months[curves.months <= max(horizons)]
        track = EquityTrack(
            level, months, criterion_by_month(own, months), curves.at(level, months)
        )
        tracks[level] = track
        for point in own:
            if span := since_previous(months, point.months, horizons):
                passed, shortfall = track.passed[span], track.shortfall[span]
                findings[point] = EquityFinding(
                    point,
                    value=float(track.value[span][-1]),
                    passed=bool(passed[-1]),
                    shortfall=float(shortfall[-1]),
                    mean_shortfall=float(shortfall.mean()),
                    pass_rate=float(passed.mean()),
                )
    return EquityJudgement(tuple(findings.values()), tracks)


@dataclass(frozen=True)
class EquitySummary:
    """Appendix A's three kinds of failure. Each count has its mean size, None if there are none."""

    judged: int
    failures: int
    failure_size: float | None
    average_failures: int
    average_failure_size: float | None
    low_pass_rates: int
    mean_low_pass_rate: float | None

    @classmethod
    def of(cls, findings: Sequence[EquityFinding]) -> "EquitySummary":
        judged = [finding for finding in findings if finding.passed is not None]
        failed = np.array([not finding.passed for finding in judged], dtype=bool)
        shortfall = np.array([finding.shortfall for finding in judged])
        mean_shortfall = np.array([finding.mean_shortfall for finding in judged])
        pass_rate = np.array([finding.pass_rate for finding in judged])
        return cls(
            len(judged),
            *_count_and_mean(shortfall[failed]),
            *_count_and_mean(mean_shortfall[mean_shortfall > 0]),
            *_count_and_mean(pass_rate[pass_rate < LEAST_PASS_RATE]),
        )


def _count_and_mean(values: Floats) -> tuple[int, float | None]:
    return len(values), float(values.mean()) if len(values) else None
