"""Generate a set: its settings, its files, and a preview of its yields."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import numpy as np

from scenpick import progress
from scenpick.arrays import Ints, row_blocks
from scenpick.errors import InputError, about
from scenpick.generate import Generator, Specification
from scenpick.generate.cautions import generator_of
from scenpick.generate.settings import named_value, specify
from scenpick.generate.shocks import AIRG_SCENARIOS
from scenpick.generate.specification import PRESET_NAMES
from scenpick.inputs.generator import (
    SETTINGS_NAME,
    correlations_of,
    curve_of,
    parameters_of,
    read_settings,
    settings_text,
)
from scenpick.inputs.picks import PickList, pick_list
from scenpick.jobs.options import folder_option, replace_option, table_parser
from scenpick.jobs.result import FilesResult, Result
from scenpick.jobs.significance import FULL_YIELD_DECIMALS
from scenpick.jobs.source import generated
from scenpick.read.formats.text import decoded
from scenpick.read.options import SYNONYMS
from scenpick.read.source import MAP_NAME
from scenpick.scenarios import SERIES, Origin, ScenarioSet, Series, canonical, is_yield, rows_among
from scenpick.tables import Column, Table
from scenpick.values.option import (
    AS_GIVEN,
    FILE,
    NAME,
    NAMES,
    SWITCH,
    WHOLE_NUMBER,
    Option,
    Parser,
    Settings,
    one_of,
)
from scenpick.words import counted
from scenpick.write.folders import leftovers, renew_map
from scenpick.write.formats import FORMAT_CHOICES, FORMAT_NAMES, Format, write_blocks
from scenpick.write.guard import writing

# What a generated set is to be, and which of its files to write.

# `specify` reads these, as it reads them in a settings file and in a source's text.
_RATE, _WHOLE = replace(AS_GIVEN, metavar="RATE"), replace(AS_GIVEN, metavar="N")


def _parameters(given: Any) -> dict[str, float]:
    if isinstance(given, list | tuple) and all(isinstance(text, str) for text in given):
        given = dict(map(named_value, given))
    return dict(parameters_of(given))


@dataclass(frozen=True)
class ModelSettings(Settings):
    """A preset or an earlier run's settings, and the changes to them."""

    preset: Annotated[
        str | None,
        Option(
            NAME,
            "Preset",
            "The model and its starting point. If not given, the built-in set's (airg-2014-03), "
            "or airg-2016 if you give a curve.",
            "GeneratorPreset",
            offers=PRESET_NAMES,
        ),
    ] = None
    curve: Annotated[
        object,
        Option(
            Parser(AS_GIVEN.read, "FILE|YIELDS", takes="table"),
            "Starting curve",
            "Your starting curve: a file, or the yields for 3 and 6 months and 1, 2, 3, 5, 7, 10, "
            "20 and 30 years between commas. Write 0.0331 or 3.31%.",
            "GeneratorCurve",
        ),
    ] = None
    curve_in_percent: Annotated[
        bool, Option(SWITCH, "Curve in percent", "The curve has 3.31 for 3.31%.")
    ] = False
    mean_reversion: Annotated[
        object,
        Option(
            _RATE,
            "Mean reversion point",
            "The 20-year yield's target. Needed with a curve.",
            number_format="0.00%",
        ),
    ] = None
    volatility: Annotated[
        object,
        Option(
            _RATE,
            "Starting volatility",
            "The monthly volatility of the log 20-year yield at the start.",
            number_format="0.00%",
        ),
    ] = None
    count: Annotated[
        object,
        Option(
            _WHOLE,
            "Number of scenarios",
            "The set's size. If not given, 10,000.",
            flags="-n --count",
        ),
    ] = None
    years: Annotated[
        object,
        Option(
            _WHOLE,
            "Horizon in years",
            "The horizon in years, up to 100. If not given, 30.",
            offers=(30, 50, 100),
        ),
    ] = None
    level_rates: Annotated[
        bool, Option(SWITCH, "Rates level after year 30", "Hold every yield level after year 30.")
    ] = False
    seed: Annotated[
        object,
        Option(
            _WHOLE,
            "Seed",
            "Use NumPy's random numbers, not the AIRG's. Above 10,000 scenarios it is 1 if not "
            "given.",
        ),
    ] = None
    parameters: Annotated[
        Mapping[str, float] | None,
        Option(
            Parser(_parameters, "NAME=VALUE", takes="values"),
            "Parameters",
            "As in US.drift_a=0.045. May be repeated.",
            "GeneratorParameters",
            "--parameter",
        ),
    ] = None
    correlations: Annotated[
        object,
        Option(
            Parser(AS_GIVEN.read, "FILE", takes="table"),
            "Correlations",
            "The funds' 11 by 11 correlation matrix.",
            "GeneratorCorrelations",
        ),
    ] = None
    settings: Annotated[
        Path | None,
        Option(
            FILE, "Earlier settings", "Start from an earlier run's generator.ini, not a preset."
        ),
    ] = None

    def check(self) -> None:
        if self.preset and self.settings:
            raise InputError("A settings file names its own preset. Give --preset or --settings.")

    def scenarios(self) -> ScenarioSet:
        """The set as a source, which repeats any note on the user's tables."""
        specification, tables = self.specified()
        return generated(specification, tuple(note for _, table in tables for note in table.notes))

    def specified(self) -> tuple[Specification, list[tuple[str, Origin]]]:
        """The set, and the user's tables that went into it."""
        values = [*(read_settings(self.settings) if self.settings else ()), ("preset", self.preset)]
        changes: list[tuple[str, object]] = [
            *((name, getattr(self, name)) for name in PLAIN_SETTINGS if name != "level_rates"),
            ("level_rates", self.level_rates or None),
        ]
        origins = []
        if self.curve is not None:
            with about("curve"):
                curve, origin = curve_of(self.curve, self.curve_in_percent)
            changes.append(("curve", curve))
            origins += [("Starting curve", origin)] if origin else []
        if self.correlations is not None:
            with about("correlations"):
                pairs, origin = correlations_of(self.correlations)
            changes += pairs
            origins.append(("Correlations", origin))
        specification = specify([*values, *changes, *(self.parameters or {}).items()])
        return specification, [pair for pair in origins if pair[1].sha256 or pair[1].notes]


# The Generator sheet has these in one row, and reads them by position: add to the end only.
PLAIN_SETTINGS = ("mean_reversion", "volatility", "count", "years", "level_rates", "seed")


@dataclass(frozen=True)
class GenerateSettings(Settings):
    folder: Annotated[
        Path,
        folder_option(
            "GenerateFolder",
            "Where to write the files; on the sheet, a blank writes none. All 19 series of 10,000 "
            "scenarios take about 750 MB.",
            "DIR",
        ),
    ]
    scenarios: Annotated[
        PickList | None,
        Option(
            table_parser(pick_list),
            "Only these scenarios",
            "A file with a pick table or a list of scenario numbers. If not given, all.",
            "GenerateScenarios",
        ),
    ] = None
    series: Annotated[
        tuple[str, ...],
        Option(
            NAMES, "Only these series", "As in US, UST_20y. If not given, all 19.", "GenerateSeries"
        ),
    ] = ()
    format: Annotated[
        str,
        Option(
            one_of(FORMAT_NAMES),
            "Format",
            "2005 and airg have a file for each series; airg-ust has UST.csv.",
            "GenerateFormat",
        ),
    ] = "2005"
    values: Annotated[
        str,
        Option(
            one_of(FORMAT_CHOICES["values"], SYNONYMS),
            "Fund values",
            "What the funds' files hold. With usual, the format 2005 has monthly factors and airg "
            "has cumulative wealth.",
            "GenerateValues",
            offers=("usual", "monthly", "cumulative"),
        ),
    ] = "usual"
    decimals: Annotated[
        int,
        Option(
            WHOLE_NUMBER,
            "Decimals",
            "The AIRG writes 5 decimals, but yields need 8 to give its picks.",
            "GenerateDecimals",
        ),
    ] = FULL_YIELD_DECIMALS
    overwrite: Annotated[bool, replace_option("GenerateOverwrite", "--replace --overwrite")] = False


# Write a generated set to a folder, a block of scenarios at a time.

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
        outputs.protect(
            *settings.files_read(), *(Path(table.file) for _, table in tables if table.file)
        )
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
    words = [f"scenpick generate again --settings {SETTINGS_NAME} --format {format.name}"]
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


# Where a generated set's yields go, to see before it is put to use.

_YIELDS = {"UST_20y": "20-year", "UST_1y": "1-year"}
_PERCENTILES = {5: "5th", 50: "median", 95: "95th"}
PREVIEW_COLUMNS = (
    Column("year", "Year", 0),
    *(
        Column(f"{name}_{level}", f"{term} yield, {word}", 2, percent=True)
        for name, term in _YIELDS.items()
        for level, word in _PERCENTILES.items()
    ),
)


def preview(specification: Specification) -> Result:
    """Percentiles by year, of no more scenarios than the AIRG makes so that memory is bounded."""
    count, generator = min(specification.count, AIRG_SCENARIOS), generator_of(specification)
    columns = [
        column
        for series in generated(replace(specification, count=count)).get(*_YIELDS)
        for column in np.percentile(series.values[:, ::12], list(_PERCENTILES), axis=0)
    ]
    shown = f"The percentiles are those of the first {count:,} scenarios."
    return Result(
        summary=f"The set has {counted(specification.count, 'scenario')} over "
        f"{counted(len(columns[0]) - 1, 'year')}. No files were written.",
        table=Table.of_rows(PREVIEW_COLUMNS, zip(range(len(columns[0])), *columns, strict=True)),
        notes=(*generator.notes, *([shown] if count < specification.count else [])),
        origins=(("Scenarios", Origin(generator.label, specification.describe())),),
    )
