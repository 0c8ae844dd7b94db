"""A table's cells, wherever they are: its first rows as text, and all of its rows on demand."""

import itertools
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Protocol, cast

from scenpick.errors import InputError
from scenpick.read.formats.cell_rows import DataRows, parquet_rows, sheet_rows
from scenpick.read.formats.dialect import Dialect, sniff
from scenpick.read.formats.lines import Lines, data_lines, is_filler
from scenpick.read.formats.members import Member
from scenpick.read.formats.text import decoded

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
