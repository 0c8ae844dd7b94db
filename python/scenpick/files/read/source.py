"""A file, folder or zip as a set of scenarios."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from scenpick.errors import InputError
from scenpick.files.read.containers.digests import Digests
from scenpick.files.read.containers.members import candidate_files, stamp
from scenpick.files.read.deciding.provider import RawProvider
from scenpick.files.read.layouts.catalog import Catalog, SeriesLocation
from scenpick.files.read.layouts.long import read_long
from scenpick.files.read.layouts.raw_series import RawSeries
from scenpick.files.read.layouts.scenario_file import ScenarioFile
from scenpick.files.read.layouts.wide import read_wide
from scenpick.files.read.options import ReadOptions
from scenpick.scenarios import ScenarioSet, Series

MAP_NAME = "scenario_map.csv"  # written beside scenarios that were taken from a larger set


class Files(RawProvider):
    """Reads each file when a series in it is first asked for."""

    def __init__(self, path: Path, options: ReadOptions, hashed: bool = True) -> None:
        self.catalog = Catalog(path, options)
        self.digests = Digests(hashed)
        super().__init__(str(path), list(self.catalog.entries), options)

    def read(self, names: Sequence[str], months: int | None) -> dict[str, Series]:
        found = dict(super().read(names, months))
        if (self.catalog.path / MAP_NAME).is_file():
            note = (
                "Scenario numbers here are those of this folder's own files. Its "
                f"{MAP_NAME} has their numbers in the set that they came from."
            )
            return {name: replace(one, notes=(*one.notes, note)) for name, one in found.items()}
        return found

    def groups(self) -> list[list[str]]:
        together: dict[ScenarioFile | str, list[str]] = {}
        for name, (entry, *others) in self.catalog.entries.items():
            sound = entry.table if not (others or entry.problem) else None
            together.setdefault(sound or name, []).append(name)
        return list(together.values())

    def raw_series(
        self, names: Sequence[str], months: int | None
    ) -> Iterator[tuple[RawSeries, str]]:
        by_table: dict[ScenarioFile, list[SeriesLocation]] = {}
        for name in names:
            entry, table = self.catalog.entry(name)
            by_table.setdefault(table, []).append(entry)
        with self.digests.of(*(table.member.path for table in by_table)) as digest:
            for table, entries in by_table.items():
                columns = [entry.column for entry in entries if entry.column]
                for raw in (
                    read_long(table, columns, months, self.catalog.naming.unit_months)
                    if columns
                    else [read_wide(table, entries[0].name, entries[0].stated)]
                ):
                    sha256 = digest(table.member.path)
                    self.catalog.check_unchanged(table.member.path)
                    yield raw, sha256


def open_source(path: Path, options: ReadOptions | None = None, hashed: bool = True) -> ScenarioSet:
    """The scenarios in a folder, a zip or one file. Only first lines are read until one is used."""
    return ScenarioSet(Files(path.absolute(), options or ReadOptions(), hashed))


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
