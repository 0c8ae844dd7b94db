"""The user's own results by scenario, such as last quarter's reserves."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from scenpick.arrays import Flags, Floats, Ints
from scenpick.errors import InputError
from scenpick.inputs.columns import (
    by_name,
    column_values,
    is_counter,
    is_numeric,
    is_weight_label,
    named_numbering,
    number_in,
    numbers_in,
    numbers_nothing,
    repeat_notes,
    unnamed_numbering,
    weight_notes,
    weights_column,
)
from scenpick.inputs.table.header import Body, body_of, has_data, is_remark, is_years
from scenpick.inputs.table.making import INDEX_TITLE, table_of
from scenpick.inputs.table.model import MOST_NAMED, InputRow
from scenpick.read.in_memory import Arrays
from scenpick.read.layout.labels import is_scenario_label
from scenpick.scenarios import Origin, ScenarioSet, Series
from scenpick.values.lists import names_of
from scenpick.values.numbers import readings
from scenpick.values.text import key, typed_path
from scenpick.words import counted, some_of

# Totals and averages among results, which must never count as scenarios.

_TOTAL = re.compile(r"(.+ )?(sub-?)?totals?( .+)?|sum( of .+)?", re.IGNORECASE)
_STATISTIC = re.compile(
    r"(weighted |overall )?(averages?|avg|mean|median|min(imum)?|max(imum)?|count|all|overall"
    r"|st(andar)?d\.? ?(dev(iation)?|err(or)?)?|stdev|sd|variance)( of .+)?"
    r"|(cte|t?var|p|percentile) ?\(?[\d.,]*%?\)?|[\d.,]+ ?(%|th|st|nd|rd) ?(percentile|cte|var)",
    re.IGNORECASE,
)
# A row that is the sum or the mean of the others is refused where a real result would be that by
# chance less often than this. Otherwise it gets a note.
SURE_OF_A_SUM, SURE_OF_A_MEAN = 1e-2, 5e-4
WORTH_A_NOTE = 0.05
FEWEST_ROWS = 4  # of fewer, any may well be the sum of the others
FOOT_ROWS = 3


def scenario_rows(body: Body, numbered: int | None) -> list[InputRow]:
    """The rows but for units and footnotes, and those labelled as a total or the like."""
    labels = [at for at, title in enumerate(body.titles) if not is_remark(title)]

    def is_labelled(row: InputRow, pattern: re.Pattern[str]) -> bool:
        cells = (row.cells[at] for at in labels)
        return any(isinstance(cell, str) and pattern.fullmatch(cell.rstrip(":.")) for cell in cells)

    def is_aside(row: InputRow) -> bool:
        if numbered is not None and number_in(row.cells[numbered]) is not None:
            return False
        if number_in(row.filled[0]) is not None:
            return False
        return not has_data(row) or is_labelled(row, _STATISTIC)

    others = [row for row in body.rows if not is_labelled(row, _TOTAL)]
    # Where most rows have the word, it names a line of business.
    rows = others if 2 * len(others) > len(body.rows) else list(body.rows)
    # A scenario may be called Median, but not above or below all the others.
    kept = [at for at, row in enumerate(rows) if not is_aside(row)]
    return rows[kept[0] : kept[-1] + 1] if kept else []


@dataclass(frozen=True)
class Summary:
    """A value that is the `word` of the others. It is `sure` if that can hardly be chance."""

    index: int
    word: str
    sure: bool


def summary_among(values: Floats) -> Summary | None:
    """An unlabelled total or average at the foot of a column, or a total at its head.

    >>> summary_among(np.array([1250.75, 310.2, 8875.1, 0, 10436.05]))
    Summary(index=4, word='total', sure=True)
    """
    last = len(values) - 1
    places = [(at, values[:at]) for at in range(last, max(last - FOOT_ROWS, 0), -1)]
    for at, others in [*places, (0, values[1:])]:
        value = values[at]
        if len(others) < FEWEST_ROWS or np.count_nonzero(others) < 3 or not np.ptp(others):
            continue
        unit = max(_unit(others), min(_unit(values[at : at + 1]), 1), 1e-9 * abs(value))
        slack = unit * (1 + math.sqrt(len(others))) / 2
        if value and abs(value - math.fsum(others)) <= slack:
            chance = 2 * slack / others.std()
            towers = abs(value) > 3 * np.abs(others).max()
            if towers or chance < WORTH_A_NOTE or value == math.fsum(others):
                return Summary(at, "total", bool(towers or chance < SURE_OF_A_SUM))
        chance = unit / others.std()
        is_mean = at and abs(value - others.mean()) <= unit / 2 and value not in others
        if is_mean and chance < WORTH_A_NOTE:
            return Summary(at, "average", bool(chance < SURE_OF_A_MEAN))
    return None


def _unit(values: Sequence[float] | Floats) -> float:
    """The power of ten that values were rounded to, or 0."""
    for places in range(-3, 10):
        if np.array_equal(np.round(values, places), values):
            return float(10.0**-places)
    return 0.0


# Reading the results.

ALL = "all"
# So many numbers, in order or in none, are scenario numbers and not the thousands of amounts.
FEWEST_ASCENDING, FEWEST_DISTINCT = 6, 30


@dataclass(frozen=True, eq=False)
class OwnResults:
    """Named columns with a value for each row. Without `numbers`, rows are in scenario order."""

    columns: dict[str, Floats] = field(repr=False)
    origin: Origin
    numbers: Ints | None = field(default=None, repr=False)
    weights: Floats | None = field(default=None, repr=False)
    by_index: bool = False  # whether `numbers` are a pandas index that has no name
    runs: tuple["OwnResults", ...] = field(default=(), repr=False)  # if it was joined from two

    @property
    def count(self) -> int:
        return len(next(iter(self.columns.values())))

    @property
    def origins(self) -> tuple[tuple[str, Origin], ...]:
        return tuple((name, run.origin) for run in self.runs or [self] for name in self.columns)

    @property
    def unequal_weights(self) -> Floats | None:
        return self.weights if self.weights is not None and np.ptp(self.weights) else None

    def only(self, names: str, setting: str) -> "OwnResults":
        """The columns that the text lists, or all of them for `all`."""
        own = {key(name): name for name in self.columns}
        if key(names) == ALL and ALL not in own:
            return self
        wanted = [names] if key(names) in own else names_of(names)
        for name in wanted or [names]:
            if key(name) not in own:
                raise InputError(
                    f"{self.origin.place} has no result '{name}'. Name one or more of "
                    f"{', '.join(self.columns)}, or enter {ALL}.",
                    setting,
                )
        return replace(self, columns={own[key(n)]: self.columns[own[key(n)]] for n in wanted})

    def for_each_scenario(self, scenarios: ScenarioSet, series: Series) -> dict[str, Floats]:
        """The columns in the order of the series' rows. Every scenario must be there, once."""
        place, cure = self.origin.place, "Give one row for each scenario of the full set."
        if self.unequal_weights is not None:
            raise InputError(
                f"{place} has unequal weights, but a set's scenarios are equally likely. "
                "Remove that column."
            )
        if self.numbers is None:
            if self.count != series.count:
                raise InputError(
                    f"{place} has {counted(self.count, 'row')} of results, but {series.place} has "
                    f"{counted(series.count, 'scenario')}. {cure}"
                )
            return self.columns
        distinct, first, times = np.unique(self.numbers, return_index=True, return_counts=True)
        # Two frames with one unnamed index go together row by row of that index.
        labels = scenarios.provider.row_labels if isinstance(scenarios.provider, Arrays) else None
        if self.by_index and labels is not None and sorted(labels) == sorted(self.numbers.tolist()):
            rows = first[np.searchsorted(distinct, labels)]
            return {name: values[rows] for name, values in self.columns.items()}
        for odd, problem in (
            (distinct[times > 1], "lists scenario {} more than once"),
            (np.setdiff1d(distinct, series.numbers), "has a scenario {}, which the set lacks"),
            (np.setdiff1d(series.numbers, distinct), "has no row for scenario {}"),
        ):
            if len(odd):
                raise InputError(f"{place} {problem.format(odd[0])}. {cure}")
        return {name: values[first] for name, values in self.columns.items()}

    def for_each_pick(
        self, picks: Ints, is_new: Flags | None = None
    ) -> tuple[dict[str, Floats], list[str]]:
        """The columns in the order of the picks, and a note on how rows were matched to them.

        Of two runs, the first is of the picks that were kept, and the second of those that are new.
        """
        if self.runs:
            return self._for_two_runs(picks, is_new)
        place, listed = self.origin.place, self.numbers
        cure = "Give one row for each pick, in the list's order or beside its scenario number."
        if listed is not None and self.by_index and set(listed.tolist()) != set(picks.tolist()):
            listed = listed + 1  # pandas counts from 0, whether scenarios or places in the list
        if listed is not None and set(listed.tolist()) == set(picks.tolist()):
            distinct, first = np.unique(listed, return_index=True)
            if len(distinct) < len(listed):  # else each is there once, for all its picks
                self._check_repeats(listed, picks)
            rows, notes = first[np.searchsorted(distinct, picks)], []
        elif self.count != len(picks):
            raise InputError(
                f"{place} has {counted(self.count, 'row')} of results, but the list has "
                f"{counted(len(picks), 'pick')}. {cure}"
            )
        elif listed is not None and sorted(listed.tolist()) == list(range(1, len(picks) + 1)):
            rows = np.argsort(listed)
            notes = [f"The rows of {place} count from 1, and are taken as places in the pick list."]
        elif listed is None or self.by_index:
            rows = np.arange(len(picks))
            notes = (
                [] if listed is None else [f"The index of {place} was not used: only its order."]
            )
        else:
            stray = np.setxor1d(listed, picks)[0]
            raise InputError(
                f"{place} and the pick list do not agree: only one has scenario {stray}. {cure}"
            )
        if self.weights is not None:
            _, own, times = np.unique(picks, return_inverse=True, return_counts=True)
            each = self.weights[rows] / (times[own] if self.count < len(picks) else 1)
            if np.ptp(each) > 1e-6 * each.max():
                raise InputError(
                    f"{place} has unequal weights, but every pick counts alike. Remove that column."
                )
        return {name: values[rows] for name, values in self.columns.items()}, notes

    def _for_two_runs(
        self, picks: Ints, is_new: Flags | None
    ) -> tuple[dict[str, Floats], list[str]]:
        if is_new is None:
            raise InputError(
                "Results from two runs need a list that marks its new scenarios. Give the workbook "
                "or the table of the pick that added them.",
                "picks",
            )
        columns, notes = {name: np.empty(len(picks)) for name in self.columns}, []
        for run, own in zip(self.runs, (~is_new, is_new), strict=True):
            found, said = run.for_each_pick(picks[own])
            notes += said
            for name, values in found.items():
                columns[name][own] = values
        return columns, notes

    def _check_repeats(self, listed: Ints, picks: Ints) -> None:
        rows, picked = Counter(listed.tolist()), Counter(picks.tolist())
        odd = [
            f"scenario {number} has {counted(rows[number], 'row')} and {counted(times, 'pick')}"
            for number, times in picked.items()
            if rows[number] != times
        ]
        if odd:
            raise InputError(
                f"{self.origin.place} and the pick list do not agree: {some_of(odd, 3, '; ')}. "
                "Give one row for each pick."
            )


def results_of(given: object, name: str = "the results", unheaded: bool = False) -> OwnResults:
    """A row for each scenario and a column for each result, maybe with numbers and weights.

    A range that is `unheaded` by rights has scenario numbers only where they count 1, 2, 3, ...

    >>> results_of([["Name", "Reserve"], ["Run 2", 7], ["Run 1", 5], ["Total", 12]]).origin.notes
    ('In the results: left out row 4 (Total).',)
    """
    if isinstance(given, OwnResults):
        return given
    if _is_two_paths(given):
        return _joined(*(typed_path(path) for path in str(given).split(" + ")))
    table = table_of(given, name, counting_index=True)
    whole = body_of(table, lambda title: is_scenario_label(title) or is_weight_label(title))
    numbered = named_numbering(whole)
    body = replace(whole, rows=scenario_rows(whole, numbered))
    if not body.rows:
        raise InputError(f"{table.place} has no rows of numbers. Give a row for each scenario.")
    numbered, values, notes = _numbering_and_values(body, numbered, unheaded)
    numbers = None if numbered is None else numbers_in(table, body.rows, numbered)
    weighted = weights_column(body, values)
    columns = by_name(body, {at: values[at] for at in values if at != weighted})
    notes += weight_notes(body, values, weighted)
    notes += _summary_notes(body, [at for at in values if at != weighted], values, numbers is None)
    to_check: tuple[str, ...] = ()
    if numbered is None or numbers is None:
        notes += _order_notes(body)
        to_check = ("the rows are in the order of the scenarios",)
        reading = "taken to be in the order of their scenarios"
    else:
        notes += _split_number_notes(body, numbers)
        _refuse_differing_repeats(body, numbered, numbers, list(columns.values()))
        notes += repeat_notes(numbers)
        reading = f"with scenario numbers in column {numbered + 1}"
    if weighted is not None:
        reading += f", and weights in column {weighted + 1}"
    is_unnamed_index = table.raw.indexed and body.titles[0] == INDEX_TITLE
    used = [*values, *([] if numbered is None else [numbered]), *([0] if is_unnamed_index else [])]
    origin = table.account(
        f"{counted(len(body.rows), 'row')}, {reading}", body.header, body.rows, used, notes
    )
    origin = replace(origin, to_check=to_check)
    weights = None if weighted is None else values[weighted]
    return OwnResults(columns, origin, numbers, weights, is_unnamed_index and numbered == 0)


def _is_two_paths(given: object) -> bool:
    is_sum = isinstance(given, str | Path) and str(given).count(" + ") == 1
    return is_sum and not Path(str(given)).exists()


def _numbering_and_values(
    body: Body, numbered: int | None, unheaded: bool
) -> tuple[int | None, dict[int, Floats], list[str]]:
    """The column of scenario numbers, the other columns of numbers, and any notes.

    `numbered` is the column whose header says that it numbers the scenarios.
    """
    numeric = [at for at in range(body.table.width) if is_numeric(body, at)]
    if numbered is None or not body.filled(numbered):
        numbered, notes = unnamed_numbering(body, numeric, unheaded)
    else:
        notes = []
    values = {
        at: column_values(body, at) for at in numeric if at != numbered and not is_counter(body, at)
    }
    if numbered is not None and numbers_nothing(body, numbered):
        _refuse_if_split(body)
        numbered, notes = None, []
    return numbered, values, notes


def _joined(first: Path, second: Path) -> OwnResults:
    """The results of a list's first run, and of the scenarios that were added to it."""
    old, new = results_of(first), results_of(second if second.exists() else first.parent / second)
    if list(old.columns) != list(new.columns) or any(
        run.unequal_weights is not None for run in (old, new)
    ):
        raise InputError(
            f"{old.origin.place} and {new.origin.place} must have the same results, under the same "
            "headers and with no unequal weights."
        )
    columns = {name: np.concatenate([old.columns[name], new.columns[name]]) for name in old.columns}
    both = " + ".join(str(Path(run.origin.file or "").absolute()) for run in (old, new))
    origin = Origin(f"{old.origin.place} + {new.origin.place}", "two runs", file=Path(both))
    numbers = (
        None
        if old.numbers is None or new.numbers is None
        else np.concatenate([old.numbers, new.numbers])
    )
    return OwnResults(columns, origin, numbers, runs=(old, new))


def _summary_notes(
    body: Body, results: list[int], values: dict[int, Floats], unnumbered: bool
) -> list[str]:
    notes = []
    for at in results:
        if found := summary_among(values[at]):
            row = body.rows[found.index]
            if found.sure and unnumbered:
                raise InputError(
                    f"{body.table.where(row, at)} is the {found.word} of the other rows. Remove "
                    "that row, or if it is a scenario, add a column of numbers headed Scenario."
                )
            notes.append(
                f"row {row.number} is counted as a scenario, although column {at + 1} has the "
                f"{found.word} of the other rows there"
            )
    return notes


def _order_notes(body: Body) -> list[str]:
    """Where order is all that ties a row to its scenario, a blank row may be a lost result."""
    table, first, last = body.table, body.header or body.rows[0], body.rows[-1]
    present, given = (
        {row.number for row in (*table.rows, *table.comments)},
        {at for at, _ in table.raw.rows},
    )
    gaps = [at for at in range(first.number, last.number) if at not in present]
    if table.width == 1 and (blanks := given.intersection(gaps)):
        raise InputError(
            f"{table.raw.name_cell(min(blanks), 0)} is blank where a result belongs. Enter a "
            "number, or remove the row."
        )
    gaps += sorted((given - present) & {last.number + 1})
    notes = [f"passed over the blank row {some_of(gaps, MOST_NAMED)}"] if gaps else []
    if body.header is None and is_years(first) and not is_years(last):
        notes.append(f"row {first.number} is counted as a scenario, although it may be a header")
    return notes


def _split_number_notes(body: Body, numbers: Ints) -> list[str]:
    """The thousands of amounts seldom all differ, or rise row by row, as scenario numbers do."""
    lines = _as_single_amounts(body)
    if not lines or numbers.tolist() == list(range(1, len(numbers) + 1)):
        return []
    fewest = FEWEST_ASCENDING if (np.diff(numbers) >= 0).all() else FEWEST_DISTINCT
    is_padded = any(",0" in line for line in lines)  # as in 2,050.75
    if is_padded or len(set(numbers.tolist())) < fewest:
        _refuse_if_split(body)
    return [
        f"{lines[0]} is assumed to be scenario {numbers[0]} and its result. If it is one amount, "
        "put a header above the column"
    ]


def _as_single_amounts(body: Body) -> list[str]:
    """The rows, if each may be one number. 2,250.75 may also be scenario 2 and its result."""
    if body.header or body.table.raw.separator != ",":
        return []
    texts = dict(body.table.raw.rows)
    lines = [",".join(map(str, texts[row.number])) for row in body.rows]
    return lines if all("." in readings(line) for line in lines) else []


def _refuse_if_split(body: Body) -> None:
    if _as_single_amounts(body):
        raise InputError(
            f"{body.table.place} has no header, and its commas may divide columns or group "
            "thousands. Put a header above each column."
        )


def _refuse_differing_repeats(body: Body, at: int, numbers: Ints, columns: list[Floats]) -> None:
    """A scenario that was picked twice has the same results twice."""
    _, first, own = np.unique(numbers, return_index=True, return_inverse=True)
    matrix = np.column_stack(columns)
    for row in np.flatnonzero(~np.isclose(matrix, matrix[first[own]], 1e-9, 0).all(axis=1))[:1]:
        cure = "If each row is a product, add them up by scenario, or give each product a column."
        if not body.titles[at]:
            cure += " If this column is a result, give the table a header."
        raise InputError(
            f"{body.table.where(body.rows[row], at)} repeats scenario {numbers[row]} of row "
            f"{body.rows[first[own[row]]].number}, with other results. {cure}"
        )
