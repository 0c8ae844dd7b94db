"""What is to be judged: the series that the criteria need, and the rows of a subset."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.calibration.criteria import Criteria
from scenpick.calibration.percentiles import MEDIAN, Curves
from scenpick.calibration.rates import LONG_RATE, SHORT_RATE
from scenpick.errors import InputError, about, plain_sentence
from scenpick.jobs.source import load
from scenpick.scenarios import USUAL_SERIES, ScenarioSet, Series, canonical, check_aligned, is_yield
from scenpick.scenarios.scenario_set import Derived
from scenpick.values.text import typed_path

SUBSET, FULL_SET = "Subset", "Full set"
SERIES_OF_RATES = {"short": (SHORT_RATE,), "long": (LONG_RATE,), "spread": (SHORT_RATE, LONG_RATE)}


@dataclass(frozen=True, eq=False)
class JudgedRate:
    """A yield, or its spread over another on the same steps, which is worked out where needed."""

    series: Series
    over: Series | None = None

    def values(self, rows: Ints | slice = slice(None), steps: int | slice = slice(None)) -> Floats:
        own = self.series.values[rows, steps]
        return own if self.over is None else own - self.over.values[rows, steps]

    def at(self, month: int, rows: Ints | slice = slice(None)) -> Floats:
        return self.values(rows, month // self.series.step_months)


@dataclass(frozen=True, eq=False)
class AvailableSeries:
    """The series that were asked of a set, and for each of the rest why it is not here."""

    series: Mapping[str, Series]
    absent: Mapping[str, str]
    faults: tuple[str, ...] = ()  # in full, for those that are there but could not be read
    derived: Derived = field(default_factory=Derived)  # for all the subsets that are judged

    @cached_property
    def yields(self) -> dict[str, Series]:
        """Those of `short` and `long` that there are."""
        named = ("short", SHORT_RATE), ("long", LONG_RATE)
        return {rate: self.series[name] for rate, name in named if name in self.series}

    @cached_property
    def rates(self) -> dict[str, JudgedRate]:
        """The same, and with both of them the `spread`."""
        found = {rate: JudgedRate(series) for rate, series in self.yields.items()}
        if len(found) == 2:
            short, long = on_common_steps(list(self.yields.values()))
            found["spread"] = JudgedRate(long, over=short)
        return found

    def curves(self, rate: str, levels: Iterable[float], rows: Ints | None = None) -> Curves:
        """A rate's percentiles and median."""
        own, wanted = self.rates[rate], frozenset([MEDIAN, *levels])
        step = own.series.step_months
        if rows is not None:
            return Curves.of(own.values(rows), wanted, step)
        return self.derived((rate, wanted), lambda: Curves.of(own.values(), wanted, step))


@dataclass(frozen=True, eq=False)
class CalibrationData:
    available: AvailableSeries
    fund_name: str
    criteria: Criteria
    rows: Ints | None = None  # ascending, a repeat twice; None where the full set is judged
    reference: AvailableSeries | None = None  # None where it is the full set
    starting_yield: float | None = None  # None for the 20-year yield's time zero

    @property
    def fund(self) -> Series | None:
        found = self.available.series.get(self.fund_name)
        return None if found is None or found.is_yield else found

    @property
    def why_no_fund(self) -> str:
        return self.available.absent.get(self.fund_name, f"{self.fund_name} is a yield, not a fund")

    @property
    def samples(self) -> dict[str, Ints | slice]:
        """The rows of what is judged, and then of the full set if that is something else."""
        whole: dict[str, Ints | slice] = {FULL_SET: slice(None)}
        return whole if self.rows is None else {SUBSET: self.rows, **whole}

    def on(self, picks: Ints | None) -> "CalibrationData":
        """The same, for other scenario numbers. An unknown number is refused."""
        first = next(iter(self.available.series.values()), None)
        if picks is None or first is None:
            return replace(self, rows=None)
        return replace(self, rows=np.sort(first.rows_of(picks, "picks")))


def fund_to_judge(scenarios: ScenarioSet, given: str | None) -> str:
    """The set's name for the given fund; else the usual one, or the only one that it has."""
    funds = [name for name in scenarios.names if not is_yield(name)]
    name = given or (funds[0] if len(funds) == 1 else USUAL_SERIES["fund"])
    return scenarios.resolve(name) if name in scenarios else canonical(name)


def read_available(
    scenarios: ScenarioSet, names: Iterable[str], months: int, optional: Iterable[str] = ()
) -> AvailableSeries:
    """Read those of the series that the set has, through `months`, in one pass.

    A fault in one of `names` is refused. A fault in an `optional` one only leaves it out.
    """
    needed = list(names)
    asked = list(dict.fromkeys([*needed, *optional]))
    present = [name for name in asked if name in scenarios]
    absent = {name: f"no {name}" for name in asked if name not in present}
    found: dict[str, Series] = {}
    faults = []
    try:
        found = dict(zip(present, scenarios.get(*present, months=months), strict=True))
    except (InputError, OSError):
        if set(present) <= set(needed):
            raise
        for name in present:
            try:
                (single,) = scenarios.get(name, months=months)
                for other in found.values():
                    check_aligned(single.place, single.numbers, other.place, other.numbers)
                found[name] = single
            except (InputError, OSError) as error:
                if name in needed:
                    raise
                absent[name] = f"{name} could not be used"
                faults.append(f"{name} is left out. {plain_sentence(error)}")
    # An earlier job may have read further, and no result should depend on that.
    cut = {
        name: replace(candidate, values=candidate.through(months))
        for name, candidate in found.items()
    }
    return AvailableSeries(cut, absent, tuple(faults))


def on_common_steps(series: Sequence[Series]) -> list[Series]:
    """Yields, or funds as wealth, at only the months that they all have."""
    step = math.lcm(*(own.step_months for own in series))
    months = min(own.months for own in series)
    if all((own.step_months, own.months) == (step, months) for own in series):
        return list(series)
    return [
        replace(
            own,
            form="yields" if own.is_yield else "wealth",
            values=(own.through if own.is_yield else own.wealth)(months)[
                :, :: step // own.step_months
            ],
            step_months=step,
        )
        for own in series
    ]


def why_no_value(series: Series, month: int) -> str | None:
    """Why the series has no value at this month, if it has none."""
    if month % series.step_months:
        return f"{series.name} moves in steps of {series.step_months} months"
    return f"{series.name} ends at month {series.months}" if month > series.months else None


# Another set, for rates to be judged against. The source's reading options may not suit it.


def load_reference(source: object) -> ScenarioSet | None:
    if source is None or isinstance(source, ScenarioSet):
        return source
    with about("reference"):
        return load(source if isinstance(source, str) else typed_path(source))


def reference_rates(scenarios: ScenarioSet, criteria: Criteria) -> AvailableSeries:
    try:
        available = read_available(scenarios, [LONG_RATE, SHORT_RATE], criteria.last_month("rates"))
    except InputError as error:
        cure = " The reading options are not applied to a reference: use scenpick convert on it."
        raise InputError(f"{error}{cure if error.setting else ''}", "reference") from None
    if not available.rates:
        raise InputError(
            f"The reference set, {scenarios.label}, has neither {SHORT_RATE} nor {LONG_RATE}. "
            "Name a set that has them.",
            "reference",
        )
    return available
