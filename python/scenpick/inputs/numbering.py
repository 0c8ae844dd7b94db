"""The columns of a user's table that number its scenarios and weight them."""

import math
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from scenpick.arrays import Ints
from scenpick.errors import InputError
from scenpick.inputs.table.model import Cell, InputRow, UserTable
from scenpick.read.formats.dialect import Dialect
from scenpick.read.formats.limits import MAX_SCENARIO_NUMBER
from scenpick.read.layout.labels import is_scenario_label, scenario_number, shape_of
from scenpick.values.text import key
from scenpick.words import counted, some_of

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
