"""The one parser of a date or a month, as histories and scenario files spell them."""

import calendar
import datetime
import re
from collections.abc import Sequence
from typing import NamedTuple

from scenpick.errors import InputError

_EXCEL_EPOCH = datetime.date(1899, 12, 30)
# Not the calendar module's names, which follow the computer's language.
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_YEARS = range(1800, 2300)


class Day(NamedTuple):
    """`month` counts from January of year 0. `day` is 0 where only the month is given."""

    month: int
    day: int = 0


def month_text(month: int) -> str:
    return f"{month // 12}-{month % 12 + 1:02}"


def month_of(typed: object) -> int:
    """A month as typed on its own.

    >>> month_text(month_of("March 2014")), month_text(month_of("3/31/2014"))
    ('2014-03', '2014-03')
    """
    month = sure_month(typed)
    if month is None:
        raise InputError(f"Cannot tell which month '{typed}' is. Write it as 2014-03.")
    return month


def date_text(typed: object) -> str:
    """A whole date as typed on its own, written with the year first.

    >>> date_text("12/31/2026"), date_text("31 Dec 2026"), date_text(46387)
    ('2026-12-31', '2026-12-31', '2026-12-31')
    """
    found = {day for first in (False, True) if (day := day_of(typed, first, past=False))}
    if len(found) != 1 or not (only := found.pop()).day:
        raise InputError(f"Cannot tell which day '{typed}' is. Write it as 2026-12-31.")
    return f"{month_text(only.month)}-{only.day:02}"


def sure_month(cell: object, past: bool = True) -> int | None:
    """The month of a date that stands alone, if it is the same whether day or month comes first."""
    found = {day.month for first in (False, True) if (day := day_of(cell, first, past))}
    return found.pop() if len(found) == 1 else None


def days_of(cells: Sequence[object], place: str, past: bool = True) -> list[Day | None]:
    """A column of dates, None where a cell is no date. All of them show how to read 01/04/1953."""
    usual, swapped = ([day_of(cell, first, past) for cell in cells] for first in (False, True))
    if usual == swapped:
        return usual
    if usual.count(None) != swapped.count(None):
        return min(usual, swapped, key=lambda days: days.count(None))
    # Months are often dated on their first day.
    for days in (usual, swapped):
        if len({day.day for day in days if day}) == 1:
            return days
    raise InputError(
        f"In {place}, the day cannot be told from the month. Write dates as 2014-03-31."
    )


def day_of(cell: object, day_first: bool = False, past: bool = True) -> Day | None:
    """The date in a cell. A number may be 201403, 20140331, 2014.03 or Excel's count of days.

    A two-digit year is the latest such year that has begun, or if not `past` one of this century.
    """
    if isinstance(cell, int | float):
        cell = _as_date_or_text(cell)
    if isinstance(cell, datetime.date):
        return _day(cell.year, cell.month, cell.day)
    text = re.sub(r"[ t]\d\d?:\d\d.*", "", str(cell).strip().lower())
    if packed := re.fullmatch(r"(\d{4})[m ]?(\d\d)(\d\d)?", text):
        return _day(int(packed[1]), int(packed[2]), int(packed[3] or 0))
    return _day_in_words(text, day_first, past)


def _as_date_or_text(number: float) -> datetime.date | str:
    if 10_000 <= number < 100_000:
        return _EXCEL_EPOCH + datetime.timedelta(int(number))
    if number != int(number) and number == round(number, 2):
        return f"{number:.2f}" if int(number) in _YEARS else ""
    return f"{number:.15g}"


def _day_in_words(text: str, day_first: bool, past: bool) -> Day | None:
    """From two or three parts, as in 3/31/2014, mar-14 or 31st march 2014."""
    words = re.findall(r"[a-z]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    named = [_MONTHS.index(word[:3]) + 1 for word in words if word[:3] in _MONTHS]
    digits = [word for word in words if word.isdecimal()]
    if len(words) not in (2, 3) or len(named) > 1 or len(named) + len(digits) != len(words):
        return None
    year_first = len(digits[0]) == 4
    year = digits.pop(0 if year_first else -1)
    if len(year) != 4 and (len(year) != 2 or (len(digits) + len(named) < 2 and not named)):
        return None
    rest = [int(word) for word in digits][:: -1 if day_first and not year_first else 1]
    return _day(_full_year(int(year), past), *named, *rest)


def _full_year(year: int, past: bool) -> int:
    latest = datetime.date.today().year if past else 2099
    return year if year >= 100 else latest - (latest - year) % 100


def _day(year: int, month: int, day: int = 0) -> Day | None:
    if year in _YEARS and 1 <= month <= 12 and day <= calendar.monthrange(year, month)[1]:
        return Day(12 * year + month - 1, day)
    return None
