from pathlib import Path
from typing import Annotated

import typer

from scenpick.cli.console import explain, say
from scenpick.cli.options import VerboseOption
from scenpick.jobs.options import ReplaceOption


def command(
    workbook: Annotated[
        Path, typer.Argument(metavar="WORKBOOK", help="A saved scenpick workbook.")
    ],
    output: Annotated[
        Path | None,
        typer.Option(
            "-o",
            "--output",
            metavar="FILE",
            help="A .xlsx for the filled workbook, or a .csv for the last job's table.  "
            "[default: WORKBOOK_results.xlsx]",
        ),
    ] = None,
    jobs: Annotated[
        list[str] | None,
        typer.Option(
            "--job",
            metavar="NAME",
            help="Do only this job, named as its button is. May be repeated.  "
            "[default: Pick, and each job whose sheet says Yes to scenpick run]",
        ),
    ] = None,
    replace: ReplaceOption = False,
    verbose: VerboseOption = False,
) -> None:
    """Do a workbook's jobs without Excel, and write a new, filled workbook."""
    from scenpick.excel.xlsx.headless import run_workbook

    output = output or workbook.with_name(f"{workbook.stem}_results.xlsx")
    results, notes = run_workbook(workbook, output, jobs or (), replace)
    explain(*results, notes=notes, verbose=verbose)
    say(f"Wrote {output}")
