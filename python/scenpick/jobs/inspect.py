"""What a source holds, and how each of its series will be read."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import astuple, replace
from pathlib import Path

from scenpick.errors import InputError
from scenpick.generate import Generator
from scenpick.jobs.result import Result, notes_of, origins_of
from scenpick.read.meaning.economics import Figures, figures_of
from scenpick.read.meaning.provider import RawProvider
from scenpick.read.options import STEP_NAMES
from scenpick.read.source import Files
from scenpick.read.thresholds import CHECKED_STEPS, LARGEST_LOG_RETURN
from scenpick.scenarios import Provider, ScenarioSet, Series, check_aligned
from scenpick.tables import Column, Table
from scenpick.words import some_of

READING = Column("reading", "How it is read", text=True)
ASSUMED = Column("assumed", "Assumed", text=True)
FIGURES = (
    Column("growth", "Growth a year", decimals=1, percent=True),
    Column("volatility", "Volatility a year", decimals=1, percent=True),
    Column("median_yield", "Median yield", decimals=2, percent=True),
    Column("highest_yield", "Highest yield", decimals=2, percent=True),
    Column("along_time", "Along time", decimals=2),
    Column("across_scenarios", "Across scenarios", decimals=2),
)
COLUMNS = (
    Column("series", "Series", text=True),
    Column("scenarios", "Scenarios", decimals=0, thousands=True),
    Column("months", "Months", decimals=0),
    Column("step", "Step"),
    Column("values", "Values"),
    Column("file", "File", text=True),
    READING,
    ASSUMED,
    *FIGURES,
)


def inspect(scenarios: ScenarioSet) -> Result:
    """A row for each series. One that cannot be read has the reason, and stops no other."""
    provider = scenarios.provider
    found: dict[str, Series | InputError] = {}
    figures: dict[str, Figures] = {}
    for name, surveyed in (
        provider.survey() if isinstance(provider, RawProvider) else _generated(provider)
    ):
        if isinstance(surveyed, Series):
            figures[name] = figures_of(surveyed)
        found[name] = (
            replace(surveyed, values=surveyed.values[:, :2].copy())
            if isinstance(surveyed, Series)
            else surveyed
        )
    read = [each for each in found.values() if isinstance(each, Series)]
    problems = {name: each for name, each in found.items() if isinstance(each, InputError)}
    if not read:
        raise next(iter(problems.values()))
    notes = _questions(problems)
    for series in read[1:]:
        try:
            check_aligned(read[0].place, read[0].numbers, series.place, series.numbers)
        except InputError as problem:
            notes.append(f"Warning: {problem}")
    notes += provider.unused() if isinstance(provider, Files) else ()
    months = provider.specification.horizon_months if isinstance(provider, Generator) else None
    unread = f" {len(problems)} cannot be read yet." if problems else ""
    return Result(
        summary=f"Found {len(found)} series in {scenarios.label}.{unread}",
        table=Table.of_rows(
            COLUMNS,
            (
                _row(name, found[name], months, figures.get(name, Figures()))
                for name in scenarios.names
            ),
        ),
        notes=notes_of(read, *notes),
        origins=origins_of(read),
    )


def _questions(problems: Mapping[str, InputError]) -> list[str]:
    """Each once, with the series that wait for its answer."""
    waiting: dict[object, list[str]] = {}
    for name, problem in problems.items():
        cure = str(problem).replace(name, "").rpartition(". Say ")[2]
        waiting.setdefault((problem.setting, cure), []).append(name)
    return [
        f"Cannot be read yet ({some_of(names, 8)}): {problems[names[0]]}"
        for names in waiting.values()
    ]


def _generated(provider: Provider) -> Iterable[tuple[str, Series]]:
    return provider.read(provider.names, CHECKED_STEPS).items()


def ways_of_reading(result: Result) -> list[str]:
    """Each way of reading once, after the names of the series that were read so."""
    names: dict[str, list[str]] = {}
    for name, origin in result.origins:
        names.setdefault(origin.reading, []).append(name)
    return [f"{', '.join(alike)}: {reading}" for reading, alike in names.items()]


def _row(
    name: str, series: Series | InputError, months: int | None, figures: Figures
) -> list[object]:
    growth, *others = astuple(figures)
    shown = [
        figure if math.isfinite(figure) else None
        for figure in (math.expm1(min(growth, LARGEST_LOG_RETURN)), *others)
    ]
    if isinstance(series, InputError):
        return [name, None, None, None, None, None, str(series), None, *shown]
    (origin,) = series.origins
    return [
        name,
        series.count,
        months or series.source_months or series.months,
        STEP_NAMES[series.step_months],
        "cumulative" if series.form == "wealth" else series.form,
        Path(origin.place).name if origin.sha256 else None,
        origin.reading,
        "; ".join(origin.assumed) or None,
        *shown,
    ]
