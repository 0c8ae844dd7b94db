"""The picked scenarios of every series, as files for the user's model."""

from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.read.layout.catalog import ScenarioFile, SeriesLocation
from scenpick.read.source import MAP_NAME, Files
from scenpick.scenarios import Origin, ScenarioSet, check_aligned, rows_among
from scenpick.write.containers import parquet_from_text, workbook_from_text
from scenpick.write.copying import Spooled, copied_lines, spool, write_as_source
from scenpick.write.folders import Written
from scenpick.write.formats import Format, write_blocks
from scenpick.write.guard import Outputs


def export(
    outputs: Outputs,
    scenarios: ScenarioSet,
    picks: Ints,
    folder: Path,
    renumber: bool,
    picked_on: Collection[str],
) -> Written:
    """Write the picks in their order. No series in `picked_on` is ever left out.

    Files are copied in their own format; any other source is written in the 2005 format.
    """
    if isinstance(scenarios.provider, Files):
        return _copy(scenarios.provider, picks, outputs, folder, renumber, picked_on)
    series = scenarios.get(*scenarios.names)
    block = {each.name: each.take(each.rows_of(picks, "picks")) for each in series}
    write_blocks(outputs, folder, [block], Format())
    origins = tuple((each.name, origin) for each in series for origin in each.origins)
    return Written((), np.arange(1, len(picks) + 1), origins, tuple(dict.fromkeys(series[0].notes)))


def subset_list(picks: Ints, significance: tuple[Ints, Floats] | None = None) -> bytes:
    """The AIRG's list of a subset. In it, rank 1 is the largest significance.

    >>> subset_list(np.array([2]), (np.array([1, 2]), np.array([9.5, 12.0]))).decode().splitlines()
    ['"Subset of 1"', '2', '"Scenario, rank, significance"', '1,2,9.5', '2,1,12.0']
    """
    lines = [f'"Subset of {len(picks)}"', ",".join(map(str, picks))]
    if significance is not None:
        numbers, values = significance
        ranks = len(values) - np.argsort(np.argsort(values, kind="stable"))
        lines.append('"Scenario, rank, significance"')
        lines += map("{},{},{!r}".format, numbers, ranks, values.tolist())
    return "".join(f"{line}\r\n" for line in lines).encode()


def _copy(
    source: Files,
    picks: Ints,
    outputs: Outputs,
    folder: Path,
    renumber: bool,
    picked_on: Collection[str],
) -> Written:
    tables = _tables(source, picked_on)
    for table in tables:
        outputs.reserve(folder / table.member.name)
    # Where nothing shows which series matter, all of them do.
    needed = [table for table in tables if _is_needed(tables[table], picked_on)] or list(tables)
    notes, origins = [], []
    with outputs.scratch(folder / "lines").open("w+b") as file:
        spools: list[Spooled] = []
        for table, entries in tables.items():
            try:
                source.check_orientation(entries[0], table)
                spooled = spool(table, picks, file, [entry.held for entry in entries])
                digest = source.catalog.digest_of(table.member)
                origin = Origin(table.place, "rows copied as they stand.", digest)
                if spools:
                    check_aligned(
                        spools[0].table.place, spools[0].numbers, table.place, spooled.numbers
                    )
            except InputError as problem:
                if table in needed:
                    raise
                notes.append(f"{table.member.label} was left out. {problem}")
                continue
            rows_among(spooled.numbers, picks, table.place, "picks")
            spools.append(spooled)
            origins += [(entry.name, origin) for entry in entries]
        numbers, note = _new_numbers([spooled.table for spooled in spools], picks, renumber)
        copies = [
            (spooled.table, copied_lines(spooled, file, picks, numbers)) for spooled in spools
        ]
        _write_copies(copies, outputs, folder, source.label)
    return Written((), numbers, tuple(origins), (*source.idle_options, *notes, *note))


def _write_copies(
    copies: Sequence[tuple[ScenarioFile, Iterator[bytes]]],
    outputs: Outputs,
    folder: Path,
    label: str,
) -> None:
    """Each table's lines, in a file of its kind. Sheets and Parquet go by way of a text file."""
    by_name: dict[str, list[tuple[ScenarioFile, Path]]] = {}
    for table, lines in copies:
        member = table.member
        target = folder / (f"{member.stem}.xlsx" if member.sheet else member.name)
        same = by_name.setdefault(target.name, [])
        if same and same[0][0].member.inside != member.inside:
            raise InputError(f"{label} has two files called {member.name}. Unzip it.")
        path = outputs.scratch(target) if member.is_converted else outputs.add(target)
        write_as_source(table, lines, path)
        same.append((table, path))
    for name, [(table, text), *_] in by_name.items():
        if table.member.sheet:
            texts = {table.member.sheet: path for table, path in by_name[name]}
            workbook_from_text(texts, outputs.add(folder / name))
        elif table.member.is_converted:
            whole = [
                table.layout.header[line.at] for line in table.layout.lines if line.side == "rows"
            ]
            parquet_from_text(text, outputs.add(folder / name), whole)


def _tables(source: Files, picked_on: Collection[str]) -> dict[ScenarioFile, list[SeriesLocation]]:
    """Every table of the source, those that an export cannot do without first."""
    tables: dict[ScenarioFile, list[SeriesLocation]] = {}
    repeated = []
    for name, same in source.catalog.entries.items():
        # A doubt about a long table's columns does not matter when whole rows are copied.
        places = {entry.table for entry in same}
        if _is_needed(same, picked_on) and (None in places or len(places) > 1):
            repeated.append(name)
        for entry in same:
            if entry.table:
                tables.setdefault(entry.table, []).append(entry)
    for _ in source.raw_series(repeated, None):
        pass  # which asks, unless the copies agree
    return dict(sorted(tables.items(), key=lambda pair: not _is_needed(pair[1], picked_on)))


def _is_needed(entries: Sequence[SeriesLocation], picked_on: Collection[str]) -> bool:
    return any(entry.is_standard or entry.name in picked_on for entry in entries)


def _new_numbers(
    tables: Sequence[ScenarioFile], picks: Ints, renumber: bool
) -> tuple[Ints, list[str]]:
    """The picks' own numbers, where the new files can hold them, else 1..n with the reason."""
    numbered = [table.layout.has_own_numbers for table in tables]
    positions = np.arange(1, len(picks) + 1)
    if renumber or not any(numbered):
        return positions, []
    if not all(numbered):
        why = "some of the files have no scenario numbers and all must stay aligned"
    elif len(np.unique(picks)) < len(picks):
        why = "a scenario is picked more than once and a file cannot hold a number twice"
    else:
        return picks, []
    return positions, [f"The scenarios are numbered 1 to {len(picks)}, as {why}. See {MAP_NAME}."]
