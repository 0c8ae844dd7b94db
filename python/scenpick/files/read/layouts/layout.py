"""The layout of a table, from its first rows: titles, a header, a column of scenario numbers."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from scenpick.errors import InputError
from scenpick.files.read.facts import Fact
from scenpick.files.read.layouts import headers
from scenpick.files.read.layouts.headers import Times
from scenpick.files.read.layouts.orientation import orientation
from scenpick.files.read.parsing.dialect import Dialect
from scenpick.inputs.values.text import key, unguarded

Row = tuple[int, list[str]]  # its number in the file, and its cells

# What stands where a number failed. A row of these is bad data, never a title to skip.
FAILED = re.compile(
    r"#(N/A|[A-Z/0]+[!?]|#+)|[-+]?(nan|inf|infinity|na|n/a|null|none)|", re.IGNORECASE
)
_PROSE = re.compile(r"\s[^\W\d]{3}")
_SAMPLE = 8
MOST_NUMBERED = 0.7  # the share of distinct whole numbers that makes the others slips
_MOST_LEADING = 12  # columns before the values
_BY_FORMAT = Fact("rows", "as its format has them")


@dataclass(frozen=True)
class FileLayout:
    """A long table has a row for each scenario and time. A wide one has a row for each scenario,
    or for each scenario and variable; or if it runs `across`, a column for each scenario."""

    first_row: int
    width: int
    titles: tuple[str, ...] = ()
    header: tuple[str, ...] = ()
    scenario_column: int | None = None
    counts_from_zero: bool = False  # an unlabelled counter, as pandas writes
    time_column: int | None = None  # long tables only
    # Wide tables only:
    first_value: int = 0
    times: Times | None = None
    label_columns: tuple[int, ...] = ()  # before the values, and neither scenarios nor times
    scenarios_in: Fact[str] = _BY_FORMAT
    question: InputError | None = None  # on that, which waits until the table is used
    header_row: int = 0
    header_numbers: tuple[int, ...] = ()  # of the scenarios, where they run across

    @property
    def across(self) -> bool:
        return self.scenarios_in.value == "columns"

    @property
    def has_own_numbers(self) -> bool:
        return (
            self.scenario_column is not None or bool(self.header_numbers)
        ) and not self.counts_from_zero

    def describe(self) -> list[str]:
        """What it has besides values."""
        found = [
            what for what, has in (("a title", self.titles), ("a header row", self.header)) if has
        ]
        if self.counts_from_zero:
            kind = "column" if self.across else "row"
            found.append(f"a {kind} counter from 0, so scenarios are numbered from 1")
        elif self.scenario_column is not None:
            found.append(f"scenario numbers in column {self.scenario_column + 1}")
        if self.label_columns:
            found.append(f"labels in column {', '.join(str(at + 1) for at in self.label_columns)}")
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
        if scenarios and times and not _counts_times(cells) and len(below) <= len(cells):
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


def _counts_times(header: Sequence[str]) -> bool:
    return "0" in header[:-1] and header[header.index("0") + 1].replace(".", "").isdecimal()


def wide_layout(
    rows: Sequence[Row], dialect: Dialect, place: str, scenarios_in: str = "auto"
) -> FileLayout | None:
    """The layout of a matrix of values, or None where the rows are some other table."""
    found = _top_of(rows, dialect)
    if found is None or found.width < 2:
        return None
    header, data = list(found.header), [cells for row, cells in rows if row >= found.first_row]
    column, from_zero = _scenario_column(header, data, dialect)
    lead = _leading_columns(header, data, dialect, column)
    try:
        chosen = None if scenarios_in == "auto" else scenarios_in
        found = replace(found, scenarios_in=orientation(header, data, lead, dialect, chosen, place))
    except InputError as question:
        if _is_other_table(header, None):
            return None
        return replace(found, scenario_column=column, first_value=lead, question=question)
    if found.across:
        return _across(found, lead, dialect)

    times = headers.header_times(header, place) if header else None
    if _is_other_table(header, times):
        return None
    first_value = lead
    if times and times.count < len(header):
        # A leading `Start` or `Time zero` is a value; a leading `Weight` or `Fund` is not.
        first_time = len(header) - times.count
        zero = not times.starts_at_zero and re.search(
            "start|zero|initial|0", key(header[first_time - 1])
        )
        first_value = max(first_value, first_time - bool(zero and first_time > first_value))
    elif times and first_value:
        times = None  # it counts the columns, that of the scenario numbers too
    return replace(
        found,
        scenario_column=column,
        counts_from_zero=from_zero,
        first_value=first_value,
        times=times,
        label_columns=tuple(at for at in range(first_value) if at != column),
    )


def _top_of(rows: Sequence[Row], dialect: Dialect) -> FileLayout | None:
    """Where the data starts and how wide it is, with the titles and the header above it."""
    numeric = [cells for _, cells in rows if _is_data(cells, dialect, 0)]
    if not numeric:
        return None
    lengths = Counter(map(len, numeric))
    width = max(lengths, key=lambda length: (lengths[length], length))
    starts = [at for at, (_, cells) in enumerate(rows) if _is_data(cells, dialect, width)]
    # A Prophet table gives the count of its columns on a line of its own.
    start = next((at for at in starts if rows[at][1] != [str(width - 1)]), starts[0])
    if start + 1 < len(rows) and _is_numeric_header(rows[start][1], rows[start + 1][1], dialect):
        start += 1
    above = list(rows[:start])
    header: Row = (0, [])
    if above and len(above[-1][1]) >= max(width - 1, 2):
        header = above.pop()
        if len(header[1]) == width + 1 and all(len(cells) <= width for _, cells in rows[start:]):
            width += 1  # the last column is blank, which the reader will point at
    cells = (*[""] * (width - len(header[1])), *header[1]) if header[1] else ()
    titles = tuple(" ".join(title) for _, title in above)
    return FileLayout(rows[start][0], width, titles, cells, header_row=header[0])


def _leading_columns(
    header: Sequence[str],
    data: Sequence[Sequence[str]],
    dialect: Dialect,
    scenario_column: int | None,
) -> int:
    """How many columns come before the values: scenario numbers, labels, dates and counters."""
    lead = 0 if scenario_column is None else scenario_column + 1
    for at in range(min(_MOST_LEADING, min(map(len, data)) - 1)):
        cells = [row[at] for row in data]
        numbers = [dialect.number(cell) for cell in cells]
        is_text = all(map(math.isnan, numbers)) and not any(map(FAILED.fullmatch, cells))
        is_named = bool(header) and headers.is_time_label(header[at])
        if (is_text and (len(data) > 1 or header)) or (
            at <= lead and (is_named or _are_years(numbers))
        ):
            lead = max(lead, at + 1)
    return lead


def _are_years(numbers: Sequence[float]) -> bool:
    """Whether a column counts 0, 0.25, 0.5 and so on, as no scenario's values do."""
    is_long = (
        len(numbers) > 3
        and not any(map(math.isnan, numbers))
        and 0 < numbers[-1] - numbers[0] < len(numbers) - 1
    )
    return is_long and headers.regular_times(numbers, 12) is not None


def _across(layout: FileLayout, lead: int, dialect: Dialect) -> FileLayout | None:
    """A column for each scenario. Its times are known only once all the rows are read."""
    labels = layout.header[lead:]
    if (
        _is_other_table(["", *labels], None)
        or len({re.sub(r"\d+", "", cell) for cell in labels}) > 2
    ):
        return None
    numbers = [headers.scenario_number(cell, dialect) for cell in labels]
    # Labels such as V1 count the columns, as a header that goes on from the times' column does.
    counts_lead = lead and layout.header and layout.header[lead - 1].isdecimal()
    if counts_lead or not all(number.is_integer() and number >= 0 for number in numbers):
        return replace(layout, first_value=lead)
    from_zero = bool(labels) and labels[0] == "0" and numbers == list(range(len(numbers)))
    own = tuple(int(number) + from_zero for number in numbers)
    return replace(layout, first_value=lead, header_numbers=own, counts_from_zero=from_zero)


def _mostly_numbers(cells: Sequence[str], dialect: Dialect) -> bool:
    """At the start, or where labels may fill the start, at the end."""
    samples = [cells[:_SAMPLE], *([cells[-_SAMPLE:]] if len(cells) > 2 * _SAMPLE else [])]
    return any(
        2
        * sum(
            not math.isnan(dialect.number(cell, True)) or bool(FAILED.fullmatch(cell))
            for cell in sample
        )
        >= len(sample)
        > 0
        for sample in samples
    )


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
    words = [cell for cell in cells[:_MOST_LEADING] if math.isnan(dialect.number(cell, True))]
    if words and len(cells) > len(words) + 1 and cells[: len(words)] == words:
        # After a corner or several, whole numbers or times over values that are neither.
        labels = [dialect.number(cell, True) for cell in cells[len(words) :][:_SAMPLE]]
        values = [dialect.number(cell) for cell in below[len(words) :][:_SAMPLE]]
        is_named = any(
            headers.is_time_label(word) or headers.is_scenario_label(word) for word in words
        )
        is_whole = all(label.is_integer() for label in labels) and len(set(labels)) == len(labels)
        if is_named and (is_whole or headers.regular_times(labels, 12)) and labels != values:
            return True
    times = [dialect.number(cell, True) for cell in cells[1 : _SAMPLE + 1]]
    if len(times) < 2 or not all(a < b for a, b in itertools.pairwise(times)):
        return False
    first = dialect.number(cells[0])
    if first == first and all(dialect.number(cell).is_integer() for cell in below[1:_SAMPLE]):
        # Scenario numbers over their common start, or else made-up values.
        counts = len(cells) > _SAMPLE and set(np.diff([first, *times])) == {1}
        return counts and len(set(below)) == 1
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
    header: list[str], data: list[list[str]], dialect: Dialect
) -> tuple[int | None, bool]:
    for column, cell in enumerate(header[:_MOST_LEADING]):
        if headers.is_scenario_label(headers.corner_of(cell)):
            return column, False
    # Unheaded labels, such as a run's name, may stand before the numbers.
    at = 0
    while len(data) > 1 and at + 2 < len(data[0]) and _is_label(data, at, dialect):
        at += 1
    data = [cells[at:] or [""] for cells in data]
    numbers = [headers.scenario_number(cells[0], dialect) for cells in data]
    whole = [number for number in numbers if number.is_integer() and number >= 0]
    fractions = any(
        not dialect.number(cell).is_integer() for cells in data for cell in cells[1:_SAMPLE]
    )
    ones = all(len(cells) > 1 and dialect.number(cells[1]) == 1 for cells in data)
    lone = len(whole) == len(data) == 1 and len(data[0]) % 12 == 2 and ones
    # Each number comes once for every variable, where a column of labels follows.
    repeats = len(whole) == len(data) > 1 and _is_label(data, 1, dialect)
    if (
        lone
        or repeats
        or (len(set(whole)) > max(1, MOST_NUMBERED * len(data)) and (fractions or ones))
    ):
        return at, numbers == list(range(len(numbers)))
    return None, False


def _is_label(data: Sequence[Sequence[str]], at: int, dialect: Dialect) -> bool:
    cells = [row[at] if at < len(row) else "" for row in data]
    return all(
        math.isnan(headers.scenario_number(cell, dialect)) and not FAILED.fullmatch(cell)
        for cell in cells
    )
