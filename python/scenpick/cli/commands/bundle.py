from pathlib import Path
from typing import Annotated

import typer

from scenpick.cli.console import say


def command(
    python: Annotated[
        Path, typer.Option(metavar="ZIP", help="python.org's Windows embeddable package, 64-bit.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="ZIP", help="The zip to write.")
    ] = Path("scenpick-windows.zip"),
    replace: Annotated[
        bool, typer.Option("--replace", help="Replace a file of that name.")
    ] = False,
) -> None:
    """Make a zip that installs scenpick on Windows with no Python or network."""
    from scenpick.install.bundle import make_bundle

    for note in make_bundle(python, output, replace):
        say(note)
    say(f"Wrote {output}. Its user extracts it, and double-clicks Install.cmd.")
