"""Write a whole set in another format, step or kind of value."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from scenpick.jobs.options import folder_option, replace_option
from scenpick.jobs.result import FilesResult, files_named
from scenpick.read.options import SYNONYMS
from scenpick.read.source import MOST_NAMED
from scenpick.scenarios import SERIES, ScenarioSet
from scenpick.tables import Column, Table
from scenpick.values.option import NAMES, WHOLE_NUMBER, Option, Settings, one_of
from scenpick.values.text import key
from scenpick.words import counted, some_of
from scenpick.write import convert as converting
from scenpick.write.convert import USUAL_DECIMALS
from scenpick.write.formats import FORMAT_CHOICES, Format

FILE_NAME = Column("file", "File", text=True)


def _word(field: str, label: str, help: str, cell: str, recorded: str | bool = True) -> Option:
    return Option(one_of(FORMAT_CHOICES[field], SYNONYMS), label, help, cell, recorded=recorded)


@dataclass(frozen=True)
class ConvertSettings(Settings):
    folder: Annotated[Path, folder_option("ConvertFolder", "It is created if need be.")]
    format: Annotated[
        str,
        _word(
            "name",
            "Format",
            "2005 and airg have a file for each series; goes is one long file.",
            "ConvertFormat",
        ),
    ] = "2005"
    to_step: Annotated[
        str,
        _word(
            "step",
            "Step",
            "The step to write. Factors are multiplied.",
            "ConvertStep",
        ),
    ] = "same"
    to_values: Annotated[
        str,
        _word(
            "values",
            "Fund values",
            "What the funds' files will hold. The choice usual follows the format, and monthly "
            "gives a factor for each step.",
            "ConvertValues",
        ),
    ] = "usual"
    to_rates: Annotated[
        str, _word("rates", "Yields", "How to compound yields.", "ConvertRates", "Rates")
    ] = "bond-equivalent"
    file_type: Annotated[
        str,
        _word("file_type", "Kind of file", "Parquet needs the package pyarrow.", "ConvertFileType"),
    ] = "csv"
    decimals: Annotated[
        int,
        Option(
            WHOLE_NUMBER,
            "Decimals",
            "The most decimal places to write. Yields need 8 to give the same picks.",
            "ConvertDecimals",
        ),
    ] = USUAL_DECIMALS
    series: Annotated[
        tuple[str, ...],
        Option(
            NAMES,
            "Series",
            "Names or blends with commas between, or all. If not given, the standard ones.",
            "ConvertSeries",
        ),
    ] = ()
    overwrite: Annotated[bool, replace_option("ConvertOverwrite", "--replace --overwrite")] = False
    yields_at: Annotated[
        str,
        replace(
            _word(
                "yields_at",
                "Yield of a longer step",
                "The average over the step, as in the 2005 report, or the yield at its end, as in "
                "the AIRG.",
                "ConvertYieldsAt",
            ),
            since_layout=2,
        ),
    ] = "average"


def convert(scenarios: ScenarioSet, settings: ConvertSettings) -> FilesResult:
    """Convert the set. The table lists the files written."""
    names, notes = _names(scenarios, settings.series)
    format = Format(
        name=settings.format,
        values=settings.to_values,
        decimals=settings.decimals,
        step=settings.to_step,
        rates=settings.to_rates,
        file_type=settings.file_type,
        yields_at=settings.yields_at,
    )
    written = converting.convert(scenarios, names, settings.folder, format, settings.overwrite)
    return FilesResult(
        summary=f"Converted {counted(len(written.numbers), 'scenario')} of {len(names)} series "
        f"to {files_named(written.files, settings.folder)}",
        table=Table.of_rows([FILE_NAME], [[path.name] for path in written.files]),
        notes=(*written.notes, *notes),
        settings=settings.record(found={"to_values": format.fund_values}),
        origins=written.origins,
        files=written.files,
    )


def _names(scenarios: ScenarioSet, asked: Sequence[str]) -> tuple[list[str], list[str]]:
    if list(map(key, asked)) == ["all"]:
        return list(scenarios.names), []
    if asked:
        names = list(dict.fromkeys(scenarios.resolve(part, "series") for part in asked))
        rest = [name for name in scenarios.names if name not in names]
        return names, [f"Left out, as you chose: {some_of(rest, MOST_NAMED)}."] if rest else []
    standard = [name for name in scenarios.names if name in SERIES]
    others = [name for name in scenarios.names if name not in SERIES]
    if not (standard and others):
        return list(scenarios.names), []
    note = (
        f"Left out {len(others)} series besides the standard ones: {some_of(others, MOST_NAMED)}. "
        "For those too, ask for all series."
    )
    return standard, [note]
