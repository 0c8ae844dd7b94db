"""The few things that a run does to a workbook, whether openpyxl or Excel holds it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

from scenpick.errors import InputError
from scenpick.excel.model.areas import Area
from scenpick.excel.model.description import LAYOUT_VERSION
from scenpick.excel.model.placement import VERSION_NAME

Rows = Sequence[Sequence[object]]


class Book(Protocol):
    @property
    def title(self) -> str:
        """The file's name, for messages."""

    @property
    def folder(self) -> Path | None:
        """Where relative paths start from, if the workbook lies in a folder on this computer."""

    def find(self, name: str) -> Area | None:
        """What a name refers to. None if there is no such name, or its cells were deleted."""

    def define(self, name: str, area: Area) -> None:
        """Point an existing name at other cells."""

    def read(self, area: Area) -> Rows:
        """The values, with errors as `CellError`. Rows past the sheet's last may be left out."""

    def write(self, area: Area, rows: Rows) -> None:
        """Put values in one block. Text stays text, even if it looks like a formula or a number."""

    def clear(self, area: Area) -> None:
        """Remove the values."""

    def paint(self, area: Area, colour: str | None) -> None:
        """Fill with an RRGGBB colour, or with none."""

    def format(self, area: Area, number_format: str) -> None: ...

    def set_height(self, area: Area, points: float) -> None:
        """Of each of the area's rows. A height of 0 hides them."""

    def set_visible(self, sheet: str, visible: bool) -> None: ...

    def fit_rows(self, area: Area, points: Sequence[float]) -> None:
        """Fit rows to their wrapped text. `points` serve a book that cannot measure text."""


def check_layout(book: Book) -> float:
    """The workbook's layout. One that is not ours, or is from a later release, is refused."""
    area = book.find(VERSION_NAME)
    version = book.read(area)[0][0] if area else None
    if not isinstance(version, int | float):
        raise InputError(
            f"{book.title} is not a scenpick workbook. Make one with New workbook on the "
            "scenpick tab, or with the command scenpick template."
        )
    if version > LAYOUT_VERSION:
        raise InputError(
            f"{book.title} has layout {version:g}, from a later scenpick than this one, which "
            f"knows layout {LAYOUT_VERSION}. Upgrade scenpick."
        )
    return version


def area_named(book: Book, name: str) -> Area:
    area = book.find(name)
    if area is None:
        raise InputError(
            f"{book.title} has lost its range {name}, or is from an earlier scenpick. Save it and "
            "use the command scenpick run on it: that writes a whole new workbook with your inputs."
        )
    return area
