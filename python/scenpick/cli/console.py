"""Results go to standard output; notes and progress go to standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from scenpick import progress

if TYPE_CHECKING:
    from rich.progress import Progress

    from scenpick.jobs.result import Result
    from scenpick.tables import Table

QUIET_SECONDS = 0.7  # quicker work shows no bar

_bars: list["Progress"] = []


def say(text: str) -> None:
    _end_bar()
    print(text, file=sys.stderr)


def explain(*results: "Result", origins: bool = True) -> None:
    """Any warning, how the inputs were read, what was done, and the notes. Each is said once."""
    lines = [result.warning for result in results if result.warning]
    for result in results:
        read = result.names_by_origin().items() if origins else ()
        lines += (f"{names} from {origin.place}: {origin.reading}" for origin, names in read)
        lines += (result.summary, *result.notes)
    for line in dict.fromkeys(lines):
        say(line)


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
