"""Some scenarios of a table, copied line by line, so that no digit can change."""

import codecs
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Ints, row_blocks
from scenpick.errors import InputError
from scenpick.read.formats.lines import Lines
from scenpick.read.formats.marks import found_in_blocks
from scenpick.read.formats.members import CHUNK_BYTES, SKIMMING_BYTES
from scenpick.read.formats.text import wide_encoding
from scenpick.read.layout.endings import ending_notes
from scenpick.read.layout.locations import SeriesLocation
from scenpick.read.layout.long import check_values
from scenpick.read.layout.long_index import Keys, index_of, keys_of
from scenpick.read.layout.scenario_file import ScenarioFile
from scenpick.read.layout.wide import (
    across_numbers,
    check_distinct,
    wide_numbers,
    wide_values,
)
from scenpick.words import counted
from scenpick.write.copying_columns import narrowed_lines, narrowed_top, picked_columns

# A line set aside: where it is in the spool, and where in it the scenario number starts and ends.
_PLACE = np.dtype(
    [
        ("number", "i4"),
        ("time", "f4"),
        ("row", "i4"),
        ("offset", "i8"),
        ("length", "i4"),
        ("label", "i4", 2),
    ]
)


@dataclass(frozen=True)
class Spooled:
    """All of a table's `numbers`, and the `places` of the wanted lines, by scenario and time."""

    table: ScenarioFile
    numbers: Ints
    places: NDArray[np.void]


def spool(
    table: ScenarioFile, wanted: Ints, file: IO[bytes], entries: Sequence[SeriesLocation]
) -> Spooled:
    """Set the wanted scenarios' lines aside in `file`, in one pass, and check their values."""
    ending_notes(table)
    if table.layout.across:
        place = np.zeros(1, _PLACE)
        place["offset"] = file.tell()
        file.writelines(narrowed_lines(table, picked_columns(table, wanted)))
        place["length"] = file.tell() - place["offset"]
        return Spooled(table, np.sort(across_numbers(table.place, table.layout)), place)
    ordered = np.sort(wanted)
    all_keys: list[Keys] = []
    found, count = [np.empty(0, _PLACE)], 0
    for lines in table.lines(SKIMMING_BYTES if table.is_long else CHUNK_BYTES):
        keys, labels = _keys(table, lines, count)
        all_keys.append(keys)
        count += len(lines)
        chosen = np.flatnonzero(
            ordered.take(ordered.searchsorted(keys.numbers), mode="clip") == keys.numbers
        )
        if not len(chosen):
            continue
        lines = lines.take(chosen)
        places = np.empty(len(chosen), _PLACE)
        places["number"], places["time"] = keys.numbers[chosen], keys.times[chosen]
        places["offset"], places["length"] = file.tell() + lines.starts, lines.ends - lines.starts
        places["row"], places["label"] = lines.rows, labels[chosen]
        found.append(places)
        file.write(lines.data)
    if table.is_long:
        numbers = index_of(table, all_keys, None).numbers
    else:
        numbers = np.concatenate([keys.numbers for keys in all_keys]).astype(np.int64)
        if entries[0].labels:
            numbers = _numbers_of_variables(table, numbers)
        else:
            check_distinct(table.place, numbers, np.concatenate([keys.rows for keys in all_keys]))
    value_columns = [at for entry in entries if entry.column for at in entry.column.positions]
    places = np.concatenate(found)
    _check_values(table, places, file, np.array(value_columns))
    return Spooled(table, np.sort(numbers), places[np.lexsort((places["time"], places["number"]))])


def _numbers_of_variables(table: ScenarioFile, numbers: Ints) -> Ints:
    distinct, counts = np.unique(numbers, return_counts=True)
    if np.ptp(counts):
        raise InputError(
            f"{table.place} has {counted(counts.min(), 'row')} for scenario "
            f"{distinct[counts.argmin()]} and "
            f"{counts.max()} for scenario {distinct[counts.argmax()]}. Each needs a row for every "
            "variable."
        )
    return distinct


def _check_values(
    table: ScenarioFile, places: NDArray[np.void], file: IO[bytes], columns: Ints
) -> None:
    """Read back the lines just set aside, which leaves the file at its end again."""
    for part in (places[rows] for rows in row_blocks(len(places), table.layout.width, 1 << 18)):
        starts = part["offset"] - file.seek(part["offset"][0])
        ends = starts + part["length"]
        data = file.read(ends[-1] + 1)
        lines = Lines(
            table.place, table.dialect, table.layout.width, data, starts, ends, part["row"]
        )
        if table.is_long:
            check_values(lines, columns, lines.numbers(columns), part["time"])
        else:
            wide_values(table, lines)


def _keys(table: ScenarioFile, lines: Lines, before: int) -> tuple[Keys, Ints]:
    """The lines' keys and the bounds of their scenario cells. A ragged line, which could shift
    every later scenario, is refused even where it is not wanted."""
    layout = table.layout
    labels = np.zeros((len(lines), 2), np.int64)
    if layout.scenario_column is not None or not _adds_up(lines):
        starts, ends = lines.bounds(
            np.array([layout.scenario_column or 0, layout.time_column or 0])
        )
        labels = np.column_stack([starts[:, 0], ends[:, 0]]) - lines.starts[:, None]
        if table.is_long:
            return keys_of(table, lines, lines.parsed(starts, ends, counts=2)), labels
    numbers = wide_numbers(table, lines, before).astype(np.int32)
    return Keys(numbers, np.zeros(len(lines), np.float32), lines.rows.astype(np.int32)), labels


def _adds_up(lines: Lines) -> bool:
    """Whether there are as many separators as the lines should have: quicker than line by line."""
    blocks = found_in_blocks(np.frombuffer(lines.data, np.uint8), lines.dialect.separator)
    return sum(map(np.count_nonzero, blocks)) == len(lines) * (lines.width - 1)


def copied_lines(
    spooled: Spooled, file: IO[bytes], picks: Ints, new_numbers: Ints
) -> Iterator[bytes]:
    """The table's titles and header, then each pick's lines in order of time."""
    table, places = spooled.table, spooled.places
    if table.layout.across:
        file.seek(places["offset"][0])
        yield from (narrowed_top(table, picks, new_numbers), file.read(places["length"][0]))
        return
    firsts, lasts = (np.searchsorted(places["number"], picks, side) for side in ("left", "right"))
    yield table.top
    for first, last, new in zip(firsts, lasts, new_numbers.tolist(), strict=True):
        for number, _, _, offset, length, (start, end) in places[first:last].tolist():
            file.seek(offset)
            line = file.read(length)
            if new != number and table.layout.scenario_column is not None:
                label = _renumbered(line[start:end], new - table.layout.counts_from_zero)
                line = line[:start] + label + line[end:]
            yield line + table.line_end


def _renumbered(cell: bytes, number: int) -> bytes:
    return re.sub(rb"\d(?:[\d.,' eE+]*\d)?", b"%d" % number, cell, count=1)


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
