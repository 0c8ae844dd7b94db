"""The one model of a table of scenarios.

A table is a body of numbers, with header rows above it and label columns beside it. Each of those
is a `LabelLine`, with one role: it gives the scenario, the time or a part of the series' name, or
it is a remark. Where no line gives the scenario or the time, they go by position.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from scenpick.errors import InputError
from scenpick.read.facts import Fact
from scenpick.read.formats.lines import column_name
from scenpick.read.formats.text import Dialect
from scenpick.read.layout import labels
from scenpick.values.text import key

Role = Literal["scenario", "time", "series", "remark"]
Side = Literal["rows", "columns"]


@dataclass(frozen=True, eq=False)
class LabelLine:
    """A label column, which labels the `side` of the rows, or a header row.

    A header row has a label over each column of the body; a label column has a sample of its own.
    """

    side: Side
    at: int  # a column's place from 0, or a row's number from 1
    title: str
    cells: tuple[str, ...]
    dialect: Dialect
    role: Role = "remark"
    part: tuple[re.Pattern[str], int] | None = None  # its group, in labels such as `US_17`

    @property
    def place(self) -> str:
        return column_name(self.at) if self.side == "rows" else f"row {self.at}"

    @property
    def name(self) -> str:
        """What the `columns` option calls it."""
        part = f" part {self.part[1]}" if self.part else ""
        return self.title or self.place.partition(" (")[0] + part

    def text(self, cell: str) -> str:
        """What a cell holds of this line."""
        found = self.part and self.part[0].fullmatch(cell)
        return found[self.part[1]] if found and self.part else cell

    @cached_property
    def distinct(self) -> list[str]:
        return list(dict.fromkeys(self.cells))

    @cached_property
    def shape(self) -> str:
        """That of nearly all its labels, if each has one number or is a date. Otherwise empty."""
        shapes = list(map(labels.shape_of, self.distinct[:200]))
        usual = max(set(shapes), key=lambda shape: (shapes.count(shape), shape), default="")
        odd = len(shapes) - shapes.count(usual)  # as `Start` is, or a slip
        return usual if labels.is_numbering(usual) and odd <= len(shapes) // 4 else ""

    @cached_property
    def is_dated(self) -> bool:
        packed = self.shape == "#" and all(
            map(math.isfinite, labels.months_of_dates(self.distinct))
        )
        return self.shape == "#/#" or packed

    @cached_property
    def digits(self) -> int:
        """To how many its numbers are filled out with zeros, as in `path_0007`. Else 0."""
        padded = (re.search(r"(?<![\d,.])0\d+", label) for label in self.distinct)
        return next((len(found[0]) for found in padded if found), 0)

    def times(self, texts: Sequence[str]) -> list[float]:
        """Dates come as months since the year 0."""
        if self.is_dated:
            return labels.months_of_dates([*texts, *self.distinct])[: len(texts)]
        return [labels.time_in(text, self.dialect) for text in texts]

    @cached_property
    def sorted_times(self) -> list[float]:
        """Without any history before time zero."""
        return sorted(time for time in self.times(self.distinct) if time >= 0)

    @cached_property
    def unit_months(self) -> int | None:
        if self.is_dated:
            return 1
        return labels.unit_months(self.shape) or labels.unit_months(self.title)

    @cached_property
    def is_whole(self) -> bool:
        return self.shape != "#/#" and all(time.is_integer() for time in self.sorted_times)

    @cached_property
    def labels_say(self) -> Role | None:
        """The role that the labels themselves give, as `Scenario 17` and `Month 3` do."""
        if self.is_dated or labels.unit_months(self.shape) or labels.is_time_label(self.shape):
            return "time"
        if not self.is_whole and self.could_be_time:
            return "time"
        is_named = labels.is_scenario_label(self.shape) or key(self.shape) == "s"
        return "scenario" if is_named else None

    @cached_property
    def title_says(self) -> Role | None:
        title = re.split(r"\b\s*[/\\]", self.title)[0]  # of a corner such as `Scenario / Month`
        if labels.is_scenario_label(title):
            return "scenario"
        if labels.is_time_label(title):
            return "time"
        return "series" if labels.is_series_label(title) else None

    @property
    def could_be_time(self) -> bool:
        times = self.sorted_times
        return bool(times) and labels.regular_times(times, self.unit_months) is not None


@dataclass(frozen=True)
class TableLayout:
    """`scenarios_in` and `times_in` are the sides along which those change."""

    first_row: int
    width: int
    titles: tuple[str, ...]
    header: tuple[str, ...]  # the title of each column
    header_rows: tuple[int, ...]
    body: tuple[int, ...]  # the columns of values
    lines: tuple[LabelLine, ...]
    scenarios_in: Fact[str]
    times_in: Side
    unit_months: int | None = None  # of the times
    counts_from_zero: bool = False  # an unlabelled counter, as pandas writes
    question: InputError | None = None  # which waits until the table is used

    def of(self, role: Role, side: Side | None = None) -> list[LabelLine]:
        return [line for line in self.lines if line.role == role and side in (None, line.side)]

    @property
    def across(self) -> bool:
        return self.scenarios_in.value == "columns"

    @property
    def is_long(self) -> bool:
        """Whether scenario and time change along one side, so that a series is a row or column."""
        return self.scenarios_in.value == self.times_in

    @property
    def is_matrix(self) -> bool:
        """Whether the whole body is one series."""
        return not (self.is_long or self.of("series"))

    @property
    def has_own_numbers(self) -> bool:
        return bool(self.of("scenario")) and not self.counts_from_zero

    def describe(self) -> list[str]:
        """What it has besides values."""
        found = ["a title"] if self.titles else []
        found += [f"{len(self.header_rows)} header rows"] if len(self.header_rows) > 1 else []
        found += ["a header row"] if len(self.header_rows) == 1 else []
        if self.counts_from_zero:
            kind = "column" if self.across else "row"
            found.append(f"a {kind} counter from 0, so scenarios are numbered from 1")
        words: dict[Role, str] = {"scenario": "scenario numbers", "time": "times"}
        for line in self.lines:
            is_counter = self.counts_from_zero and line.role == "scenario"
            if (line.side == "rows" or len(self.header_rows) > 1) and not is_counter:
                where = line.place.partition(" (")[0]
                found.append(f"{words.get(line.role, 'labels')} in {where}")
        return list(dict.fromkeys(found))
