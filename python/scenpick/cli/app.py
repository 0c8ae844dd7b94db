"""Assemble the commands, and turn every failure into one message."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Callable, Sequence
from functools import wraps
from importlib import import_module
from typing import Annotated, Any

import typer

from scenpick.cli import commands
from scenpick.cli.console import progress_bar, say
from scenpick.cli.options import with_options
from scenpick.discovery import module_names
from scenpick.errors import InputError, plain_sentence
from scenpick.version import __version__

BAD_INPUT = 2


def build(first_word: str | None = None) -> typer.Typer:
    """The program. Given a command's name it loads that one alone, which starts faster."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_program)
    names = {name.replace("_", "-"): name for name in module_names(commands)}
    for word in [first_word] if first_word in names else names:
        module = import_module(f"{commands.__name__}.{names[word]}")
        summary = " ".join(module.command.__doc__.split()).partition(". ")[0].rstrip(".")
        app.command(word, short_help=f"{summary}.")(_naming_options(with_options(module.command)))
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    gc.set_threshold(200_000)  # loading modules and workbooks makes many objects, and little waste
    atexit.register(gc.freeze)  # and there is no need to look for it on the way out
    # Once it has freed this much, glibc reuses memory instead of asking the system for it again.
    # That saves a sixth to a quarter of a pick from a CSV file.
    bytes(5_000_000)
    for stream in (sys.stdout, sys.stderr):
        # A Windows console or pipe may lack a letter of a file's name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    words = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    try:
        with progress_bar():
            # Windows leaves wildcards and %NAME% to the program; a path must stay as typed.
            status = typer.main.get_command(build(words[0])).main(
                words, "scenpick", standalone_mode=False, windows_expand_args=False
            )
            sys.stdout.flush()
    except BrokenPipeError:  # as in `scenpick pick | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 0
    except (InputError, OSError, MemoryError) as error:
        say(f"Error: {plain_sentence(error)}")
        status = BAD_INPUT
    except typer.TyperException as error:
        say(f"Error: {getattr(error, 'format_message', error.__str__)()} See scenpick --help.")
        status = BAD_INPUT
    except (KeyboardInterrupt, typer.Abort):
        status = 130
    if status == 130:
        say("Interrupted. Earlier files are as they were.")
    sys.exit(status or 0)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"scenpick {__version__}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Pick a few hundred economic scenarios that stand for thousands."""


def _naming_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add to an error's message the option whose parameter is named as the error's setting."""

    @wraps(command)
    def named(**arguments: Any) -> None:
        try:
            command(**arguments)
        except InputError as error:
            single = typer.Typer(add_completion=False)
            single.command()(command)
            for parameter in typer.main.get_command(single).params:
                if parameter.name == error.setting and parameter.opts[0].startswith("-"):
                    is_short = not parameter.opts[0].startswith("--")
                    flags = " or ".join(parameter.opts[:1] if is_short else parameter.opts)
                    raise InputError(f"{error} See the option {flags}.") from None
            raise

    return named
