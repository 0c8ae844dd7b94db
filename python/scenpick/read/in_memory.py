"""Arrays, data frames and worksheet ranges as a set of scenarios, read as files are."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import row_blocks
from scenpick.errors import InputError
from scenpick.read.formats.grids import (
    HEAD_ROWS,
    CellRows,
    Row,
    column_of_cells,
    rows_of_cells,
    text_in,
)
from scenpick.read.formats.lines import Coded
from scenpick.read.formats.text import Dialect
from scenpick.read.layout.assembly import names_down, read_series
from scenpick.read.layout.holdings import Held, idle_options, named_by_user, parts_in
from scenpick.read.layout.model import TableLayout
from scenpick.read.layout.names import Naming, Stated, stated
from scenpick.read.layout.raw_series import RawSeries
from scenpick.read.layout.roles import layout_of
from scenpick.read.layout.top import framed, numbered_end
from scenpick.read.meaning.provider import RawProvider
from scenpick.read.options import OTHER_VALUES, ReadOptions
from scenpick.scenarios import ScenarioSet, canonical

UNNAMED = "the frame"


class Arrays(RawProvider):
    def __init__(
        self,
        found: Mapping[str, RawSeries],
        options: ReadOptions,
        row_labels: list[Any] | None,
        layouts: Sequence[TableLayout],
        is_lone: bool,
    ) -> None:
        super().__init__("the arrays given", list(found), options)
        self.row_labels = row_labels  # a data frame's index, where that is not the scenario numbers
        self.is_lone = is_lone  # one frame, which like one file need not name its series
        self.idle_options = idle_options(options, layouts, self.names)
        self._raw = found

    def raw_series(
        self, names: Sequence[str], months: int | None
    ) -> Iterator[tuple[RawSeries, None]]:
        return ((self._raw[name], None) for name in names)


class _Grid:
    """Cells in memory, under any `headers` that a frame has."""

    def __init__(self, cells: CellRows, headers: Sequence[Row] = ()) -> None:
        self.place, self.dialect, self._cells = cells.place, Dialect(), cells
        first = ((int(cells.rows[at]), cells.cells(at)) for at in range(min(HEAD_ROWS, len(cells))))
        self.head = [*headers, *((row, _trimmed(own)) for row, own in first)]

    def data_rows(
        self, first_row: int, width: int, size: int, columns: Sequence[int]
    ) -> Iterator[CellRows]:
        cells = self._cells.take(slice(np.searchsorted(self._cells.rows, first_row), None))
        for row in np.flatnonzero(~np.isnan(cells.values[:, width:]).all(axis=1))[:1]:
            raise InputError(
                f"Row {cells.rows[row]} of {self.place} is longer than the first rows. Fill in "
                "their last cells, or leave those columns out."
            )
        return map(cells.take, row_blocks(len(cells), width, size))


def from_arrays(arrays: Mapping[str, Any], options: ReadOptions | None = None) -> ScenarioSet:
    """Scenarios from a matrix or a frame for each series. They are copied.

    >>> from_arrays({"us": [[1, 1.01, 1.01], [1, 0.99, 0.99]]})["US"].wealth()[0].tolist()
    [1.0, 1.01, 1.0201]
    """
    found: dict[str, RawSeries] = {}
    options, in_rows, layouts = options or ReadOptions(), dict[str, Any](), []
    for label, array in arrays.items():
        name = canonical(str(label))
        if name in found:
            raise InputError(f"{name} is given twice, the second time as '{label}'. Remove one.")
        grid, layout = _table(f"the values given for {name}", array, options.for_series(name))
        parts = parts_in(layout, names_down(grid, layout))
        if len(parts) > 1:
            raise layout.question or InputError(
                f"{grid.place.capitalize()} are of several series, such as '{parts[0].label}' and "
                f"'{parts[1].label}'. Give one of them, or give the frame by itself."
            )
        held = Held(name, tuple(parts), _kind_named(str(label)))
        (found[name],) = read_series(grid, layout, [held])
        layouts.append(layout)
        in_rows |= {label: array} if layout.is_matrix and not layout.across else {}
    if not found:
        raise InputError('No series was given. Give at least one, as in {"US": array}.')
    return ScenarioSet(Arrays(found, options, _row_labels(in_rows), layouts, is_lone=False))


def from_frame(frame: Any, options: ReadOptions) -> ScenarioSet:
    """One DataFrame in any arrangement, of one series or of several."""
    lone = canonical(frame.attrs.get("series", UNNAMED))
    grid, layout = _table(UNNAMED, frame, options.for_series(lone))
    parts = parts_in(layout, names_down(grid, layout))
    held = named_by_user(parts, Naming.read(options.columns), UNNAMED)
    taken = {part for own in held for part in own.parts}
    for part in (part for part in parts if part not in taken):
        name = canonical(part.label) if part.label not in ("", "0") or len(parts) > 1 else lone
        held.append(Held(name, (part,), _kind_named(part.label or name)))
    found = {raw.name: raw for raw in read_series(grid, layout, held)}
    if len(found) < len(held):
        raise InputError("The frame has two series of one name. Remove or rename one.", "source")
    is_matrix = layout.is_matrix and not layout.across
    labels = _row_labels({lone: frame}) if is_matrix else None
    return ScenarioSet(Arrays(found, options, labels, [layout], is_lone=not layout.of("series")))


def _table(place: str, array: Any, options: ReadOptions) -> tuple[_Grid, TableLayout]:
    naming, layout = Naming.read(options.columns), None
    if hasattr(array, "index") and hasattr(array, "iloc"):
        frame = array.to_frame() if array.ndim == 1 else array
        if _has_labels(frame.index) or _has_labels(frame.columns):
            grid, layout = _labelled(place, frame, options)
            # Whole numbers with no name may be times, but never number the scenarios.
            if layout and layout.of("scenario", "rows") and not _has_labels(frame.index):
                grid, layout = _labelled(place, frame.reset_index(drop=True), options)
    if layout is None:
        grid = _Grid(_cells_of(place, array))
        layout = layout_of(grid, naming, options.scenarios_in)
    if layout is None:
        raise InputError(
            f"There are no scenarios in {place}. Give a row of numbers for each scenario, with a "
            "column for each month."
        )
    return grid, layout


def _labelled(place: str, frame: Any, options: ReadOptions) -> tuple[_Grid, TableLayout | None]:
    grid, headers, titles = _frame_grid(place, frame)
    top = framed(grid, len(headers) + 1, len(headers[0][1]), headers, titles)
    return grid, layout_of(grid, Naming.read(options.columns), options.scenarios_in, top)


def _has_labels(index: Any) -> bool:
    """Whole numbers with no name are only positions."""
    return bool(index.nlevels > 1 or index.name or index.dtype.kind not in "iu")


def _frame_grid(place: str, frame: Any) -> tuple[_Grid, list[Row], list[str]]:
    """A frame as `to_csv` writes it: with its header rows, and its label columns' titles."""
    import pandas as pd

    index, top = frame.index, frame.columns
    is_plain = top.nlevels == 1 and not top.name
    levels = [index.get_level_values(at) for at in range(index.nlevels)]
    if not _has_labels(index) and is_plain and not numbered_end(list(map(_text, top))):
        levels = []  # the labels are among the columns
    columns = [*levels, *(frame.iloc[:, at] for at in range(frame.shape[1]))]
    values, texts = np.empty((len(columns), len(frame))), dict[int, Coded]()
    for at, column in enumerate(columns):
        if isinstance(column.dtype, np.dtype) and column.dtype.kind in "fiu":
            values[at] = column
        else:
            values[at], texts[at] = column_of_cells(*pd.factorize(column))
    titles = [_text(level.name) for level in levels]
    labels = [list(map(_text, top.get_level_values(at))) for at in range(top.nlevels)]
    if not is_plain:  # after `reset_index`, the first columns are labels with their titles above
        count = _moved_from_index(labels[-1], top.nlevels)
        titles += labels[0][:count]
        labels = [own[count:] for own in labels]
    corners = (
        [titles] if is_plain else [[_text(name), *[""] * (len(titles) - 1)] for name in top.names]
    )
    headers = [(at + 1, [*corners[at], *own]) for at, own in enumerate(labels)]
    rows = len(headers) + 1 + np.arange(len(frame))
    cells = CellRows(place, len(columns), np.arange(len(columns)), values.T, texts, rows)
    return _Grid(cells, headers), headers, [] if is_plain else titles


def _moved_from_index(last: Sequence[str], levels: int) -> int:
    if levels > 1:
        return next((at for at, label in enumerate(last) if label), 0)
    return len(last) - run if (run := numbered_end(last)) else 0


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


def _cells_of(place: str, array: Any) -> CellRows:
    cells = _matrix(place, array)
    rows, width = np.arange(1, len(cells) + 1), cells.shape[1]
    if cells.dtype != object:
        return CellRows(place, width, np.arange(width), cells.astype(np.float64), {}, rows)
    filled = np.flatnonzero([any(map(_text, row)) for row in cells])
    return rows_of_cells(place, cells[filled].tolist(), width, rows[filled])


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


def _text(cell: object) -> str:
    return "" if cell is None else text_in(cell) or str(cell).strip()


def _trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells
