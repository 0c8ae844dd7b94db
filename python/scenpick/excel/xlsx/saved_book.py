"""A workbook held by openpyxl."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any, cast
from zipfile import BadZipFile

from openpyxl import Workbook, load_workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.utils.exceptions import InvalidFileException

from scenpick.errors import InputError
from scenpick.excel.model.areas import Area, area_at
from scenpick.excel.model.book import Rows
from scenpick.excel.xlsx.styling import Style, apply_to_all, fill
from scenpick.values.text import CellError
from scenpick.words import column_letters


def put(cell: Cell, value: object) -> None:
    """Set a cell to a value that is never taken for a formula."""
    if value is None or type(value) is float:
        cast(Any, cell)._value, cell.data_type = value, "n"  # as below, in a third of the time
    elif isinstance(value, str) and not isinstance(value, CellError):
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
        # Asking openpyxl for a cell would create it, so look among those that exist.
        cells, used = cast(Any, self.workbook[area.sheet])._cells, self._used(area)
        columns = range(area.column, area.column + area.columns)
        return [
            [self._value(cells.get((row, column))) for column in columns]
            for row in range(used.row, used.row + used.rows)
        ]

    def write(self, area: Area, rows: Rows) -> None:
        for cells, values in zip(self._cells(area), rows, strict=True):
            for cell, value in zip(cells, values, strict=True):
                put(cell, value)

    def clear(self, area: Area) -> None:
        for cell in self.cells_in(area):
            put(cell, None)

    def cells_in(self, area: Area) -> list[Cell]:
        """Those that exist, row by row. Asking openpyxl for any other would create it."""
        cells, used = cast(Any, self.workbook[area.sheet])._cells, self._used(area)
        places = product(
            range(used.row, used.row + used.rows), range(area.column, area.column + area.columns)
        )
        return list(filter(None, map(cells.get, places)))

    def paint(self, area: Area, colour: str | None) -> None:
        self._restyle(area, {"fill": fill(colour)})

    def format(self, area: Area, number_format: str) -> None:
        self._restyle(area, {"number_format": number_format})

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
        # A table may run to the sheet's millionth row.
        # `max_row` would look at every cell.
        rows = cast(Any, self.workbook[area.sheet])._current_row - area.row + 1
        return replace(area, rows=max(1, min(area.rows, rows)))

    def _cells(self, area: Area) -> Iterator[list[Any]]:
        sheet: Any = self.workbook[area.sheet]
        columns = range(area.column, area.column + area.columns)
        letters = map(column_letters, columns)
        inherited = [getattr(sheet.column_dimensions.get(at), "_style", None) for at in letters]
        for row in range(area.row, area.row + area.rows):
            cells = [sheet._get_cell(row, column) for column in columns]
            for cell, style in zip(cells, inherited, strict=True):
                # In Excel a new cell takes its column's style; in openpyxl it does not.
                if style and not cell.has_style:
                    cell._style = copy(style)
            yield cells

    def _restyle(self, area: Area, style: Style) -> None:
        if cells := [cell for row in self._cells(area) for cell in row]:
            apply_to_all(cells, style)

    def _value(self, cell: Cell | None) -> object:
        if cell is None:
            return None
        if cell.data_type == "f" and self.calculated is not None:
            place = f"{cell.parent.title}!{cell.coordinate}"
            cell = self.calculated()[cell.parent.title][cell.coordinate]
            if cell.value is None and cell.data_type == "n":
                raise InputError(
                    f"{place} in {self.title} has a formula that was never calculated. "
                    "Open and save the workbook in Excel, or type the value."
                )
        return CellError(cell.value) if cell.data_type == "e" else cell.value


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
