"""Totals and averages among results, which must never count as scenarios."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats
from scenpick.inputs.numbering import number_in
from scenpick.inputs.table.header import Body, has_data, is_remark
from scenpick.inputs.table.model import InputRow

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
