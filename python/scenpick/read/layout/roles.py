"""The role of each line of labels. Words suggest a role, and structure proves it.

1. A line that tells no rows or columns apart, beyond what the others do, is a remark.
2. Of the rest, two that are numbered give the scenario and the time. A side with none goes by
   position.
3. The others name the series.

The reader then checks that scenario x time x series names each number exactly once.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from scenpick.arrays import on_two_cores
from scenpick.errors import InputError
from scenpick.read.facts import CHOSEN, Fact
from scenpick.read.formats.grids import DataRows, Grid
from scenpick.read.formats.limits import MAX_STEPS
from scenpick.read.formats.members import CHUNK_BYTES
from scenpick.read.layout import labels
from scenpick.read.layout.model import LabelLine, Role, Side, TableLayout
from scenpick.read.layout.names import Naming, is_standard, series_named
from scenpick.read.layout.orientation import by_values, orientation, orientation_question
from scenpick.read.layout.top import MOST_LEADING, Top, filled, top_of
from scenpick.values.text import key
from scenpick.words import some_of

SAMPLED_CELLS = 150_000
MANY = MAX_STEPS + 100  # labels, which only scenarios have
MOST_SERIES = 200
CORNER = (30, 60)  # the rows and columns of a series that show which way time runs
_OF_RESULTS = re.compile("significance|percentile|weight|probability")
_TUPLES = [re.compile(r"\(" + ", ".join(["'?(.*?)'?"] * size) + r"\)") for size in (5, 4, 3, 2)]
_PAIRS = [re.compile(r"(.*?)[ _.:|/-]*(\d+)"), re.compile(r"(\D*\d+)[ _.:|/-]+(.+)")]

Sample = Sequence[Sequence[str]]


def layout_of(
    grid: Grid, naming: Naming, scenarios_in: str, top: Top | None = None
) -> TableLayout | None:
    """None where the grid holds some other table."""
    top = top or top_of(grid, naming.of("scenario"), naming.of("time"))
    head = [cells for number, cells in grid.head if top and number >= top.first_row]
    if top is None or not head:
        return None
    finder = _Finder(grid, top, naming, None if scenarios_in == "auto" else scenarios_in, head)
    return finder.layout()


@dataclass
class _Finder:
    grid: Grid
    top: Top
    naming: Naming
    chosen: str | None
    sample: Sample

    def layout(self) -> TableLayout | None:
        columns, self.body = self._label_columns()
        lines = [*columns, *self._header_rows()]
        lines = [part for line in lines for part in _parts_of(line, _TUPLES)]
        if sum(map(self._is_axis, self._needed(lines))) < 2:
            lines = [
                part
                for line in lines
                for part in _parts_of(line, () if line.shape or line.part else _PAIRS)
            ]
        needed = self._needed(lines)
        axes = self._axes(lines, needed)
        if not self.body or axes is None:
            return None
        series = [line for line in needed if line not in axes and not _identifies(line, axes)]
        series += self._joining(lines, series, axes)
        question = self._doubt(lines, series, axes)
        try:
            first_is_scenario, fact = self._order(axes, series)
        except InputError as asked:
            first_is_scenario, fact, question = True, Fact("rows", "", True), question or asked
        scenario, time = axes if first_is_scenario else axes[::-1]
        roles: dict[LabelLine | Side, Role] = {scenario: "scenario", time: "time"}
        roles |= dict.fromkeys(series, "series")
        found = TableLayout(
            self.top.first_row,
            self.top.width,
            self.top.titles,
            self.top.column_titles,
            tuple(number for number, _ in self.top.headers),
            self.body,
            tuple(replace(line, role=roles.get(line, "remark")) for line in lines),
            replace(fact, value=_side(scenario)),
            _side(time),
            self._unit(time, lines),
            self._counts_from_zero(scenario),
            question,
        )
        return None if self._is_other_table(found) else found

    # The lines.

    def _label_columns(self) -> tuple[list[LabelLine], tuple[int, ...]]:
        """With the columns of the body. The whole table is surveyed if its head leaves a doubt."""
        top, every = self.top, range(self.top.width)
        places = [at for at in every if self._may_label(at)]
        lines = list(map(self._column, places))
        if not self._is_plain(lines):
            known = self._titled_axes(lines) if top.leading is None else []
            watched = [line.at for line in lines if line not in known]
            self.sample = _survey(self.grid, top, watched)
            lines = list(map(self._column, places))
        if top.leading is None:
            # A column of numbers that is not needed as a label is a series.
            needed = self._needed(lines)
            lines = [line for line in lines if line in needed or not self._holds_values(line)]
        return lines, tuple(at for at in every if at not in {line.at for line in lines})

    def _column(self, at: int) -> LabelLine:
        cells = tuple(row[at] if at < len(row) else "" for row in self.sample)
        title = self.top.column_titles[at]
        is_made_up = title.startswith(("Unnamed:", "__index_level"))  # by pandas
        return LabelLine("rows", at, "" if is_made_up else title, cells, self.grid.dialect)

    def _holds_values(self, line: LabelLine) -> bool:
        if self.naming.role_of(line) or line.title_says in ("scenario", "time") or not line.title:
            return False
        given = [cell for cell in line.distinct[:50] if cell]
        return not given or any(not math.isnan(line.dialect.number(cell)) for cell in given)

    def _may_label(self, at: int) -> bool:
        if self.top.leading is not None:
            told = at < MOST_LEADING and self.naming.role_of(self._column(at))
            return at < self.top.leading or bool(told)
        line = self._column(at)
        if not self._holds_values(line):
            return True
        if is_standard(line.title) or self.top.width > 2 * MOST_LEADING or not line.shape:
            return line.title_says == "series"
        return line.is_whole or line.could_be_time or 2 * len(line.distinct) <= len(line.cells)

    def _is_plain(self, lines: Sequence[LabelLine]) -> bool:
        """Whether the first rows show that there is no more to these columns than the two axes."""
        if self.top.leading is not None:
            return not lines or (len(lines) == 1 and len(lines[0].distinct) == len(lines[0].cells))
        axes = self._titled_axes(lines)
        others = [line for line in lines if line not in axes and not _only_counts(line)]
        return _told_apart(axes) == len(self.sample) > 1 and all(
            self._holds_values(line) and len(line.distinct) > 1 for line in others
        )

    def _titled_axes(self, lines: Sequence[LabelLine]) -> list[LabelLine]:
        """The columns whose words make them the scenario and the time, if there are both."""
        axes = [line for line in lines if self._says(line) in ("scenario", "time")]
        said = [self._says(line) for line in axes]
        return axes if said.count("scenario") == 1 and "time" in said else []

    def _header_rows(self) -> Iterator[LabelLine]:
        """One that goes on from the label columns, as `V1, V2` or `0, 1`, only counts columns."""
        lead = self.top.leading
        for (number, cells), title in zip(self.top.headers, self.top.header_titles, strict=True):
            own = [cells[at] for at in self.body]
            own = filled(own) if len(self.top.headers) > 1 else own
            line = LabelLine("columns", number, title, tuple(own), self.grid.dialect)
            if not (lead and line.shape and labels.shape_of(cells[lead - 1]) == line.shape):
                yield line

    # What they are needed for.

    def _says(self, line: LabelLine) -> Role | None:
        if told := self.naming.role_of(line):
            return told
        if line.side == "columns" and self.top.leading is None:
            return "series"
        if _are_standard(line):
            return "series"
        if line.title_says == "series" and (len(line.distinct) < len(line.cells) or not line.shape):
            return "series"
        said = line.labels_say or line.title_says
        return said if line.shape and said != "series" else None

    def _is_axis(self, line: LabelLine) -> bool:
        said = self._says(line)
        return said in ("scenario", "time") or (bool(line.shape) and said is None)

    def _needed(self, lines: Sequence[LabelLine]) -> list[LabelLine]:
        """Without those that the others make needless. The least likely are tried first."""
        kept = [line for line in lines if self.naming.role_of(line) != "remark"]
        kept = [line for line in kept if len(line.distinct) > 1 or self.naming.role_of(line)]
        for line in sorted(kept, key=self._likelihood, reverse=True)[::-1]:
            others = [other for other in kept if other.side == line.side and other is not line]
            apart, said = _told_apart(others), self._says(line)
            if _only_counts(line):
                has_series = any(self._says(other) == "series" for other in others)
                is_needless = apart > 0.9 * len(line.cells) or (has_series and line.cells[0] == "0")
            else:
                is_needless = apart == _told_apart([*others, line])
            if is_needless and said != "series" and not self.naming.role_of(line):
                kept.remove(line)
        return kept

    def _likelihood(self, line: LabelLine) -> int:
        """Of being needed, from 0 for what may well be values."""
        if self._says(line):
            return 4 if line.is_dated or key(line.title) in ("date", "year") else 5
        is_last = line.side == "rows" and line.at == self.top.width - 1
        if line.shape == "#" and (is_last or not (line.is_whole or line.could_be_time)):
            return 0
        return 1 + bool(line.shape) + bool(line.shape and line.title)

    def _axes(
        self, lines: Sequence[LabelLine], needed: Sequence[LabelLine]
    ) -> list[LabelLine | Side] | None:
        """The scenario and the time, in the table's order. A side stands for its positions."""
        found = self._ranked_axes(needed)
        for line in lines:
            if len(line.distinct) == 1 and self._is_lone(line, found):
                found.append(line)
        sides: tuple[Side, ...] = ("rows", "columns")
        found += [side for side in sides if side not in map(_side, found)]
        if self.top.leading is None and "columns" in found[:2] and len(self.body) < 12:
            return None
        return sorted(found[:2], key=lambda axis: (_side(axis) != "rows", getattr(axis, "at", 0)))

    def _ranked_axes(self, needed: Sequence[LabelLine]) -> list[LabelLine | Side]:
        """What could be the scenario or the time, the likeliest first."""
        numbered = [line for line in needed if self._is_axis(line)]
        found: list[LabelLine | Side] = []
        ranked = sorted(numbered, key=lambda line: (self._says(line) is None, -len(line.distinct)))
        for line in ranked:
            first = found[0] if found else None
            is_twin = (
                isinstance(first, LabelLine) and self._says(first) == self._says(line) is not None
            )
            if not is_twin or (len(numbered) == 2 and _side(found[0]) != line.side):
                found.append(line)
        is_headless = not any(line.side == "columns" for line in needed)
        if len(found) > 1 and is_headless and self._says(ranked[1]) is None:
            found.insert(1 if len(self.body) > len(ranked[1].distinct) else 2, "columns")
        return found

    def _is_lone(self, line: LabelLine, found: Sequence[LabelLine | Side]) -> bool:
        """Whether a line that never varies in the sample is the scenario or the time."""
        said = self._says(line)
        if self.top.leading is None:
            taken = [self._says(axis) for axis in found if isinstance(axis, LabelLine)]
            return said in ("scenario", "time") and said not in taken
        is_alone = len(self.sample if line.side == "rows" else self.body) == 1
        is_free = line.side not in map(_side, found)
        return self._is_axis(line) and is_free and (is_alone or said == "scenario")

    def _joining(
        self,
        lines: Sequence[LabelLine],
        series: Sequence[LabelLine],
        axes: Sequence[LabelLine | Side],
    ) -> list[LabelLine]:
        """Needless lines that belong in the series' names all the same."""
        sides = {_side(axis) for axis in axes}
        joining = []
        for line in (line for line in lines if line not in (*series, *axes)):
            own = [other for other in series if other.side == line.side]
            if self.naming.role_of(line):
                continue
            if len(sides) == 1 and line.side not in sides and not series:
                joining = [line]  # the lone series of a long table
            elif own and len(line.distinct) > 1 and _told_apart([*own, line]) == _told_apart(own):
                # A unit beside a known name would only hide it, but rows of variables have always
                # had all their labels.
                is_known = any(is_standard(label) for other in own for label in other.distinct)
                joining += (
                    [line] if not is_known or (len(sides) == 2 and line.side == "rows") else []
                )
        return joining

    def _doubt(
        self,
        lines: Sequence[LabelLine],
        series: Sequence[LabelLine],
        axes: Sequence[LabelLine | Side],
    ) -> InputError | None:
        """A line that varies and whose role nothing proves."""
        for line in lines:
            on_side = [axis for axis in axes if _side(axis) == line.side]
            if (
                line in axes
                or self.naming.role_of(line)
                or not 1 < len(line.distinct) <= len(line.cells) / 2
            ):
                continue
            found = f"{self.grid.place} has {some_of(line.distinct, 3)} in {line.place}"
            if line in series and line.title_says == "time" and line.shape:
                return InputError(
                    f"{found}, so its times are in two places. Give them in one, as dates or as "
                    f"months from the start. If these name series, say so: series={line.name}.",
                    "columns",
                )
            is_unproved = len(on_side) == 1 and (
                isinstance(on_side[0], str) or (line not in series and self._is_counter(on_side[0]))
            )
            if is_unproved and self._says(line) is None:
                return InputError(
                    f"{found}, and no scenario numbers show what those labels are. Say which, as "
                    f"Columns: series={line.name} if each is a series, or else ignore={line.name}.",
                    "columns",
                )
        return None

    def _is_counter(self, line: LabelLine) -> bool:
        return self._says(line) is None and not line.title and line.cells[0] in ("0", "V1")

    # Which of the two is time.

    def _order(
        self, axes: Sequence[LabelLine | Side], series: Sequence[LabelLine]
    ) -> tuple[bool, Fact[str]]:
        """Whether the first is the scenario, and why."""
        first, second = (axis if isinstance(axis, LabelLine) else None for axis in axes)
        is_long = _side(axes[0]) == _side(axes[1])
        for says, why in ((self.naming.role_of, CHOSEN), (self._says, "as its labels say")):
            own, other = (line and says(line) for line in (first, second))
            if (own or other) and (is_long or why == CHOSEN):
                return own == "scenario" or other == "time", Fact("rows", why)
        valued = by_values(self._corner(axes, series), self.grid.dialect)
        if first and second and is_long:
            could = [line.could_be_time and len(line.distinct) < MANY for line in (first, second)]
            if could[0] != could[1]:
                return could[1], Fact("rows", "only one counts as time does")
            if valued:
                return valued.value == "rows", Fact("rows", "by its values")
            raise InputError(
                f"{self.grid.place} is numbered in {first.place} and {second.place}, and either "
                f"could be time. Say which has the scenarios, as Columns: scenario={first.name} or "
                f"scenario={second.name}.",
                "columns",
            )
        # Beside the titles of other columns, a title is not meant for the header.
        has_corner = self.top.has_corner and not any(line.side == "rows" for line in series)
        question = partial(orientation_question, self.grid.place)
        fact = orientation(first, second, valued, has_corner, self.chosen, question)
        return fact.value == "rows", fact

    def _corner(
        self, axes: Sequence[LabelLine | Side], series: Sequence[LabelLine]
    ) -> list[list[str]]:
        """The first values of the first series, with the first axis down and the second across."""
        keys = self._places(axes, series)
        cells = {
            (*down, *across): self.sample[row][self.body[column]]
            for down, row in keys["rows"].items()
            for across, column in keys["columns"].items()
            if any(self.sample[row][self.body[column] : self.body[column] + 1])
        }
        firsts, seconds = (sorted({pair[at] for pair in cells})[: CORNER[at]] for at in (0, 1))
        seconds = [second for second in seconds if (firsts[0], second) in cells]
        rows = [[cells.get((first, second)) for second in seconds] for first in firsts]
        return [[cell or "" for cell in row] for row in rows if None not in row]

    def _places(
        self, axes: Sequence[LabelLine | Side], series: Sequence[LabelLine]
    ) -> dict[Side, dict[tuple[Any, ...], int]]:
        """The rows and the columns of the first series, by their numbers on the axes."""
        sizes: dict[Side, int] = {"rows": len(self.sample), "columns": len(self.body)}
        keys = {}
        for side, size in sizes.items():
            names = [line.cells for line in series if line.side == side]
            own = [at for at in range(size) if all(cells[at] == cells[0] for cells in names)]
            numbers = [_numbers(axis, own) for axis in axes if _side(axis) == side]
            keys[side] = {tuple(found): at for at, *found in zip(own, *numbers, strict=True)}
        if len(next(iter(keys["rows"]))) == 1:
            keys = {
                side: dict(sorted(keys[side].items())[:most])
                for side, most in zip(sizes, CORNER, strict=True)
            }
        return keys

    def _unit(self, time: LabelLine | Side, lines: Sequence[LabelLine]) -> int | None:
        """The months in a unit of the times. A bare count may have dates beside it that show it."""
        if isinstance(time, str):
            return None
        corner = self.top.column_titles[0] if time.side == "columns" and self.top.has_corner else ""
        if unit := (1 if time.is_dated else self.naming.unit_months) or time.unit_months:
            return unit
        for line in lines:
            pairs = dict(zip(time.times(time.cells[:200]), line.cells, strict=False))
            if line.side == time.side and self._says(line) == "time" and len(pairs) > 2:
                counts = sorted(pairs)
                beside = line.times([pairs[count] for count in counts])
                months = (
                    np.diff(beside)
                    * (line.unit_months or 12 * (not line.is_whole))
                    / np.diff(counts)
                )
                if np.ptp(months) < 0.2 and round(months[0]) in (1, 3, 6, 12):
                    return round(float(months[0]))
        return labels.unit_months(corner)

    def _counts_from_zero(self, scenario: LabelLine | Side) -> bool:
        if isinstance(scenario, str) or self._says(scenario) == "scenario":
            return False
        return scenario.distinct[: MANY // 2] == list(
            map(str, range(len(scenario.distinct[: MANY // 2])))
        )

    def _is_other_table(self, found: TableLayout) -> bool:
        """Whether it holds results, such as scenpick's own, that only happen to be numbered."""
        axes = [*found.of("scenario"), *found.of("time")]
        if len(axes) == 2 and all(map(self._says, axes)):
            return False
        has_times = any(line.side == "columns" or line.labels_say for line in found.of("time"))
        titles = [cell for _, cells in self.top.headers for cell in cells]
        if not has_times and any(_OF_RESULTS.search(key(title)) for title in titles):
            return True
        if found.is_long:
            sizes = [len(line.distinct) for line in axes]
            is_sparse = max(sizes) < MANY and 2 * _told_apart(axes) < math.prod(sizes) <= len(
                axes[0].cells
            )
            return is_sparse or not any(line.could_be_time or self._says(line) for line in axes)
        return any(len(line.distinct) > MOST_SERIES for line in found.of("series"))


def _side(axis: LabelLine | Side) -> Side:
    return axis.side if isinstance(axis, LabelLine) else axis


def _numbers(axis: LabelLine | Side, places: Sequence[int]) -> list[float]:
    """Positions serve where a label is damaged, which the reader will point at."""
    if isinstance(axis, LabelLine):
        known = dict(zip(axis.distinct, axis.times(axis.distinct), strict=True))
        found = [known[axis.cells[at]] for at in places]
        if not any(map(math.isnan, found)):
            return found
    return list(map(float, places))


def _told_apart(lines: Sequence[LabelLine]) -> int:
    return len(set(zip(*(line.cells for line in lines), strict=True))) or 1


def _identifies(line: LabelLine, axes: Sequence[LabelLine | Side]) -> bool:
    """Whether it gives a name of its own to each position, as `alpha`, `beta` do to scenarios."""
    is_known = _are_standard(line) and line.side == "rows"
    return line.side in axes and 2 * len(line.distinct) > len(line.cells) and not is_known


def _are_standard(line: LabelLine) -> bool:
    """Whether its labels are names of the usual series, a different one each."""
    some = line.distinct[:20]
    return all(map(is_standard, some)) and len(set(map(series_named, some))) == len(some)


def _only_counts(line: LabelLine) -> bool:
    return not line.title and line.shape == "#" and len(line.distinct) == len(line.cells)


def _parts_of(line: LabelLine, patterns: Sequence[re.Pattern[str]]) -> list[LabelLine]:
    """Labels such as `US_17` and `('US', '17')` are two lines in one."""
    for pattern in patterns:
        if not all(map(pattern.fullmatch, line.distinct)):
            continue
        parts = [replace(line, title="", part=(pattern, at + 1)) for at in range(pattern.groups)]
        parts = [replace(part, cells=tuple(map(part.text, line.cells))) for part in parts]
        words, numbers = (
            part.distinct for part in sorted(parts, key=lambda p: len(p.distinct))[:2]
        )
        # `Year 1 Month 2` is one time, and no series called `Year 1`.
        are_names = len(set(map(labels.shape_of, words))) == len(words) or all(
            map(is_standard, words)
        )
        if pattern in _TUPLES or (are_names and len(numbers) > 3 and any(p.shape for p in parts)):
            return parts
    return [line]


def _survey(grid: Grid, top: Top, columns: Sequence[int]) -> list[list[str]]:
    """The table's first rows, and each later one that brings a new label, up to `MANY` a column."""
    seen: dict[int, set[str]] = {column: set() for column in columns}

    def firsts(rows: DataRows) -> tuple[DataRows, dict[int, dict[str, int]]]:
        coded = rows.coded([column for column in columns if len(seen[column]) < MANY])
        return rows, {column: own.first_places() for column, own in coded.items()}

    sample: list[list[str]] = []
    room = max(CORNER[0], SAMPLED_CELLS // top.width)
    wanted = sorted({*columns, *range(min(top.width, 1_000))})
    chunks = grid.data_rows(top.first_row, top.width, CHUNK_BYTES, wanted)
    for rows, found in on_two_cores(firsts, chunks):
        places = set(range(min(room - len(sample), len(rows))))
        for column, own in found.items():
            new = [label for label in own if label not in seen[column]][: MANY - len(seen[column])]
            seen[column].update(new)
            places.update(own[label] for label in new)
        sample += map(rows.cells, sorted(places))
    return sample
