"""Send a job's result where `-o` says: the screen, a CSV file or a filled workbook."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from scenpick.cli.console import explain, say, show
from scenpick.jobs.options import ReplaceOption
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.result import Result
from scenpick.jobs.source import Source, load
from scenpick.read.options import ReadOptions
from scenpick.scenarios import USUAL_SERIES
from scenpick.tables import Table
from scenpick.values.option import FILE, Option, Settings, options_of
from scenpick.write.csv_table import write_rows
from scenpick.write.results import writing_results


@dataclass(frozen=True)
class Delivery(Settings):
    output: Annotated[
        Path | None,
        Option(
            FILE,
            "Output",
            "A .xlsx for the filled workbook, or a .csv for the table. Without it, the screen.",
            flags="-o --output",
        ),
    ] = None
    replace: ReplaceOption = False


def deliver(
    to: Delivery,
    job: Callable[[], Result],
    tasks: Sequence[str],
    settings: Sequence[Settings],
    source: Source | None = None,
    cells: Callable[[], Mapping[str, object]] = dict,
    also: Mapping[Path, Table] | None = None,
) -> Result:
    """Do `job`, or for a workbook the `tasks` that do the same. All the outputs appear together.

    A workbook gets the settings in its cells, so running it again gives the same results. `cells`
    gives, by name, any that the settings do not. `also` has other CSV files, and their tables.
    """
    output, also = to.output, also or {}
    paths = [*([output] if output else []), *also]
    inputs = [source, *(file for one in settings for file in one.files_read())]
    folder = next((one.folder for one in settings if hasattr(one, "folder")), None)
    with writing_results(paths, to.replace, inputs, folder) as outputs:
        if output and output.suffix.lower() == ".xlsx":
            from scenpick.excel.xlsx.headless import fill_workbook

            given = {"Source": source, **cells()}
            *earlier, result = fill_workbook(outputs, output, tasks, settings, given)
            result = with_notes_of(result, earlier)
        else:
            result = job()
            if output:
                write_rows(outputs.add(output), result.table.keys, result.table.rows)
        for path, table in also.items():
            write_rows(outputs.add(path), table.keys, table.rows)
        notes = outputs.notes()
    if not output:
        show(result.table)
    explain(result)
    for line in (
        *(note for note in notes if note not in result.notes),
        *(f"Wrote {path}" for path in paths),
    ):
        say(line)
    return result


def with_notes_of(result: Result, others: Sequence[Result]) -> Result:
    more = (note for other in others for note in (other.summary, *other.notes))
    return replace(result, notes=(*result.notes, *more))


def series_cells(source: Source, reading: ReadOptions, settings: PickSettings) -> dict[str, object]:
    """A blank cell, like a missing option, lets the source's own series stand in for the usual."""
    return {
        options_of(PickSettings)[role].option.cell: ""
        for role, usual in USUAL_SERIES.items()
        if not getattr(settings, role) and usual not in load(source, reading)
    }
