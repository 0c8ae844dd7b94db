"""A workbook that is open in Excel. Each system has its own way to reach it."""

import sys
from abc import abstractmethod
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from scenpick.errors import InputError
from scenpick.excel.model.areas import Area, area_at
from scenpick.excel.model.book import Book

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
