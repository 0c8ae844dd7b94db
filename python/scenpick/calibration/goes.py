"""The acceptance criteria for Treasury yields of the NAIC's generator, GOES.

They are second-hand, from notes on its release of 30 September 2026. They judge a generator, not a
subset, and GOES itself fails T4 and part of T5. T5 is the table in `quadrants.py`. Our reading: T1
and T2 look at the first 30 years, and T6's "year 30" is month 360.
"""

from collections.abc import Callable
from dataclasses import dataclass

from scenpick.arrays import Floats
from scenpick.calibration.percentiles import at_month, percentiles_of
from scenpick.calibration.quadrants import average_yields


@dataclass(frozen=True)
class GoesPoint:
    """One of the `GOES_TESTS`, with its figures. `criterion` is a yield, as a decimal."""

    test: str
    months: int
    percentile: float
    criterion: float

    @property
    def limit(self) -> float:
        """What `value` must reach, or stay within."""
        return self.percentile / 100 if self.test == "T4 long" else self.criterion

    def value(self, yields: Floats, step_months: int = 1) -> float | None:
        """From a row for each scenario, time zero first. None if the series lacks the month."""
        if at_month(yields, self.months, step_months) is None:
            return None
        through = yields[:, : self.months // step_months + 1]
        return float(GOES_TESTS[self.test].statistic(self, through))

    def passes(self, value: float) -> bool:
        return value >= self.limit if GOES_TESTS[self.test].is_least else value <= self.limit


def _highest(point: GoesPoint, yields: Floats) -> float:
    return float(percentiles_of(yields[:, 1:], [point.percentile]).max())


def _lowest(point: GoesPoint, yields: Floats) -> float:
    if not point.percentile:
        return float(yields[:, 1:].min())
    return float(percentiles_of(yields[:, 1:], [point.percentile]).min())


def _share_under(point: GoesPoint, yields: Floats) -> float:
    averages = average_yields(yields, yields.shape[1] - 1)
    return 0.0 if averages is None else float((averages < point.criterion).mean())


def _at_the_end(point: GoesPoint, yields: Floats) -> float:
    return float(percentiles_of(yields[:, -1], [point.percentile])[0])


@dataclass(frozen=True)
class GoesTest:
    rate: str  # short or long
    statistic: Callable[[GoesPoint, Floats], float]
    is_least: bool  # whether the limit is a least value, and not a greatest
    words: str


_HIGHEST = "Highest percentile {percentile:g} of any month"
_LOWEST = "Lowest percentile {percentile:g} of any month"
_UNDER = "Share of scenarios that average under {criterion:.2%}"
_END = "Percentile {percentile:g} in the last month"

GOES_TESTS = {
    **{f"T1 {rate}": GoesTest(rate, _highest, False, _HIGHEST) for rate in ("short", "long")},
    **{f"T2 {rate}": GoesTest(rate, _lowest, True, _LOWEST) for rate in ("short", "long")},
    "T4 long": GoesTest("long", _share_under, True, _UNDER),
    **{
        f"T6 {rate} {side}": GoesTest(rate, _at_the_end, side == "least", _END)
        for rate in ("short", "long")
        for side in ("least", "most")
    },
}

GOES_POINTS = (
    GoesPoint("T1 short", 360, 99.5, 0.18),
    GoesPoint("T1 long", 360, 99.5, 0.17),
    GoesPoint("T2 short", 360, 0, -0.01),
    GoesPoint("T2 long", 360, 0, 0.0),
    GoesPoint("T4 long", 120, 7.5, 0.0145),
    GoesPoint("T6 short least", 360, 50, 0.0131),
    GoesPoint("T6 short most", 360, 50, 0.0335),
    GoesPoint("T6 long least", 360, 50, 0.0335),
    GoesPoint("T6 long most", 360, 50, 0.0489),
)
