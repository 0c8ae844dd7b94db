"""The significance of every scenario of one series."""

from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from scenpick import progress
from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.jobs.options import HorizonOption
from scenpick.jobs.result import Result, notes_of, origins_of
from scenpick.picking.significance import (
    FUND_HORIZON_MONTHS,
    YIELD_HORIZON_MONTHS,
    percentiles,
    ranks,
    series_significance,
)
from scenpick.scenarios import SERIES, USUAL_SERIES, ScenarioSet, Series
from scenpick.tables import Column, Table
from scenpick.values.option import TEXT, Option, Settings
from scenpick.words import counted

# Fewer decimals than this reorder near-equal scenarios, and so change the pick.
FULL_YIELD_DECIMALS = 8

# What may have been assumed of a series that then seems too short.
_IF_MISREAD = {
    "monthly steps": " Its steps were taken as monthly: if they are longer, set the step (--step).",
    "a row for each scenario": " If its scenarios are in columns, say so (--scenarios-in).",
}

SCENARIO = Column("scenario", "Scenario", decimals=0)
SIGNIFICANCE = Column("significance", "Significance", decimals=6)
RANK = Column("rank", "Rank", decimals=0)
PERCENTILE = Column("percentile", "Percentile", decimals=3, percent=True)
COLUMNS = (SCENARIO, SIGNIFICANCE, RANK, PERCENTILE)


@dataclass(frozen=True)
class SignificanceSettings(Settings):
    series: Annotated[
        str,
        Option(
            replace(TEXT, metavar="NAME"),
            "Series",
            "A fund or a yield of your scenarios.",
            "SignificanceSeries",
            offers=tuple(SERIES),
            prefilled=USUAL_SERIES["fund"],
        ),
    ]
    horizon_months: HorizonOption = None


@dataclass(frozen=True, eq=False)
class Ranking:
    """Scenarios in ascending number, with their significance and their rank by it."""

    numbers: Ints
    significance: Floats
    rank: Ints
    name: str = "the given values"
    horizon_months: int | None = None
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, numbers: Ints, significance: Floats) -> "Ranking":
        """From ready significances, in any order of distinct scenario numbers."""
        order = np.argsort(numbers)
        return cls(numbers[order], significance[order], ranks(significance[order]))

    @property
    def percentile(self) -> Floats:
        return percentiles(self.rank)


def rank_series(
    scenarios: ScenarioSet,
    series: Series,
    horizon_months: int | None,
    setting: str = "horizon_months",
) -> Ranking:
    """Rank one series of a set, over the Academy's horizon unless another is given."""
    horizon = _horizon(series, horizon_months, setting)
    return scenarios.derived(("ranking", series.name, horizon), lambda: _rank(series, horizon))


def rank_named(scenarios: ScenarioSet, settings: SignificanceSettings) -> tuple[Series, Ranking]:
    """Read and rank a series that may be a fund or a yield."""
    name, horizon_months = scenarios.resolve(settings.series, "series"), settings.horizon_months
    (series,) = scenarios.get(name, months=horizon_months or YIELD_HORIZON_MONTHS)
    return series, rank_series(scenarios, series, horizon_months)


def significance(scenarios: ScenarioSet, settings: SignificanceSettings) -> Result:
    """Every scenario's significance, rank and percentile."""
    series, ranking = rank_named(scenarios, settings)
    data = (ranking.numbers, ranking.significance, ranking.rank, ranking.percentile)
    return Result(
        summary=f"Significance of {counted(series.count, 'scenario')} of {series.name} over "
        f"{ranking.horizon_months} months.",
        table=Table.of_columns(dict(zip(COLUMNS, data, strict=True))),
        notes=notes_of([series], *ranking.notes),
        settings=(
            *settings.record(found={"series": series.name}),
            ("Horizon", f"{ranking.horizon_months} months"),
        ),
        origins=origins_of([series]),
    )


def _horizon(series: Series, asked: int | None, setting: str) -> int:
    usual = min(YIELD_HORIZON_MONTHS, series.months) if series.is_yield else FUND_HORIZON_MONTHS
    horizon = asked or usual
    if horizon > series.months:
        assumed = (fact for origin in series.origins for fact in origin.assumed)
        cures = "".join(dict.fromkeys(_IF_MISREAD.get(fact, "") for fact in assumed))
        raise InputError(
            f"{series.place} has only {counted(series.months, 'month')}, and the horizon is "
            f"{horizon}. Use longer scenarios, or a horizon of {series.months} or "
            f"less.{cures}",
            setting,
        )
    if horizon % series.step_months:
        raise InputError(
            f"{series.place} moves in steps of {series.step_months} months, which do not make up "
            f"a horizon of {horizon}. Use a multiple of {series.step_months}.",
            setting,
        )
    return horizon


def _rank(series: Series, horizon: int) -> Ranking:
    progress.report(f"Ranking {series.name}")
    values = series_significance(series, horizon)
    broken = ~np.isfinite(values) | (values == 0)
    if broken.any():
        raise InputError(
            f"Scenario {series.numbers[broken][0]} of {series.place} grows or shrinks too far to "
            "have a significance. Check what the values are: monthly factors, cumulative wealth "
            "or yields.",
            "values",
        )
    rank = ranks(values)
    notes = []
    if series.is_yield and series.decimals is not None and series.decimals < FULL_YIELD_DECIMALS:
        notes.append(
            f"{series.name} has {counted(series.decimals, 'decimal')}. Rounding reorders "
            "near-equal scenarios, so a pick may differ from one on unrounded yields; "
            f"{FULL_YIELD_DECIMALS} decimals are enough."
        )
    if series.is_yield and horizon == series.months < YIELD_HORIZON_MONTHS and series.complete:
        notes.append(
            f"{series.name} ends at month {horizon}, short of the usual {YIELD_HORIZON_MONTHS}."
        )
    if series.step_months != 1:
        notes.append(
            f"{series.name} moves in steps of {series.step_months} months. Its significance sums "
            "over those steps, and is not the official monthly measure."
        )
    if series.count > 1 and values.min() == values.max():
        notes.append(
            f"Every scenario of {series.name} has the same significance, so they rank by number."
        )
    return Ranking(series.numbers, values, rank, series.name, horizon, tuple(notes))
