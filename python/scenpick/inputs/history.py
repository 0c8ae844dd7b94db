"""A history of the 20-year yield, from a table as the Treasury, FRED or a user keeps it."""

from collections.abc import Iterable
from dataclasses import dataclass
from statistics import median

import numpy as np

from scenpick.arrays import Floats
from scenpick.errors import InputError
from scenpick.generate.starting_curve import HIGHEST_YIELD, LOWEST_LONG_YIELD, maturity_years
from scenpick.inputs.table.making import table_of
from scenpick.inputs.table.model import InputRow, UserTable
from scenpick.scenarios import Origin
from scenpick.values.dates import Day, day_of, days_of, month_text
from scenpick.values.numbers import number
from scenpick.values.text import key
from scenpick.words import some_of

# What publishers put on a day without a yield. A lone dot or dash has an empty key.
_NO_VALUE = ("", "nd", "na", "nan", "none", "null")


@dataclass(frozen=True, eq=False)
class History:
    """The last yield of each month, as a decimal, and the cell that it stands in."""

    origin: Origin
    by_month: dict[int, tuple[float, str]]
    last: Day

    def why_missing(self, through: int, months: int) -> str | None:
        """Why the `months` months through `through` cannot be had, if they cannot."""
        span = range(through - months + 1, through + 1)
        missing = [month for month in span if month not in self.by_month]
        if not missing:
            return None
        return (
            f"Needs every month from {month_text(span[0])} to {month_text(through)}, and the "
            f"history lacks {some_of(map(month_text, missing), 1)}."
        )

    def window(self, through: int, months: int) -> Floats:
        found = [self.by_month[month] for month in range(through - months + 1, through + 1)]
        for value, where in found:
            if not LOWEST_LONG_YIELD <= value <= HIGHEST_YIELD:
                raise InputError(
                    f"{where} gives a 20-year yield of {100 * value:.6g}%. Mend it, and keep all "
                    "the yields in one unit."
                )
        return np.array([value for value, _ in found])


def history_of(given: object) -> History:
    """Dates in one column, or years and months in two, and the 20-year yield. Any order of rows."""
    table = table_of(given, "the history", "rates", counting_index=True)
    days, date_columns = _dates(table)
    first = next(at for at, day in enumerate(days) if day)
    column = _yield_column(table, first, date_columns)
    dated = zip(table.rows[first:], days[first:], strict=True)
    found, used = _yields_by_day(table, dated, column, date_columns[0])
    in_percent = median(value for value, _ in found.values()) > HIGHEST_YIELD
    by_month = {
        day.month: (number(f"{value}%") if in_percent else value, where)
        for day, (value, where) in sorted(found.items())
    }
    reading = [
        f"{len(by_month):,} months from {month_text(min(by_month))} to {month_text(max(by_month))}",
        "in percent" if in_percent else "in decimals",
        *(["the last yield of each month"] if len(found) > len(by_month) else []),
    ]
    last = max(found) if len(found) > len(by_month) else Day(max(by_month))
    header = table.rows[first - 1] if first else None
    if header and isinstance(header.cells[column], float) and header.cells[column] not in (20, 240):
        header = None  # a yield whose date cannot be read, which the account will name
    origin = table.account("; ".join(reading), header, used, [*date_columns, column])
    return History(origin, by_month, last)


def _yields_by_day(
    table: UserTable, dated: Iterable[tuple[InputRow, Day | None]], column: int, date_column: int
) -> tuple[dict[Day, tuple[float, str]], list[InputRow]]:
    """Each yield with its place, and the rows that gave one."""
    found: dict[Day, tuple[float, str]] = {}
    used = []
    for row, day in dated:
        cell, where = row.cells[column], table.where(row, column)
        if day is None and isinstance(cell, float):
            raise InputError(
                f"{table.where(row, date_column)} is no date. Write it as 2014-03-31, or "
                "remove the row."
            )
        if day is None or (not isinstance(cell, float) and key(cell or "") in _NO_VALUE):
            continue
        if not isinstance(cell, float):
            table.value(row, column)
            raise InputError(f"{where} holds '{cell}' where a yield belongs. Enter a number.")
        used.append(row)
        if found.setdefault(day, (cell, where))[0] != cell:
            raise InputError(
                f"{found[day][1]} and {where} give two yields for one date. Remove the wrong one."
            )
    if not found:
        raise InputError(f"{table.place} has no 20-year yields. Check that it is the right one.")
    return found, used


def _dates(table: UserTable) -> tuple[list[Day | None], tuple[int, ...]]:
    """Each row's date, from the column or the pair of columns that has the most."""
    width = table.width
    choices: list[tuple[int, ...]] = [(at,) for at in range(width)]
    choices += [pair for at in range(width - 1) for pair in ((at, at + 1), (at + 1, at))]
    sample = table.rows[:: 1 + len(table.rows) // 200]
    scores = {
        columns: sum(
            any(day_of(_date_cell(row, columns), first) for first in (False, True))
            for row in sample
        )
        for columns in choices
    }
    if not scores or 2 * max(scores.values()) < len(sample) - 8 or not any(scores.values()):
        raise InputError(
            f"{table.place} has no column of dates. Put one such as 2014-03-31 beside the yields."
        )
    columns = max(scores, key=lambda columns: scores[columns])
    return days_of([_date_cell(row, columns) for row in table.rows], table.place), columns


def _date_cell(row: InputRow, columns: tuple[int, ...]) -> object:
    cells = [row.cells[column] for column in columns]
    if len(cells) == 1:
        return cells[0]
    year, month = cells
    if isinstance(year, float) and year.is_integer() and year > 1000:
        return f"{year:.0f} {month:g}" if isinstance(month, float) else f"{year:.0f} {month}"
    return None


def _yield_column(table: UserTable, first: int, date_columns: tuple[int, ...]) -> int:
    above, rows = table.rows[:first], table.rows[first:]
    maturities = {
        column: {maturity_years(row.cells[column]) for row in above} - {None}
        for column in range(len(rows[0].cells))
        if column not in date_columns and any(isinstance(row.cells[column], float) for row in rows)
    }
    headed = [column for column, years in maturities.items() if 20 in years]
    columns = headed or [column for column, years in maturities.items() if not years]
    if len(columns) != 1 or (not headed and len(maturities) > 1):
        raise InputError(
            f"Cannot tell which column of {table.place} is the 20-year yield. Head that one, and "
            "no other, 20y."
        )
    return columns[0]
