"""What a user put in cells, read so that a refusal names the cell."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath
from typing import TypeVar

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.excel.model.areas import Area
from scenpick.inputs.table.model import RawTable
from scenpick.values.choices import choice, yes
from scenpick.values.numbers import number, whole_number
from scenpick.values.text import CellError, is_blank, path_text, text_of

__all__ = ["CellError", "Cells"]

T = TypeVar("T")


@dataclass(frozen=True)
class Cells:
    """An input of a sheet or an argument of a function. False when all of it is blank.

    Each reading method refuses what it cannot take, by the address of the cell.
    """

    rows: Sequence[Sequence[object]]
    label: str
    area: Area | None = None  # None for a value typed into a formula
    folder: Path | None = None  # the workbook's, if it is a folder on this computer
    book: str = ""  # the workbook's name, where a function's argument may be in any

    def __bool__(self) -> bool:
        return not all(is_blank(value) for row in self.rows for value in row)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0]) if self.rows else 0

    @property
    def place(self) -> str:
        return f"{self.area} ({self.label})" if self.area else self.label

    def refusal(self, problem: str) -> InputError:
        return InputError(f"{self.place}: {problem}")

    def cell(self, row: int, column: int) -> "Cells":
        """One cell, counted from 0."""
        if self.area:
            return replace(self, rows=[[self.rows[row][column]]], area=self.area.part(row, column))
        place = f", row {row + 1}, column {column + 1}" if self.shape != (1, 1) else ""
        return replace(self, rows=[[self.rows[row][column]]], label=self.label + place)

    def column(self, index: int) -> "Cells":
        """One column, counted from 0."""
        area = self.area and self.area.part(right=index, rows=len(self.rows))
        return replace(self, rows=[[row[index]] for row in self.rows], area=area)

    def otherwise(self, default: object) -> "Cells":
        """These cells, or `default` if they are blank."""
        return self if self else replace(self, rows=[[default]])

    def optional(self, read: Callable[["Cells"], T]) -> T | None:
        """None if blank, as in `horizon.optional(Cells.whole_number)`."""
        return read(self) if self else None

    def value(self) -> object:
        """What a single cell holds, unless that is nothing or an error."""
        if not self:
            raise self.refusal("it is blank. Fill it in.")
        if self.shape != (1, 1):
            raise self.refusal("this takes one value, not a range. Give a single cell.")
        value = self.rows[0][0]
        if isinstance(value, CellError):
            raise self.refusal(f"it shows the error {value}. Mend that cell first.")
        return value

    def text(self) -> str:
        return text_of(self.value())

    def number(self) -> float:
        return self.read(number)

    def whole_number(self) -> int:
        return self.read(whole_number)

    def choice(self, options: Mapping[str, str]) -> str:
        return self.read(lambda value: choice(value, options))

    def yes(self) -> bool:
        return self.read(yes)

    def path(self) -> Path:
        """A file or folder. A relative one starts from the workbook's folder."""
        text = path_text(self.text())
        if "://" in text:
            raise self.refusal(
                f"{text} is a web address. Give the path of a copy on this computer or its network."
            )
        path = Path(text).expanduser()
        if path.is_absolute() or PureWindowsPath(text).is_absolute():
            return path
        if self.folder is None:
            raise self.refusal(
                f"'{text}' is relative, but this workbook has no folder to start from: it is "
                "unsaved, or on OneDrive or SharePoint. Give the full path."
            )
        return self.folder / text.replace("\\", "/")

    def table(self) -> RawTable:
        """The cells as a user's table, whose rows go by their numbers on the sheet."""
        area, top = self.area, self.area.row if self.area else 1

        def name_cell(row: int, column: int) -> str:
            if area:
                return f"{area.part(row - top, column)} ({self.label})"
            return f"{self.label}, row {row}, column {column + 1}"

        return RawTable(self.place, list(enumerate(self.rows, top)), name_cell)

    def matrix(self) -> Floats:
        """Every cell as a number."""
        if not self:
            raise self.refusal("it is blank. Fill it in.")
        if all(type(value) is float for row in self.rows for value in row):
            return np.array(self.rows, dtype=np.float64)
        return np.array(
            [
                [
                    value if type(value) is float else self.cell(row, column).number()
                    for column, value in enumerate(values)
                ]
                for row, values in enumerate(self.rows)
            ]
        )

    def vector(self) -> Floats:
        """The numbers of one row or one column."""
        if min(self.shape) > 1:
            raise self.refusal("this takes one row or one column, not a block.")
        return self.matrix().ravel()

    def whole_numbers(self) -> Ints:
        """The whole numbers of one row or one column."""
        values = self.vector()
        odd = np.flatnonzero((values != values.round()) | (abs(values) > 2**53))
        if len(odd):
            cell = self.cell(*divmod(int(odd[0]), self.shape[1]))
            raise cell.refusal(f"{values[odd[0]]:.15g} is not a whole number of ordinary size.")
        return values.astype(np.int64)

    def read(self, parse: Callable[[object], T]) -> T:
        value = self.value()
        try:
            return parse(value)
        except InputError as error:
            raise self.refusal(str(error)) from None
