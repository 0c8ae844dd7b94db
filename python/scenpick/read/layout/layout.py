"""The layout of a table, from its first rows: titles, a header, a column of scenario numbers."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from scenpick.errors import InputError
from scenpick.read.facts import Fact
from scenpick.read.formats.dialect import Dialect
from scenpick.read.layout import headers
from scenpick.read.layout.first_columns import leading_columns, numbering_column
from scenpick.read.layout.first_rows import is_data, is_numeric_header, mostly_numbers
from scenpick.read.layout.headers import Times
from scenpick.read.layout.orientation import orientation
from scenpick.values.text import key, unguarded

Row = tuple[int, list[str]]  # its number in the file, and its cells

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
        if len(cells) < 3 or mostly_numbers(cells[:2], Dialect()):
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
    column, from_zero = numbering_column(header, data, dialect)
    lead = leading_columns(header, data, dialect, column)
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
    numeric = [cells for _, cells in rows if is_data(cells, dialect, 0)]
    if not numeric:
        return None
    lengths = Counter(map(len, numeric))
    width = max(lengths, key=lambda length: (lengths[length], length))
    starts = [at for at, (_, cells) in enumerate(rows) if is_data(cells, dialect, width)]
    # A Prophet table gives the count of its columns on a line of its own.
    start = next((at for at in starts if rows[at][1] != [str(width - 1)]), starts[0])
    if start + 1 < len(rows) and is_numeric_header(rows[start][1], rows[start + 1][1], dialect):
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


def _is_other_table(header: list[str], times: Times | None) -> bool:
    """Whether a header is of results, such as scenpick's own picks, and not of times."""
    if times or not header:
        return False
    if any(re.search("significance|percentile|weight|probability", key(cell)) for cell in header):
        return True
    return len(header) < 13 and len({re.sub(r"\d+", "", cell) for cell in header[1:]}) > 1
