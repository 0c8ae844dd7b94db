"""The layout of a table, from its first rows: titles, a header, a column of scenario numbers."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from scenpick.files.read.layouts import headers
from scenpick.files.read.layouts.headers import Times
from scenpick.files.read.parsing.dialect import Dialect
from scenpick.inputs.values.text import key, unguarded

Row = tuple[int, list[str]]  # its number in the file, and its cells

# What stands where a number failed. A row of these is bad data, never a title to skip.
FAILED = re.compile(
    r"#(N/A|[A-Z/0]+[!?]|#+)|[-+]?(nan|inf|infinity|na|n/a|null|none)|", re.IGNORECASE
)
_PROSE = re.compile(r"\s[^\W\d]{3}")
_SAMPLE = 8


@dataclass(frozen=True)
class FileLayout:
    """A long table has a row for each scenario and time; a wide one, a row for each scenario."""

    first_row: int
    width: int
    titles: tuple[str, ...] = ()
    header: tuple[str, ...] = ()
    scenario_column: int | None = None
    counts_from_zero: bool = False  # an unlabelled row counter, as pandas writes
    time_column: int | None = None  # long tables only
    first_value: int = 0  # wide tables only
    times: Times | None = None  # wide tables only

    def describe(self) -> list[str]:
        """What it has besides values."""
        found = [
            what for what, has in (("a title", self.titles), ("a header row", self.header)) if has
        ]
        if self.counts_from_zero:
            found.append("a row counter from 0, so scenarios are numbered from 1")
        elif self.scenario_column is not None:
            found.append(f"scenario numbers in column {self.scenario_column + 1}")
        return found


def long_layout(rows: Sequence[Row], scenario: str = "", time: str = "") -> FileLayout | None:
    """The layout under a header with a scenario and a time column, by these or the usual names."""
    for index, (number, cells) in enumerate(rows[:-1]):
        if len(cells) < 3 or _mostly_numbers(cells[:2], Dialect()):
            continue
        scenarios = [
            column
            for column, cell in enumerate(cells[:200])
            if (key(cell) == key(scenario) if scenario else headers.is_scenario_label(cell))
            and (scenario or key(cell) != "scenarios")  # a count, in a table of results
        ]
        times = [
            column
            for column, cell in enumerate(cells[:200])
            if (key(cell) == key(time) if time else headers.is_time_label(cell))
        ]
        # `Scenario, Time, 0, 1, 2` and a title such as `Scenarios, 1000, Months, 360` are not it.
        below = rows[index + 1][1]
        if scenarios and times and "0" not in cells and len(below) <= len(cells):
            if not time:
                times.sort(key=lambda column: key(cells[column]) in ("date", "year"))
            titles = tuple(" ".join(row) for _, row in rows[:index])
            return FileLayout(
                number + 1,
                len(cells),
                titles,
                tuple(map(unguarded, cells)),
                scenarios[0],
                time_column=times[0],
            )
    return None


def wide_layout(rows: Sequence[Row], dialect: Dialect, place: str) -> FileLayout | None:
    """The layout of a matrix of values, or None where the rows are some other table."""
    numeric = [cells for _, cells in rows if _is_data(cells, dialect, 0)]
    if not numeric:
        return None
    lengths = Counter(map(len, numeric))
    width = max(lengths, key=lambda length: (lengths[length], length))
    start = next(i for i, (_, cells) in enumerate(rows) if _is_data(cells, dialect, width))
    if start + 1 < len(rows) and _is_numeric_header(rows[start][1], rows[start + 1][1], dialect):
        start += 1
    above, data = [cells for _, cells in rows[:start]], [cells for _, cells in rows[start:]]
    header: list[str] = []
    if above and len(above[-1]) >= max(width - 1, 2):
        header = above.pop()
        if len(header) == width + 1 and all(len(cells) <= width for cells in data):
            width += 1  # the last column is blank, which the reader will point at
        header = [""] * (width - len(header)) + header
    times = headers.header_times(header, place) if header else None
    if width < 2 or _is_other_table(header, times):
        return None
    column, from_zero = _scenario_column(header, data, dialect, place)
    first_value = 0 if column is None else column + 1
    if times and times.count < len(header):
        # A leading `Start` or `Time zero` is a value; a leading `Weight` or `Fund` is not.
        first_time = len(header) - times.count
        zero = not times.starts_at_zero and re.search(
            "start|zero|initial|0", key(header[first_time - 1])
        )
        first_value = max(first_value, first_time - bool(zero and first_time > first_value))
    elif times and first_value:
        times = None  # it counts the columns, that of the scenario numbers too
    titles = tuple(" ".join(cells) for cells in above)
    return FileLayout(
        rows[start][0], width, titles, tuple(header), column, from_zero, None, first_value, times
    )


def _mostly_numbers(cells: Sequence[str], dialect: Dialect) -> bool:
    sample = cells[:_SAMPLE]
    found = sum(
        not math.isnan(dialect.number(cell, True)) or bool(FAILED.fullmatch(cell))
        for cell in sample
    )
    return 2 * found >= len(sample) > 0


def _is_data(cells: list[str], dialect: Dialect, width: int) -> bool:
    if not _mostly_numbers(cells, dialect):
        return False
    if 2 * len(cells) < width and any(_PROSE.search(cell) for cell in cells):
        return False  # a title such as `10,000 scenarios of US equity`
    first = next(cell for cell in cells if cell)
    if not math.isnan(headers.scenario_number(first, dialect)) or FAILED.fullmatch(first):
        return True
    # It starts with a word: a title such as `Seed, 42`, unless it is as long as the data.
    return len(cells) >= max(width, 3) and not headers.is_scenario_label(first)


def _is_numeric_header(cells: list[str], below: list[str], dialect: Dialect) -> bool:
    times = [dialect.number(cell, True) for cell in cells[1 : _SAMPLE + 1]]
    if len(times) < 2 or not all(a < b for a, b in itertools.pairwise(times)):
        return False
    first = dialect.number(cells[0])
    if first == first and all(dialect.number(cell).is_integer() for cell in below[1:_SAMPLE]):
        return False
    if all(time.is_integer() for time in times):
        return True
    return headers.regular_times(times if math.isnan(first) else [first, *times], 12) is not None


def _is_other_table(header: list[str], times: Times | None) -> bool:
    """Whether a header is of results, such as scenpick's own picks, and not of times."""
    if times or not header:
        return False
    if any(re.search("significance|percentile|weight|probability", key(cell)) for cell in header):
        return True
    return len(header) < 13 and len({re.sub(r"\d+", "", cell) for cell in header[1:]}) > 1


def _scenario_column(
    header: list[str], data: list[list[str]], dialect: Dialect, place: str
) -> tuple[int | None, bool]:
    for column, cell in enumerate(header[:4]):
        if headers.is_scenario_label(re.split(r"\b\s*[/\\]", cell)[0]):
            return column, False
    numbers = [headers.scenario_number(cells[0], dialect) for cells in data]
    whole = [number for number in numbers if number.is_integer() and number >= 0]
    if header and headers.is_time_label(header[0]) and numbers[:2] == [0, 1]:
        raise headers.transposed(place)
    fractions = any(
        not dialect.number(cell).is_integer() for cells in data for cell in cells[1:_SAMPLE]
    )
    ones = all(len(cells) > 1 and dialect.number(cells[1]) == 1 for cells in data)
    lone = len(whole) == len(data) == 1 and len(data[0]) % 12 == 2 and ones
    if lone or (len(set(whole)) > max(1, 0.7 * len(data)) and (fractions or ones)):
        return 0, numbers == list(range(len(numbers)))
    return None, False
