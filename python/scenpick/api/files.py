"""Inspect, export and convert scenario files."""

import os
from collections.abc import Sequence

from scenpick.api.loading import PicksLike, SourceLike, load
from scenpick.files.write.convert import USUAL_DECIMALS
from scenpick.jobs import convert as converting
from scenpick.jobs import export as exporting
from scenpick.jobs import inspect as inspecting
from scenpick.jobs.convert import ConvertSettings
from scenpick.jobs.export import ExportSettings
from scenpick.jobs.result import FilesResult, Result


def inspect(scenarios: SourceLike = None) -> Result:
    """What a source holds and how each series is read, as `scenpick inspect` shows it.

    >>> inspect({"US": [[1, 1.01, 1.01]]}).table["values"]
    ['factors']
    """
    return inspecting.inspect(load(scenarios))


def export(
    scenarios: SourceLike,
    picks: PicksLike,
    folder: str | os.PathLike[str],
    *,
    renumber: bool = False,
    ranks: bool = False,
    replace: bool = False,
) -> FilesResult:
    """Write the picked scenarios of every series to `folder`, as `scenpick export` does.

    `picks` is a pick's result, scenario numbers or a file of them. The result's table maps their
    numbers to those in the new files, and its `files` lists what was written. An earlier export
    is replaced, and any other file only if you say `replace`.
    """
    settings = ExportSettings.of(
        folder=folder, picks=picks, renumber=renumber, ranks=ranks, replace=replace
    )
    return exporting.export(load(scenarios), settings)


def convert(
    scenarios: SourceLike,
    folder: str | os.PathLike[str],
    format: str = "2005",
    *,
    to_step: str = "same",
    to_values: str = "usual",
    to_rates: str = "bond-equivalent",
    file_type: str = "csv",
    decimals: int = USUAL_DECIMALS,
    series: str | Sequence[str] = "",
    overwrite: bool = False,
    replace: bool = False,
    yields_at: str = "average",
) -> FilesResult:
    """Write a set to `folder` in another format or step, with the words of `scenpick convert`.

    `replace`, or `overwrite`, allows it to replace files that hold anything else.
    """
    settings = ConvertSettings.of(
        folder=folder,
        format=format,
        to_step=to_step,
        to_values=to_values,
        to_rates=to_rates,
        file_type=file_type,
        decimals=decimals,
        series=series,
        overwrite=overwrite or replace,
        yields_at=yields_at,
    )
    return converting.convert(load(scenarios), settings)
