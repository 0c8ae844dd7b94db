"""A whole set in another format, step or kind of value, in bounded memory."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import IO

import numpy as np

from scenpick import progress
from scenpick.arrays import row_blocks
from scenpick.read.source import MAP_NAME, Files
from scenpick.scenarios import Provider, ScenarioSet, Series, check_aligned
from scenpick.scenarios.scenario_set import each_series
from scenpick.words import counted, some_of
from scenpick.write.folders import Written, leftovers, protect_source, renew_map
from scenpick.write.formats import Format, write_blocks
from scenpick.write.formatting import MOST_DECIMALS
from scenpick.write.guard import writing

BLOCK_VALUES = 2_000_000
# Past any rounded source's own, so that unconverted values keep their digits.
USUAL_DECIMALS = 12


def convert(
    scenarios: ScenarioSet,
    names: Sequence[str],
    folder: Path,
    format: Format,
    overwrite: bool = False,
) -> Written:
    """Write the named series. Where the format drops the source's own numbers, add a map."""
    with writing(
        folder, overwrite, lambda _: "already holds something else", "overwrite"
    ) as outputs:
        protect_source(outputs, scenarios.provider)
        outputs.enter(folder)
        with outputs.scratch(folder / "values").open("w+b") as file:
            shelved = _shelve(scenarios, names, file)
            write_blocks(outputs, folder, _blocks(shelved, file), format)
        numbers = shelved[0].numbers
        positions = np.arange(1, len(numbers) + 1)
        notes = [note for series in shelved for note in series.notes]
        renumbered = format.name != "goes" and not np.array_equal(numbers, positions)
        renew_map(outputs, folder, numbers if renumbered else None)
        if renumbered:
            notes.append(f"The scenarios are now numbered 1 to {len(numbers):,}. See {MAP_NAME}.")
            numbers = positions
        notes += [
            *_of_values(shelved, format),
            *_merged_and_dropped(scenarios.provider, names),
            *outputs.notes(),
        ]
    origins = dict.fromkeys(
        (series.name, origin) for series in shelved for origin in series.origins
    )
    notes += leftovers(folder, outputs.files)
    return Written(tuple(outputs.files), numbers, tuple(origins), tuple(dict.fromkeys(notes)))


def _merged_and_dropped(provider: Provider, names: Sequence[str]) -> Iterator[str]:
    """What the source holds that no series does, and so no new file can."""
    if not isinstance(provider, Files):
        return
    entries = [entry for name in names for entry in provider.catalog.entries.get(name, ())]
    if summed := [entry.name for entry in entries if len(entry.held.parts) > 1]:
        yield (
            f"The price and income returns of {some_of(summed, 5)} are added, and written as one "
            "total. In the format goes that stands under Price, and Income is 0."
        )
    for table in dict.fromkeys(entry.table for entry in entries if entry.table):
        layout = table.layout
        labels = [line.place for line in layout.of("remark") if not layout.is_long]
        if dropped := [
            *(["the titles"] if layout.titles else []),
            *(f"the labels in {label}" for label in labels),
        ]:
            yield f"Left out {some_of(dropped, 4)} of {table.member.label}. An export keeps them."
    yield from provider.unused()


def _of_values(shelved: Sequence[Series], format: Format) -> Iterator[str]:
    """What the new files merge or lose of the series themselves."""
    yield from _of_longer_steps(shelved, format)
    long = [series for series in shelved if format.is_long(series)]
    lacking = [series.name for series in long if np.isnan(series.values[0, 0])]
    if lacking and any(series.is_yield and series.name not in lacking for series in long):
        yield (
            "The starting yields are left out, since the file would have none for "
            f"{some_of(lacking, 5)}."
        )
    places = format.decimals or MOST_DECIMALS
    if rounded := [
        series.name for series in shelved if (series.decimals or USUAL_DECIMALS) > places
    ]:
        yield f"Rounded {some_of(rounded, 5)} to {counted(places, 'decimal')}."


def _of_longer_steps(shelved: Sequence[Series], format: Format) -> Iterator[str]:
    longer = [series for series in shelved if format.step_of(series) > series.step_months]
    if funds := [series.name for series in longer if not series.is_yield]:
        yield f"Each step of {some_of(funds, 5)} is the product of the shorter ones in it."
    if yields := [series.name for series in longer if series.is_yield]:
        how = (
            "that at its end; those between are dropped"
            if format.yields_at == "end"
            else (
                "the geometric average of those in it. The AIRG takes that at its end, which you "
                "can choose instead"
            )
        )
        yield f"Each step's yield of {some_of(yields, 5)} is {how}."


def _shelve(scenarios: ScenarioSet, names: Sequence[str], file: IO[bytes]) -> list[Series]:
    """Put the values in a file, and return the series with only their first row."""
    shelved: list[Series] = []
    for series in each_series(scenarios, names):
        first = shelved[0] if shelved else series
        check_aligned(first.place, first.numbers, series.place, series.numbers)
        file.write(np.ascontiguousarray(series.values).data)
        shelved.append(replace(series, values=series.values[:1].copy()))
    return shelved


def _blocks(shelved: Sequence[Series], file: IO[bytes]) -> Iterator[dict[str, Series]]:
    count = shelved[0].count
    for rows in row_blocks(count, sum(series.values.size for series in shelved), BLOCK_VALUES):
        progress.report("Writing the files", rows.start / count)
        block, offset = {}, 0
        for series in shelved:
            row_bytes = series.values.nbytes
            file.seek(offset + rows.start * row_bytes)
            values = np.frombuffer(file.read((rows.stop - rows.start) * row_bytes))
            block[series.name] = replace(
                series, values=values.reshape(-1, series.values.size), numbers=series.numbers[rows]
            )
            offset += count * row_bytes
        yield block
