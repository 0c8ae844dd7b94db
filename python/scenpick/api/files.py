"""Inspect, export and convert scenario files."""

from __future__ import annotations

import os
from collections.abc import Sequence

from scenpick.api.loading import PicksLike, SourceLike, load
from scenpick.jobs import convert as converting
from scenpick.jobs import export as exporting
from scenpick.jobs import inspect as inspecting
from scenpick.jobs.convert import ConvertSettings
from scenpick.jobs.export import ExportSettings
from scenpick.jobs.result import FilesResult, Result
from scenpick.write.convert import USUAL_DECIMALS


def inspect(scenarios: SourceLike = None) -> Result:
    """Show what a source holds, and how each series is read.

    Parameters
    ----------
    scenarios : ScenarioSet, path or None
        What `load` returns, or anything that it takes. None is the built-in set.

    Returns
    -------
    Result
        Its `to_frame()` has a row for each series.

    Examples
    --------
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
    new_only: bool = False,
) -> FilesResult:
    """Write the picked scenarios of every series, in the source's own format.

    Parameters
    ----------
    scenarios : ScenarioSet, path or None
        What `load` returns, or anything that it takes. None is the built-in set.
    picks : Subset, list of int, DataFrame or path
        A pick's result, scenario numbers, or a table, file or workbook of them.
    folder : path
        Where to write. It is created if need be.
    renumber : bool
        Whether to number the scenarios from 1 in files that hold their numbers.
    ranks : bool
        Whether to add every scenario's rank to the AIRG subset list.
    replace : bool
        Whether to replace files that may hold your work. An input is never replaced.
    new_only : bool
        For a pick that kept a list: write only the scenarios that were added to it.

    Returns
    -------
    FilesResult
        Its `files` lists what was written. Its table maps the old numbers to the new.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     export("count=20; years=1", [3, 17], folder).table["exported_as"]
    [1, 2]
    """
    settings = ExportSettings.of(
        folder=folder,
        picks=picks,
        renumber=renumber,
        ranks=ranks,
        replace=replace,
        new_only=new_only,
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
    """Write a whole set in another format or with longer steps.

    Parameters
    ----------
    scenarios : ScenarioSet, path or None
        What `load` returns, or anything that it takes. None is the built-in set.
    folder : path
        Where to write. It is created if need be.
    format : {"2005", "airg", "airg-ust", "goes"}
        The layout of the new files.
    to_step : {"same", "monthly", "quarterly", "half-yearly", "yearly"}
        The new files' step.
    to_values : {"usual", "monthly", "cumulative", "returns", "log-returns"}
        What funds are written as. Usual is the format's custom.
    to_rates : {"bond-equivalent", "effective", "continuous"}
        How yields are compounded.
    file_type : {"csv", "xlsx", "parquet"}
        The kind of file.
    decimals : int
        How many to round the values to.
    series : str or list of str
        The series to write. All if not given.
    overwrite : bool
        The same as `replace`.
    replace : bool
        Whether to replace files that may hold your work. An input is never replaced.
    yields_at : {"average", "end"}
        A longer step's yield: the 2005 report averages, and the AIRG takes the last.

    Returns
    -------
    FilesResult
        Its `files` lists what was written.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     convert("count=5", folder, "airg", series="INTL").files[0].name
    'INT.csv'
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
