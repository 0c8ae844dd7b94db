"""Some scenarios of a table, copied as text in the table's own arrangement. No digit can change."""

import codecs
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Ints, row_blocks
from scenpick.errors import InputError
from scenpick.read.formats.lines import Lines, found_in_blocks
from scenpick.read.formats.sheets import cell_text
from scenpick.read.formats.text import decoded, wide_encoding
from scenpick.read.layout import assembly
from scenpick.read.layout.catalog import ScenarioFile
from scenpick.read.layout.holdings import Held, Names
from scenpick.read.layout.model import LabelLine
from scenpick.read.layout.top import filled
from scenpick.scenarios import rows_among
from scenpick.words import counted

# A row set aside: its keys, its place among the table's rows, and where it is in the spool.
_PLACE = np.dtype(
    [
        ("number", "i4"),
        ("time", "f4"),
        ("at", "i4"),
        ("row", "i4"),
        ("offset", "i8"),
        ("length", "i4"),
    ]
)
_NUMBER = re.compile(r"\d(?:[\d.,' ]*\d)?(?:[eE]\+?\d+)?")


@dataclass(frozen=True)
class Spooled:
    """All of a table's scenario `numbers`, and the `places` of the lines that were set aside."""

    table: ScenarioFile
    numbers: Ints
    places: NDArray[np.void]


def spool(table: ScenarioFile, picks: Ints, file: IO[bytes], held: Sequence[Held]) -> Spooled:
    """Set the picks aside in `file`, in one pass, and check them as a pick would."""
    table.ending_notes()
    sound = [series for series in held if not series.problem]
    return (_spool_columns if table.layout.across else _spool_rows)(table, picks, file, sound)


def _chunks(table: ScenarioFile) -> Iterator[Lines]:
    layout = table.layout
    return table.grid.lines(layout.first_row, layout.width, assembly.chunk_bytes(layout))


def _check(table: ScenarioFile, held: Sequence[Held], chunks: Iterator[Lines]) -> None:
    for _ in assembly.read_series(table.grid, table.layout, held, chunks=chunks):
        pass


def _spool_rows(table: ScenarioFile, picks: Ints, file: IO[bytes], held: Sequence[Held]) -> Spooled:
    layout, wanted, counts = table.layout, np.unique(picks), Counter[Names]()
    found, tallies, done = [np.empty(0, _PLACE)], [], 0
    for lines in _chunks(table):
        keys = assembly.row_keys(layout, lines)
        if keys.numbers is None and not _adds_up(lines):
            lines.bounds(np.zeros(1, np.int64))  # a ragged line could shift every later scenario
        numbers = keys.numbers
        if numbers is None:
            numbers = _by_position(*assembly.row_names(layout, lines), counts)
        tallies.append(np.unique(numbers, return_counts=True))
        chosen = np.flatnonzero(wanted.take(wanted.searchsorted(numbers), mode="clip") == numbers)
        if len(chosen):
            own, places = lines.take(chosen), np.zeros(len(chosen), _PLACE)
            places["number"], places["at"], places["row"] = numbers[chosen], done + chosen, own.rows
            places["time"] = 0 if keys.times is None else keys.times[chosen]
            places["offset"], places["length"] = file.tell() + own.starts, own.ends - own.starts
            found.append(places)
            file.write(own.data)
        done += len(lines)
    places = np.concatenate(found)
    if len(places) and held:
        _check(table, held, _read_back(table, places, file))
    return Spooled(
        table, _checked_numbers(table, *map(np.concatenate, zip(*tallies, strict=True))), places
    )


def _adds_up(lines: Lines) -> bool:
    """Whether there are as many separators as the lines should have: quicker than line by line."""
    blocks = found_in_blocks(np.frombuffer(lines.data, np.uint8), lines.dialect.separator)
    return sum(map(np.count_nonzero, blocks)) == len(lines) * (lines.width - 1)


def _by_position(codes: Ints, names: Sequence[Names], counts: Counter[Names]) -> Ints:
    """Scenarios without numbers count from 1 within each series. `counts` has those so far."""
    numbers = np.empty(len(codes), np.int64)
    for code, own in enumerate(names):
        places = np.flatnonzero(codes == code)
        numbers[places] = counts[own] + 1 + np.arange(len(places))
        counts[own] += len(places)
    return numbers


def _checked_numbers(table: ScenarioFile, numbers: Ints, counts: Ints) -> Ints:
    distinct, own = np.unique(numbers, return_inverse=True)
    rows = np.bincount(own, counts).astype(np.int64)
    if np.ptp(rows):
        raise InputError(
            f"{table.place} has {counted(rows.min(), 'row')} for scenario "
            f"{distinct[rows.argmin()]} and {rows.max():,} for scenario {distinct[rows.argmax()]}. "
            "Each needs the same rows: add what is missing, or remove what is there twice."
        )
    return distinct.astype(np.int64)


def _read_back(table: ScenarioFile, places: NDArray[np.void], file: IO[bytes]) -> Iterator[Lines]:
    """The lines just set aside, which leaves the file at its end again."""
    width = table.layout.width
    for part in (places[rows] for rows in row_blocks(len(places), width, 1 << 18)):
        starts = part["offset"] - file.seek(part["offset"][0])
        ends = starts + part["length"]
        data = file.read(ends[-1] + 1)
        yield Lines(table.place, table.grid.dialect, width, data, starts, ends, part["row"])


def _spool_columns(
    table: ScenarioFile, picks: Ints, file: IO[bytes], held: Sequence[Held]
) -> Spooled:
    place, separator = np.zeros(1, _PLACE), table.grid.dialect.separator.encode()
    numbers = _column_numbers(table)
    rows_among(np.unique(numbers), picks, table.place, "picks")
    columns = np.array([column for column, _ in _picked_columns(table, picks)])

    def copied() -> Iterator[Lines]:
        for lines in _chunks(table):
            for starts, ends in zip(
                *(edges.tolist() for edges in lines.bounds(columns)), strict=True
            ):
                cells = (lines.data[start:end] for start, end in zip(starts, ends, strict=True))
                file.write(separator.join(cells) + _line_end(table))
            yield lines

    place["offset"] = file.tell()
    _check(table, held, copied())
    place["length"] = file.tell() - place["offset"]
    return Spooled(table, np.unique(numbers), place)


def _column_numbers(table: ScenarioFile) -> Ints:
    layout = table.layout
    if (numbers := assembly.column_keys(table.place, layout).numbers) is not None:
        return numbers
    each = [
        tuple(line.cells[at] for line in layout.of("series", "columns"))
        for at in range(len(layout.body))
    ]
    names = list(dict.fromkeys(each))
    return _by_position(np.array(list(map(names.index, each))), names, Counter())


def _picked_columns(table: ScenarioFile, picks: Ints) -> list[tuple[int, int | None]]:
    """The label columns and the picks' columns, each with its pick's place in the list."""
    body, numbers = table.layout.body, _column_numbers(table)
    labels = [(column, None) for column in range(body[0])]
    order = _in_own_order(numbers, np.arange(len(body)), picks)
    return [*labels, *((body[at], pick) for at, pick in order)]


def _in_own_order(numbers: Ints, places: Ints, picks: Ints) -> list[tuple[int, int]]:
    """Which rows or columns to write, each with its pick's place in the list.

    Scenarios come in the list's order within each block of the table, such as one fund's rows.
    """
    by_number, keyed = np.argsort(numbers, kind="stable"), list[tuple[int, int, int]]()
    firsts, lasts = (np.searchsorted(numbers[by_number], picks, side) for side in ("left", "right"))
    for pick, (first, last) in enumerate(zip(firsts, lasts, strict=True)):
        own = by_number[first:last]
        blocks = np.cumsum(np.diff(places[own], prepend=-2) != 1)
        keyed += zip(blocks.tolist(), [pick] * len(own), own.tolist(), strict=True)
    return [(at, pick) for _, pick, at in sorted(keyed)]


def copied_lines(
    spooled: Spooled, file: IO[bytes], picks: Ints, new_numbers: Ints
) -> Iterator[bytes]:
    """The table's titles and header rows, then the picks under their new numbers."""
    table, places = spooled.table, spooled.places
    layout, separator = table.layout, table.grid.dialect.separator.encode()
    top = [line + b"\n" for line in table.grid.raw[: layout.first_row - 1]]
    if layout.across:
        file.seek(places["offset"][0])
        yield from (*_narrowed(table, top, picks, new_numbers), file.read(places["length"][0]))
        return
    yield from top
    if layout.is_long and not layout.of("series", "rows"):  # each scenario whole, in order of time
        places = places[np.lexsort((places["time"], places["number"]))]
        places["at"] = np.arange(len(places))
    order, where = (
        _in_own_order(places["number"], places["at"], picks),
        places[["offset", "length"]].tolist(),
    )
    numbering, line_end = layout.of("scenario"), _line_end(table)
    for at, pick in order:
        file.seek(where[at][0])
        text = file.read(where[at][1])
        if numbering and new_numbers[pick] != picks[pick]:
            (line,), cells = numbering, _cells(table, text, numbering[0].at + 1)
            label = _renumbered(table, line, cells[line.at].decode("latin-1"), new_numbers[pick])
            cells[line.at] = label.encode("latin-1")
            text = separator.join(cells)
        yield text + line_end


def _narrowed(table: ScenarioFile, top: list[bytes], picks: Ints, new_numbers: Ints) -> list[bytes]:
    """The rows above the body, with the picks' labels alone."""
    layout, columns = table.layout, _picked_columns(table, picks)
    lines = {line.at: line for line in layout.lines if line.side == "columns"}
    lines |= {line.at: line for line in layout.of("scenario")}
    for row, own in table.grid.head:
        if row >= layout.first_row or (
            row not in layout.header_rows and not _is_padded(table, top[row - 1])
        ):
            continue
        is_short = (
            len(layout.header_rows) == 1 and row in layout.header_rows and len(own) < layout.width
        )
        cells, line = [*[""] * is_short, *own, *[""] * layout.width], lines.get(row)
        if line and len(layout.header_rows) > 1:
            cells[layout.body[0] :] = filled(cells[layout.body[0] :])
        labels = [cells[column] for column, _ in columns]
        if line and line.role == "scenario":
            labels = [
                label if pick is None else _renumbered(table, line, label, new_numbers[pick])
                for label, (_, pick) in zip(labels, columns, strict=True)
            ]
        elif line is None:  # its labels only count the columns
            labels = cells[: len(columns)]
        text = table.grid.dialect.separator.encode().join(
            _written(table, cell, top[row - 1]) for cell in labels[is_short:]
        )
        top[row - 1] = b"# " * top[row - 1].startswith(b"# ") + text.strip(b" ") + _line_end(table)
    return top


def _is_padded(table: ScenarioFile, line: bytes) -> bool:
    """Whether a row of titles has a cell for every column, as pandas and sheets write it."""
    return len(table.grid.dialect.fields(decoded(line))) == table.layout.width


def _renumbered(table: ScenarioFile, line: LabelLine, label: str, number: int) -> str:
    """The label keeps its words, and its leading zeros."""
    part = line.part and line.part[0].fullmatch(label.strip('" '))
    start, end = part.span(line.part[1]) if part and line.part else (0, len(label))
    quotes = label.index(part[0]) if part else 0
    old = _NUMBER.search(label, quotes + start, quotes + end)
    if old is None:
        return label
    new = str(number - table.layout.counts_from_zero).zfill(line.digits)
    return label[: old.start()] + new + label[old.end() :]


def _cells(table: ScenarioFile, line: bytes, most: int = 0) -> list[bytes]:
    """As they are written, with their quotes."""
    separator = re.escape(table.grid.dialect.separator.encode())
    if b'"' not in line:
        return re.split(separator, line, maxsplit=most)
    return re.split(separator + rb'(?=(?:[^"]*"[^"]*")*[^"]*$)', line, maxsplit=most)


def _written(table: ScenarioFile, label: str, beside: bytes = b"") -> bytes:
    """In the encoding of the text `beside` it."""
    quoted = cell_text(label) if {table.grid.dialect.separator, '"'} & {*label} else label
    return quoted.encode("utf-8" if decoded(beside).encode() == beside else "cp1252", "replace")


def _line_end(table: ScenarioFile) -> bytes:
    return b"\r\n" if table.grid.raw[table.layout.first_row - 1].endswith(b"\r") else b"\n"


def write_as_source(table: ScenarioFile, lines: Iterator[bytes], path: Path) -> None:
    """Write lines in the encoding of the table that they came from."""
    mark, encoding = b"", ""
    if not table.member.is_converted:
        with table.member.open() as source:
            mark, encoding = wide_encoding(source.read(400))
    if encoding:
        lines = (text.encode(encoding) for text in codecs.iterdecode(lines, "utf-8"))
    with path.open("wb") as file:
        file.write(mark)
        file.writelines(lines)
