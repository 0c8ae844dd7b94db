"""Generate scenarios."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from scenpick.api.loading import PicksLike, SourceLike, load
from scenpick.errors import InputError
from scenpick.generate import Generator
from scenpick.inputs.table.making import TableLike
from scenpick.jobs import mean_reversion as reverting
from scenpick.jobs.generate import GenerateSettings, ModelSettings, generate
from scenpick.jobs.mean_reversion import MeanReversionSettings
from scenpick.jobs.result import FilesResult, Result
from scenpick.jobs.significance import FULL_YIELD_DECIMALS
from scenpick.scenarios import ScenarioSet

File = str | os.PathLike[str]


def generator(
    preset: str | None = None,
    *,
    curve: Mapping[Any, float | str] | ArrayLike | File | None = None,
    mean_reversion: float | str | None = None,
    volatility: float | str | None = None,
    count: int | None = None,
    years: int | None = None,
    level_rates: bool = False,
    seed: int | None = None,
    parameters: Mapping[str, float] | None = None,
    correlations: ArrayLike | File | None = None,
) -> ScenarioSet:
    """Describe a generated set. A series is generated when it is first used.

    Parameters
    ----------
    preset : str, optional
        Such as "airg-2016" or "report-2007". The built-in set if nothing is given.
    curve : list, dict or path, optional
        Ten starting yields as decimals, 3 months first; yields by maturity; or a file.
    mean_reversion : float, optional
        The mean reversion point of the 20-year yield.
    volatility : float, optional
        The starting volatility of that yield.
    count : int, optional
        How many scenarios. 10,000 if not given.
    years : int, optional
        How long they run. 30 if not given.
    level_rates : bool
        Whether to hold yields level after year 30.
    seed : int, optional
        Use NumPy's random numbers, and not the AIRG's.
    parameters : dict, optional
        Changes to the model, such as {"US.drift_a": 0.045}.
    correlations : array_like or path, optional
        The matrix of the funds' shocks, in the order of the 2005 report's Table 9.

    Returns
    -------
    ScenarioSet
        It serves wherever scenarios do.

    Examples
    --------
    >>> generator("report-2007", count=5, years=2)["UST_20y"].values.shape
    (5, 25)
    """
    model = ModelSettings.of(
        preset=preset,
        curve=curve,
        mean_reversion=mean_reversion,
        volatility=volatility,
        count=count,
        years=years,
        level_rates=level_rates,
        seed=seed,
        parameters=parameters,
        correlations=correlations,
    )
    return model.scenarios()


def generate_files(
    source: SourceLike,
    folder: File,
    format: str = "2005",
    *,
    scenarios: PicksLike | None = None,
    series: str | Sequence[str] = "",
    values: str = "usual",
    decimals: int = FULL_YIELD_DECIMALS,
    overwrite: bool = False,
    replace: bool = False,
) -> FilesResult:
    """Write a generated set as files, in bounded memory.

    Parameters
    ----------
    source : ScenarioSet, str or None
        What `generator` returns, a preset's name, or None for the built-in set.
    folder : path
        Where to write. It is created if need be.
    format : str
        The layout of the files, as for `scenpick generate --format`.
    scenarios : Subset, list of int, DataFrame or path, optional
        Write only these scenarios.
    series : str or list of str
        The series to write. All if not given.
    values : str
        What funds are written as. Usual is the format's custom.
    decimals : int
        How many to round the values to.
    overwrite : bool
        The same as `replace`.
    replace : bool
        Whether to replace files that may hold your work. An input is never replaced.

    Returns
    -------
    FilesResult
        Its `files` lists what was written.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     written = generate_files(generator(count=5), folder, series="US")
    >>> sorted(path.name for path in written.files)
    ['US.csv', 'generator.ini']
    """
    provider = load(source).provider
    if not isinstance(provider, Generator):
        raise InputError(f"{provider.label} is no generated set. Use export or convert.", "source")
    settings = GenerateSettings.of(
        folder=folder,
        scenarios=scenarios,
        series=series,
        format=format,
        values=values,
        decimals=decimals,
        overwrite=overwrite or replace,
    )
    return generate(provider.specification, settings)


def mean_reversion(history: TableLike, start: object = None) -> Result:
    """Find the generator's mean reversion point and starting volatility from history.

    Parameters
    ----------
    history : path, DataFrame or dict
        20-year yields by date.
    start : str or date, optional
        The starting curve's month, such as "2014-03". The history's last if not given.

    Returns
    -------
    Result
        Its table has the point by VM-20 and by the 2007 report, and the volatility.

    Examples
    --------
    >>> flat = {f"{year}-{month}": 0.05 for year in range(1960, 2015) for month in range(1, 13)}
    >>> mean_reversion(flat, "2014-03").table["value"]
    [0.05, 0.05, 0.02]
    """
    return reverting.mean_reversion(MeanReversionSettings.of(history=history, start=start))
