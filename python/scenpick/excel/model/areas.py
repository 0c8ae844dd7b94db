"""Where cells are."""

import re
from dataclasses import dataclass

from scenpick.words import column_letters

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384


@dataclass(frozen=True)
class Area:
    """A rectangle of cells. Rows and columns count from 1."""

    sheet: str
    row: int
    column: int
    rows: int = 1
    columns: int = 1

    def part(self, down: int = 0, right: int = 0, rows: int = 1, columns: int = 1) -> "Area":
        """An area placed from this one's first cell."""
        return Area(self.sheet, self.row + down, self.column + right, rows, columns)

    @property
    def reaches_the_end(self) -> bool:
        return self.row + self.rows > LAST_ROW

    @property
    def absolute(self) -> str:
        first = f"${column_letters(self.column)}${self.row}"
        last = f"${column_letters(self.column + self.columns - 1)}${self.row + self.rows - 1}"
        return first if first == last else f"{first}:{last}"

    @property
    def address(self) -> str:
        return self.absolute.replace("$", "")

    @property
    def reference(self) -> str:
        """
        >>> Area("Picker", 5, 3, rows=2).reference
        "'Picker'!$C$5:$C$6"
        """
        return "'{}'!{}".format(self.sheet.replace("'", "''"), self.absolute)

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}"


def area_at(reference: str) -> Area | None:
    """The area of a name's definition. None if that is anything but a plain address.

    >>> area_at("='My sheet'!$B$2:$C$4"), area_at("=Picker!#REF!")
    (Area(sheet='My sheet', row=2, column=2, rows=3, columns=2), None)
    """
    corner = r"\$([A-Z]+)\$(\d+)"
    match = re.fullmatch(rf"=?(?:'(.+)'|([^'!#]+))!{corner}(?::{corner})?", reference)
    if match is None:
        return None
    quoted, bare, left, top, right, bottom = match.groups()
    first, last = _column_number(left), _column_number(right or left)
    rows = int(bottom or top) - int(top) + 1
    return Area(bare or quoted.replace("''", "'"), int(top), first, rows, last - first + 1)


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**at for at, letter in enumerate(letters[::-1]))
