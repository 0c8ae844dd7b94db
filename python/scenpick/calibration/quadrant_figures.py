"""Every quadrant statistic at one horizon, from the averages and bounds that there are."""

from collections.abc import Iterator
from dataclasses import dataclass

from scenpick.arrays import Flags, Floats, Ints
from scenpick.calibration.bounds import HIGH_BOUND, LOW_BOUND
from scenpick.calibration.percentiles import MEDIAN, percentiles_of
from scenpick.calibration.quadrants import (
    linkage,
    severe_quadrant,
    tenth,
)

FREQUENCY = "frequency"
TAILS = {True: "low yield", False: "high yield"}  # by whether it is the low one
CORNERS = {low: f"{tail}, low equity" for low, tail in TAILS.items()}


@dataclass(frozen=True)
class Figure:
    statistic: str
    region: str
    value: float
    count: int | None = None  # of the scenarios in the region
    yield_bound: float | None = None
    return_bound: float | None = None
    reached: bool | None = None


@dataclass(frozen=True, eq=False)
class Horizon:
    """Every scenario's geometric averages to one month, and the bounds there."""

    months: int
    yields: Floats | None
    returns: Floats | None
    yield_bounds: dict[float, float]
    return_bound: float | None

    def figures(self, rows: Ints | slice) -> list[Figure]:
        yields, returns = (None if v is None else v[rows] for v in (self.yields, self.returns))
        found = list(self._frequencies(yields, returns))
        if yields is not None:
            found += [*_severities(yields, returns), *self.long_runs(rows)]
        return found

    def _frequencies(self, yields: Floats | None, returns: Floats | None) -> Iterator[Figure]:
        tails: dict[bool, tuple[Flags, float]] = {}
        for low, level in ((True, LOW_BOUND), (False, HIGH_BOUND)):
            if yields is not None and (bound := self.yield_bounds.get(level)) is not None:
                tails[low] = (yields <= bound if low else yields >= bound), bound
        if returns is not None and self.return_bound is not None:
            poor = returns <= self.return_bound
            for low, (inside, bound) in tails.items():
                yield _frequency(CORNERS[low], inside & poor, bound, self.return_bound)
            yield _frequency("low equity", poor, None, self.return_bound)
        for low, (inside, bound) in tails.items():
            yield _frequency(TAILS[low], inside, bound, None)

    def long_runs(self, rows: Ints | slice) -> Iterator[Figure]:
        """The T5 table's low-for-long and high-for-long criteria."""
        for level, bound in self.yield_bounds.items():
            if self.yields is not None and level not in (LOW_BOUND, HIGH_BOUND):
                low, value = level < MEDIAN, float(percentiles_of(self.yields[rows], [level])[0])
                reached = value <= bound if low else value >= bound
                yield Figure(
                    f"T5 percentile {level:g}", TAILS[low], value, None, bound, None, reached
                )


def _frequency(
    region: str, inside: Flags, yield_bound: float | None, return_bound: float | None
) -> Figure:
    count = int(inside.sum())
    return Figure(FREQUENCY, region, count / len(inside), count, yield_bound, return_bound)


def _severities(yields: Floats, returns: Floats | None) -> Iterator[Figure]:
    tail_yield, corner_return = {}, {}
    for low, tail in TAILS.items():
        rows = tenth(yields, low)
        tail_yield[low] = float(yields[rows].mean())
        yield Figure("mean yield", tail, tail_yield[low], len(rows))
        if returns is not None:
            rows = severe_quadrant(yields, returns, low)
            corner_return[low] = float(returns[rows].mean())
            yield Figure("mean yield", CORNERS[low], float(yields[rows].mean()), len(rows))
            yield Figure("mean return", CORNERS[low], corner_return[low], len(rows))
    if corner_return:
        value = linkage(
            corner_return[False], corner_return[True], tail_yield[False], tail_yield[True]
        )
        yield Figure("linkage", "low equity", value)
