"""Send a job's result where `-o` says: the screen, a CSV file or a filled workbook."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

from scenpick.cli.console import explain, say, show
from scenpick.cli.options import VerboseOption
from scenpick.jobs.options import ReplaceOption
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.result import Result
from scenpick.jobs.source import Source
from scenpick.scenarios import USUAL_SERIES, ScenarioSet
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
    verbose: VerboseOption = False

    @property
    def is_workbook(self) -> bool:
        return self.output is not None and self.output.suffix.lower() == ".xlsx"


@dataclass(frozen=True)
class Done:
    """A command's results, by the word of the task that shows each. The last is the main one.

    `cells` has, by name, what a workbook must show besides the settings.
    """

    results: Mapping[str, Result]
    cells: Mapping[str, object] = field(default_factory=dict)


def deliver(
    to: Delivery,
    job: Callable[[], Done],
    settings: Sequence[Settings],
    source: Source | None = None,
    also: Mapping[Path, Table] | None = None,
    advice: Sequence[str] = (),
) -> Result:
    """Check that the outputs may be written, do `job`, and show it. The outputs appear together.

    A workbook gets the settings in its cells, so running it again gives the same results. `also`
    has other CSV files, and their tables. `advice` is for the screen alone.
    """
    output, also = to.output, also or {}
    paths = [*([output] if output else []), *also]
    inputs = [source, *(file for group in settings for file in group.files_read())]
    folder = next((group.folder for group in settings if hasattr(group, "folder")), None)
    with writing_results(paths, to.replace, inputs, folder) as outputs:
        done = job()
        *earlier, result = done.results.values()
        if output and to.is_workbook:
            from scenpick.excel.xlsx.headless import write_workbook

            cells = {"Source": source, **done.cells}
            write_workbook(outputs, output, done.results, settings, cells)
        elif output:
            write_rows(outputs.add(output), result.table.keys, result.table.rows)
        for path, table in also.items():
            write_rows(outputs.add(path), table.keys, table.rows)
        notes = outputs.notes()
    if not output:
        show(result.table)
    explain(result, *earlier, notes=[*notes, *advice], verbose=to.verbose)
    for path in paths:
        say(f"Wrote {path}")
    return result


def series_cells(scenarios: ScenarioSet, settings: PickSettings) -> dict[str, object]:
    """A blank cell, like a missing option, lets the source's own series stand in for the usual."""
    return {
        options_of(PickSettings)[role].option.cell: ""
        for role, usual in USUAL_SERIES.items()
        if not getattr(settings, role) and usual not in scenarios
    }
