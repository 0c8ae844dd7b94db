"""Results go to standard output; notes and progress go to standard error."""

import shutil
import sys
import textwrap
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from scenpick import progress
from scenpick.words import Caveat

if TYPE_CHECKING:
    from rich.progress import Progress

    from scenpick.jobs.result import Result
    from scenpick.tables import Table

QUIET_SECONDS = 0.7  # quicker work shows no bar

_bars: list["Progress"] = []


def say(text: str) -> None:
    _end_bar()
    print(text, file=sys.stderr)


def explain(*results: "Result", notes: Sequence[str] = (), verbose: bool = False) -> None:
    """The answers; any warnings, set apart; what else to act on; and what was assumed.

    `notes` are those of the run as a whole. With `verbose`, the reasons and caveats follow.
    """
    from scenpick.jobs.result import assumptions_of, worth_reading

    notes = [*(note for result in results for note in result.notes), *notes]
    warnings, advice = worth_reading(notes)
    lines = [line for result in results for line in _answer(result)]
    lines += ["", *warnings, ""] if warnings else []
    lines += [*advice, *assumptions_of(*results)]
    if verbose:
        read = (pair for result in results for pair in result.names_by_origin().items())
        reasons = [f"{names} from {origin.place}: {origin.reading}" for origin, names in read]
        reasons += [note for note in notes if isinstance(note, Caveat)]
        lines += ["", *dict.fromkeys(reasons)] if reasons else []
    for line in lines:
        say(line)


def _answer(result: "Result") -> list[str]:
    """A verdict of several parts is a small table, whose long findings wrap on a terminal."""
    headline, *parts = result.answer or (result.summary,)
    rows = [part.partition(": ") for part in parts]
    indent = " " * (4 + max((len(label) for label, _, _ in rows), default=0))
    lines = [f"  {label}".ljust(len(indent)) + finding for label, _, finding in rows]
    if sys.stderr.isatty():
        width = max(shutil.get_terminal_size().columns - 1, len(indent) + 30)
        lines = [textwrap.fill(line, width, subsequent_indent=indent) for line in lines]
    return [headline, *lines] if headline else lines


def show(table: "Table", title: str | None = None) -> None:
    """Print aligned columns. Plain text, so that no terminal's width can cut a number short."""
    _end_bar()
    columns = []
    for column in table.columns:
        cells = [column.title, *map(column.shown, table[column.key])]
        width = max(map(len, cells))
        cells.insert(1, "-" * width)
        columns.append([cell.ljust(width) if column.text else cell.rjust(width) for cell in cells])
    lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
    print("\n".join([f"\n{title}", *lines] if title else lines))


@contextmanager
def progress_bar() -> Iterator[None]:
    """Show the progress of slow work, on a terminal only."""
    started = time.monotonic()

    def listen(doing: str, fraction: float | None) -> None:
        if time.monotonic() - started < QUIET_SECONDS or not sys.stderr.isatty():
            return
        if not _bars:
            _bars.append(_new_bar())
        (bar,) = _bars
        bar.update(bar.task_ids[0], description=doing, completed=fraction or 0)

    try:
        with progress.listening(listen):
            yield
    finally:
        _end_bar()


def _new_bar() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn()
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    bar.add_task("", total=1)
    bar.start()
    return bar


def _end_bar() -> None:
    while _bars:
        _bars.pop().stop()
