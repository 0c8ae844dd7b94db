"""Rows of a sheet or a Parquet file, whose numbers need no parsing. They serve as `Lines` do."""

import datetime
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from scenpick import progress
from scenpick.arrays import Flags, Floats, Ints
from scenpick.errors import InputError
from scenpick.read.formats import parquet, sheets
from scenpick.read.formats.dialect import Dialect
from scenpick.read.formats.lines import Lines, is_filler, not_a_number
from scenpick.read.formats.members import Member

_DIALECT = Dialect()


@dataclass(frozen=True, eq=False)
class CellRows:
    """`values` has a column for each of `columns`, and NaN where `others` has a cell's text."""

    place: str
    width: int
    columns: Ints
    values: Floats
    others: Mapping[tuple[int, int], str]  # by the row's number and the column's place
    rows: Ints

    def __len__(self) -> int:
        return len(self.rows)

    def cells(self, index: int) -> list[str]:
        found = [""] * self.width
        for column, value in zip(self.columns.tolist(), self.values[index].tolist(), strict=True):
            found[column] = self._text(index, column, value)
        return found

    def take(self, indexes: Ints) -> Self:
        return replace(self, values=self.values[indexes], rows=self.rows[indexes])

    def bad_cell(self, index: int, column: int) -> InputError:
        return not_a_number(self.place, self.rows[index], column, self.cells(index)[column])

    def numbers(self, columns: Ints, counts: int = 0) -> Floats:
        found: Floats = self.values[:, np.searchsorted(self.columns, columns)]
        for index, at in np.argwhere(np.isnan(found)).tolist() if self.others else ():
            found[index, at] = _DIALECT.number(
                self._text(index, columns[at], math.nan), at < counts
            )
        found[np.isinf(found)] = np.nan
        return found

    def keyed(self, columns: Ints) -> tuple[Floats, Callable[[Flags], Floats]]:
        return self.numbers(columns[:2], 2), lambda kept: self.numbers(columns[2:])[kept]

    def texts(self, columns: Ints) -> list[tuple[str, ...]]:
        values = self.values[:, np.searchsorted(self.columns, columns)].tolist()
        return [
            tuple(self._text(index, *pair) for pair in zip(columns.tolist(), row, strict=True))
            for index, row in enumerate(values)
        ]

    def _text(self, index: int, column: int, value: float) -> str:
        if math.isnan(value):
            return self.others.get((int(self.rows[index]), int(column)), "")
        return sheets.cell_text(value)


DataRows = Lines | CellRows


def sheet_rows(member: Member, width: int, first_row: int) -> Iterator[CellRows]:
    """A sheet's rows from `first_row` on, but for blank ones and comments."""
    progress.report(f"Reading {member.sheet}")
    with member.open() as stream:
        cells = sheets.values_of(stream, member.sheet, member.place)
        below = range(first_row, len(cells) + 1)
        rows = [at for at in below if not _is_filler(cells[at - 1])]
        blank = [at for at in below if all(cell == "" for cell in cells[at - 1])]
        if blank and sheets.has_errors(stream, member.place):
            raise InputError(
                f"{member.place}, row {blank[0]} is blank or shows only errors such as #N/A. Mend "
                "that row, or remove it."
            )
    values = np.full((len(rows), width), np.nan)
    others: dict[tuple[int, int], str] = {}
    for index, number in enumerate(rows):
        row = cells[number - 1]
        if any(cell != "" for cell in row[width:]):
            raise InputError(
                f"{member.place}, row {number} has cells beyond the {width:,} columns of the other "
                "rows. Every row needs the same number: mend or remove it."
            )
        if set(map(type, row := row[:width])) != {float}:
            others |= {(number, at): text for at, text in _texts(row)}
            row = _floats(row)
        values[index, : len(row)] = row
    if rows:
        yield CellRows(member.place, width, np.arange(width), values, others, np.array(rows))


def parquet_rows(
    member: Member, width: int, first_row: int, columns: Sequence[int]
) -> Iterator[CellRows]:
    """A Parquet file's rows. Its columns' names count as row 1."""
    wanted, row = sorted(set(columns)) or list(range(width)), 2
    with member.open() as stream:
        for batch in parquet.batches_of(stream, member.place, wanted):
            rows = np.arange(row, row + len(batch[wanted[0]]))
            others: dict[tuple[int, int], str] = {}
            for column, cells in batch.items():
                if cells.dtype == object:
                    others |= {(row + at, column): text for at, text in _texts(cells)}
                    batch[column] = np.array(_floats(cells))
            row += len(rows)
            found = CellRows(
                member.place,
                width,
                np.array(wanted),
                np.array(list(batch.values())).T,
                others,
                rows,
            )
            yield found if rows[0] >= first_row else found.take(np.flatnonzero(rows >= first_row))


def _is_filler(row: Sequence[object]) -> bool:
    return (
        isinstance(row[0], str)
        and not isinstance(row[-1], float)
        and is_filler(sheets.row_text(row).rstrip())
    )


def _floats(cells: Iterable[object]) -> list[Any]:
    return [cell if type(cell) in (float, int) else math.nan for cell in cells]


def _texts(cells: Iterable[object]) -> Iterator[tuple[int, str]]:
    for at, cell in enumerate(cells):
        if type(cell) not in (float, int) and cell is not None:
            yield (
                at,
                f"{cell:%Y-%m-%d}"
                if isinstance(cell, datetime.date)
                else " ".join(str(cell).split()),
            )
