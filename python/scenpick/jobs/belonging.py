"""Look through a source for what a user's full-set results move with, and say what was found."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from scenpick import progress
from scenpick.arrays import Floats
from scenpick.scenarios import ScenarioSet, Series
from scenpick.scenarios.scenario_set import readable_series
from scenpick.tail.belonging import Misfit, misfits
from scenpick.words import counted, some_of

FIRST_MONTHS = 360  # of the series in hand, however far an earlier job has read them
FEWEST_TO_MATCH = 100  # scenarios, in which an ordinary result stands out from chance

SORTED = "the rows are sorted by value"
CURE = "Give the results of these very scenarios, each beside its scenario number."


def strangers(
    scenarios: ScenarioSet, used: Sequence[Series], results: Mapping[str, Floats]
) -> dict[str, str]:
    """The results that are not shown to be of these scenarios, each with what is wrong."""
    if not results:
        return {}
    progress.report("Matching the results to the scenarios")
    in_hand = [replace(series, values=series.through(FIRST_MONTHS)) for series in used]
    found = misfits(results, in_hand, _others(scenarios, used))
    return {name: _what_is_wrong(misfit, used[0]) for name, misfit in found.items()}


def not_shown(found: Mapping[str, str]) -> str:
    """
    >>> not_shown({"GMDB": SORTED, "GMWB": SORTED})
    'The results may not be those of these scenarios. In GMDB, GMWB, the rows are sorted by value.'
    """
    names: dict[str, list[str]] = {}
    for name, wrong in found.items():
        names.setdefault(wrong, []).append(name)
    said = [f"In {some_of(alike, 3)}, {wrong}." for wrong, alike in names.items()]
    return f"The results may not be those of these scenarios. {some_of(said, 3, ' ')}"


def stranger_warnings(found: Mapping[str, str]) -> list[str]:
    """For a job that goes on all the same."""
    return [f"Warning: t{not_shown(found)[1:]} {CURE}"] if found else []


def _others(scenarios: ScenarioSet, used: Sequence[Series]) -> Iterator[Series]:
    """Each series of the source that can be read, whole, unless all of it is in hand."""
    whole = {series.name for series in used if series.complete and series.months <= FIRST_MONTHS}
    for series in readable_series(scenarios, [n for n in scenarios.names if n not in whole]):
        progress.report(f"Matching the results to {series.name}")
        if np.array_equal(series.numbers, used[0].numbers):
            yield series


def _what_is_wrong(misfit: Misfit, series: Series) -> str:
    if misfit.kind == "sorted":
        return SORTED
    if misfit.kind == "shifted":
        way = "up" if misfit.shift > 0 else "down"
        return f"the results fit the paths once moved {way} by {counted(abs(misfit.shift), 'row')}"
    if misfit.kind == "in part":
        first, last = series.numbers[[misfit.rows[0], misfit.rows[-1]]]
        return f"the results fit the paths but for scenarios {first} to {last}, or thereabouts"
    if series.count < FEWEST_TO_MATCH:
        return f"{counted(series.count, 'scenario')} are too few to show it"
    return "the results do not move with any fund or yield of the source"
