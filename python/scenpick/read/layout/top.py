"""The frame of a table, from its first rows: titles, header rows and label columns."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from scenpick.errors import InputError
from scenpick.read.formats.grids import Grid, Row
from scenpick.read.formats.text import Dialect
from scenpick.read.layout import labels
from scenpick.read.layout.labels import FAILED
from scenpick.read.layout.names import is_standard, series_named
from scenpick.values.text import key, unguarded

SAMPLED_CELLS = 8
MOST_LEADING = 12  # columns before the values
MOST_HEADERS = 8
MOST_NUMBERED = 0.7  # the share of distinct whole numbers that makes the others slips
_PROSE = re.compile(r"\s[^\W\d]{3}")

Cells = Sequence[str]
_HasValues = Callable[[Cells, Dialect], bool]


@dataclass(frozen=True)
class Top:
    """Under a header of names, any column may hold labels, and `leading` is None."""

    first_row: int
    width: int
    titles: tuple[str, ...]
    headers: tuple[Row, ...]  # each as wide as the table
    header_titles: tuple[str, ...]
    column_titles: tuple[str, ...]
    leading: int | None  # how many label columns come before the values
    has_corner: bool = False  # whether a column's title may be meant for the header beside it


def top_of(grid: Grid, scenario: str = "", time: str = "") -> Top | None:
    """None if the rows hold no numbers. `scenario` and `time` are the user's titles for those."""
    rows, dialect = grid.head, grid.dialect
    if (at := _long_header(rows, scenario, time)) is not None:
        return _long_top(rows, at)
    found = _body_of(rows, dialect)
    if found is None:
        return None
    start, width = found
    above, names_row = list(rows[:start]), list[str]()
    if len(above) > 1 and _names_the_labels(above[-1][1], above[-2][1], width, dialect):
        names_row = above.pop()[1]
    headers = [row for row in above if _spans(row[1], width)] if above else []
    if not above or above[-1] not in headers:
        headers = []
    elif len(headers[-1][1]) == width + 1 and all(len(cells) <= width for _, cells in rows[start:]):
        width += 1  # the last column is blank, which the reader will point at
    if headers and not names_row and _is_of_names(headers[-1][1]):
        headers = headers[-1:]
    titles = tuple(" ".join(row[1]) for row in above if row not in headers)
    headers = _padded(headers, width, is_lone=len(headers) == 1 and not names_row)
    return framed(grid, rows[start][0], width, headers, names_row, titles)


def _long_top(rows: Sequence[Row], at: int) -> Top:
    """Under the header of names in `rows[at]`, which may have a row of units below it."""
    number, cells = rows[at]
    names, titles = tuple(map(unguarded, cells)), tuple(" ".join(row) for _, row in rows[:at])
    has_units = at + 2 < len(rows) and not re.search(r"\d", "".join(rows[at + 1][1]))
    first_row = rows[at + 1][0] + 1 if has_units else number + 1
    return Top(first_row, len(cells), titles, ((number, list(names)),), ("",), names, None)


def _padded(headers: Sequence[Row], width: int, is_lone: bool) -> list[Row]:
    """Each as wide as the table. R leaves out the corner of a lone header."""
    padded = []
    for number, cells in headers:
        corner = [""] * (width - len(cells)) if is_lone else []
        padded.append((number, [*corner, *map(unguarded, cells), *[""] * width][:width]))
    return padded


def framed(
    grid: Grid,
    first_row: int,
    width: int,
    headers: Sequence[Row],
    names_row: Cells = (),
    titles: tuple[str, ...] = (),
) -> Top:
    """With the header rows known. `names_row` has titles for the label columns alone."""
    data = [cells for number, cells in grid.head if number >= first_row]
    last = headers[-1][1] if headers else []
    if len(headers) == 1 and not names_row and _is_of_names(last):
        return Top(first_row, width, titles, tuple(headers), ("",), tuple(last), None)
    leading = (
        _leading(data, last, grid) if len(headers) < 2 else _leading_of_stack(data, last, grid)
    )
    leading = max(leading, len(names_row))
    corners = [" ".join(filter(None, cells[:leading])) for _, cells in headers]
    has_corner = not (names_row or any(corners[:-1]))
    column_titles = (*(last[:leading] if has_corner else names_row), *[""] * width)[:width]
    if has_corner and headers:
        corners[-1] = ""
    return Top(
        first_row, width, titles, tuple(headers), tuple(corners), column_titles, leading, has_corner
    )


def _long_header(rows: Sequence[Row], scenario: str, time: str) -> int | None:
    """The row that has titles for a scenario and a time column, whatever else its table has."""
    for at, ((_, cells), (_, below)) in enumerate(itertools.pairwise(rows)):
        # `Scenario, Time, 0, 1, 2` and a title such as `Scenarios, 1000, Months, 360` are not it.
        counts = "0" in cells[:-1] and cells[cells.index("0") + 1].replace(".", "").isdecimal()
        if len(cells) < max(3, len(below)) or _mostly_numbers(cells[:2], Dialect()) or counts:
            continue
        has_scenario = any(
            key(cell) == key(scenario) if scenario else labels.is_scenario_label(cell)
            for cell in cells[:200]
            if scenario or key(cell) != "scenarios"  # a count, in a table of results
        )
        if has_scenario and any(
            key(cell) == key(time) if time else labels.is_time_label(cell) for cell in cells[:200]
        ):
            return at
    return None


def _body_of(rows: Sequence[Row], dialect: Dialect) -> tuple[int, int] | None:
    """Where among the rows the values start, and how wide they are."""
    for has_values in (_mostly_numbers, _has_a_number):
        lengths = Counter(len(row) for _, row in rows if _is_data(row, dialect, 0, has_values))
        if lengths:
            break
    else:
        return None
    width = max(lengths, key=lambda length: (lengths[length], length))
    starts = [at for at, (_, row) in enumerate(rows) if _is_data(row, dialect, width, has_values)]
    if not starts or width < 2:
        return None
    # A Prophet table gives the count of its columns on a line of its own.
    first = next((at for at in starts if rows[at][1] != [str(width - 1)]), starts[0])
    if first and len(rows[first - 1][1]) == width and _is_of_names(rows[first - 1][1]):
        return first, width
    return _below_labels(rows, first, width, dialect, has_values), width


def _below_labels(
    rows: Sequence[Row], first: int, width: int, dialect: Dialect, has_values: _HasValues
) -> int:
    """Rows of numbers from `first` may be labels too: those down to the last that surely is."""
    start = first
    for at in range(first, min(first + MOST_HEADERS, len(rows) - 1)):
        cells, below = rows[at][1], rows[at + 1][1]
        numbers = [dialect.number(cell) for cell in cells if cell]
        values = [number for number in numbers if not math.isnan(number)]
        is_of_words = 2 * len(values) < len(numbers) and not has_values(cells[::-1], dialect)
        is_short_text = not values and len(cells) < width
        if (
            (at > first and (is_of_words or is_short_text))
            or _repeats_numbers(filled([*cells, *[""] * (width - len(cells))]), dialect)
            or (at == start and _is_numeric_header(cells, below, dialect))
        ):
            start = at + 1
        elif 2 * len(set(values)) > len(values) and not all(map(float.is_integer, values)):
            break
    return start


def _mostly_numbers(cells: Cells, dialect: Dialect) -> bool:
    """At the start, or where labels may fill the start, at the end."""
    ends = [cells[:SAMPLED_CELLS], cells[-SAMPLED_CELLS:] if len(cells) > 2 * SAMPLED_CELLS else []]
    return any(
        2 * sum(_is_number(cell, dialect) or bool(FAILED.fullmatch(cell)) for cell in end)
        >= len(end)
        > 0
        for end in ends
    )


def _has_a_number(cells: Cells, dialect: Dialect) -> bool:
    return any(_is_number(cell, dialect) for cell in cells[-MOST_LEADING:])


def _is_number(cell: str, dialect: Dialect) -> bool:
    return not math.isnan(dialect.number(cell, True))


def _is_data(cells: Cells, dialect: Dialect, width: int, has_values: _HasValues) -> bool:
    if not has_values(cells, dialect) or not any(
        _is_number(cell, dialect) or FAILED.fullmatch(cell) for cell in cells if cell
    ):
        return False
    if 2 * len(cells) < width and any(_PROSE.search(cell) for cell in cells):
        return False  # a title such as `10,000 scenarios of US equity`
    first = next(cell for cell in cells if cell)
    if _is_number(first, dialect) or FAILED.fullmatch(first):
        return True
    if labels.is_scenario_label(labels.shape_of(first)):
        return not labels.is_scenario_label(first)
    return len(cells) >= max(width, 3)  # or it is a title such as `Seed, 42`


def _is_numeric_header(cells: Cells, below: Cells, dialect: Dialect) -> bool:
    return _counts_after_a_corner(cells, below, dialect) or _counts_upwards(cells, below, dialect)


def _counts_after_a_corner(cells: Cells, below: Cells, dialect: Dialect) -> bool:
    """Whether some words are followed by whole numbers or times, over values that are neither."""
    words = [cell for cell in cells[:MOST_LEADING] if not _is_number(cell, dialect)]
    if not (words and len(cells) > len(words) + 1 and cells[: len(words)] == words):
        return False
    own = [dialect.number(cell, True) for cell in cells[len(words) :][:SAMPLED_CELLS]]
    values = [dialect.number(cell) for cell in below[len(words) :][:SAMPLED_CELLS]]
    is_named = any(map(labels.is_time_label, words)) or any(map(labels.is_scenario_label, words))
    is_whole = all(map(float.is_integer, own)) and len(set(own)) == len(own)
    are_values = len(set(values)) == 1 or not all(map(float.is_integer, values))
    is_over_values = len(own) > 3 and are_values
    are_times = (is_named or own[0] == 0) and labels.regular_times(own, 12) is not None
    return own != values and (is_named or is_over_values) and (is_whole or are_times)


def _counts_upwards(cells: Cells, below: Cells, dialect: Dialect) -> bool:
    times = [dialect.number(cell, True) for cell in cells[1 : SAMPLED_CELLS + 1]]
    if len(times) < 2 or not all(a < b for a, b in itertools.pairwise(times)):
        return False
    first = dialect.number(cells[0])
    if first == first and all(dialect.number(cell).is_integer() for cell in below[1:SAMPLED_CELLS]):
        # Scenario numbers over their common start, or else made-up values.
        counts = len(cells) > SAMPLED_CELLS and set(np.diff([first, *times])) == {1}
        return counts and len(set(below)) == 1
    if all(time.is_integer() for time in times):
        return True
    return labels.regular_times(times if math.isnan(first) else [first, *times], 12) is not None


def _repeats_numbers(cells: Cells, dialect: Dialect) -> bool:
    """Whether a row is such as `Path, 1, 1, 2, 2`, and not the series' starts at time zero."""
    corner = list(itertools.takewhile(lambda cell: not _is_number(cell, dialect), cells))
    counts = Counter(dialect.number(cell, True) for cell in cells[len(corner) :])
    if len(counts) < 2 or len(set(counts.values())) > 1 or min(counts.values()) < 2:
        return False
    if corner:
        return not any(re.search(r"\d", cell) or labels.is_start(cell) for cell in corner)
    return len(counts) > 3 and set(np.diff(sorted(counts))) == {1}


def filled(cells: Cells) -> list[str]:
    """With each blank repeating the cell before it, as a merged cell does."""
    found = list(cells[:1])
    for cell in cells[1:]:
        found.append(cell or found[-1])
    return found


def _spans(cells: Cells, width: int) -> bool:
    """Whether a row is as wide as the table, or would be with its last merged cell."""
    *_, before, last = -1, -1, *(at for at, cell in enumerate(cells) if cell)
    return len(cells) >= max(width - 1, 2) or 1 < last - before == width - last


def _names_the_labels(cells: Cells, above: Cells, width: int, dialect: Dialect) -> bool:
    """Under several header rows, pandas gives the label columns' titles a row of their own."""
    is_short = len(cells) < min(width, MOST_LEADING + 1) and not _has_a_number(cells, dialect)
    return is_short and _spans(above, width) and not any(above[1 : len(cells) - 1])


def numbered_end(header: Cells) -> int:
    """How many cells at the end of a header are alike but for their numbers, if half or more."""
    if tuples := sum(cell.startswith("('") for cell in header):  # several rows, as Parquet has them
        return tuples
    shape = labels.shape_of(header[-1]) if header else ""
    run = list(itertools.takewhile(lambda cell: labels.shape_of(cell) == shape, header[::-1]))
    is_run = len(run) > 1 and 2 * len(run) >= len(header) and labels.is_numbering(shape)
    return len(run) if is_run and (shape == "#" or not is_standard(header[-1])) else 0


def _is_of_names(header: Cells) -> bool:
    """Whether each column has a title of its own, as in a long table."""
    named = [cell for cell in header if cell]
    kinds = {
        series_named(cell) if is_standard(cell) else labels.shape_of(cell) for cell in named[:100]
    }
    is_few = len(named) < 13 or 4 * len(kinds) > len(named[:100])
    return (
        len(set(named)) == len(named) and bool(header[-1]) and is_few and not numbered_end(header)
    )


def _leading(data: Sequence[Cells], header: Cells, grid: Grid) -> int:
    """How many columns come before the values, under one header row or none."""
    run, dialect = numbered_end(header), grid.dialect
    if len(header) > 12 and not re.search(r"\d", header[-1]) and numbered_end(header[2:12]) == 10:
        raise InputError(
            f"{grid.place} has a column '{header[-1]}' after its months. Remove that column."
        )
    by_data = _leading_in(data, header, dialect)
    if not 0 < run < len(header):
        return by_data
    before = len(header) - run
    # A leading `Start` or `Time zero` is a value; a leading `Weight` or `Fund` is not.
    starts_later = labels.time_in(header[before], dialect) > 0
    if before > by_data and labels.is_start(header[before - 1]) and starts_later:
        return before - 1
    is_time = by_data > before and _are_years([row[before] for row in data], dialect)
    return before + is_time


def _leading_of_stack(data: Sequence[Cells], header: Cells, grid: Grid) -> int:
    blank = len(list(itertools.takewhile(lambda cell: not cell, header[1:])))
    by_data = _leading_in(data, header, grid.dialect)
    return max(by_data, blank + 1 if by_data or not header[0] else 0, _corner(header, grid))


def _corner(header: Cells, grid: Grid) -> int:
    """The cells before a header's numbers."""
    run = numbered_end(filled(header))
    return len(header) - run if run else 0


def _leading_in(data: Sequence[Cells], header: Cells, dialect: Dialect) -> int:
    """By their own cells: columns of text, times and scenario numbers."""
    count = min(MOST_LEADING, min(map(len, data)) - 1)
    columns = [[row[at] for row in data] for at in range(count + 1)]
    lead, is_numbered = 0, False
    for at, cells in enumerate(columns[:count]):
        title = header[at] if header else ""
        if _is_text(cells, dialect) and (len(data) > 1 or header):
            lead, is_numbered = at + 1, is_numbered or len(set(cells)) == len(cells)
        elif at == lead and (labels.is_time_label(title) or _are_years(cells, dialect)):
            lead = at + 1
        elif at == lead and not is_numbered:
            is_numbered, is_lone, is_outer = _as_numbering(cells, columns[at + 1], data, dialect)
            if is_numbered or is_lone or labels.is_scenario_label(title):
                lead = at + 1
            elif is_outer and at + 1 < count:
                lead = at + 2
    return lead


def _is_text(cells: Cells, dialect: Dialect) -> bool:
    given = [cell for cell in cells if cell]
    has_values = any(_is_number(cell, dialect) or FAILED.fullmatch(cell) for cell in given)
    return bool(given) and not has_values


def _as_numbering(
    cells: Cells, beside: Cells, data: Sequence[Cells], dialect: Dialect
) -> tuple[bool, bool, bool]:
    """Whether a column numbers the rows, or a lone scenario, or repeats beside a second label."""
    whole, whole_beside = (
        [cell for cell in column if dialect.number(cell, True).is_integer()]
        for column in (cells, beside)
    )
    fractions = any(
        not dialect.number(cell).is_integer() for row in data for cell in row[1:MOST_LEADING]
    )
    ones, distinct = all(dialect.number(cell) == 1 for cell in beside), len(set(whole))
    is_numbered = distinct > max(1, MOST_NUMBERED * len(data)) and (fractions or ones)
    is_lone = len(data) == distinct == 1 and len(data[0]) % 12 == 2 and ones
    are_all_whole = len(whole) == len(whole_beside) == len(data)
    return is_numbered, is_lone, are_all_whole and len(set(beside)) > 1 and fractions


def _are_years(cells: Cells, dialect: Dialect) -> bool:
    """Whether a column counts 0, 0.25, 0.5 and so on, as no scenario's values do."""
    numbers = [dialect.number(cell) for cell in dict.fromkeys(cells)]
    is_long = len(numbers) > 3 and 0 < numbers[-1] - numbers[0] < len(numbers) - 1
    return is_long and labels.regular_times(numbers, 12) is not None
