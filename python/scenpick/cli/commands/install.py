from pathlib import Path
from typing import Annotated

import typer

from scenpick.cli.console import say


def command(
    to: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Only write the files into DIR, on any system."),
    ] = None,
) -> None:
    """Build the Excel add-in and install it for this user. Close Excel first."""
    from scenpick.excel.live.machine import Machine
    from scenpick.install.installing import install

    for path in install(Machine.current(), to):
        say(f"Wrote {path}")
    if to is None:
        say("Start Excel, and look for the scenpick tab. If it is not there, run scenpick doctor.")
