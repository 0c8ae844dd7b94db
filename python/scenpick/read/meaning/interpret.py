"""From raw numbers to a series, by the reading rule: each fact is known, assumed or asked."""

from dataclasses import replace

import numpy as np

from scenpick.errors import InputError
from scenpick.read import thresholds
from scenpick.read.facts import Fact, Reading
from scenpick.read.layout.raw_series import RawSeries
from scenpick.read.meaning.draws import check_draws
from scenpick.read.meaning.economics import economic_notes, stray_notes
from scenpick.read.meaning.funds import fund_reading
from scenpick.read.meaning.shapes import check_rows, checked_orientation
from scenpick.read.meaning.steps import Neighbour, step_of
from scenpick.read.meaning.time_zero import with_start
from scenpick.read.meaning.yields import yield_reading
from scenpick.read.options import SCENARIOS_IN, STEP_NAMES, ReadOptions
from scenpick.scenarios import FUNDS, Origin, Series
from scenpick.words import counted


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
    reading = Reading(notes=list(raw.notes))
    if raw.assumed_name:
        reading.add(
            Fact(raw.name, "its name starts so", assumed=True),
            f"the series {raw.name}",
            raw.assumed_name,
        )
    if kind.assumed:
        words = "a yield" if kind.value else "a fund"
        reading.add(
            kind,
            words,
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
    series = replace(
        series,
        step_months=step.value,
        origins=(Origin(raw.place, sentence, assumed=tuple(reading.assumed)),),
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
                note,
            )


def _add_step(reading: Reading, step: Fact[int], total: int) -> None:
    word = STEP_NAMES[step.value]
    note = (
        f"The {total} steps were taken as monthly, which the source does not state. If they are "
        "longer, set the step."
    )
    reading.add(step, f"{word} steps", note if total >= thresholds.NOTED_STEPS else "")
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
        reading.add(fact, SCENARIOS_IN[fact.value].lower(), note if could_be_months else "")
