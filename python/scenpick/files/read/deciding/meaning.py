"""From raw numbers to a series: each decision is made, explained, or put to the user."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from scenpick.errors import InputError
from scenpick.files.read.deciding import steps
from scenpick.files.read.deciding.funds import fund_reading, is_growth
from scenpick.files.read.deciding.steps import Step
from scenpick.files.read.deciding.yields import yield_reading
from scenpick.files.read.layouts import headers
from scenpick.files.read.layouts.labels import PRICE_PLUS_INCOME
from scenpick.files.read.layouts.raw_series import RawSeries
from scenpick.files.read.options import STEP_MONTHS, STEP_NAMES, ReadOptions
from scenpick.scenarios import FUNDS, Origin, Series, is_yield
from scenpick.words import counted

# The step of another series of the source that has this many steps, if one shows it.
Neighbour = Callable[[int], Step | None]


@np.errstate(all="ignore")  # absurd values overflow; the job that uses them refuses them
def interpret(
    raw: RawSeries, options: ReadOptions, neighbour: Neighbour | None = None
) -> tuple[Series, Step]:
    """The series that raw numbers stand for, and what its step rests on."""
    _refuse_transposed(raw)
    if raw.width < 2 and (options.time_zero != "no" or not raw.width):
        raise InputError(f"{raw.place} has only one time. Add a column or row for each month.")
    series, clauses = (yield_reading if _is_yield(raw, options) else fund_reading)(raw, options)
    held = series.values.shape[1] - 1
    total = held + raw.width - raw.values.shape[1]
    step = _step(raw, series, total, options, neighbour)
    assert step.months is not None
    word, notes = STEP_NAMES[step.months], list(series.notes)
    if step.months > 1:
        notes.append(f"The steps are {word}, so significance is not the official monthly measure.")
    elif not step.firm and total >= 20:
        notes.append(
            f"The {total} steps were taken as monthly, which the source does not state. "
            "If they are longer, set the step."
        )
    if not raw.long and series.count in (360, 361) and raw.width % 12 > 1 and step.months == 1:
        notes.append(f"{raw.place} has {series.count} rows: check that they are not months.")
    reading = "; ".join(
        [
            f"{counted(series.count, 'scenario')} of {counted(total * step.months, 'month')}",
            *clauses,
            f"{word} steps ({step.why})",
            *raw.features,
        ]
    )
    series = replace(
        series,
        step_months=step.months,
        origins=(Origin(raw.place, reading + "."),),
        notes=tuple(notes),
        complete=held == total,
        source_months=total * step.months,
    )
    if (np.diff(series.numbers) < 0).any():
        series = series.take(np.argsort(series.numbers))
    return series, step


def _is_yield(raw: RawSeries, options: ReadOptions) -> bool:
    if is_yield(raw.name) or raw.name in FUNDS:
        return is_yield(raw.name)
    values = raw.sample
    if (
        raw.stated == PRICE_PLUS_INCOME
        or options.values.endswith("returns")
        or np.isnan(values).any()
    ):
        return False
    first = values[:, 0]
    if (first == 0).all() or (first == 1).all() or (first == 100).all():
        return False
    if is_growth(values) and abs(np.median(first) - 1) < 0.2:
        return False
    # Yields move little against their level; returns are mostly movement.
    return bool(np.sum(np.diff(values) ** 2) < 0.1 * np.sum(values**2) and np.median(first) < 30)


def _refuse_transposed(raw: RawSeries) -> None:
    rows, columns = raw.values.shape
    if raw.long or min(rows, columns) < 3 or (columns % 12 < 2 and rows % 12 != 1):
        return
    first, second = raw.values[:2]
    if np.ptp(first) == 0 and np.ptp(second) > 0 and np.ptp(raw.values[:, 0]) > 0:
        raise headers.transposed(raw.place)


def _step(
    raw: RawSeries, series: Series, total: int, options: ReadOptions, neighbour: Neighbour | None
) -> Step:
    headed = raw.times.step_months if raw.times else None
    by = "its time column" if raw.long else "its header"
    if options.step != "auto":
        chosen = STEP_MONTHS[options.step]
        differs = (
            f", although {by} says {STEP_NAMES[headed]}" if headed not in (None, chosen) else ""
        )
        return Step(chosen, f"as you chose{differs}", firm=True)
    if headed:
        return Step(headed, f"{by} says so", firm=True)
    sample = series.take(slice(None, None, max(1, series.count // 500)))
    found = (
        steps.yield_step(raw.name, sample.values[:, 1:], total)
        if series.is_yield
        else steps.fund_step(raw.name, np.log(sample.factors()[:, 1:]), total)
    )
    named = raw.stated.step_months
    if named:
        # A word such as `annual` may be about something else, so it must fit the data.
        unlikely = named > 1 and (total == 360 or total * named > 12 * steps.LONGEST_YEARS)
        if not (unlikely or (found.measured and found.months not in (None, named))):
            return Step(named, f"{raw.stated.by} says so", firm=True)
        found = Step(None, f"{raw.stated.by} says {STEP_NAMES[named]}, against its values")
    elif not found.firm and neighbour and (other := neighbour(total)):
        found = other
    elif raw.times and not found.firm and (found.months == 1 or total % 12 == 0):
        found = Step(1, f"{by} counts them one by one", firm=found.months == 1)
    if found.months is None:
        horizons = " or ".join(
            f"{total * months / 12:.3g} years if {STEP_NAMES[months]}"
            for months in [1, *(steps.longer_steps(total) or [named or 3])]
        )
        raise InputError(
            f"{raw.place} has {total} time steps, which is {horizons}, and {found.why}. "
            "Say which step it has: monthly, quarterly, half-yearly or yearly.",
            "step",
        )
    return found
