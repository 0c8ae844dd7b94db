"""A table's cells, wherever they are: its first rows as text, and all of its rows on demand."""

import datetime
import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, Protocol, Self, cast

import numpy as np

from scenpick import progress
from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.read.formats import parquet, sheets
from scenpick.read.formats.lines import Coded, Lines, data_lines, is_filler, not_a_number
from scenpick.read.formats.members import Member
from scenpick.read.formats.text import Dialect, decoded, sniff

# Rows of a sheet or a Parquet file, whose numbers need no parsing. They serve as `Lines` do.

_DIALECT = Dialect()


@dataclass(frozen=True, eq=False)
class CellRows:
    """`values` has a column for each of `columns`, and NaN where `texts` has a cell's text."""

    place: str
    width: int
    columns: Ints
    values: Floats
    texts: Mapping[int, Coded]  # by column, for those that have any
    rows: Ints

    def __len__(self) -> int:
        return len(self.rows)

    def cells(self, index: int) -> list[str]:
        found = [""] * self.width
        for column, value in zip(self.columns.tolist(), self.values[index].tolist(), strict=True):
            found[column] = self._text(index, column, value)
        return found

    def take(self, indexes: Ints | slice) -> Self:
        texts = {at: Coded(own.codes[indexes], own.labels) for at, own in self.texts.items()}
        return replace(self, values=self.values[indexes], texts=texts, rows=self.rows[indexes])

    def bad_cell(self, index: int, column: int) -> InputError:
        return not_a_number(self.place, self.rows[index], column, self.cells(index)[column])

    def numbers(self, columns: Ints, counts: int = 0) -> Floats:
        found: Floats = self.values.take(np.searchsorted(self.columns, columns), axis=1)
        for at, column in enumerate(columns.tolist()):
            if own := self.texts.get(column):
                read = np.array([_DIALECT.number(text, at < counts) for text in own.labels])
                found[:, at] = np.where(np.isnan(found[:, at]), read[own.codes], found[:, at])
        found[np.isinf(found)] = np.nan
        return found

    def keyed(self, columns: Ints, count: int) -> tuple[Floats, Callable[[Ints], Floats]]:
        def rest(some: Ints) -> Floats:
            return (self if len(some) == len(self) else self.take(some)).numbers(columns[count:])

        return self.numbers(columns[:count], count), rest

    def coded(self, columns: Sequence[int]) -> dict[int, Coded]:
        return {column: self._coded(column) for column in columns}

    def _coded(self, column: int) -> Coded:
        values = self.values[:, np.searchsorted(self.columns, column)]
        codes = self.texts[column].codes if column in self.texts else 0
        keys = np.where(np.isnan(values), -1 - codes, values.view(np.int64))
        return Coded.of(keys, lambda at: self._text(at, column, float(values[at])))

    def _text(self, index: int, column: int, value: float) -> str:
        if not math.isnan(value):
            return sheets.cell_text(value)
        own = self.texts.get(column)
        return own.labels[own.codes[index]] if own else ""


DataRows = Lines | CellRows


def rows_of_cells(
    place: str, cells: Sequence[Sequence[object]], width: int, rows: Ints
) -> CellRows:
    """From rows of numbers, text and blanks."""
    values = np.full((len(rows), width), np.nan)
    codes: dict[int, Ints] = defaultdict(lambda: np.zeros(len(rows), np.int64))
    labels: dict[int, dict[str, int]] = defaultdict(lambda: {"": 0})
    for index, row in enumerate(cells):
        if not set(map(type, row)) <= {float, int}:
            for at, text in enumerate(map(text_in, row)):
                if text:
                    codes[at][index] = labels[at].setdefault(text, len(labels[at]))
            row = list(map(number_in, row))
        values[index, : len(row)] = row
    texts = {at: Coded(codes[at], list(labels[at])) for at in codes}
    return CellRows(place, width, np.arange(width), values, texts, rows)


def column_of_cells(codes: Ints, distinct: Sequence[object]) -> tuple[Floats, Coded]:
    """For `CellRows`, from each cell's place among the `distinct` ones. -1 is a blank."""
    cells = [*distinct, None]
    codes = codes % len(cells)
    return np.array(list(map(number_in, cells)))[codes], Coded(codes, list(map(text_in, cells)))


def number_in(cell: Any) -> float:
    return float(cell) if isinstance(cell, Real) and not isinstance(cell, bool) else math.nan


def text_in(cell: object) -> str:
    """Of a cell that is no number."""
    if cell is None or (isinstance(cell, Real) and not isinstance(cell, bool)):
        return ""
    return f"{cell:%Y-%m-%d}" if isinstance(cell, datetime.date) else " ".join(str(cell).split())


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
    for number in rows:
        if any(cell != "" for cell in cells[number - 1][width:]):
            raise InputError(
                f"{member.place}, row {number} has cells beyond the {width:,} columns of the other "
                "rows. Every row needs the same number: mend or remove it."
            )
    if rows:
        own = [cells[number - 1][:width] for number in rows]
        yield rows_of_cells(member.place, own, width, np.array(rows))


def parquet_rows(
    member: Member, width: int, first_row: int, columns: Sequence[int]
) -> Iterator[CellRows]:
    """A Parquet file's rows. Its columns' names count as row 1."""
    wanted, row = sorted(set(columns)), 2
    with member.open() as stream:
        for batch in parquet.batches_of(stream, member.place, wanted):
            values, texts = [], {}
            for column, cells in batch.items():
                if isinstance(cells, tuple):
                    cells, texts[column] = column_of_cells(*cells)
                values.append(cells)
            rows = np.arange(row, row := row + len(values[0]))
            found = CellRows(member.place, width, np.array(wanted), np.array(values).T, texts, rows)
            yield found.take(slice(max(0, first_row - rows[0]), None))


def _is_filler(row: Sequence[object]) -> bool:
    return (
        isinstance(row[0], str)
        and not isinstance(row[-1], float)
        and is_filler(sheets.row_text(row).rstrip())
    )


# Grids.

HEAD_ROWS = 30

Row = tuple[int, list[str]]  # its number in the file, and its cells


class Grid(Protocol):
    place: str
    dialect: Dialect
    head: list[Row]

    def data_rows(
        self, first_row: int, width: int, size: int, columns: Sequence[int]
    ) -> Iterator[DataRows]:
        """In chunks of about `size` bytes. Only the `columns` need be there."""


class FileGrid:
    """`raw` has the file's first lines as they stand."""

    def __init__(self, member: Member) -> None:
        self.member, self.place, self.raw = member, member.place, _first_lines(member)
        lines = enumerate(self.raw, 1)
        filled = [(row, decoded(line)) for row, line in lines if not is_filler(line)]
        if not filled:
            raise InputError(f"{member.place} is empty. Get the file again from its source.")
        if header := _commented_header(self.raw, filled[0][0]):
            filled.insert(0, header)
        filled = filled[:HEAD_ROWS]
        dialect = Dialect() if member.is_converted else sniff([line for _, line in filled])
        # No factor or yield is in the thousands, so a comma that could be either mark is decimal.
        self.dialect = replace(dialect, point=dialect.point or ",")
        rows = ((row, self.dialect.cells(line)) for row, line in filled)
        self.head = [(row, cells) for row, cells in rows if cells]

    def lines(self, first_row: int, width: int, size: int) -> Iterator[Lines]:
        """The rows as text, even those of a sheet."""
        return data_lines(self.member.chunks(size), self.place, self.dialect, width, first_row)

    def data_rows(
        self, first_row: int, width: int, size: int, columns: Sequence[int]
    ) -> Iterator[DataRows]:
        if self.member.sheet:
            return sheet_rows(self.member, width, first_row)
        if self.member.is_converted:
            return parquet_rows(self.member, width, first_row, columns)
        return self.lines(first_row, width, size)


def _commented_header(raw: list[bytes], first_row: int) -> tuple[int, str] | None:
    """A header behind `# `, as NumPy writes one: the last comment, if it is as wide as the data."""
    if first_row < 2 or not raw[first_row - 2].startswith(b"#"):
        return None
    comment, below = decoded(raw[first_row - 2]).lstrip("# "), decoded(raw[first_row - 1])
    dialect = sniff([below])
    cells, first = dialect.cells(comment), dialect.cells(below)
    named = len(cells) == len(first) > 2 and (cells[0][:1].isalpha() or cells[:2] == ["0", "1"])
    return (first_row - 1, comment) if named and not first[0][:1].isalpha() else None


def _first_lines(member: Member) -> list[bytes]:
    found: list[bytes] = []
    with closing(cast(Generator[bytes], member.chunks(1 << 16, 2 * HEAD_ROWS))) as chunks:
        for chunk in itertools.islice(chunks, 100):
            found += chunk.split(b"\n")[:-1]
            if sum(not is_filler(line) for line in found) >= HEAD_ROWS:
                break
    return found
