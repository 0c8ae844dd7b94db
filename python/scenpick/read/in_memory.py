"""Arrays, data frames and worksheet ranges as a set of scenarios, read as files are."""

import math
import numbers
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.read.formats import limits
from scenpick.read.formats.dialect import Dialect
from scenpick.read.formats.lines import not_a_number
from scenpick.read.layout import headers
from scenpick.read.layout.labels import Stated, stated
from scenpick.read.layout.layout import wide_layout
from scenpick.read.layout.raw_series import RawSeries
from scenpick.read.layout.scenario_file import HEAD_ROWS
from scenpick.read.layout.wide import turned_series, wide_series
from scenpick.read.meaning.provider import RawProvider
from scenpick.read.options import OTHER_VALUES, ReadOptions
from scenpick.scenarios import ScenarioSet, canonical


class Arrays(RawProvider):
    def __init__(
        self,
        found: Mapping[str, RawSeries],
        options: ReadOptions,
        row_labels: list[Any] | None,
        is_lone: bool,
    ) -> None:
        super().__init__("the arrays given", list(found), options)
        self.row_labels = row_labels  # a data frame's index, where that is not the scenario numbers
        self.is_lone = is_lone  # one frame, which like one file need not name its series
        self._raw = found

    def raw_series(
        self, names: Sequence[str], months: int | None
    ) -> Iterator[tuple[RawSeries, None]]:
        return ((self._raw[name], None) for name in names)


def from_arrays(
    arrays: Mapping[str, Any], options: ReadOptions | None = None, is_lone: bool = False
) -> ScenarioSet:
    """Scenarios from a matrix for each series, with a row for each scenario. They are copied.

    >>> from_arrays({"us": [[1, 1.01, 1.01], [1, 0.99, 0.99]]})["US"].wealth()[0].tolist()
    [1.0, 1.01, 1.0201]
    """
    found: dict[str, RawSeries] = {}
    options = options or ReadOptions()
    for label, array in arrays.items():
        name = canonical(str(label))
        if name in found:
            raise InputError(f"{name} is given twice, the second time as '{label}'. Remove one.")
        raw = _raw_series(name, array, options.for_series(name).scenarios_in)
        found[name] = replace(raw, stated=_kind_named(str(label)))
    if not found:
        raise InputError('No series was given. Give at least one, as in {"US": array}.')
    in_rows = {
        label: array
        for label, array in arrays.items()
        if (fact := found[canonical(str(label))].scenarios_in) and fact.value == "rows"
    }
    return ScenarioSet(Arrays(found, options, _row_labels(in_rows), is_lone))


def _kind_named(label: str) -> Stated:
    """Whether it names prices, deflators or spot rates. A variable's name says no more for sure."""
    said = stated(label, "its name")
    values = said.values if said.values in OTHER_VALUES else None
    return Stated(said.by, values, is_rate=said.is_rate, is_spot=said.is_spot)


def _row_labels(arrays: Mapping[str, Any]) -> list[Any] | None:
    """The unnamed index that the data frames share. Their rows are numbered by position."""
    indexes = {
        label: array.index.tolist()
        for label, array in arrays.items()
        if hasattr(array, "columns") and array.index.dtype.kind in "iu" and not array.index.name
    }
    for (label, index), (other, later) in pairwise(indexes.items()):
        if index != later and sorted(index) == sorted(later):
            raise InputError(
                f"The frames of {label} and {other} have one index in two orders. Sort them alike, "
                "or name the index scenario."
            )
    return next(iter(indexes.values()), None)


def _raw_series(name: str, array: Any, scenarios_in: str) -> RawSeries:
    place = f"the values given for {name}"
    cells = _matrix(place, array)
    times = _stated_times(array, place)
    filled = np.arange(len(cells))
    if cells.dtype == object:
        filled = np.flatnonzero([any(map(_text, row)) for row in cells])
    head = [(int(row) + 1, _trimmed(cells[row])) for row in filled[:HEAD_ROWS]]
    layout = wide_layout(head, Dialect(), place, "rows" if times else scenarios_in)
    if layout is None:
        raise InputError(
            f"There are no scenarios in {place}. Give a row of numbers for each scenario, with a "
            "column for each month."
        )
    if layout.question:
        raise layout.question
    count, width = cells.shape[::-1] if layout.across else cells.shape
    limits.check_shape(place, count, width - 2)
    filled = filled[filled >= layout.first_row - 1]
    used = max(layout.width, *(len(_trimmed(row)) for row in cells[filled[:HEAD_ROWS]]))
    if cells.dtype != object or any(map(_text, cells[filled, used:].ravel())):
        used = cells.shape[1]
    cells = cells[filled, :used]
    values = _numbers(cells[:, layout.first_value :])
    for row, column in np.argwhere(~np.isfinite(values))[:1]:
        column += layout.first_value
        raise not_a_number(place, filled[row] + 1, column, _text(cells[row, column]))
    has_signs = any("%" in cell for _, row in head for cell in row[:20])
    if layout.across:
        sides = [tuple(map(_text, row)) for row in cells[:, : layout.first_value]]
        raw = turned_series(name, place, layout, values, filled + 1, sides)
        return replace(raw, numbers=_column_numbers(array, raw.numbers), percent_signs=has_signs)
    scenarios = np.arange(1.0, len(cells) + 1)
    if layout.scenario_column is not None:
        labels = cells[:, layout.scenario_column]
        scenarios = np.array([headers.scenario_number(_text(cell), Dialect()) for cell in labels])
        for row in np.flatnonzero(scenarios != np.rint(scenarios))[:1]:
            raise not_a_number(place, filled[row] + 1, layout.scenario_column, _text(labels[row]))
        scenarios += layout.counts_from_zero
    elif getattr(getattr(array, "index", None), "name", None):
        scenarios = _index_numbers(array.index, scenarios)
    layout = replace(layout, times=times) if times else layout
    raw = wide_series(name, place, layout, values, scenarios.astype(np.int64), filled + 1)
    return replace(raw, percent_signs=has_signs)


def _stated_times(array: Any, place: str) -> headers.Times | None:
    """The times of a frame whose columns have a name such as `month`."""
    name = str(getattr(getattr(array, "columns", None), "name", None) or "")
    if not headers.is_time_label(name):
        return None
    labels = (str(label).removesuffix(" 00:00:00") for label in array.columns)
    return headers.header_times([name, *labels], place)


def _column_numbers(array: Any, positions: Ints) -> Ints:
    """A data frame's columns, where they are called `scenario` as an index would be."""
    if not hasattr(array, "columns") or len(array.columns) != len(positions):
        return positions
    return _index_numbers(array.columns, positions.astype(np.float64)).astype(np.int64)


def _matrix(place: str, array: Any) -> NDArray[Any]:
    if isinstance(array, list | tuple):
        lengths = [len(row) for row in array if hasattr(row, "__len__")]
        for row in np.flatnonzero(np.array(lengths) != lengths[:1])[:1]:
            raise InputError(
                f"Row {row + 1} of {place} has {lengths[row]} columns where the first has "
                f"{lengths[0]}. Every row needs the same number."
            )
        cells = np.array(array, dtype=object)
    elif np.ma.isMaskedArray(array):
        cells = np.ma.filled(array.astype(np.float64), np.nan)
    else:
        cells = np.asarray(array)
    if cells.ndim != 2 or not cells.size:
        raise InputError(
            f"The shape of {place} is {cells.shape}. Give a matrix with a row for each scenario "
            "and a column for each month."
        )
    return cells if cells.dtype.kind in "fiu" else cells.astype(object)


def _index_numbers(index: Any, positions: Floats) -> Floats:
    """A data frame's index, where it is called `scenario` and holds whole numbers."""
    if headers.is_scenario_label(str(index.name)) and np.asarray(index).dtype.kind in "iu":
        return np.asarray(index, dtype=np.float64)
    return positions


def _text(cell: object) -> str:
    return "" if cell is None else str(cell).strip()


def _trimmed(row: NDArray[Any]) -> list[str]:
    cells = [_text(cell) for cell in row.tolist()]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _numbers(cells: NDArray[Any]) -> Floats:
    if cells.dtype != object or set(map(type, cells.ravel())) <= {float, int}:
        return np.array(cells, dtype=np.float64, order="C")
    values = [_number(cell) for cell in cells.ravel()]
    return np.array(values).reshape(cells.shape)


def _number(cell: object) -> float:
    if isinstance(cell, bool):
        return math.nan
    return float(cell) if isinstance(cell, numbers.Real) else Dialect().number(_text(cell))
