"""Header cells: which column numbers the scenarios, and what a row of times says."""

import itertools
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from scenpick.errors import InputError
from scenpick.read.formats.dialect import Dialect
from scenpick.values.dates import days_of, sure_month
from scenpick.values.numbers import readings
from scenpick.values.text import key

_SCENARIO = re.compile(
    r"(original)?(scenarios?|scen|scn|trial|path|sim|simulation|iteration)(number|num|no|nr|id)?"
)
_TIME = re.compile(r"(projection|proj)?(time|t|period|step|timestep|timeperiod|duration|date)")
_UNITS = {
    6: r"half ?years?|hy?",
    1: r"months?|mths?|mo?",
    3: r"quarters?|qtr|q",
    12: r"years?|yrs?|y",
}
_DAY_AND_MONTH = re.compile(r"\d\d?[./-]\d\d?[./-]\d{4}")
_NUMBER = re.compile(r"\d*[.,]?\d+")


def is_scenario_label(cell: str) -> bool:
    """Whether a header names the column of scenario numbers.

    >>> is_scenario_label("// Scenario"), is_scenario_label("Scen No.")
    (True, True)
    """
    return bool(_SCENARIO.fullmatch(key(cell)))


def corner_of(cell: str) -> str:
    """What a corner such as `Scenario / Month` says of the column under it."""
    return re.split(r"\b\s*[/\\]", cell)[0]


def is_time_label(cell: str) -> bool:
    bare = re.sub(r"^(projection|proj|time)(in)?|(number|no|index)$", "", key(cell))
    return bool(
        _TIME.fullmatch(key(cell)) or (len(bare) > 2 and bare.isalpha() and unit_months(bare))
    )


def unit_months(text: str) -> int | None:
    """The months in the unit of time that a label names.

    >>> unit_months("Q1"), unit_months("HalfYear"), unit_months("TIME")
    (3, 6, None)
    """
    words = " ".join(re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", text).lower()))
    found = (unit for unit, pattern in _UNITS.items() if re.search(rf"\b(?:{pattern})\b", words))
    return next(found, None)


def scenario_number(cell: str, dialect: Dialect) -> float:
    """The number in a cell such as `17` or `Scenario 17`, or NaN."""
    named = re.fullmatch(r"([^\W\d_]*)[ _#.-]*(\d+)", cell)
    if named and named[1] and (is_scenario_label(named[1]) or named[1] in "sS"):
        return float(named[2])
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", cell) and dialect.point != ",":
        return float(cell.replace(",", ""))
    return dialect.number(cell, thousands=True)


@lru_cache(maxsize=4096)  # a long table has each date once for every scenario
def month_of_date(cell: str) -> float:
    """Months since the year 0, of a date whose month is sure, or NaN.

    >>> month_of_date("2026-02-28") - month_of_date("Dec-25")
    2.0
    """
    is_packed = re.fullmatch(r"(19|2[01])\d\d(0[1-9]|1[0-2])(\d\d)?", cell)  # as in 202012
    month = sure_month(cell, past=False) if is_packed or not readings(cell) else None
    return math.nan if month is None else month + 1.0


@dataclass(frozen=True)
class Times:
    """What the times of a table say. A bare count, 0, 1, 2, ..., gives no `step_months`."""

    count: int
    step_months: int | None
    starts_at_zero: bool | None


def regular_times(times: Sequence[float], unit: int | None) -> Times | None:
    """The step of evenly spaced times that start at zero or one step later.

    >>> regular_times([0, 0.25, 0.5], None), regular_times([0, 1, 3], 1)
    (Times(count=3, step_months=3, starts_at_zero=True), None)
    """
    spacing = (times[-1] - times[0]) / (len(times) - 1) if len(times) > 1 else times[0] or 1
    if any(abs(b - a - spacing) > 0.13 * spacing for a, b in itertools.pairwise(times)):
        return None
    calendar = times[0] > 1900
    if not (calendar or times[0] == 0 or abs(times[0] - spacing) < 0.05 * spacing):
        return None
    unit = unit or (12 if spacing < 0.9 or calendar else None)
    step = spacing * (unit or 1)
    if round(step) not in (1, 3, 6, 12) or abs(step - round(step)) > 0.05:
        return None
    stated = None if unit is None and round(step) == 1 else round(step)
    return Times(len(times), stated, None if calendar else times[0] == 0)


def header_times(cells: Sequence[str], place: str) -> Times | None:
    """The times that end a header, such as `0, 1, 2` or `Q1, Q2` or dates; None if it has none."""
    dates = _last_dates(cells)
    if len(dates) > 1 and 2 * len(dates) >= len(cells):
        return _checked(regular_times(dates, 1), place)
    cells = [cell.replace("#", " ") for cell in cells]  # since it marks the number in a shape
    shape = _NUMBER.sub("#", cells[-1])
    run = list(itertools.takewhile(lambda cell: _NUMBER.sub("#", cell) == shape, cells[::-1]))
    if (
        "#" not in shape
        and len(cells) > 12
        and len({_NUMBER.sub("#", cell) for cell in cells[2:12]}) == 1
    ):
        raise InputError(
            f"{place} has a column '{cells[-1]}' after its months. Remove that column."
        )
    if shape.count("#") != 1 or len(run) < 2 or 2 * len(run) < len(cells):
        return None
    times = [float(_NUMBER.findall(cell)[0].replace(",", ".")) for cell in run[::-1]]
    unit = unit_months(shape) or unit_months(" ".join(cells[: -len(run)][:1]))
    if key(shape) and not unit and not is_time_label(shape):
        return None  # V1, V2 or Column1, Column2 count the columns, a scenario column too
    return _checked(regular_times(times, unit), place)


def _last_dates(cells: Sequence[str]) -> list[float]:
    dates = list(itertools.takewhile(math.isfinite, map(month_of_date, reversed(cells))))[::-1]
    # All of them together show how to read 01/02/2026, which alone could be either month.
    run = list(itertools.takewhile(_DAY_AND_MONTH.fullmatch, reversed(cells)))[::-1]
    if len(run) > len(dates):
        with suppress(InputError):
            return [day.month + 1.0 for day in days_of(run, "", past=False) if day]
    return dates


def says_times(cells: Sequence[str]) -> bool:
    """Whether labels can only be times: dates, or numbers with a word of time or with fractions."""
    last = cells[-3:]
    if len(_last_dates(cells)) >= len(last) > 1:
        return True
    shape, *others = {_NUMBER.sub("#", cell) for cell in last}
    if shape == "#" and not others:
        return any(re.search(r"[.,]\d*[1-9]", cell) for cell in cells[-8:])
    return not others and "#" in shape and bool(unit_months(shape) or is_time_label(shape))


def says_scenarios(cells: Sequence[str]) -> bool:
    """Whether labels are such as `Scenario 17`."""
    return len(cells) > 1 and all(
        cell[:1].isalpha() and not math.isnan(scenario_number(cell, Dialect()))
        for cell in cells[-2:]
    )


def _checked(times: Times | None, place: str) -> Times:
    if times is None:
        raise InputError(
            f"The times of {place} do not run from the start in even steps of a "
            "month, a quarter, a half-year or a year. Add what is missing, or mend their labels."
        )
    return times
