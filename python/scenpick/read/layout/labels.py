"""The scenario numbers and the times in labels, and the words that suggest them."""

import itertools
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from scenpick.errors import InputError
from scenpick.read.formats.text import Dialect
from scenpick.values.dates import days_of, sure_month
from scenpick.values.numbers import readings
from scenpick.values.text import key

# What stands where a number failed. A row of these is bad data, never a title to skip.
FAILED = re.compile(
    r"#(N/A|[A-Z/0]+[!?]|#+)|[-+]?(nan|inf|infinity|na|n/a|null|none)|", re.IGNORECASE
)
_SCENARIO = re.compile(
    r"(original)?(scenarios?|scen|scn|trial|path|sim|simulation|iteration)(number|num|no|nr|id)?"
)
_TIME = re.compile(r"(projection|proj)?(time|t|period|step|timestep|timeperiod|duration|date)")
_SERIES = re.compile(r"(variable|parameter|series|measure|fund|asset|term|tenor|maturity)(name)?")
_UNITS = {
    6: r"half ?years?|hy?",
    1: r"months?|mths?|mo?",
    3: r"quarters?|qtr|q",
    12: r"years?|yrs?|y",
}
_START = re.compile("start|zero|initial|0")
_DAY_AND_MONTH = re.compile(r"\d\d?[./-]\d\d?[./-]\d{4}")
_NUMBER = re.compile(r"(?:(?<!\S)-)?(?:(?<![^\W\d])[.,]|\d+[.,])?\d+")


def is_scenario_label(cell: str) -> bool:
    """Whether a header names the column of scenario numbers.

    >>> is_scenario_label("// Scenario"), is_scenario_label("Scen No.")
    (True, True)
    """
    return bool(_SCENARIO.fullmatch(key(cell)))


def is_time_label(cell: str) -> bool:
    bare = re.sub(r"^(projection|proj|time|t(?=[myq]))(in)?|(number|no|index)$", "", key(cell))
    return bool(
        _TIME.fullmatch(key(cell)) or (len(bare) > 2 and bare.isalpha() and unit_months(bare))
    )


def is_series_label(cell: str) -> bool:
    return bool(_SERIES.fullmatch(key(cell)))


def is_start(cell: str) -> bool:
    """Whether a label such as `Start` may stand for time zero."""
    return bool(_START.search(key(cell)))


def unit_months(text: str) -> int | None:
    """The months in the unit of time that a label names.

    >>> unit_months("Q1"), unit_months("HalfYear"), unit_months("TIME")
    (3, 6, None)
    """
    words = " ".join(re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", text).lower()))
    found = (unit for unit, pattern in _UNITS.items() if re.search(rf"\b(?:{pattern})\b", words))
    return next(found, None)


def shape_of(label: str) -> str:
    """A label with # for each of its numbers. Every date has one shape.

    >>> shape_of("Run 17"), shape_of("-0.25"), shape_of("Dec-25")
    ('Run #', '#', '#/#')
    """
    if _DAY_AND_MONTH.fullmatch(label) or math.isfinite(month_of_date(label)):
        return "#" if label.isdecimal() else "#/#"
    return "#" if readings(label) else _NUMBER.sub("#", label.replace("#", " "))


def is_numbering(shape: str) -> bool:
    return shape.count("#") == 1 or shape == "#/#"


def scenario_number(cell: str, dialect: Dialect) -> float:
    """The number in a cell such as `17`, `Run 17` or `path_0017`, or NaN."""
    named = re.fullmatch(r"(?:#|[^\W\d])\D*(\d+)\D*", cell)
    if named and not FAILED.fullmatch(cell):
        return float(named[1])
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", cell) and dialect.point != ",":
        return float(cell.replace(",", ""))
    return dialect.number(cell, thousands=True)


@lru_cache(maxsize=4096)  # a long table has each date once for every scenario
def month_of_date(cell: str) -> float:
    """Months since the year 0, of a date whose month is sure, or NaN.

    >>> month_of_date("2026-02-28") - month_of_date("Dec-25"), month_of_date("2026Q1") % 12
    (2.0, 3.0)
    """
    if quarter := re.fullmatch(r"(\d{4})\W?Q([1-4])", cell):
        return 12.0 * int(quarter[1]) + 3 * int(quarter[2])
    is_packed = re.fullmatch(r"(19|2[01])\d\d(0[1-9]|1[0-2])(\d\d)?", cell)  # as in 202012
    # Scenarios such as `Marginal 12` and `Decrement 3` start as months do.
    is_words = re.search(r"[^\W\d]{4}", cell) and not re.search(r"(ry|ch|il|ne|ly|st|ber)\b", cell)
    month = sure_month(cell, past=False) if is_packed or not (readings(cell) or is_words) else None
    return math.nan if month is None else month + 1.0


def months_of_dates(labels: Sequence[str]) -> list[float]:
    """All of them together show how to read 01/02/2026, which alone could be either month."""
    if all(map(_DAY_AND_MONTH.fullmatch, labels)):
        with suppress(InputError):
            return [day.month + 1.0 if day else math.nan for day in days_of(labels, "", past=False)]
    return list(map(month_of_date, labels))


def time_in(label: str, dialect: Dialect) -> float:
    """The time in a label that is no date, in the label's own unit, or NaN.

    >>> [time_in(label, Dialect()) for label in ("Month -2", "t-2", "0.25", "Start")]
    [-2.0, 2.0, 0.25, 0.0]
    """
    if not math.isnan(number := dialect.number(label, True)) or FAILED.fullmatch(label):
        return number
    found = _NUMBER.findall(label)
    if len(found) == 1:
        return float(found[0].replace(",", "."))
    return 0.0 if is_start(label) else math.nan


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
    if not all(abs(b - a - spacing) <= 0.13 * spacing for a, b in itertools.pairwise(times)):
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
