"""Tables with a row for each scenario: the 2005 pre-packaged files, and the AIRG's by series."""

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.files.read.containers import limits
from scenpick.files.read.layouts.labels import Stated
from scenpick.files.read.layouts.layout import FileLayout
from scenpick.files.read.layouts.raw_series import RawSeries
from scenpick.files.read.layouts.scenario_file import ScenarioFile
from scenpick.files.read.parsing.lines import Lines, column_name
from scenpick.words import counted


def read_wide(table: ScenarioFile, name: str, stated: Stated) -> RawSeries:
    """All the values of a table. Every cell must hold a finite number."""
    blocks, numbers, rows, count = [], [], [], 0
    for lines in table.lines():
        count += len(lines)
        limits.check_shape(table.place, count, table.layout.width - 2)
        blocks.append(wide_values(table, lines))
        numbers.append(wide_numbers(table, lines, count - len(lines)))
        rows.append(lines.rows)
    percent_signs = any("%" in cell for cells in table.sample for cell in cells[:20])
    return wide_series(
        name,
        table.place,
        table.layout,
        np.concatenate(blocks),
        np.concatenate(numbers),
        np.concatenate(rows),
        stated,
        percent_signs,
        table.dialect.describe(),
    )


def wide_values(table: ScenarioFile, lines: Lines) -> Floats:
    """The values on some lines. Only the first, which may be time zero, can be blank."""
    first = table.layout.first_value
    values = lines.numbers(np.arange(first, lines.width))
    bad = np.isnan(values)
    for index in np.flatnonzero(bad.any(axis=1)).tolist():
        bad[index, 0] &= bool(lines.cells(index)[first])
        if bad[index].any():
            raise lines.bad_cell(index, first + int(np.argmax(bad[index])))
    return values


def wide_numbers(table: ScenarioFile, lines: Lines, before: int) -> Ints:
    """The scenario numbers of some lines: the table's own, or else their positions."""
    column = table.layout.scenario_column
    if column is None:
        return np.arange(before + 1, before + len(lines) + 1)
    return table.scenario_numbers(lines, lines.numbers(np.array([column]), counts=1)[:, 0])


def check_distinct(place: str, numbers: Ints, rows: Ints) -> None:
    order = np.argsort(numbers, kind="stable")
    for index in np.flatnonzero(np.diff(numbers[order]) == 0)[:1]:
        first, second = order[index : index + 2]
        raise InputError(
            f"{place} has scenario {numbers[first]} twice, in rows {rows[first]} and "
            f"{rows[second]}. Remove one, or number the scenarios afresh."
        )


def wide_series(
    name: str,
    place: str,
    layout: FileLayout,
    values: Floats,
    numbers: Ints,
    rows: Ints,
    stated: Stated,
    percent_signs: bool,
    features: list[str],
) -> RawSeries:
    """The raw series of a wide table's values, whose `rows` in the source are for messages."""
    check_distinct(place, numbers, rows)
    if blank_rows := int(rows[-1] - rows[0]) + 1 - len(rows):
        features = [*features, f"{counted(blank_rows, 'blank or comment row')} passed over"]
    return RawSeries(
        name,
        place,
        values,
        numbers,
        lambda row, column: f"row {rows[row]}, {column_name(layout.first_value + column)}",
        values.shape[1],
        stated,
        layout.times,
        percent_signs=percent_signs,
        features=(*layout.describe(), *features),
    )
