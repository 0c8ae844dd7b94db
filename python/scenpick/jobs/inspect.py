"""What a source holds, and how each of its series will be read."""

from pathlib import Path

from scenpick.errors import InputError
from scenpick.files.read.deciding.provider import RawProvider
from scenpick.files.read.options import STEP_NAMES
from scenpick.files.read.source import Files
from scenpick.generate import Generator
from scenpick.jobs.result import Result, notes_of, origins_of
from scenpick.scenarios import ScenarioSet, Series, check_aligned
from scenpick.tables import Column, Table
from scenpick.words import some_of

READING = Column("reading", "How it is read", text=True)
COLUMNS = (
    Column("series", "Series", text=True),
    Column("scenarios", "Scenarios", decimals=0, thousands=True),
    Column("months", "Months", decimals=0),
    Column("step", "Step"),
    Column("values", "Values"),
    Column("file", "File", text=True),
    READING,
)
_MOST_LISTED = 10


def inspect(scenarios: ScenarioSet) -> Result:
    """A row for each series. One that cannot be read has the reason, and stops no other."""
    provider = scenarios.provider
    found: dict[str, Series | InputError] = dict(
        provider.survey() if isinstance(provider, RawProvider) else provider.read(provider.names, 1)
    )
    read = [each for each in found.values() if isinstance(each, Series)]
    problems = [each for each in found.values() if isinstance(each, InputError)]
    if not read:
        raise problems[0]
    notes = [f"Cannot be read yet: {problem}" for problem in problems]
    for series in read[1:]:
        try:
            check_aligned(read[0].place, read[0].numbers, series.place, series.numbers)
        except InputError as problem:
            notes.append(f"Warning: {problem}")
    if isinstance(provider, Files) and provider.catalog.skipped:
        skipped = [
            f"{Path(place).name} ({why.rstrip('.')})"
            for place, why in provider.catalog.skipped.items()
        ]
        notes.append(f"Not used: {some_of(skipped, _MOST_LISTED)}.")
    months = provider.specification.horizon_months if isinstance(provider, Generator) else None
    unread = f" {len(problems)} cannot be read yet." if problems else ""
    return Result(
        summary=f"Found {len(found)} series in {scenarios.label}.{unread}",
        table=Table.of_rows(COLUMNS, (_row(name, found[name], months) for name in scenarios.names)),
        notes=notes_of(read, *notes),
        origins=origins_of(read),
    )


def ways_of_reading(result: Result) -> list[str]:
    """Each way of reading once, after the names of the series that were read so."""
    names: dict[str, list[str]] = {}
    for name, origin in result.origins:
        names.setdefault(origin.reading, []).append(name)
    return [f"{', '.join(alike)}: {reading}" for reading, alike in names.items()]


def _row(name: str, series: Series | InputError, months: int | None) -> list[object]:
    if isinstance(series, InputError):
        return [name, None, None, None, None, None, str(series)]
    (origin,) = series.origins
    return [
        name,
        series.count,
        months or series.source_months or series.months,
        STEP_NAMES[series.step_months],
        "cumulative" if series.form == "wealth" else series.form,
        Path(origin.place).name if origin.sha256 else None,
        origin.reading,
    ]
