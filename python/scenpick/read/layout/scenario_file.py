"""A file or sheet of scenarios, with its dialect and layout found from its first lines."""

import itertools
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.read.formats import limits
from scenpick.read.formats.cell_rows import DataRows, parquet_rows, sheet_rows
from scenpick.read.formats.dialect import Dialect, sniff
from scenpick.read.formats.lines import Lines, column_name, data_lines, is_filler
from scenpick.read.formats.members import CHUNK_BYTES, Member
from scenpick.read.formats.text import decoded
from scenpick.read.layout import headers
from scenpick.read.layout.layout import FileLayout, Row, long_layout, wide_layout

HEAD_ROWS = 30


@dataclass(frozen=True, eq=False)
class ScenarioFile:
    """`top` is the text above the data, and `sample` the cells of the first data rows."""

    member: Member
    dialect: Dialect
    layout: FileLayout
    top: bytes
    line_end: bytes
    sample: tuple[list[str], ...]

    @property
    def place(self) -> str:
        return self.member.place

    @property
    def is_long(self) -> bool:
        return self.layout.time_column is not None

    def lines(self, size: int = CHUNK_BYTES) -> Iterator[Lines]:
        """The data lines as text, chunk by chunk."""
        layout = self.layout
        return data_lines(
            self.member.chunks(size), self.place, self.dialect, layout.width, layout.first_row
        )

    def data_rows(self, size: int = CHUNK_BYTES, columns: Sequence[int] = ()) -> Iterator[DataRows]:
        """The same, in whatever form is quickest. Only `columns`, if given, need be there."""
        member, layout = self.member, self.layout
        if member.sheet:
            return sheet_rows(member, layout.width, layout.first_row)
        if member.is_converted:
            return parquet_rows(member, layout.width, layout.first_row, columns)
        return self.lines(size)

    def scenario_numbers(self, lines: DataRows, parsed: Floats) -> Ints:
        """The scenario column of some lines, given the plain numbers that were found in it."""
        column = self.layout.scenario_column or 0
        for index in np.flatnonzero(np.isnan(parsed)).tolist():
            parsed[index] = headers.scenario_number(lines.cells(index)[column], self.dialect)
        valid = (parsed == np.rint(parsed)) & (parsed >= 0) & (parsed <= limits.MAX_SCENARIO_NUMBER)
        for index in np.flatnonzero(~valid)[:1].tolist():
            raise InputError(
                f"{self.place}, row {lines.rows[index]}, {column_name(column)} holds "
                f"'{lines.cells(index)[column][:40]}' where a scenario number belongs. "
                "Enter a whole number, or remove the row."
            )
        return parsed.astype(np.int64) + self.layout.counts_from_zero


def open_scenario_file(
    member: Member, scenario: str = "", time: str = "", scenarios_in: str = "auto"
) -> ScenarioFile | None:
    """The table of scenarios in a member, or None if it holds something else.

    `scenario` and `time` are the user's names for those columns of a long table.
    """
    raw = _first_lines(member)
    filled = [(row, decoded(line)) for row, line in enumerate(raw, 1) if not is_filler(line)]
    if filled and (header := _commented_header(raw, filled[0][0])):
        filled.insert(0, header)
    if not filled:
        raise InputError(f"{member.place} is empty. Get the file again from its source.")
    dialect = Dialect() if member.is_converted else sniff([line for _, line in filled[:HEAD_ROWS]])
    # No factor or yield is in the thousands, so a comma that could be either mark is decimal.
    dialect = replace(dialect, point=dialect.point or ",")
    rows: list[Row] = [(row, dialect.cells(line)) for row, line in filled[:HEAD_ROWS]]
    rows = [(row, cells) for row, cells in rows if cells]
    layout = long_layout(rows, scenario, time) or wide_layout(
        rows, dialect, member.place, scenarios_in
    )
    if layout is None:
        return None
    top = b"".join(line + b"\n" for line in raw[: layout.first_row - 1])
    line_end = b"\r\n" if raw[layout.first_row - 1].endswith(b"\r") else b"\n"
    sample = tuple(cells for row, cells in rows if row >= layout.first_row)
    return ScenarioFile(member, dialect, layout, top, line_end, sample)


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
