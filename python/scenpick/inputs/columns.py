"""What the columns of a user's table are: scenario numbers, weights or results."""

import math
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.inputs.table.header import Body, is_remark
from scenpick.inputs.table.model import BadCell, Cell, InputRow, UserTable
from scenpick.read.formats.limits import MAX_SCENARIO_NUMBER
from scenpick.read.formats.text import Dialect
from scenpick.read.layout.labels import is_scenario_label, scenario_number, shape_of
from scenpick.values.text import key
from scenpick.words import counted, some_of

# The columns of a user's table that number its scenarios and weight them.

_WEIGHT = r"weights?|weighting|wts?|wgts?|probs?|probability|probabilities|likelihood"
_WEIGHT_LABEL = re.compile(
    rf"(scenario|scen|path|{_WEIGHT})?({_WEIGHT})(of(the)?scenario)?(pct|percent)?"
)


def is_weight_label(title: str) -> bool:
    """
    >>> [is_weight_label(one) for one in ("Scenario weight", "Prob (%)", "Weighted result")]
    [True, True, False]
    """
    return bool(_WEIGHT_LABEL.fullmatch(key(title)))


def mentions_weight(title: str) -> bool:
    return bool(re.search(rf"(?<![a-z])({_WEIGHT}|p|w)(?![a-z])", title.lower()))


def scenario_column(titles: Sequence[str]) -> int | None:
    """The column headed as the scenarios' numbers. Of two, the one with the original numbers."""
    labelled = [at for at, title in enumerate(titles) if is_scenario_label(title)]
    return min(labelled, key=lambda at: "original" not in key(titles[at]), default=None)


def usual_shape(cells: Sequence[Cell]) -> str:
    """That of labels such as `path_0017`, if most cells are such and each has its own number."""
    shapes = Counter(shape_of(cell) for cell in set(cells) if isinstance(cell, str))
    return next((shape for shape, count in shapes.items() if 2 * count > len(cells) > 2), "")


def number_in(cell: Cell, usual: str = "") -> int | None:
    """The scenario number in a cell such as 17 or `Run 17`, or of its column's `usual` shape.

    Any other label with a number, such as `CTE70`, has none.
    """
    value = math.nan if cell is None else cell
    if isinstance(value, str):
        shape = shape_of(value)
        is_label = shape == usual or is_scenario_label(shape) or key(shape) in ("run", "s")
        value = scenario_number(value, Dialect()) if is_label and value[:1].isalpha() else math.nan
    return int(value) if value.is_integer() and 0 <= value <= MAX_SCENARIO_NUMBER else None


def numbers_in(table: UserTable, rows: Sequence[InputRow], column: int) -> Ints:
    cells = [row.cells[column] for row in rows]
    usual = usual_shape(cells)
    numbers = [number_in(cell, usual) for cell in cells]
    if None in numbers:
        raise not_a_scenario(table, rows[numbers.index(None)], column)
    return np.array(numbers, dtype=np.int64)


def not_a_scenario(table: UserTable, row: InputRow, column: int) -> InputError:
    return table.misfit(
        row, column, "a scenario number", "Enter a whole number, or remove the row."
    )


def repeats_in(numbers: Ints) -> dict[int, int]:
    """How often each scenario is listed, for those that are listed more than once."""
    distinct, times = np.unique(numbers, return_counts=True)
    return dict(zip(distinct[times > 1].tolist(), times[times > 1].tolist(), strict=True))


def repeat_notes(numbers: Ints) -> list[str]:
    repeats = repeats_in(numbers)
    if not repeats:
        return []
    return [
        f"{counted(len(repeats), 'scenario')} listed more than once, and counted each time: "
        f"{some_of(repeats, 10)}"
    ]


# Which columns of a table of results are the scenario numbers, the weights and the results.

LARGEST_RESULT = 1e100
WEIGHTS_ROUNDING = 1e-6  # by which weights that were saved with few decimals may miss 1
# Headers that may stand over scenario numbers, but are too common to be known by.
_COUNTERS = re.compile(r"(run|row|seq|index|idx|i|unnamed\d+)?(id|no|nr|num|number)?")
_RANK = re.compile(r"(?<![a-z])(rank(s|ing|ed)?|rang|sort(ed)?)(?![a-z])")


def is_numeric(body: Body, at: int) -> bool:
    """Whether a column is one of numbers, however damaged, and not of labels or remarks."""
    if is_weight_label(body.titles[at]):
        return True  # to leave out weights that are all blank would change every figure
    cells = body.filled(at)
    numbers = sum(isinstance(cell, float | BadCell) for cell in cells)
    return not is_remark(body.titles[at]) and 2 * numbers >= len(cells) > 0


def named_numbering(body: Body) -> int | None:
    """The column that is headed as the scenarios' numbers, and varies if any of them does."""
    titles = ["" if _never_varies(body, at) else title for at, title in enumerate(body.titles)]
    varying = scenario_column(titles)
    return scenario_column(body.titles) if varying is None else varying


def numbers_nothing(body: Body, at: int) -> bool:
    """Whether a column that looks like scenario numbers names their run, or ranks the results."""
    return _never_varies(body, at) or bool(_RANK.search(body.titles[at].lower()))


def _never_varies(body: Body, at: int) -> bool:
    cells = body.filled(at)
    return len(cells) > 2 and len(set(cells)) == 1


def unnamed_numbering(
    body: Body, numeric: list[int], unheaded: bool
) -> tuple[int | None, list[str]]:
    """The column of scenario numbers where no header says Scenario, and a note if it is a guess."""
    # Any other comes before one that numbers nothing.
    for at in sorted(range(len(body.titles)), key=lambda at: numbers_nothing(body, at)):
        title, usual = body.titles[at], usual_shape(body.filled(at))
        numbers = [number_in(cell, usual) for cell in body.filled(at)]
        if at not in numeric:
            if not is_remark(title) and 2 * numbers.count(None) < len(numbers):
                return at, []  # labels such as Run 17
        elif len(numeric) > 1 and not _counts_from_zero(body, at):
            count = sorted(filter(None, numbers)) == list(range(1, len(numbers) + 1))
            if count and at == numeric[0] and (len(numbers) > 2 or not title):
                return at, []
            # One bad cell among whole numbers must not turn them into a result.
            is_whole = numbers.count(None) <= len(numbers) // 4
            if is_whole and title and _is_named_as_counter(body, at):
                return at, []
            if None not in numbers and not (title or unheaded) and at == numeric[0]:
                return at, [
                    f"column {at + 1} has no header, and is assumed to number the scenarios"
                ]
    return None, []


def is_counter(body: Body, at: int) -> bool:
    """Whether a column only counts or identifies the rows, beside any scenario numbers."""
    if _counts_from_zero(body, at) or is_scenario_label(body.titles[at]):
        return True
    is_whole = None not in map(number_in, body.filled(at))
    is_before_scenarios = at == 0 and scenario_column(body.titles) is not None
    return (
        is_whole and _is_named_as_counter(body, at) and bool(body.titles[at] or is_before_scenarios)
    )


def _is_named_as_counter(body: Body, at: int) -> bool:
    return (at == 0 and body.table.raw.indexed) or bool(_COUNTERS.fullmatch(key(body.titles[at])))


def _counts_from_zero(body: Body, at: int) -> bool:
    """Whether a column is the 0, 1, 2, ... that pandas saves before a table."""
    counts = body.filled(at) == list(range(len(body.rows))) and len(body.rows) > 1
    return at == 0 and counts and _is_named_as_counter(body, at) and body.table.width > 1


def column_values(body: Body, at: int) -> Floats:
    for row in body.rows:
        cell = row.cells[at]
        if not isinstance(cell, float) or abs(cell) > LARGEST_RESULT:
            wanted = "a weight" if is_weight_label(body.titles[at]) else "a result"
            raise body.table.misfit(row, at, wanted, "Enter a number, or remove the row or column.")
    return np.array(body.filled(at), dtype=np.float64)


def by_name(body: Body, values: dict[int, Floats]) -> dict[str, Floats]:
    columns: dict[str, Floats] = {}
    for at, column in values.items():
        name = body.titles[at] or f"Result {len(columns) + 1}"
        if key(name) in map(key, columns):
            raise InputError(
                f"{body.table.place} has two columns named '{name}'. Rename one of them."
            )
        columns[name] = column
    if not columns:
        raise InputError(
            f"{body.table.place} has no column of results. Add one of numbers, beside any scenario "
            "numbers and weights."
        )
    return columns


def adds_to_one(values: Floats) -> bool:
    return bool(values.min() >= 0 and abs(values.sum() - 1) < WEIGHTS_ROUNDING)


def weights_column(body: Body, values: dict[int, Floats]) -> int | None:
    """The column that is headed as weights, or else is named somewhat so and adds to 1."""
    titles = body.titles
    found = [at for at in values if is_weight_label(titles[at])] or [
        at for at in values if mentions_weight(titles[at]) and adds_to_one(values[at])
    ]
    if len(found) > 1:
        raise InputError(
            f"{body.table.place} has two columns of weights, '{titles[found[0]]}' and "
            f"'{titles[found[1]]}'. Remove or rename one of them."
        )
    for at in found:
        for row in np.flatnonzero(values[at] < 0)[:1]:
            raise body.table.misfit(body.rows[row], at, "a weight", "Enter 0 or more.")
    return found[0] if found else None


def weight_notes(body: Body, values: dict[int, Floats], weighted: int | None) -> list[str]:
    if weighted is None:
        return [
            f"column {at + 1} is taken as a result. If it holds the scenarios' probabilities, head "
            "it Weight"
            for at in values
            if len(values) > 1 and (adds_to_one(values[at]) or mentions_weight(body.titles[at]))
        ]
    return [] if adds_to_one(values[weighted]) else [weights_note(values[weighted].sum())]


def weights_note(total: float) -> str:
    return (
        f"the weights add to {total:.6g}, not 1, and are scaled so that they do. If scenarios are "
        "missing, the tail measures are those of this part alone"
    )
