"""Write a generated set to a folder, a block of scenarios at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from scenpick import progress
from scenpick.arrays import Ints, row_blocks
from scenpick.errors import InputError
from scenpick.generate import Generator, Specification
from scenpick.generate.cautions import generator_of
from scenpick.inputs.generator_file import SETTINGS_NAME, settings_text
from scenpick.jobs.generate.settings import GenerateSettings
from scenpick.jobs.result import FilesResult
from scenpick.jobs.significance import FULL_YIELD_DECIMALS
from scenpick.read.formats.text import decoded
from scenpick.read.source import MAP_NAME
from scenpick.scenarios import SERIES, Origin, Series, canonical, is_yield, rows_among
from scenpick.tables import Column, Table
from scenpick.words import counted
from scenpick.write.formats import Format
from scenpick.write.guard import writing
from scenpick.write.writer import write_blocks
from scenpick.write.written import leftovers, renew_map

# Values of a series in a block: 1,000 scenarios of 30 years, and some 150 MB for 19 series.
BLOCK_CELLS = 360_000
COLUMNS = (Column("file", "File", text=True), Column("bytes", "Bytes", 0, thousands=True))


def generate(
    specification: Specification,
    settings: GenerateSettings,
    tables: Sequence[tuple[str, Origin]] = (),
) -> FilesResult:
    """Write the series, the settings that repeat them, and for a list its map: all or none.

    `tables` are those of the user's that went into the specification.
    """
    generator, folder, listed = generator_of(specification), settings.folder, settings.scenarios
    format = Format(settings.format, settings.values, settings.decimals)
    names = _names(settings.series)
    numbers = np.arange(1, specification.count + 1)
    if listed:
        numbers = numbers[rows_among(numbers, listed.numbers, "The set", "scenarios")]
    command = _command(settings, format, names)
    record = settings_text(specification, command)

    with writing(folder, settings.overwrite, partial(_objection, record), "overwrite") as outputs:
        outputs.protect(*settings.files_read(), *(Path(one.file) for _, one in tables if one.file))
        outputs.enter(folder)
        outputs.add(folder / SETTINGS_NAME).write_bytes(record.encode())
        renew_map(outputs, folder, numbers if listed else None)
        # Before the work: new files must not replace or join those of another set.
        outputs.check()
        is_another_set = leftovers(folder, outputs.files) and not (folder / SETTINGS_NAME).exists()
        if is_another_set and not outputs.replace:
            raise outputs.refusal(f"{folder} already holds scenario files")
        write_blocks(outputs, folder, _blocks(generator, names, numbers), format)
        sizes = [(path.name, new.stat().st_size) for path, new in outputs.files.items()]
        notes = (*_notes(settings, names), *leftovers(folder, outputs.files), *outputs.notes())

    return FilesResult(
        files=tuple(outputs.files),
        summary=f"Wrote {counted(len(numbers), 'scenario')} of {len(names)} series over "
        f"{counted(specification.horizon_months // 12, 'year')} to {folder}.",
        table=Table.of_rows(COLUMNS, sizes),
        notes=(*generator.notes, *notes),
        settings=(*settings.record(), ("To repeat it, in that folder", command)),
        origins=(
            ("Scenarios", Origin(generator.label, specification.describe())),
            *tables,
            *(listed.origins if listed else ()),
        ),
    )


def _objection(record: str, target: Path) -> str | None:
    """The same run may be repeated, also by a later release, which the first line names."""
    if target.name not in (SETTINGS_NAME, MAP_NAME):
        return f"is another {target.name} than this run's"
    is_same = decoded(target.read_bytes()).splitlines()[1:] == record.splitlines()[1:]
    return None if is_same else "is of another run"


def _names(asked: Sequence[str]) -> list[str]:
    for name in asked:
        if canonical(name) not in SERIES:
            raise InputError(
                f"The generator has no series '{name}'. Choose from {', '.join(SERIES)}.", "series"
            )
    return [name for name in SERIES if not asked or name in map(canonical, asked)]


def _blocks(generator: Generator, names: list[str], numbers: Ints) -> Iterator[dict[str, Series]]:
    positions = np.arange(1, len(numbers) + 1)
    for rows in row_blocks(len(numbers), generator.specification.horizon_months, BLOCK_CELLS):
        progress.report("Generating and writing", rows.start / len(numbers))
        block = replace(generator, numbers=numbers[rows]).read(names, None)
        # Every format then counts its rows as the map does.
        yield {name: replace(series, numbers=positions[rows]) for name, series in block.items()}
        del block  # before the next is made


def _command(settings: GenerateSettings, format: Format, names: list[str]) -> str:
    words = [f"scenpick generate again --settings {SETTINGS_NAME} --format {format.layout}"]
    words.append(f"--values {format.fund_values} --decimals {format.decimals}")
    if len(names) < len(SERIES):
        words.append(f"--series {','.join(names)}")
    if settings.scenarios:
        words.append(f"--scenarios {MAP_NAME}")
    return " ".join(words)


def _notes(settings: GenerateSettings, names: list[str]) -> Iterator[str]:
    if settings.scenarios:
        yield f"The rows follow your list. {MAP_NAME} has each row's number in the whole set."
    if settings.decimals < FULL_YIELD_DECIMALS and any(map(is_yield, names)):
        yield (
            f"With fewer than {FULL_YIELD_DECIMALS} decimals, a pick on these yields may differ "
            "from the AIRG's."
        )
