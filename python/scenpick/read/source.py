"""A file, folder or zip as a set of scenarios."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from scenpick.errors import InputError
from scenpick.read.formats.members import candidate_files, stamp
from scenpick.read.generated import GeneratedFolder
from scenpick.read.layout.assembly import read_series
from scenpick.read.layout.catalog import Catalog, ScenarioFile, SeriesLocation
from scenpick.read.layout.holdings import idle_options
from scenpick.read.layout.orientation import STARTS_ALIKE
from scenpick.read.layout.raw_series import RawSeries, decimals_of
from scenpick.read.meaning.provider import RawProvider
from scenpick.read.meaning.soundness import are_alike, check_rows, checked_orientation, other_run
from scenpick.read.options import STEP_MONTHS, ReadOptions
from scenpick.scenarios import ScenarioSet, Series
from scenpick.words import Caveat, counted, some_of

MAP_NAME = "scenario_map.csv"  # written beside scenarios that were taken from a larger set
MOST_NAMED = 40  # of what is left out, which is enough for a GOES file


class Files(RawProvider):
    """Reads each file when a series in it is first asked for."""

    def __init__(
        self,
        path: Path,
        options: ReadOptions,
        hashed: bool = True,
        generated: GeneratedFolder | None = None,
    ) -> None:
        self.generated = generated
        self.catalog = Catalog(path, options, hashed)
        super().__init__(str(path), list(self.catalog.entries), options)
        tables = (entry.table for same in self.catalog.entries.values() for entry in same)
        layouts = [table.layout for table in dict.fromkeys(tables) if table]
        self.idle_options = idle_options(options, layouts, self.names)

    def read(self, names: Sequence[str], months: int | None) -> dict[str, Series]:
        found = dict(super().read(names, months))
        if (self.catalog.path / MAP_NAME).is_file():
            note = (
                "Scenario numbers here are those of this folder's own files. Its "
                f"{MAP_NAME} has their numbers in the set that they came from."
            )
            return {name: replace(read, notes=(*read.notes, note)) for name, read in found.items()}
        return found

    def groups(self) -> list[list[str]]:
        together: dict[ScenarioFile | str, list[str]] = {}
        for name, (entry, *others) in self.catalog.entries.items():
            sound = None if others or entry.held.problem else entry.table
            together.setdefault(sound or name, []).append(name)
        return list(together.values())

    def raw_series(
        self, names: Sequence[str], months: int | None
    ) -> Iterator[tuple[RawSeries, str]]:
        by_table: dict[ScenarioFile, list[SeriesLocation]] = {}
        for name in names:
            for entry, table in self.catalog.copies(name):
                by_table.setdefault(table, []).append(entry)
        copies: dict[str, list[tuple[RawSeries, str]]] = {}
        for table, entries in by_table.items():
            for raw in self._read(table, entries, months):
                copies.setdefault(raw.name, []).append((raw, self.catalog.digest_of(table.member)))
                if len(copies[raw.name]) == len(self.catalog.entries[raw.name]):
                    yield self._best_of(copies.pop(raw.name))

    def unused(self) -> Iterator[str]:
        """Notes that name the files and the columns from which no series is read."""
        for table, headers in self.catalog.unread.items():
            yield (
                f"Left out {counted(len(headers), 'column')} of {table.member.label} that hold no "
                f"series that scenpick reads: {some_of(headers, MOST_NAMED)}. An export keeps "
                "every column."
            )
        if skipped := [
            f"{Path(place).name} ({why.rstrip('.')})" for place, why in self.catalog.skipped.items()
        ]:
            yield f"Not used: {some_of(skipped, 10)}."

    def check_orientation(self, entry: SeriesLocation, table: ScenarioFile) -> None:
        """Ask what a pick would ask, of a table that is to be copied without being read."""
        if table.layout.question:
            raise table.layout.question
        if table.layout.scenarios_in.assumed or table.layout.scenarios_in.why == STARTS_ALIKE:
            (raw,) = read_series(table.grid, table.layout, [entry.held])
            check_rows(raw)
            step = STEP_MONTHS.get(
                self.options.for_series(entry.name).step, entry.held.stated.step_months
            )
            checked_orientation(raw, step or 1)

    def _read(
        self, table: ScenarioFile, entries: Sequence[SeriesLocation], months: int | None
    ) -> Iterator[RawSeries]:
        found = read_series(table.grid, table.layout, [entry.held for entry in entries], months)
        for entry, raw in zip(entries, found, strict=True):
            doubt = (
                f"{table.member.label} was taken as {entry.name}, whatever "
                f"'{entry.suffix.strip('_- ')}' "
                "stands for. If it is another series, give it a name that starts otherwise."
            )
            ends = any(table.layout.width - 1 in part.columns for part in entry.held.parts)
            notes = [*raw.notes, *(table.ending_notes() if ends else ())]
            notes += other_run(self.catalog, entry.name)
            yield replace(
                raw,
                notes=tuple(notes),
                assumed_name=doubt if entry.suffix else "",
                as_written=self.generated.facts_of(raw) if self.generated else (),
            )

    def _best_of(self, copies: list[tuple[RawSeries, str]]) -> tuple[RawSeries, str]:
        """Of copies that agree, the one with the most decimals, and then one that has its times."""
        if len(copies) == 1:
            return copies[0]
        (best, digest), *others = sorted(
            copies, key=lambda pair: (-(decimals_of(pair[0].sample) or 99), pair[0].times is None)
        )
        if not all(self._agree(best, other) for other, _ in others):
            raise self.catalog.rivalry(best.name)
        places = " and ".join(dict.fromkeys(other.place for other, _ in others))
        note = Caveat(
            f"{best.name} is also in {places}, with the same values, so either copy will do."
        )
        return replace(best, notes=(*best.notes, note), assumed_name=""), digest

    def _agree(self, copy: RawSeries, other: RawSeries) -> bool:
        if not np.array_equal(np.sort(copy.numbers), np.sort(other.numbers)):
            return False
        is_said_alike = replace(copy.stated, by="") == replace(other.stated, by="")
        in_order = (raw.values[np.argsort(raw.numbers)] for raw in (copy, other))
        if is_said_alike and copy.width == other.width and are_alike(*in_order):
            return True
        try:
            first, second = (self.interpreted(raw)[0] for raw in (copy, other))
        except InputError:
            return False
        if (first.step_months, first.source_months, first.is_spot) != (
            second.step_months,
            second.source_months,
            second.is_spot,
        ):
            return False
        if first.form == second.form:
            return are_alike(first.values[:, 1:], second.values[:, 1:])
        return False


def open_source(
    path: Path,
    options: ReadOptions | None = None,
    hashed: bool = True,
    generated: GeneratedFolder | None = None,
) -> ScenarioSet:
    """The scenarios in a folder, a zip or one file. Only first lines are read until one is used."""
    return ScenarioSet(Files(path.absolute(), options or ReadOptions(), hashed, generated))


def source_files(path: Path) -> list[Path]:
    """The files of a source that hold scenarios, which no output may overwrite.

    Results that lie in a folder of scenarios, such as an earlier pick's, are not among them.
    """
    if not path.is_dir():
        return candidate_files(path)
    try:
        entries = Catalog(path, ReadOptions()).entries.values()
    except InputError:
        return candidate_files(path)
    return sorted({entry.member.path for same in entries for entry in same})


def fingerprint(path: Path) -> Hashable:
    """A value that changes when any file of a source does. It reads none of them."""
    return tuple(stamp(file) for file in candidate_files(path))
