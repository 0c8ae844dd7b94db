"""Which of a table's two numbered directions is time: by its labels, its titles and its values.

The first direction is taken to run down the rows, and a fact of `rows` makes it the scenarios'.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from scenpick.errors import InputError
from scenpick.read import thresholds
from scenpick.read.facts import Fact, settle
from scenpick.read.formats.text import Dialect
from scenpick.read.layout.model import LabelLine
from scenpick.read.neighbours import persistence

USUAL = Fact("rows", "as is usual", assumed=True)
STARTS_ALIKE = "every column starts alike"


def orientation_question(place: str, why: str) -> InputError:
    return InputError(
        f"{place} may have a column for each scenario, with time running down the rows: {why}. "
        "Say which its scenarios are in: rows or columns.",
        "scenarios_in",
    )


def orientation(
    side: LabelLine | None,
    top: LabelLine | None,
    valued: Fact[str] | None,
    has_corner: bool,
    chosen: str | None,
    question: Callable[[str], InputError],
) -> Fact[str]:
    """`side` labels the rows and `top` the columns. `valued` is what the values show."""
    cornered = _by_corner(side, top) if side and has_corner else None
    # Scenario numbers such as 200001 can pass for dates.
    is_numbered = side and side.shape == "#" and side.is_whole
    is_ignored = has_corner and is_numbered and _any_says("rows", valued, cornered)
    labelled = list(_by_labels(None if is_ignored else side, top, has_corner))
    evidence = _weighed(labelled, valued, cornered, question if chosen is None else None)
    return settle(chosen, [*evidence, USUAL], question)


def _weighed(
    labelled: list[Fact[str]],
    valued: Fact[str] | None,
    cornered: Fact[str] | None,
    question: Callable[[str], InputError] | None,
) -> list[Fact[str] | None]:
    """The signs that count. A mere doubt is a `question`, unless the user has answered it."""
    if valued and valued.assumed:
        # One sign alone that time runs down is enough to ask, but not to turn a file round.
        if _any_says("columns", *labelled, cornered):
            valued = replace(valued, assumed=False)
        elif question and not labelled:
            raise question(valued.why)
    if cornered and cornered.assumed and question and not (labelled or valued):
        raise question(cornered.why)
    if valued and cornered and valued.value == cornered.value and not cornered.assumed:
        valued = cornered
    # A corner may name either the column under it or the row beside it.
    return [*labelled, valued] if labelled or valued else [cornered]


def _any_says(value: str, *facts: Fact[str] | None) -> bool:
    return any(fact and fact.value == value for fact in facts)


def _by_labels(
    side: LabelLine | None, top: LabelLine | None, has_corner: bool
) -> Iterator[Fact[str]]:
    if top and (said := top.labels_say or top.title_says):
        if said == "time":
            yield Fact("rows", "its header has the times")
        elif said == "scenario":
            yield Fact("columns", "its header names the scenarios")
    if side and len(side.distinct) > 1:
        said = side.labels_say or (None if has_corner else side.title_says)
        if said == "time":
            yield Fact("columns", "its rows are labelled with times")
        elif said == "scenario":
            yield Fact("rows", "its rows are labelled as scenarios")


def _by_corner(side: LabelLine, top: LabelLine | None) -> Fact[str] | None:
    """An assumption here is only a doubt: `Month` over 1, 2, 3 both ways could be either."""
    if side.title_says == "scenario":
        return Fact("rows", "a column is headed as the scenarios'")
    if side.title_says != "time" or len(side.sorted_times) < 2:
        return None
    if side.sorted_times[0] in (0, 3, 6, 12):
        return Fact("columns", f"its column '{side.title}' counts time")
    if 1_900 < side.sorted_times[0] < 2_300:
        return Fact("columns", f"its column '{side.title}' has years")
    if top and top.sorted_times[:1] in ([0], [3], [6], [12]):
        return Fact("rows", "its header counts time")
    return Fact("columns", f"its first column is headed '{side.title}'", assumed=True)


def by_values(rows: Sequence[Sequence[str]], dialect: Dialect) -> Fact[str] | None:
    """`rows` are a corner of one series. An assumption is a single sign that time runs down."""
    if len(rows) < 2 or len(rows[0]) < 2:
        return None
    if len({row[0] for row in rows}) == 1:
        return Fact("rows", "every row starts alike")
    values = np.array([[dialect.number(cell) for cell in row] for row in rows])
    starts_alike = min(values.shape) > 2 and len(set(rows[0])) == 1 < len(set(rows[1]))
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
