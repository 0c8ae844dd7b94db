"""Generate scenarios."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from scenpick.api.loading import PicksLike, SourceLike, load
from scenpick.errors import InputError
from scenpick.generate import Generator
from scenpick.inputs.table.making import TableLike
from scenpick.jobs import mean_reversion as reverting
from scenpick.jobs.generate.run import generate
from scenpick.jobs.generate.settings import GenerateSettings, ModelSettings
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
    """A generated set, from a preset and the changes that `scenpick generate` takes.

    It serves wherever scenarios do, and a series is generated when it is first used. `curve` is
    ten yields as decimals, 3 months first; or yields by maturity; or a file.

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
    """Write a generated set to `folder` in bounded memory, as `scenpick generate` does.

    `source` is what `generator` returns, a preset's name, or None for the built-in set.
    `scenarios` limits the files to a pick's result, scenario numbers or a file of them.
    `replace`, or `overwrite`, allows it to replace files that hold anything else.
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
    """The mean reversion points and the starting volatility, as `scenpick mean-reversion` has them.

    `history` is a file, a DataFrame, or 20-year yields by date. `start` is the starting curve's
    month, such as "2014-03", or else the history's last.

    >>> flat = {f"{year}-{month}": 0.05 for year in range(1960, 2015) for month in range(1, 13)}
    >>> mean_reversion(flat, "2014-03").table["value"]
    [0.05, 0.05, 0.02]
    """
    return reverting.mean_reversion(MeanReversionSettings.of(history=history, start=start))
