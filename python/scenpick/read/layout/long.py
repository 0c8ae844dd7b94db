"""Tables with a row for each scenario and time: the NAIC's GOES, the AIRG's UST.csv, any other.

The file is streamed. Of each row only the scenario, the time and the values asked for are kept.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Flags, Floats, Ints, on_two_cores
from scenpick.read.formats import limits
from scenpick.read.formats.cell_rows import DataRows
from scenpick.read.formats.members import SKIMMING_BYTES
from scenpick.read.layout.columns import SeriesColumns
from scenpick.read.layout.endings import ending_notes
from scenpick.read.layout.long_index import Index, Keys, index_of, keys_of
from scenpick.read.layout.raw_series import RawSeries
from scenpick.read.layout.scenario_file import ScenarioFile
from scenpick.read.thresholds import CHECKED_STEPS


@dataclass(frozen=True)
class _Block:
    keys: Keys
    values: list[Floats]  # for each series still to be laid out, on the rows that were kept


def read_long(
    table: ScenarioFile,
    columns: Sequence[SeriesColumns],
    months: int | None,
    unit_months: int | None,
) -> Iterator[RawSeries]:
    """A raw series for each of `columns`, from one pass, through `months` at least."""
    layout = table.layout
    assert layout.scenario_column is not None and layout.time_column is not None
    positions = [position for column in columns for position in column.positions]
    wanted = np.array([layout.scenario_column, layout.time_column, *positions])
    offsets = np.cumsum([0, *(len(column.positions) for column in columns)])
    last = np.inf if months is None else max(months, CHECKED_STEPS) + 1

    def parse(lines: DataRows) -> _Block:
        limits.check_shape(table.place, lines.rows[-1], 1)
        counts, numbers_on = lines.keyed(wanted)
        keys = keys_of(table, lines, counts)
        kept = _kept(keys, last)
        cells = numbers_on(kept)
        if np.isnan(cells).any():
            check_values(lines.take(np.flatnonzero(kept)), wanted[2:], cells, keys.times[kept])
        return _Block(keys, [cells[:, a:b].sum(axis=1) for a, b in pairwise(offsets)])

    blocks = list(on_two_cores(parse, table.data_rows(SKIMMING_BYTES, wanted.tolist())))
    index = index_of(table, [block.keys for block in blocks], unit_months)
    width = int(np.sum((index.times <= last) | (index.times > limits.MAX_STEPS)))
    for column in columns:
        values = np.empty((len(index.numbers), width))
        for block in blocks:
            rows, steps = index.positions(block.keys)
            kept = _kept(block.keys, last)
            values[rows[kept], steps[kept]] = block.values.pop(0)
        if column is columns[-1]:
            blocks.clear()  # making a series of the values takes memory too
        headings = " + ".join(f"'{layout.header[position]}'" for position in column.positions)
        yield RawSeries(
            column.name,
            table.place,
            values,
            index.numbers,
            partial(_cell, index, headings),
            len(index.times),
            column.stated,
            index.regular,
            long=True,
            percent_signs=any(
                "%" in "".join(cells[column.positions[0] :][:1]) for cells in table.sample
            ),
            notes=ending_notes(table) if layout.width - 1 in column.positions else (),
            features=(f"column {headings}", *table.dialect.describe()),
        )


def check_values(
    lines: DataRows, columns: Ints, values: Floats, times: NDArray[np.float32]
) -> None:
    """Refuse a cell that gave no number. A fund has no return at time zero, so it may be blank."""
    for line in np.flatnonzero(np.isnan(values).any(axis=1)).tolist():
        cells = lines.cells(line)
        for column in columns[np.isnan(values[line])]:
            if times[line] != 0 or cells[column].lower() not in ("", "na", "nan"):
                raise lines.bad_cell(line, column)


def _kept(keys: Keys, last: float) -> Flags:
    return (keys.times <= last) | (keys.times > limits.MAX_STEPS)  # dates are all kept


def _cell(index: Index, headings: str, row: int, step: int) -> str:
    return (
        f"row {index.rows[row, step]} (scenario {index.numbers[row]}, "
        f"time {index.times[step]:g}), column {headings}"
    )
