"""Matrices of scenarios and times, such as the 2005 pre-packaged files and the AIRG's by series."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from scenpick.arrays import Floats, Ints, on_two_cores
from scenpick.errors import InputError
from scenpick.read.formats import limits
from scenpick.read.formats.cell_rows import DataRows
from scenpick.read.formats.lines import column_name
from scenpick.read.layout.endings import ending_notes
from scenpick.read.layout.headers import Times, corner_of, header_times, is_time_label
from scenpick.read.layout.labels import Stated
from scenpick.read.layout.layout import FileLayout
from scenpick.read.layout.raw_series import RawSeries
from scenpick.read.layout.scenario_file import ScenarioFile
from scenpick.read.layout.variables import Labels
from scenpick.words import counted


def read_wide(table: ScenarioFile, name: str, stated: Stated, labels: Labels = ()) -> RawSeries:
    """All the values of a table, or of the variable with these labels. Each must be a number."""
    layout = table.layout
    if layout.question:
        raise layout.question
    # Growing one buffer takes half the memory of joining the blocks at the end.
    held, numbers, rows, count = bytearray(), [], [], 0
    sides: list[Labels] = []

    def own_rows() -> Iterator[DataRows]:
        for lines in table.data_rows():
            if not labels:
                yield lines
            elif any(own := [one == labels for one in lines.texts(np.array(layout.label_columns))]):
                yield lines.take(np.flatnonzero(own))

    for lines, block in on_two_cores(lambda lines: (lines, wide_values(table, lines)), own_rows()):
        count += len(lines)
        shape = count, layout.width - layout.first_value
        limits.check_shape(
            table.place, *((shape[1], count - 1) if layout.across else (count, shape[1] - 1))
        )
        held += np.ascontiguousarray(block, dtype=np.float64).data
        numbers.append(wide_numbers(table, lines, count - len(lines)))
        rows.append(lines.rows)
        if layout.across and layout.first_value:
            sides += lines.texts(np.arange(layout.first_value))
    values, places = np.frombuffer(held).reshape(count, -1), np.concatenate(rows)
    features = table.dialect.describe()
    if layout.across:
        raw = turned_series(name, table.place, layout, values, places, sides)
    else:
        raw = wide_series(name, table.place, layout, values, np.concatenate(numbers), places)
    if not labels and (blank_rows := int(places[-1] - places[0]) + 1 - len(places)):
        features.append(f"{counted(blank_rows, 'blank or comment row')} passed over")
    return replace(
        raw,
        stated=stated,
        percent_signs=any(
            "%" in cell
            for cells in table.sample
            for cell in cells[layout.first_value :][:20]
            if not labels or labels == tuple(cells[at] for at in layout.label_columns)
        ),
        features=(*raw.features, *([f"rows of {' '.join(labels)}"] if labels else []), *features),
        notes=ending_notes(table),
    )


def across_numbers(place: str, layout: FileLayout) -> Ints:
    """The numbers of scenarios that run across: the header's, or else their positions."""
    if not layout.header_numbers:
        return np.arange(1, layout.width - layout.first_value + 1)
    numbers = np.array(layout.header_numbers)
    check_distinct(place, numbers, layout.first_value + 1 + np.arange(len(numbers)), "columns")
    return numbers


def turned_series(
    name: str, place: str, layout: FileLayout, values: Floats, rows: Ints, sides: Sequence[Labels]
) -> RawSeries:
    return RawSeries(
        name,
        place,
        np.ascontiguousarray(values.T),
        across_numbers(place, layout),
        lambda scenario, step: f"row {rows[step]}, {column_name(layout.first_value + scenario)}",
        len(values),
        times=_times_down(place, layout, sides),
        features=tuple(layout.describe()),
        scenarios_in=layout.scenarios_in,
        is_numbered=bool(layout.header_numbers) and not layout.counts_from_zero,
    )


def _times_down(place: str, layout: FileLayout, sides: Sequence[Labels]) -> Times | None:
    """What the columns before the values say of time. One with a step outranks a bare count."""
    found, faults = [], []
    for at, side in enumerate(zip(*sides, strict=True)):
        corner = corner_of(layout.header[at]) if layout.header else ""
        if len(set(side)) > 1:
            try:
                found.append(header_times([corner if is_time_label(corner) else "", *side], place))
            except InputError as fault:
                faults.append(fault)  # as a year does that repeats beside its months
    whole = [times for times in found if times and times.count == len(sides)]
    if faults and not whole:
        raise faults[0]
    return max(whole, key=lambda times: times.step_months is not None, default=None)


def wide_values(table: ScenarioFile, lines: DataRows) -> Floats:
    """The values on some lines. Only a scenario's first, which may be time zero, can be blank."""
    layout, first = table.layout, table.layout.first_value
    values = lines.numbers(np.arange(first, lines.width))
    bad = np.isnan(values)
    for index in np.flatnonzero(bad.any(axis=1)).tolist():
        if not layout.across:
            bad[index, 0] &= bool(lines.cells(index)[first])
        elif lines.rows[index] == layout.first_row:
            bad[index] &= np.array(list(map(bool, lines.cells(index)[first:])))
        if bad[index].any():
            raise lines.bad_cell(index, first + int(np.argmax(bad[index])))
    return values


def wide_numbers(table: ScenarioFile, lines: DataRows, before: int) -> Ints:
    """The scenario numbers of some lines: the table's own, or else their positions."""
    column = table.layout.scenario_column
    if column is None:
        return np.arange(before + 1, before + len(lines) + 1)
    return table.scenario_numbers(lines, lines.numbers(np.array([column]), counts=1)[:, 0])


def check_distinct(place: str, numbers: Ints, rows: Ints, axis: str = "rows") -> None:
    order = np.argsort(numbers, kind="stable")
    for index in np.flatnonzero(np.diff(numbers[order]) == 0)[:1]:
        first, second = order[index : index + 2]
        raise InputError(
            f"{place} has scenario {numbers[first]} twice, in {axis} {rows[first]} and "
            f"{rows[second]}. Remove one; or if each is another variable, name the variables in a "
            "column of their own."
        )


def wide_series(
    name: str, place: str, layout: FileLayout, values: Floats, numbers: Ints, rows: Ints
) -> RawSeries:
    """Values with a row for each scenario, whose `rows` in the source are for messages."""
    check_distinct(place, numbers, rows)
    return RawSeries(
        name,
        place,
        values,
        numbers,
        lambda row, column: f"row {rows[row]}, {column_name(layout.first_value + column)}",
        values.shape[1],
        times=layout.times,
        features=tuple(layout.describe()),
        scenarios_in=layout.scenarios_in,
        is_numbered=layout.has_own_numbers,
    )
