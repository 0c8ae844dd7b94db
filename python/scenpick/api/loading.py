"""Open a scenario set."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from scenpick.errors import InputError
from scenpick.files.read.in_memory import from_arrays
from scenpick.files.read.options import ReadOptions
from scenpick.inputs.table.making import TableLike
from scenpick.jobs import source as sources
from scenpick.jobs.result import Result
from scenpick.scenarios import ScenarioSet

SourceLike = ScenarioSet | Mapping[str, ArrayLike] | str | os.PathLike[str] | None
PicksLike = Result | TableLike  # a pick's result, scenario numbers, or a file or frame of them


def load(source: SourceLike = None, **reading: Any) -> ScenarioSet:
    """Scenarios from a folder, a file, arrays by series name, or with nothing the built-in set.

    A preset's name, or other text for a generated set, is a source too.
    `reading` takes the command line's reading options, such as `values="cumulative"`.
    A series is read when it is first used.

    >>> load()["UST_20y"].values.shape
    (10000, 361)
    """
    if isinstance(source, ScenarioSet) and not reading:
        return source
    options = ReadOptions(**reading)
    if isinstance(source, Mapping):
        return from_arrays(source, options)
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
