from pathlib import Path
from typing import Annotated

import typer

from scenpick.cli.console import say
from scenpick.jobs.options import ReplaceOption


def command(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="A .xlsx, or a .xlsm with buttons and functions."),
    ],
    replace: ReplaceOption = False,
    all_sheets: Annotated[
        bool,
        typer.Option("--all", help="Show the sheet of every job and option, and not only six."),
    ] = False,
) -> None:
    """Write a blank workbook."""
    from scenpick.install.template import write_template

    for line in (*write_template(file, replace, all_sheets), f"Wrote {file}"):
        say(line)
