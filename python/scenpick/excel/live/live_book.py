"""A workbook that is open in Excel. Each system has its own way to reach it."""

import datetime
import sys
from abc import abstractmethod
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

from scenpick.errors import InputError
from scenpick.excel.model.areas import Area, area_at
from scenpick.excel.model.book import Book, Rows
from scenpick.values.text import CellError

ON_MAC = sys.platform == "darwin"
MANUAL_CAUTION = (
    "Excel's calculation is manual. If you change an input, these results are not marked STALE "
    "until you press F9 or a scenpick button."
)


def folder_of(book: Any) -> Path | None:
    # `book.fullname` would guess at a local copy of a URL, and may guess another file.
    return local_folder(str(book.api.path.get() if ON_MAC else book.api.Path))


def local_folder(place: str) -> Path | None:
    """A workbook's folder. Excel gives none if it is unsaved, and a URL on OneDrive."""
    return Path(place) if place and "://" not in place and Path(place).is_absolute() else None


def area_of(cells: Any) -> Area:
    return Area(cells.sheet.name, cells.row, cells.column, *cells.shape)


class LiveBook(Book):
    """Write to it only inside `editing`."""

    def __init__(self, title: str, folder: Path | None) -> None:
        self._title, self._folder = title, folder
        self._found: dict[str, Area | None] = {}
        self._unlocked: set[str] = set()
        self._undo = ExitStack()
        self.is_manual = False  # whether the user's calculation was, when `editing` began

    @property
    def title(self) -> str:
        return self._title

    @property
    def folder(self) -> Path | None:
        return self._folder

    @property
    def cautions(self) -> list[str]:
        return [MANUAL_CAUTION] if self.is_manual else []

    @contextmanager
    def editing(self) -> Iterator[None]:
        """Pause Excel's redrawing and calculation; afterwards restore them, and protection."""
        with self._undo:
            self._pause()
            self._undo.callback(self.say, False)
            self._undo.callback(self._unlocked.clear)
            yield

    def find(self, name: str) -> Area | None:
        if name not in self._found:
            try:
                self._found[name] = area_at(self._reference(name))
            except Exception:  # each system has its own for a name that is not there
                self._found[name] = None
        return self._found[name]

    def define(self, name: str, area: Area) -> None:
        if area != self.find(name):
            self._unlock(area.sheet)
            self._refer(name, f"={area.reference}")
            self._found[name] = area

    @abstractmethod
    def calculate_sheet(self, sheet: str) -> None: ...

    @abstractmethod
    def show(self, area: Area) -> None: ...

    @abstractmethod
    def say(self, status: str | bool) -> None:
        """Put a text in the status bar, or with False give it back to Excel."""

    def _unlock(self, sheet: str) -> None:
        # On a Mac a write to a protected sheet is silently lost, so this always comes first.
        if sheet in self._unlocked:
            return
        if self._is_protected(sheet):
            # With a password given, Excel fails instead of stopping to ask for one.
            with suppress(Exception):
                self._unprotect(sheet, password="")
            if self._is_protected(sheet):
                raise InputError(
                    f"The sheet {sheet} has been given a password, so results cannot be written. "
                    "Remove it with Review, Unprotect Sheet."
                )
            self._undo.callback(self._protect, sheet)
        self._unlocked.add(sheet)

    @abstractmethod
    def _pause(self) -> None: ...

    @abstractmethod
    def _reference(self, name: str) -> str: ...

    @abstractmethod
    def _refer(self, name: str, reference: str) -> None: ...

    @abstractmethod
    def _is_protected(self, sheet: str) -> bool: ...

    @abstractmethod
    def _unprotect(self, sheet: str, password: str) -> None: ...

    @abstractmethod
    def _protect(self, sheet: str) -> None: ...


# Values on their way between Excel and Python, where each system has its own traps.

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
