"""Equity calibration: percentiles of the wealth factor must lie at least as far out as the points.

Reference: American Academy of Actuaries, C3 Phase II Risk-Based Capital for Variable Annuities:
Pre-Packaged Scenarios, March 2005, Tables 12 to 15. The points are for U.S. diversified equity.
"""

from dataclasses import dataclass

from scenpick.arrays import Floats
from scenpick.calibration.percentiles import MEDIAN, percentiles_of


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
