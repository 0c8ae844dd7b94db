"""Open a scenario set."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from numpy.typing import ArrayLike

from scenpick.errors import InputError
from scenpick.inputs.table.making import TableLike
from scenpick.jobs import source as sources
from scenpick.jobs.result import Result
from scenpick.read.in_memory import from_arrays, from_frame
from scenpick.read.options import ReadOptions
from scenpick.scenarios import ScenarioSet

if TYPE_CHECKING:
    import pandas as pd

SourceLike: TypeAlias = (
    "ScenarioSet | pd.DataFrame | Mapping[str, ArrayLike] | str | os.PathLike[str] | None"
)
PicksLike = Result | TableLike  # a pick's result, scenario numbers, or a file or frame of them


def load(source: SourceLike = None, **reading: Any) -> ScenarioSet:
    """Open a set of scenarios. A series is read when it is first used.

    Parameters
    ----------
    source : path, str, dict, DataFrame or None
        A folder or file; a preset's name; arrays or frames by series name, with a row for each
        scenario; or one DataFrame, either of a single series or with a row for each scenario and
        month. None is the built-in set.
    **reading
        What the data cannot tell: `values`, `step`, `time_zero`, `units`, `rates`, `scenarios_in`,
        `files` and `columns`, with the words of the command line.

    Returns
    -------
    ScenarioSet
        `scenarios["US"]` is a series, with `.values`, `.wealth()` and `.to_frame()`.
        `scenarios.select(subset)` is the set of the picked scenarios.

    Examples
    --------
    >>> scenarios = load()
    >>> len(scenarios), scenarios["UST_20y"].to_frame().shape
    (10000, (10000, 361))
    >>> scenarios.select([17, 253])["US"]
    <Series US: factors of 2 scenarios over 360 months>
    """
    if isinstance(source, ScenarioSet) and not reading:
        return source
    options = ReadOptions(**reading)
    if isinstance(source, Mapping):
        return from_arrays(source, options)
    if hasattr(source, "iloc"):
        return from_frame(source, options)
    if isinstance(source, ScenarioSet):
        raise TypeError("This set is already loaded; give reading options with its files.")
    if not isinstance(source, str | os.PathLike | None):
        raise InputError(
            f"A {type(source).__name__} does not say which series it holds. Give it by name, as in "
            '{"US": values}, with a row for each scenario.',
            "source",
        )
    return sources.load(
        sources.locate(source) if isinstance(source, str | None) else Path(source), options
    )
