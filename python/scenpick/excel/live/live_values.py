"""Values on their way between Excel and Python, where each system has its own traps."""

import datetime
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from scenpick.excel.model.book import Rows
from scenpick.values.text import CellError

# Windows sends an error as one of these codes, which would pass for a number.
_ERROR_CODES = {
    -2146828288 + number: CellError(text)
    for number, text in {
        2000: "#NULL!",
        2007: "#DIV/0!",
        2015: "#VALUE!",
        2023: "#REF!",
        2029: "#NAME?",
        2036: "#NUM!",
        2042: "#N/A",
        2043: "#GETTING_DATA",
        2045: "#SPILL!",
        2046: "#CONNECT!",
        2047: "#BLOCKED!",
        2048: "#UNKNOWN!",
        2049: "#FIELD!",
        2050: "#CALC!",
        2051: "#BUSY!",
    }.items()
}
_ERRORS: dict[str, CellError] = {text: text for text in _ERROR_CODES.values()}


def cell_values(values: Any, value2: Callable[[], Any] | None) -> Rows:
    """What Windows sent, as rows: errors marked, nothing rounded. A range also has a `value2`."""
    rows = _as_rows(values)
    if all(type(value) is float for row in rows for value in row):
        return rows
    if value2 and any(isinstance(value, Decimal) for row in rows for value in row):
        # A cell formatted as currency comes rounded to four decimals, except through Value2.
        rows = [
            [full if isinstance(value, Decimal) else value for value, full in pairs]
            for pairs in map(zip, rows, _as_rows(value2()))
        ]
    return [list(map(_marked, row)) for row in rows]


def mac_values(cells: Any) -> Rows:
    """On a Mac an error comes as a blank, and shows only in the cell's text."""
    rows, texts = cells.options(ndim=2).value, _as_rows(cells.api.string_value.get())
    shown = iter([text for row in texts for text in row])
    return [[_ERRORS.get(str(next(shown)), value) for value in row] for row in rows]


def for_excel(value: object) -> str | float | bool | datetime.date:
    """Excel reads a written text as if it were typed, unless an apostrophe comes first.

    >>> [for_excel(value) for value in ("=A1", None, 3, True)]
    ["'=A1", '', 3.0, True]
    """
    if isinstance(value, datetime.date):
        return value
    if isinstance(value, int | float):
        return value if isinstance(value, bool) else float(value)
    return "" if value is None or value == "" else f"'{value}"


def _as_rows(values: Any) -> Rows:
    if not isinstance(values, list | tuple):
        return [[values]]
    return values if isinstance(values[0], list | tuple) else [values]


def _marked(value: object) -> object:
    if isinstance(value, int):
        return _ERROR_CODES.get(value, value)
    return _ERRORS.get(value, value) if isinstance(value, str) else value
