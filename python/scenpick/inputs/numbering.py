"""The columns of a user's table that number its scenarios and weight them."""

import math
import re
from collections.abc import Sequence

import numpy as np

from scenpick.arrays import Ints
from scenpick.errors import InputError
from scenpick.inputs.table.model import Cell, InputRow, UserTable
from scenpick.read.formats.dialect import Dialect
from scenpick.read.formats.limits import MAX_SCENARIO_NUMBER
from scenpick.read.layout.labels import is_scenario_label, scenario_number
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


def number_in(cell: Cell) -> int | None:
    """The scenario number in a cell such as 17, `Run 17` or `path_0017`."""
    value = math.nan if cell is None else cell
    if isinstance(value, str):
        value = scenario_number(value, Dialect()) if value[:1].isalpha() else math.nan
    return int(value) if value.is_integer() and 0 <= value <= MAX_SCENARIO_NUMBER else None


def numbers_in(table: UserTable, rows: Sequence[InputRow], column: int) -> Ints:
    numbers = [number_in(row.cells[column]) for row in rows]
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
