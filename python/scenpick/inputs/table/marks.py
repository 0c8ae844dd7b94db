"""The numbers in a table's text. Whether 1,251 has thousands or decimals, its neighbours show."""

import datetime
import math
import re
from collections.abc import Sequence
from decimal import Decimal
from numbers import Real
from typing import Literal

from scenpick.inputs.table.model import BadCell, Cell, InputRow, RawTable, UserTable
from scenpick.values.numbers import is_ambiguous, readings
from scenpick.values.text import CellError, tidy, unguarded

# What a table holds, which settles a mark that nothing else does: no rate is in the thousands,
# and no scenario number has decimals.
Holds = Literal["amounts", "rates", "whole numbers"]

# In any of Excel's languages, and LibreOffice's.
_ERROR = re.compile(r"#(N/[AD]|NV|[^\W\d_][^\s!?]*[!?]|\u00a1\S+!|#+|GETTING_DATA)|Err:\d+")
_MISSING = re.compile(r"[-+]?(nan|inf|infinity)|na|n/a|null|none", re.IGNORECASE)
_COMMENT = re.compile(r"#(?!\d*$)")  # a lone # heads a column, and #17 is a label
_MARK_NAMES = {".": "point", ",": "comma"}


def read_cells(raw: RawTable, holds: Holds) -> UserTable:
    """Each cell as a float, text, None or a `BadCell`. Rows that are all blank are dropped."""
    width = max((len(values) for _, values in raw.rows), default=0)
    columns = [
        [_plain(values[at]) if at < len(values) else None for _, values in raw.rows]
        for at in range(width)
    ]
    assumed = _read_numbers(columns, raw.separator, holds)
    rows = [
        InputRow(number, cells, len(values))
        for (number, values), cells in zip(raw.rows, zip(*columns, strict=True), strict=False)
        if cells.count(None) < width
    ]
    comments = _comments(rows)
    kept = [row for row in rows if row not in comments]
    return UserTable(raw, kept, sorted(comments, key=lambda row: row.number), assumed)


def _read_numbers(columns: list[list[Cell]], separator: str, holds: Holds) -> list[tuple[int, str]]:
    """Turn each text that is a number into one. Returns what was assumed, by column."""
    written = [
        {text: each for text in set(column) if type(text) is str and (each := readings(text))}
        for column in columns
    ]
    shown = [
        {point for by_mark in found.values() if len(by_mark) == 1 for point in by_mark}
        for found in written
    ]
    assumed = []
    for at, (column, found) in enumerate(zip(columns, written, strict=True)):
        numbers, note = _numbers(found, shown[at], set().union(*shown), separator, holds)
        if note:
            assumed.append((at, f"in column {at + 1}, {note}"))
        column[:] = (
            (numbers[cell] if cell in numbers else _text(cell)) if type(cell) is str else cell
            for cell in column
        )
    return assumed


def _comments(rows: Sequence[InputRow]) -> set[InputRow]:
    """Rows that start with #, but for a header such as NumPy writes over its numbers."""
    found = {row for row in rows if type(row.cells[0]) is str and _COMMENT.match(row.cells[0])}
    first = next((at for at, row in enumerate(rows) if row not in found), 0)
    if first and isinstance(rows[first].filled[0], float):
        above = rows[first - 1]
        if len(above.filled) == len(rows[first].filled) > 1:
            found.remove(above)
    return found


def is_error(cell: Cell) -> bool:
    """Whether a cell shows a spreadsheet's error, which unlike NA cannot be a name."""
    return isinstance(cell, BadCell) and not _MISSING.fullmatch(cell)


def is_missing(value: object) -> bool:
    """None, or any of the ways in which NumPy and pandas leave a cell empty."""
    if isinstance(value, Real):
        return math.isnan(value)
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")


def _plain(value: object) -> Cell:
    """What a file, Excel or pandas gave, with its text not yet read."""
    if type(value) is float and math.isfinite(value):
        return value
    if is_missing(value):
        return None
    if isinstance(value, CellError):
        return _error(value)
    if isinstance(value, str):
        return str(value)
    if isinstance(value, Decimal | Real) and not isinstance(value, bool):
        return float(value) if math.isfinite(value) else _missing(str(value))
    return f"{value:%Y-%m-%d}" if isinstance(value, datetime.date) else str(value)


def _text(cell: str) -> Cell:
    text = " ".join(unguarded(tidy(cell)).split())
    if _ERROR.fullmatch(text):
        return _error(text)
    return _missing(text) if _MISSING.fullmatch(text) else text or None


def _error(text: str) -> BadCell:
    return BadCell(text, f"shows the error {text}. Mend that cell first.")


def _missing(text: str) -> BadCell:
    return BadCell(text, f"holds {text}, which stands for no value. Enter the value.")


def _numbers(
    found: dict[str, dict[str, float]],
    in_column: set[str],
    in_table: set[str],
    separator: str,
    holds: Holds,
) -> tuple[dict[str, Cell], str]:
    """What each number of a column is, given the decimal marks that others show, and any note."""
    numbers: dict[str, Cell] = {text: next(iter(found[text].values())) for text in found}
    if len(in_column) > 1 and holds == "amounts":
        numbers |= _slips(found)
    settled, note = _settled(found, in_column or in_table, separator, holds)
    return numbers | settled, note


def _settled(
    found: dict[str, dict[str, float]], proven: set[str], separator: str, holds: Holds
) -> tuple[dict[str, Cell], str]:
    """The numbers such as 1,250 that read two ways. `proven` are the marks that others show."""
    numbers: dict[str, Cell] = {}
    unsure = sorted(text for text, by_mark in found.items() if is_ambiguous(by_mark))
    whole = any(map(_is_whole, found.values()))
    padded = any(re.search(r"\.\d\d0\D*$", text) for text in unsure)
    note = ""
    for text in unsure:
        mark = "," if "," in text else "."
        if len(proven) == 1:
            point = min(proven)
        elif holds != "amounts":
            point = mark if holds == "rates" else "."
        elif separator == "," and not proven:
            # 15.200 beside 310 is neither a fixed number of decimals nor as many as are needed.
            point = "" if whole and padded else "."
        elif mark == "." and separator != ";" and not (whole or proven):
            point, note = ".", f"the point in {tidy(unsure[0])} is assumed to be a decimal point"
        else:
            point = ""
        numbers[text] = found[text][point] if point else _ambiguous(tidy(text), mark)
    return numbers, note


def _is_whole(by_mark: dict[str, float]) -> bool:
    return len(by_mark) == 2 and not is_ambiguous(by_mark) and bool(by_mark["."])


def _slips(found: dict[str, dict[str, float]]) -> dict[str, Cell]:
    """Of two decimal marks in a column the rarer is most likely a slip, such as 1,25 for 1,250."""
    texts = {mark: [text for text in found if set(found[text]) == {mark}] for mark in ",."}
    odd = min(texts, key=lambda mark: len(texts[mark]))
    return {
        text: BadCell(
            tidy(text),
            f"holds '{tidy(text)}', with a decimal {_MARK_NAMES[odd]} that other numbers in "
            "its column do not have. Write them all alike.",
        )
        for text in texts[odd]
    }


def _ambiguous(text: str, mark: str) -> BadCell:
    name = _MARK_NAMES[mark]
    return BadCell(
        text,
        f"holds '{text}', which may have a decimal {name} or a thousands {name}. Save the numbers "
        "without thousands separators, and with two decimals or four.",
    )
