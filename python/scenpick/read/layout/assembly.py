"""From any assignment of roles to a matrix for each series, in one pass over the table.

Each row and each column gets its keys: a scenario, a time, a series, or some of them. Where
scenario and time lie on opposite sides, a series is a block of the table as it stands. In a long
table each number is put in its place. Either way, a scenario must have each time exactly once.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Flags, Floats, Ints, on_two_cores
from scenpick.errors import InputError
from scenpick.read.formats import limits
from scenpick.read.formats.grids import DataRows, Grid
from scenpick.read.formats.lines import column_name, not_a_number
from scenpick.read.formats.members import CHUNK_BYTES, SKIMMING_BYTES
from scenpick.read.layout import labels
from scenpick.read.layout.holdings import Held, Names, Part
from scenpick.read.layout.labels import Times
from scenpick.read.layout.model import LabelLine, TableLayout
from scenpick.read.layout.raw_series import RawSeries
from scenpick.read.thresholds import CHECKED_STEPS
from scenpick.words import counted


@dataclass(frozen=True)
class Keys:
    """Of some rows or columns. `places` are the rows' numbers, or the columns' places."""

    places: NDArray[Any]
    numbers: NDArray[Any] | None = None
    times: NDArray[Any] | None = None

    def take(self, some: Flags | Ints | slice) -> "Keys":
        own = (self.places, self.numbers, self.times)
        return Keys(*(None if keys is None else keys[some] for keys in own))  # type: ignore[arg-type]


def chunk_bytes(layout: TableLayout) -> int:
    """Larger where only a few of a row's many cells are parsed."""
    is_skimmed = layout.is_long and not layout.across and layout.width > 20
    return SKIMMING_BYTES if is_skimmed else CHUNK_BYTES


def column_keys(place: str, layout: TableLayout) -> Keys:
    """Of the body's columns."""
    found = {}
    for line in (*layout.of("scenario", "columns"), *layout.of("time", "columns")):
        found[line.role] = _read_labels(line, line.cells) + _offset(layout, line)
        for at in np.flatnonzero(_are_bad(line, found[line.role]))[:1]:
            raise _bad_label(place, line, line.at, layout.body[at], line.cells[at])
    numbers = found["scenario"].astype(np.int64) if "scenario" in found else None
    return Keys(np.array(layout.body), numbers, found.get("time"))


def row_keys(layout: TableLayout, rows: DataRows, plain: Floats | None = None) -> Keys:
    """`plain` has the numbers in the `plain_columns`, if they have been parsed already."""
    columns, found = plain_columns(layout), {}
    if plain is None and columns:
        plain = rows.numbers(np.array(columns), len(columns))
    lines = [*layout.of("scenario", "rows"), *layout.of("time", "rows")]
    coded = rows.coded([line.at for line in lines if line.at not in columns])
    for line in lines:
        if plain is not None and line.at in columns:
            values = plain[:, columns.index(line.at)]
            for at in np.flatnonzero(np.isnan(values))[:1_000].tolist():
                values[at] = _read_labels(line, [rows.cells(at)[line.at]])[0]
        else:
            own = coded[line.at].mapped(line.text)
            values = _read_labels(line, own.labels)[own.codes]
        for at in np.flatnonzero(_are_bad(line, values))[:1].tolist():
            raise _bad_label(rows.place, line, rows.rows[at], line.at, rows.cells(at)[line.at])
        found[line.role] = _narrowed(values + _offset(layout, line), line)
    return Keys(rows.rows.astype(np.int32), found.get("scenario"), found.get("time"))


def plain_columns(layout: TableLayout) -> list[int]:
    """The label columns of bare numbers, which are parsed as values are, for speed."""
    lines = [*layout.of("scenario", "rows"), *layout.of("time", "rows")]
    return [
        line.at
        for line in lines
        if line.shape == "#" and not (line.part or (line.role == "time" and line.is_dated))
    ]


def row_names(layout: TableLayout, rows: DataRows) -> tuple[Ints, list[Names]]:
    """The series that some rows name, and which is each row's."""
    lines = layout.of("series", "rows")
    coded = rows.coded([line.at for line in lines])
    codes, names = np.zeros(len(rows), np.int64), list[Names]([()])
    for line in lines:
        own = coded[line.at].mapped(line.text)
        codes = codes * len(own.labels) + own.codes
        used = np.flatnonzero(np.bincount(codes))
        codes = np.searchsorted(used, codes) if used[-1] >= len(used) else codes
        pairs = (divmod(code, len(own.labels)) for code in used.tolist())
        names = [(*names[before], own.labels[at]) for before, at in pairs]
    return codes, names


def names_down(grid: Grid, layout: TableLayout) -> list[Names]:
    """Every series that the rows name. With several columns for that, it takes a pass."""
    lines = layout.of("series", "rows")
    if len(lines) < 2:
        return [(label,) for line in lines for label in line.distinct] or [()]
    columns = [line.at for line in lines]
    chunks = grid.data_rows(layout.first_row, layout.width, chunk_bytes(layout), columns)
    found = on_two_cores(partial(row_names, layout), chunks)
    return list(dict.fromkeys(names for _, some in found for names in some))


def _read_labels(line: LabelLine, texts: Sequence[str]) -> Floats:
    if line.role == "time":
        return np.array(line.times(texts))
    return np.array([labels.scenario_number(text, line.dialect) for text in texts])


def _offset(layout: TableLayout, line: LabelLine) -> int:
    return int(layout.counts_from_zero and line.role == "scenario")


def _are_bad(line: LabelLine, values: Floats) -> Flags:
    if line.role == "time":
        return ~(abs(values) < 1e5)
    are_whole: Flags = values == np.rint(values)
    return ~(are_whole & (values >= 0) & (values <= limits.MAX_SCENARIO_NUMBER))


def _bad_label(place: str, line: LabelLine, row: int, column: int, text: str) -> InputError:
    what, cure = ("time", "one") if line.role == "time" else ("scenario number", "a whole number")
    return InputError(
        f"{place}, row {row}, {column_name(column)} holds '{text[:40]}' where a {what} belongs. "
        f"Enter {cure}, or remove the {line.side[:-1]}."
    )


def _narrowed(values: Floats, line: LabelLine) -> NDArray[Any]:
    """A GOES file has 12 million rows, and a tidy table three times as many."""
    short = values.astype(np.int32).astype(np.int16)
    if np.array_equal(short, values):
        return short
    return values.astype(np.float32 if line.role == "time" else np.int32)


@dataclass
class _Gathered:
    """The rows of one series' name: their keys by chunk, and the values of each part."""

    keys: list[Keys] = field(default_factory=list)
    values: dict[Part, bytearray] = field(default_factory=dict)
    has_percent_signs: set[Part] = field(default_factory=set)


def read_series(
    grid: Grid,
    layout: TableLayout,
    wanted: Sequence[Held],
    months: int | None = None,
    chunks: Iterable[DataRows] | None = None,
) -> Iterator[RawSeries]:
    """Through `months` at least. `chunks` are the rows to read, if not all of the grid's."""
    if layout.question:
        raise layout.question
    across = column_keys(grid.place, layout)
    is_cut = months is not None and layout.is_long and not layout.across
    last = max(months or 0, CHECKED_STEPS) + 1 if is_cut else np.inf
    parts = list(dict.fromkeys(part for held in wanted for part in held.parts))
    gathered, everyone, blank_rows = _gather(grid, layout, parts, last, chunks)
    indexes: dict[Names, _Index] = {}
    for at, held in enumerate(wanted):
        found = []
        for part in held.parts:
            own = gathered[part.names]
            is_needed_later = any(part in later.parts for later in wanted[at + 1 :])
            buffer = own.values[part] if is_needed_later else own.values.pop(part)
            values = np.frombuffer(buffer).reshape(-1, len(part.columns))
            columns = across.take(np.searchsorted(layout.body, part.columns))
            if not layout.is_long:
                raw = _block(grid.place, layout, values, _joined(own.keys), columns)
            elif layout.across:
                raw = _long_row(grid.place, layout, values, _joined(own.keys), columns)
            else:
                if part.names not in indexes:
                    indexes = {part.names: _Index(grid.place, layout, own.keys)}
                raw = indexes[part.names].series(own.keys, values, part.columns, last)
            found.append(replace(raw, percent_signs=part in own.has_percent_signs))
        raw = _summed(found, held)
        if len(raw.numbers) < len(everyone):
            raise InputError(
                f"{grid.place} has {len(everyone):,} scenarios, but "
                f"{counted(len(raw.numbers), 'scenario' if layout.is_long else 'row')} of "
                f"{held.label}. Add those that are missing, or label them all alike."
            )
        features = [*layout.describe(), *held.features, *grid.dialect.describe()]
        features += [f"{counted(blank_rows, 'blank or comment row')} passed over"] * bool(
            blank_rows
        )
        yield replace(raw, name=held.name, stated=held.stated, features=tuple(features))


def _gather(
    grid: Grid,
    layout: TableLayout,
    parts: Sequence[Part],
    last: float,
    chunks: Iterable[DataRows] | None,
) -> tuple[dict[Names, _Gathered], set[int], int]:
    """Also the scenarios of any series, where the rows name several, and the blank rows."""
    plain, has_names = plain_columns(layout), bool(layout.of("series", "rows"))
    columns = np.unique(np.concatenate([part.columns for part in parts]))
    gathered = {part.names: _Gathered() for part in parts}
    places = {part: np.searchsorted(columns, part.columns) for part in parts}

    def parse(
        rows: DataRows,
    ) -> tuple[Keys, list[tuple[Names, Keys, list[tuple[Part, Floats, bool]]]]]:
        limits.check_shape(grid.place, rows.rows[-1] // (len(places) if has_names else 1), 1)
        parsed, values_on = rows.keyed(np.array([*plain, *columns]), len(plain))
        keys, (codes, names) = row_keys(layout, rows, parsed), row_names(layout, rows)
        is_kept, found = _are_kept(keys, last), []
        for code, own in enumerate(names):
            if own in gathered:
                places_of_own = np.flatnonzero(codes == code)
                kept = places_of_own[is_kept[places_of_own]]
                values = values_on(kept)
                blocks = [
                    (part, *_checked(rows, kept, values, places[part], part, layout, keys))
                    for part in parts
                    if part.names == own
                ]
                found.append((own, keys.take(places_of_own) if has_names else keys, blocks))
        return keys, found

    if chunks is None:
        used = [*(line.at for line in layout.lines if line.side == "rows"), *columns.tolist()]
        chunks = grid.data_rows(layout.first_row, layout.width, chunk_bytes(layout), used)
    everyone, count, ends = set[int](), 0, list[int]()
    for keys, found in on_two_cores(parse, chunks):
        count, ends = (
            count + len(keys.places),
            [*ends[:1], int(keys.places[0]), int(keys.places[-1])],
        )
        if has_names and keys.numbers is not None:
            everyone.update(keys.numbers[np.diff(keys.numbers, prepend=-1) != 0].tolist())
        for names, own_keys, blocks in found:
            gathered[names].keys.append(own_keys)
            for part, values, has_signs in blocks:
                # Growing one buffer takes half the memory of joining the blocks at the end.
                buffer = gathered[names].values.setdefault(part, bytearray())
                buffer += np.ascontiguousarray(values).ravel().data
                limits.check_shape(grid.place, len(buffer) // 8, 1)
                gathered[names].has_percent_signs |= {part} if has_signs else set()
    return gathered, everyone, ends[-1] - ends[0] + 1 - count if layout.is_matrix else 0


def _are_kept(keys: Keys, last: float) -> Flags:
    """Dates are all kept, and history is not."""
    if keys.times is None:
        return np.ones(len(keys.places), bool)
    return (keys.times >= 0) & ((keys.times <= last) | (keys.times > limits.MAX_STEPS))


def _checked(
    rows: DataRows,
    kept: Ints,
    every: Floats,
    places: Ints,
    part: Part,
    layout: TableLayout,
    keys: Keys,
) -> tuple[Floats, bool]:
    """A part's values, and whether they have percent signs. Only blanks may be no number."""
    values = every if len(places) == every.shape[1] else every[:, places]
    for row in np.flatnonzero(np.isnan(values).any(axis=1)).tolist():
        cells = rows.cells(kept[row])
        is_start = layout.is_long and keys.times is not None and keys.times[kept[row]] == 0
        for column in np.array(part.columns)[np.isnan(values[row])].tolist():
            if cells[column].lower() not in (("", "na", "nan") if is_start else ("",)):
                raise rows.bad_cell(kept[row], column)
    some = (rows.cells(row) for row in (*kept[:2], *kept[-1:]))
    return values, any("%" in cells[column] for cells in some for column in part.columns[:20])


def _joined(blocks: Sequence[Keys]) -> Keys:
    sides = zip(*((keys.places, keys.numbers, keys.times) for keys in blocks), strict=True)
    return Keys(*(None if own[0] is None else np.concatenate(own) for own in sides))  # type: ignore[arg-type]


def _summed(found: Sequence[RawSeries], held: Held) -> RawSeries:
    first, *others = found
    for other in others:
        if other.values.shape != first.values.shape or any(other.numbers != first.numbers):
            raise InputError(
                f"In {first.place}, the parts of {held.name} differ in their scenarios or times. "
                "Add what is missing."
            )
        np.add(first.values, other.values, out=other.values)
        first = replace(first, values=other.values)
    if not others:
        return first
    return replace(first, cell=lambda *at: f"{found[0].cell(*at)}, with its income added")


def _block(place: str, layout: TableLayout, values: Floats, rows: Keys, columns: Keys) -> RawSeries:
    """Scenario and time on opposite sides."""
    scenarios, steps = (columns, rows) if layout.across else (rows, columns)
    had_history = steps.times is not None and bool((steps.times < 0).any())
    if layout.across:
        values, steps = np.ascontiguousarray(values.T), steps.take(_are_kept(steps, np.inf))
    limits.check_shape(place, len(values), values.shape[1] - 1)
    times = None
    if steps.times is not None:
        order = np.argsort(steps.times, kind="stable")[np.count_nonzero(steps.times < 0) :]
        if not np.array_equal(order, np.arange(values.shape[1])):
            values, steps = np.ascontiguousarray(values[:, order]), steps.take(order)
        times = _times(place, layout, steps, not layout.across)
    numbers = np.arange(1, len(values) + 1)
    if scenarios.numbers is not None:
        numbers = scenarios.numbers.astype(np.int64)
        _check_distinct(place, layout, numbers, scenarios.places + layout.across)

    def where(scenario: int, step: int) -> tuple[int, int]:
        pair = scenarios.places[scenario], steps.places[step]
        return pair[::-1] if layout.across else pair

    if np.isnan(values.sum()):
        for scenario, step in np.argwhere(np.isnan(values[:, 1:]))[:1]:
            raise not_a_number(place, *where(scenario, step + 1), "")
    return RawSeries(
        "",
        place,
        values,
        numbers,
        lambda *at: f"row {where(*at)[0]}, {column_name(where(*at)[1])}",
        values.shape[1],
        times=times,
        scenarios_in=layout.scenarios_in,
        is_numbered=layout.has_own_numbers,
        notes=_history_notes(place, had_history),
    )


def _check_distinct(place: str, layout: TableLayout, numbers: Ints, places: Ints) -> None:
    order, side = np.argsort(numbers, kind="stable"), layout.scenarios_in.value
    for at in np.flatnonzero(np.diff(numbers[order]) == 0)[:1]:
        first, second = order[at : at + 2]
        raise InputError(
            f"{place} has scenario {numbers[first]} twice, in {side} {places[first]} and "
            f"{places[second]}. Remove one, or if each is another series, add labels for them."
        )


def _times(place: str, layout: TableLayout, steps: Keys, is_header: bool) -> Times | None:
    """What ascending times say. Labels such as V1, V2 only put the steps in order."""
    (line,) = layout.of("time")
    times = [] if steps.times is None else steps.times.astype(float).tolist()
    is_mute = line.shape != "#" and not (layout.unit_months or line.labels_say)
    if is_mute and set(np.diff(times)) == {1}:
        return None
    if times and (found := labels.regular_times(times, layout.unit_months)):
        return found
    gaps, fault = np.diff(times), f"run {', '.join(f'{time:g}' for time in times[:3])}, ..."
    for at in np.flatnonzero(gaps > 1.5 * np.median(gaps))[:1] if len(gaps) else ():
        fault = f"jump from {times[at]:g} to {times[at + 1]:g}"
    for at in np.flatnonzero(gaps == 0)[:1]:
        fault = f"have {times[at]:g} twice"
    raise InputError(
        f"The times in {line.place} of {place} {'are irregular' if line.is_dated else fault}. They "
        "must run from the start in even steps of a month, a quarter, a half-year or a year. Add "
        "what is missing, or mend their labels."
    )


def _history_notes(place: str, had_history: bool) -> tuple[str, ...]:
    return (f"The history before time zero in {place} was left out.",) * had_history


class _Index:
    """Where a long table has each scenario and time, which may come in any order."""

    def __init__(self, place: str, layout: TableLayout, blocks: Sequence[Keys]) -> None:
        self.place, self.layout = place, layout
        self.side = layout.times_in[:-1]
        self.had_history = any(_times_of(keys).min() < 0 for keys in blocks)
        if self.had_history:
            blocks = [keys.take(_are_kept(keys, np.inf)) for keys in blocks]
        self.numbers = _distinct([_numbers_of(keys) for keys in blocks]).astype(np.int64)
        self.times = _distinct([_times_of(keys) for keys in blocks])
        limits.check_shape(place, len(self.numbers), len(self.times) - 1)
        self.places = np.zeros((len(self.numbers), len(self.times)), np.int32)
        for keys in blocks:
            self._enter(keys)
        if not self.places.all():
            scenario, step = np.unravel_index(np.argmin(self.places), self.places.shape)
            having = np.flatnonzero(self.places[:, step])[0]
            missing = self._named(self.numbers[scenario], self.times[step])
            raise InputError(
                f"{place} has no {self.side} for {missing}, "
                f"which scenario {self.numbers[having]} has in {self.side} "
                f"{self.places[having, step]}. Every scenario needs the same times: add what is "
                "missing, or get the file again if it was cut short."
            )
        self.regular = _times(place, layout, Keys(self.times, times=self.times), False)

    def _enter(self, keys: Keys) -> None:
        at = self._positions(keys)
        earlier = self.places[at]
        self.places[at] = keys.places
        other = np.where(earlier > 0, earlier, self.places[at])
        for twin in np.flatnonzero(other != keys.places)[:1]:
            first, second = sorted((other[twin], keys.places[twin]))
            raise InputError(
                f"{self.place} has {self._named(_numbers_of(keys)[twin], _times_of(keys)[twin])} "
                f"twice, in {self.side}s {first} and {second}. Remove one; or if they are of two "
                "series, say where those are named, as in: series=Variable.",
                "columns",
            )

    def _named(self, number: int, time: float) -> str:
        (line,) = self.layout.of("time")
        year, month = divmod(int(time) - 1, 12)
        when = f"{year}-{month + 1:02}" if line.is_dated else f"{time:g}"
        return f"scenario {number}, {line.title or 'time'} {when}"

    def _positions(self, keys: Keys) -> tuple[Ints, Ints]:
        return _positions(self.numbers, _numbers_of(keys)), _positions(self.times, _times_of(keys))

    def series(
        self, blocks: Sequence[Keys], values: Floats, others: Sequence[int], last: float
    ) -> RawSeries:
        """`others` has the place of the series' own column, or of its row."""
        width = np.count_nonzero(_are_kept(Keys(self.times, times=self.times), last))
        matrix, done = np.empty((len(self.numbers), width)), 0
        for keys in blocks:
            kept = keys.take(_are_kept(keys, last))
            matrix[self._positions(kept)] = values.ravel()[done : done + len(kept.places)]
            done += len(kept.places)

        def where(scenario: int, step: int) -> tuple[int, int]:
            own = int(self.places[scenario, step])
            return (others[0], own - 1) if self.layout.across else (own, others[0])

        def cell(scenario: int, step: int) -> str:
            (row, column), named = (
                where(scenario, step),
                self._named(self.numbers[scenario], self.times[step]),
            )
            return f"row {row} ({named}), {column_name(column)}"

        for scenario, step in np.argwhere(np.isnan(matrix[:, 1:]))[:1]:
            raise not_a_number(self.place, *where(scenario, step + 1), "")
        notes = _history_notes(self.place, self.had_history)
        return RawSeries(
            "",
            self.place,
            matrix,
            self.numbers,
            cell,
            len(self.times),
            times=self.regular,
            long=True,
            notes=notes,
        )


def _long_row(
    place: str, layout: TableLayout, values: Floats, rows: Keys, columns: Keys
) -> RawSeries:
    """A long table on its side."""
    if len(values) > 1:
        raise InputError(
            f"{place} has one series in rows {rows.places[0]} and {rows.places[1]}. Remove one, or "
            "give them labels that differ."
        )
    keys = replace(columns, places=columns.places + 1)
    kept = values[0][_are_kept(keys, np.inf)]
    return _Index(place, layout, [keys]).series([keys], kept, rows.places.tolist(), np.inf)


def _numbers_of(keys: Keys) -> NDArray[Any]:
    assert keys.numbers is not None  # a long table labels both
    return keys.numbers


def _times_of(keys: Keys) -> NDArray[Any]:
    assert keys.times is not None
    return keys.times


def _positions(distinct: NDArray[Any], values: NDArray[Any]) -> Ints:
    """Where values stand among the ascending `distinct` ones, which usually count up by one."""
    if distinct[-1] - distinct[0] == len(distinct) - 1 and (distinct % 1 == 0).all():
        counted: Ints = (values - distinct[0]).astype(np.int64)
        return counted
    return np.searchsorted(distinct, values)


def _distinct(arrays: Sequence[NDArray[Any]]) -> NDArray[Any]:
    found = arrays[0][:0]
    for start in range(0, len(arrays), 256):
        some = np.concatenate([found, *arrays[start : start + 256]])
        found = np.unique(some[np.diff(some, prepend=some[0] - 1) != 0])
    return found
