"""What every job returns, and the record that lets an auditor repeat it."""

import platform
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from scenpick.display import as_html
from scenpick.scenarios import Origin, Series
from scenpick.tables import Table
from scenpick.version import __version__
from scenpick.words import Caveat, counted, some_of

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """A job's main table, a sentence on it, and whatever the user should know besides."""

    summary: str
    table: Table = field(repr=False)
    notes: tuple[str, ...] = ()
    settings: tuple[tuple[str, str], ...] = field(default=(), repr=False)  # as used, in words
    origins: tuple[tuple[str, Origin], ...] = field(default=(), repr=False)  # by what was read
    warning: str = field(default="", repr=False)  # the first of the notes
    # The summary in parts, where it has several: a headline, and then lines of `label: finding`.
    answer: tuple[str, ...] = field(default=(), repr=False)
    run_at: datetime = field(default_factory=lambda: datetime.now().astimezone(), repr=False)

    def __post_init__(self) -> None:
        read = (note for _, origin in self.origins for note in origin.notes)
        notes = sorted((*self.notes, *read), key=lambda note: not note.startswith("Warning"))
        object.__setattr__(
            self, "notes", tuple(dict.fromkeys(filter(None, (self.warning, *notes))))
        )

    def __repr__(self) -> str:
        warnings, _ = worth_reading(self.notes)
        others = len(self.notes) - len(warnings)
        more = [f"See .notes for {counted(others, 'note')}."] if others else []
        return f"<{type(self).__name__}: {' '.join([self.summary, *warnings, *more])}>"

    def __init_subclass__(cls) -> None:
        cls.__repr__ = Result.__repr__  # type: ignore[method-assign]  # or `dataclass` writes one

    def _repr_html_(self) -> str:
        return as_html(self.summary, self.table, self.notes)

    def to_frame(self) -> "pd.DataFrame":
        """The main table, with the columns of the CSV file."""
        return self.table.to_frame()

    def names_by_origin(self) -> dict[Origin, str]:
        """Each origin once, with the names of what was read from it."""
        names: dict[Origin, list[str]] = {}
        for name, origin in self.origins:
            names.setdefault(origin, []).append(name)
        return {origin: ", ".join(read) for origin, read in names.items()}

    def record(self) -> list[tuple[str, str]]:
        """Version, settings, and each file with its SHA-256 and how it was read."""
        lines = [
            ("Version", f"scenpick {__version__}"),
            ("Run at", self.run_at.isoformat(" ", "seconds")),
            (
                "Run on",
                f"{platform.system()}, Python {platform.python_version()}, NumPy {np.__version__}",
            ),
            *([("Warning", self.warning)] if self.warning else []),
            *self.settings,
        ]
        for origin, name in self.names_by_origin().items():
            if name.count(", ") > 1:
                lines.append(("Series", name))
                name = "These series"
            lines.append((f"{name}: source", origin.place))
            if origin.sha256:
                lines.append((f"{name}: SHA-256", origin.sha256))
            lines.append((f"{name}: read as", origin.reading))
        notes = (note for note in self.notes if note != self.warning)
        return [*lines, ("Result", self.summary), *(("Note", note) for note in notes)]


@dataclass(frozen=True, kw_only=True, eq=False)
class FilesResult(Result):
    """The result of a job that writes `files`."""

    files: tuple[Path, ...]


def files_named(files: Sequence[Path], folder: Path) -> str:
    """The end of a summary: the folder and its new files."""
    names = [path.name for path in files]
    listed = ", ".join(names if len(names) <= 6 else [*names[:3], "...", *names[-2:]])
    return f"{folder}, in {counted(len(names), 'file')}: {listed}."


def origins_of(series: Iterable[Series]) -> tuple[tuple[str, Origin], ...]:
    """For `Result.origins`: where each of the series came from."""
    return tuple(dict.fromkeys((used.name, origin) for used in series for origin in used.origins))


def origins_in(record: Iterable[tuple[str, str]]) -> Iterator[tuple[str, Origin]]:
    """The origins that `Result.record` wrote, each with every name that was read from it."""
    facts: dict[str, str] = {}
    for item, value in record:
        names, _, fact = item.rpartition(": ")
        facts[fact] = value
        if fact == "read as":
            origin = Origin(facts.get("source", ""), value, facts.pop("SHA-256", None))
            listed = facts.get("Series", "") if names == "These series" else names
            yield from ((name, origin) for name in listed.split(", "))


def notes_of(series: Iterable[Series], *more: str) -> tuple[str, ...]:
    """For `Result.notes`: what the series' readers had to say, then `more`, each once."""
    return tuple(dict.fromkeys([*(note for used in series for note in used.notes), *more]))


def assumptions_of(*results: Result) -> list[str]:
    """What nothing in the sources showed: each fact once, with all the series that share it."""
    names: dict[str, dict[str, None]] = {}
    for name, origin in (pair for result in results for pair in result.origins):
        for fact in origin.to_check:
            names.setdefault(fact, {})[name] = None
    facts: dict[str, list[str]] = {}
    for fact, sharing in names.items():
        facts.setdefault(some_of(sharing, 4), []).append(fact)
    return [f"Assumed of {sharing}: {'; '.join(own)}." for sharing, own in facts.items()]


def worth_reading(notes: Iterable[str]) -> tuple[list[str], list[str]]:
    """The warnings among some notes, and the others that are more than a standing caveat."""
    said = [note for note in dict.fromkeys(notes) if not isinstance(note, Caveat)]
    warnings = [note for note in said if note.startswith("Warning")]
    return warnings, [note for note in said if note not in warnings]
