"""Whether a matrix has a row or a column for each scenario, as far as its first rows show."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from scenpick.errors import InputError
from scenpick.read import thresholds
from scenpick.read.facts import Fact, settle
from scenpick.read.formats.dialect import Dialect
from scenpick.read.layout import headers
from scenpick.read.layout.neighbours import persistence

USUAL = Fact("rows", "as is usual", assumed=True)
STARTS_ALIKE = "every column starts alike"
_SAMPLED_COLUMNS = 60


def orientation_question(place: str, why: str) -> InputError:
    return InputError(
        f"{place} may have a column for each scenario, with time running down the rows: {why}. "
        "Say which its scenarios are in: rows or columns.",
        "scenarios_in",
    )


def orientation(
    header: Sequence[str],
    data: Sequence[Sequence[str]],
    lead: int,
    dialect: Dialect,
    chosen: str | None,
    place: str,
) -> Fact[str]:
    """`data` has the first rows, and `lead` counts their columns before the values."""
    question = partial(orientation_question, place)
    rows = [row for row in data if len(row) > lead]
    sides = [[row[at] for row in rows] for at in range(lead)]
    corners = list(map(headers.corner_of, header[:lead]))
    valued = _by_values([row[lead : lead + _SAMPLED_COLUMNS] for row in rows], dialect)
    cornered = _by_corner(corners, header[lead:], sides)
    for corner, side in zip(corners, sides, strict=False):
        if headers.is_scenario_label(corner) and len(set(side)) < len(side):
            valued = None  # its rows are several variables, whose values do not compare
    if any(one and one.value == "rows" for one in (valued, cornered)):
        # Scenario numbers such as 1,001 or 200001 can pass for years or dates.
        sides = [
            side
            for side in sides
            if not all(dialect.number(cell, True).is_integer() for cell in side)
        ]
    labelled = list(_by_labels(header[lead:], sides))

    if valued and valued.assumed:
        # One sign alone that time runs down is enough to ask, but not to turn a file round.
        if any(one and one.value == "columns" for one in (*labelled, cornered)):
            valued = replace(valued, assumed=False)
        elif chosen is None and not labelled:
            raise question(valued.why)
    if cornered and cornered.assumed and chosen is None and not (labelled or valued):
        raise question(cornered.why)
    # A corner may name either the column under it or the row beside it.
    evidence = [*labelled, valued] if labelled or valued else [cornered]
    return settle(chosen, [*evidence, USUAL], question)


def _by_labels(top: Sequence[str], sides: Sequence[Sequence[str]]) -> Iterator[Fact[str]]:
    if top and headers.says_times(top):
        yield Fact("rows", "its header has the times")
    if headers.says_scenarios(top):
        yield Fact("columns", "its header names the scenarios")
    for side in (side for side in sides if len(set(side)) > 1):
        if headers.says_times(side):
            yield Fact("columns", "its rows are labelled with times")
        if headers.says_scenarios(side):
            yield Fact("rows", "its rows are labelled as scenarios")


def _by_corner(
    corners: Sequence[str], top: Sequence[str], sides: Sequence[Sequence[str]]
) -> Fact[str] | None:
    """An assumption here is only a doubt: `Month` over 1, 2, 3 both ways could be either."""
    if any(map(headers.is_scenario_label, corners)):
        return Fact("rows", "a column is headed as the scenarios'")
    for corner, side in zip(corners, sides, strict=False):
        if headers.is_time_label(corner) and len(set(side)) > 1:
            if side[:2] != ["1", "2"] and side[0] in ("0", "3", "6", "12"):
                return Fact("columns", f"its column '{corner}' counts time")
            if len(side[0]) == 4 and side[0].isdecimal():
                return Fact("columns", f"its column '{corner}' has years")
            if top[:1] != ["1"] and top[0] in ("0", "3", "6", "12"):
                return Fact("rows", "its header counts time")
            return Fact("columns", f"its first column is headed '{corner}'", assumed=True)
    return None


def _by_values(rows: Sequence[Sequence[str]], dialect: Dialect) -> Fact[str] | None:
    """An assumption here is a single sign that time runs down."""
    if len(rows) < 2 or min(map(len, rows)) < 2:
        return None
    if len({row[0] for row in rows}) == 1:
        return Fact("rows", "every row starts alike")
    width = min(map(len, rows))
    values = np.array([[dialect.number(cell) for cell in row[:width]] for row in rows])
    starts_alike = len(rows) > 2 < width and len(set(rows[0])) == 1 < len(set(rows[1]))
    along, down = persistence(values[1:] if starts_alike else values)
    if along > thresholds.PERSISTENT and down < thresholds.INDEPENDENT:
        return Fact("rows", "its values persist along the rows")
    persists = down > thresholds.PERSISTENT and along < thresholds.INDEPENDENT
    if starts_alike and (persists or values[0, 0] in (0, 1, 100)):
        return Fact("columns", STARTS_ALIKE)
    if persists or starts_alike:
        why = "its values persist down the columns" if persists else STARTS_ALIKE
        return Fact("columns", why, assumed=True)
    return None
