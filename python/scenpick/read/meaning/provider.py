"""What files and arrays share as providers of series."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import partial

import numpy as np

from scenpick.errors import InputError
from scenpick.read import thresholds
from scenpick.read.facts import Fact, Reading
from scenpick.read.layout.raw_series import RawSeries
from scenpick.read.meaning.economics import economic_notes, stray_notes
from scenpick.read.meaning.funds import fund_reading
from scenpick.read.meaning.kinds import YIELD_VALUES, holds_yields, is_growth
from scenpick.read.meaning.soundness import check_draws, check_rows, checked_orientation
from scenpick.read.meaning.steps import Neighbour, step_of
from scenpick.read.meaning.time_zero import with_start
from scenpick.read.meaning.yields import yield_reading
from scenpick.read.options import SCENARIOS_IN, STEP_NAMES, ReadOptions
from scenpick.read.thresholds import EQUITIES
from scenpick.scenarios import FUNDS, SERIES, Origin, ScenarioSet, Series, is_yield
from scenpick.words import counted

# From raw numbers to a series, by the reading rule: each fact is known, assumed or asked.


@np.errstate(all="ignore")  # absurd values overflow; the job that uses them refuses them
def interpret(
    raw: RawSeries, options: ReadOptions, kind: Fact[bool], neighbour: Neighbour | None = None
) -> tuple[Series, Fact[int]]:
    """The series that raw numbers stand for, and its step. `kind` is whether it is a yield."""
    if raw.width < 2 and (options.time_zero != "no" or not raw.width):
        raise InputError(f"{raw.place} has only one time. Add a column or row for each month.")
    check_rows(raw)
    if options.scenarios_in == "auto":
        check_draws(raw)
    raw, options = with_start(raw, options)
    reading = Reading(raw.name, raw.as_written, list(raw.notes))
    if raw.assumed_name:
        reading.add(
            Fact(raw.name, "its name starts so", assumed=True),
            f"the series {raw.name}",
            note=raw.assumed_name,
        )
    if kind.assumed:
        words = "a yield" if kind.value else "a fund"
        reading.add(
            kind,
            words,
            "--values",
            f"{raw.name} was taken as {words} ({kind.why}). If that is wrong, say what its values "
            "are.",
        )
    series = (yield_reading if kind.value else fund_reading)(raw, options, reading)
    _add_direction(reading, series, options)
    held = series.values.shape[1] - 1
    total = held + raw.width - raw.values.shape[1]
    step = step_of(raw, series, total, options, neighbour)
    _add_step(reading, step, total)
    if scenarios_in := checked_orientation(raw, step.value):
        _add_orientation(reading, raw, scenarios_in)
    size = f"{counted(series.count, 'scenario')} of {counted(total * step.value, 'month')}"
    sentence = "; ".join([size, *reading.clauses, *raw.features]) + "."
    assumed, to_check = tuple(reading.assumed), tuple(reading.to_check)
    series = replace(
        series,
        step_months=step.value,
        origins=(Origin(raw.place, sentence, assumed=assumed, to_check=to_check),),
        complete=held == total,
        source_months=total * step.value,
    )
    doubts = *economic_notes(raw, series, options, step), *stray_notes(raw, series)
    series = replace(series, notes=(*reading.notes, *doubts))
    if (np.diff(series.numbers) < 0).any():
        series = series.take(np.argsort(series.numbers))
    return series, step


def _add_direction(reading: Reading, series: Series, options: ReadOptions) -> None:
    """Deflators under a name of their own differ from a fund only in that they tend to fall."""
    is_open = options.values == "auto"
    if is_open and not (series.is_yield or series.name in FUNDS):
        note = (
            f"{series.name} loses value in most scenarios. If it holds deflators, say that its "
            "values are discount."
        )
        if np.median(series.take(slice(thresholds.COMPARED_BLOCK)).wealth()[:, -1]) < 1:
            reading.add(
                Fact(False, "it tends to fall", assumed=True),
                "a fund, and not discount factors",
                note=note,
            )


def _add_step(reading: Reading, step: Fact[int], total: int) -> None:
    word = STEP_NAMES[step.value]
    note = (
        f"The {total} steps were taken as monthly, which the source does not state. If they are "
        "longer, set the step."
    )
    reading.add(step, f"{word} steps", "--step", note if total >= thresholds.NOTED_STEPS else "")
    if step.value > 1:
        reading.notes.append(
            f"The steps are {word}, so significance is not the official monthly measure."
        )


def _add_orientation(reading: Reading, raw: RawSeries, fact: Fact[str]) -> None:
    count = len(raw.values)
    if fact.value == "columns" or fact.assumed or fact.against:
        could_be_months = count % 12 < 2 and count >= thresholds.NOTED_STEPS
        note = (
            f"{raw.place} has {count:,} rows: check that they are not months. If they are, say "
            "that the scenarios are in columns."
        )
        words = SCENARIOS_IN[fact.value].lower()
        reading.add(fact, words, "--scenarios-in", note if could_be_months else "")


# The provider.


class RawProvider(ABC):
    """Turns raw numbers into series. One that cannot show its step takes that of an equity fund."""

    def __init__(self, label: str, names: Sequence[str], options: ReadOptions) -> None:
        self.label = label
        self.names = tuple(names)
        self.options = options
        self.roles: Mapping[str, str] = {}
        self.idle_options: Sequence[str] = ()  # notes on what no table had a use for
        self._steps: dict[str, tuple[int, Fact[int]] | None] = {}
        options.check_names(names, label)

    @abstractmethod
    def raw_series(
        self, names: Sequence[str], months: int | None
    ) -> Iterator[tuple[RawSeries, str | None]]:
        """The numbers of each series, with the SHA-256 of its file."""

    def read(self, names: Sequence[str], months: int | None) -> dict[str, Series]:
        return {
            raw.name: self._series(raw, digest) for raw, digest in self.raw_series(names, months)
        }

    def survey(self) -> Iterator[tuple[str, Series | InputError]]:
        """Every series through its first steps at least, or what stops it from being read."""
        for names in self.groups():
            waiting = list(names)
            try:
                for raw, digest in self.raw_series(names, 1):
                    waiting.remove(raw.name)
                    try:
                        yield raw.name, self._series(raw, digest)
                    except InputError as problem:
                        yield raw.name, problem
            except InputError as problem:
                yield from ((name, problem) for name in waiting)

    def groups(self) -> list[list[str]]:
        """The names, with those together that one pass reads."""
        return [[name] for name in self.names]

    def interpreted(
        self, raw: RawSeries, neighbour: Neighbour | None = None
    ) -> tuple[Series, Fact[int]]:
        options = self.options.for_series(raw.name)
        is_own = self.options.is_for_one("values", raw.name) or (
            len(self.names) == 1
            and raw.name not in SERIES
            and not is_yield(raw.name)
            and raw.name not in self.roles
        )
        kind = holds_yields(raw, options.values, is_own, self.roles.get(raw.name))
        notes = []
        if options.values != "auto" and kind.value != (options.values in YIELD_VALUES):
            notes = self._without_effect(raw, "values", kind.value)
            options = replace(options, values="auto")  # the word is for the other kind of series
        notes += [] if kind.value else self._without_effect(raw, "rates", False)
        if not kind.value and is_growth(raw.sample) and not options.values.endswith("returns"):
            notes += self._without_effect(raw, "units", False)
        try:
            return interpret(replace(raw, notes=(*raw.notes, *notes)), options, kind, neighbour)
        except InputError as question:
            if (
                len(self.names) > 1
                and question.setting in ("values", "units")
                and "=" not in str(question)
            ):
                cure = f"{question} For this series alone, put {raw.name}= before the word."
                raise InputError(cure, question.setting) from None
            raise

    def _without_effect(self, raw: RawSeries, option: str, is_rate: bool) -> list[str]:
        """A note on an option that does not apply to a series, unless it may be for another."""
        word = getattr(self.options.for_series(raw.name), option)
        may_apply = any(
            name not in SERIES or is_yield(name) != is_rate
            for name in self.names
            if name != raw.name
        )
        if word == "auto" or (may_apply and not self.options.is_for_one(option, raw.name)):
            return []
        kind = "a yield" if is_rate else "a fund's growth" if option == "units" else "a fund"
        return [f"Warning: the choice of {word} had no effect, since {raw.name} is {kind}."]

    def _series(self, raw: RawSeries, digest: str | None) -> Series:
        series, _ = self.interpreted(raw, partial(self._neighbour, raw.name))
        series = replace(series, notes=(*series.notes, *self.idle_options))
        return replace(series, origins=(replace(series.origins[0], sha256=digest),))

    def _neighbour(self, asking: str, steps: int) -> Fact[int] | None:
        for name in (name for name in EQUITIES if name in self.names):
            if name not in self._steps:
                self._steps[name] = None
                with suppress(InputError):  # its faults are for a job that uses it
                    for raw, _ in self.raw_series([name], None):
                        series, step = self.interpreted(raw)
                        # A step chosen for one series says nothing of the others.
                        if (raw.times or not step.assumed) and not step.is_chosen:
                            self._steps[name] = (series.values.shape[1] - 1, step)
            if (known := self._steps[name]) and known[0] == steps:
                return (
                    known[1]
                    if name == asking
                    else replace(known[1], why=f"as {name} has: {known[1].why}")
                )
        return None


def with_roles(
    scenarios: ScenarioSet, funds: Iterable[str | None], rate: str | None = None
) -> ScenarioSet:
    """The set as a job sees it. Only its word tells a price from 5 from a yield of 5%."""
    provider = scenarios.provider
    roles: dict[str, str] = {}
    for role, given in [*(("fund", fund) for fund in funds), ("rate", rate)]:
        if given and given in scenarios:
            parts = scenarios.parts_of(scenarios.resolve(given))
            roles |= {name: role for name in parts if name not in SERIES and not is_yield(name)}
    if not isinstance(provider, RawProvider) or roles.items() <= provider.roles.items():
        return scenarios
    seen = copy(provider)
    seen.roles = {**provider.roles, **roles}
    return scenarios.derived(("roles", *roles.items()), lambda: ScenarioSet(seen))
