"""A workbook held by openpyxl."""

import warnings
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any, cast
from zipfile import BadZipFile

from openpyxl import Workbook, load_workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.styles import PatternFill
from openpyxl.utils.exceptions import InvalidFileException

from scenpick.errors import InputError
from scenpick.excel.model.areas import Area, area_at
from scenpick.excel.model.book import Rows
from scenpick.values.text import CellError
from scenpick.words import column_letters

_ASPECTS = ("font", "fill", "border", "alignment", "protection", "number_format")


@cache
def fill(colour: str | None) -> PatternFill:
    return PatternFill("solid", fgColor=colour, bgColor=colour) if colour else PatternFill()


def put(cell: Cell, value: object) -> None:
    """Set a cell to a value that is never taken for a formula."""
    if isinstance(value, str) and not isinstance(value, CellError):
        cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", value)
        cell.data_type = "s"
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # so that it is still text after the user edits it
    else:
        cell.value = cast(Any, value)


@dataclass
class SavedBook:
    """`calculated` loads the same file with the values that Excel saved for its formulas."""

    workbook: Workbook
    title: str
    folder: Path | None
    calculated: Callable[[], Workbook] | None = None

    def find(self, name: str) -> Area | None:
        defined = self.workbook.defined_names.get(name)
        area = area_at(defined.attr_text) if defined else None
        return area if area and area.sheet in self.workbook else None

    def define(self, name: str, area: Area) -> None:
        self.workbook.defined_names[name].attr_text = area.reference

    def read(self, area: Area) -> Rows:
        return [list(map(self._value, row)) for row in self._cells(self._used(area))]

    def write(self, area: Area, rows: Rows) -> None:
        for cells, values in zip(self._styled_cells(area), rows, strict=True):
            for cell, value in zip(cells, values, strict=True):
                put(cell, value)

    def clear(self, area: Area) -> None:
        for cell in chain(*self._cells(self._used(area))):
            cell.value = None

    def paint(self, area: Area, colour: str | None) -> None:
        for cell in chain(*self._styled_cells(area)):
            cell.fill = fill(colour)

    def format(self, area: Area, number_format: str) -> None:
        for cell in chain(*self._styled_cells(area)):
            cell.number_format = number_format

    def set_height(self, area: Area, points: float) -> None:
        for row in range(area.row, area.row + area.rows):
            dimensions = self.workbook[area.sheet].row_dimensions[row]
            dimensions.height, dimensions.hidden = points or None, not points

    def set_visible(self, sheet: str, visible: bool) -> None:
        self.workbook[sheet].sheet_state = "visible" if visible else "hidden"

    def fit_rows(self, area: Area, points: Sequence[float]) -> None:
        for down, height in enumerate(points):
            self.set_height(area.part(down), height)

    def _used(self, area: Area) -> Area:
        """A table may run to the sheet's millionth row, and asking for a cell creates it."""
        if area.rows == 1:
            return area
        rows = self.workbook[area.sheet].max_row - area.row + 1
        return replace(area, rows=max(1, min(area.rows, rows)))

    def _cells(self, area: Area) -> list[Sequence[Any]]:
        rows = self.workbook[area.sheet].iter_rows(
            area.row, area.row + area.rows - 1, area.column, area.column + area.columns - 1
        )
        return list(rows)

    def _styled_cells(self, area: Area) -> list[Sequence[Any]]:
        """In Excel a new cell takes its column's style; in openpyxl it does not."""
        rows = self._cells(area)
        for at, cells in enumerate(zip(*rows, strict=True), area.column):
            column = self.workbook[area.sheet].column_dimensions.get(column_letters(at))
            plain = [cell for cell in cells if not cell.has_style]
            if plain and column and column.has_style:
                for aspect, value in _own_style(column, plain[0]).items():
                    for cell in plain:
                        setattr(cell, aspect, value)
        return rows

    def _value(self, cell: Cell) -> object:
        if cell.data_type == "f" and self.calculated is not None:
            place = f"{cell.parent.title}!{cell.coordinate}"
            cell = self.calculated()[cell.parent.title][cell.coordinate]
            if cell.value is None and cell.data_type == "n":
                raise InputError(
                    f"{place} in {self.title} has a formula that was never calculated. "
                    "Open and save the workbook in Excel, or type the value."
                )
        return CellError(cell.value) if cell.data_type == "e" else cell.value


def _own_style(column: Any, plain: Cell) -> dict[str, Any]:
    """What sets a column's style apart from that of a cell with none."""
    style = {aspect: copy(getattr(column, aspect)) for aspect in _ASPECTS}
    return {aspect: value for aspect, value in style.items() if getattr(plain, aspect) != value}


def open_workbook(path: Path) -> SavedBook:
    if not path.is_file():
        raise InputError(f"There is no workbook {path}. Make one with scenpick template.")
    calculated = cache(lambda: _load(path, values=True))
    return SavedBook(_load(path, values=False), path.name, path.absolute().parent, calculated)


def _load(path: Path, values: bool) -> Workbook:
    try:
        with warnings.catch_warnings(action="ignore"):  # about features that openpyxl skips
            return load_workbook(path, data_only=values, keep_links=False)
    except (BadZipFile, KeyError, ValueError, SyntaxError, InvalidFileException):
        raise InputError(
            f"{path} cannot be read as a workbook. Save it from Excel as .xlsx or .xlsm, "
            "without a password."
        ) from None
