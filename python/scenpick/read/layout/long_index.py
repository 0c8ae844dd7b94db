"""The scenarios and times of a long table, checked to have exactly one row for each pair."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.read.formats import limits
from scenpick.read.formats.cell_rows import DataRows
from scenpick.read.layout import headers
from scenpick.read.layout.headers import Times
from scenpick.read.layout.scenario_file import ScenarioFile


@dataclass(frozen=True)
class Keys:
    """Of each line of a chunk. Narrow types, as a GOES file has 12 million lines."""

    numbers: NDArray[np.int32]
    times: NDArray[np.float32]
    rows: NDArray[np.int32]


@dataclass(frozen=True)
class Index:
    """`rows` has the row of the file for each of the ascending `numbers` and `times`."""

    numbers: Ints
    times: NDArray[np.float32]
    rows: NDArray[np.int32]
    regular: Times

    def positions(self, keys: Keys) -> tuple[Ints, Ints]:
        return _positions(self.numbers, keys.numbers), _positions(self.times, keys.times)


def keys_of(table: ScenarioFile, lines: DataRows, parsed: Floats) -> Keys:
    """The keys of some lines, given the plain numbers of their scenario and time columns."""
    column, times = table.layout.time_column or 0, parsed[:, 1]
    for index in np.flatnonzero(~((times >= 0) & (times < 1e5))).tolist():  # 202012 is a date
        times[index] = headers.month_of_date(lines.cells(index)[column])
        if np.isnan(times[index]):
            raise lines.bad_cell(index, column)
    numbers = table.scenario_numbers(lines, parsed[:, 0])
    return Keys(numbers.astype(np.int32), times.astype(np.float32), lines.rows.astype(np.int32))


def index_of(table: ScenarioFile, blocks: Sequence[Keys], unit_months: int | None) -> Index:
    """Index a table's rows, which may come in any order."""
    place, label = table.place, table.layout.header[table.layout.time_column or 0]
    numbers = _distinct([keys.numbers for keys in blocks]).astype(np.int64)
    times = _distinct([keys.times for keys in blocks])
    limits.check_shape(place, len(numbers), len(times) - 1)
    dated = 12 * 1900 < times[0] < 12 * 2300
    unit = 1 if dated else unit_months or headers.unit_months(label)
    regular = headers.regular_times(times.tolist(), unit)
    rows = np.zeros((len(numbers), len(times)), np.int32)
    index = Index(numbers, times, rows, regular or Times(len(times), None, None))
    for keys in blocks:
        at = index.positions(keys)
        earlier = rows[at]
        rows[at] = keys.rows
        other = np.where(earlier > 0, earlier, rows[at])
        for line in np.flatnonzero(other != keys.rows)[:1]:
            first, second = sorted((other[line], keys.rows[line]))
            raise InputError(
                f"{place} has scenario {keys.numbers[line]}, {label} {keys.times[line]:g} twice, "
                f"in rows {first} and {second}. Remove the repeated row, or if each is another "
                "variable, give every variable a column of its own."
            )
    if not rows.all():
        scenario, step = np.unravel_index(np.argmin(rows), rows.shape)
        having = np.flatnonzero(rows[:, step])
        raise InputError(
            f"{place} has no row for scenario {numbers[scenario]}, {label} {times[step]:g}, which "
            f"scenario {numbers[having[0]]} has in row {rows[having[0], step]}. Every scenario "
            "needs the same times: add what is missing, or get the file again if it was cut short."
        )
    if regular is None:
        raise InputError(
            f"The times in column '{label}' of {place} {_irregularity(times)}. They must start at "
            "zero or one step later, and rise by a month, a quarter, a half-year or a year."
        )
    return index


def _positions(distinct: NDArray[Any], values: NDArray[Any]) -> Ints:
    """Where values stand among the ascending `distinct` ones, which usually count up by one."""
    if distinct[-1] - distinct[0] == len(distinct) - 1 and (distinct % 1 == 0).all():
        counted: Ints = (values - distinct[0]).astype(np.int64)
        return counted
    return np.searchsorted(distinct, values)


def _distinct(arrays: Sequence[NDArray[Any]]) -> NDArray[Any]:
    found = arrays[0][:0]
    for start in range(0, len(arrays), 256):
        found = np.unique(np.concatenate([found, *arrays[start : start + 256]]))
    return found


def _irregularity(times: NDArray[np.float32]) -> str:
    gaps = np.diff(times)
    for gap in np.flatnonzero(gaps > 1.5 * gaps.min(initial=np.inf))[:1]:
        return f"jump from {times[gap]:g} to {times[gap + 1]:g}, so a time is missing"
    return f"run {', '.join(f'{time:g}' for time in times[:3])}, ..."
