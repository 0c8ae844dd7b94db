"""Which series a file, folder or zip holds, and where: found from names and first lines only."""

import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from scenpick.errors import InputError
from scenpick.read.formats.members import WORKBOOKS, Member, members_of, stamp
from scenpick.read.layout.columns import (
    columns_of,
    naming,
    series_named,
    unread_columns,
)
from scenpick.read.layout.labels import (
    Stated,
    is_another_series,
    runs_on,
    split_name,
    stated,
)
from scenpick.read.layout.locations import (
    SeriesLocation,
    doubting_orientation,
    without_rivals,
)
from scenpick.read.layout.scenario_file import ScenarioFile, open_scenario_file
from scenpick.read.layout.variables import Labels, variables_of
from scenpick.read.options import ReadOptions
from scenpick.scenarios import SERIES
from scenpick.values.text import key


class Catalog:
    """The series of a source by name, and the files that were `skipped`, each with the reason."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.path = path
        self.naming = naming(options.columns)
        self.skipped: dict[str, str] = {}
        self.unread: dict[
            ScenarioFile, list[str]
        ] = {}  # the headers of columns that hold no series
        self._options, self._pattern = options, options.files.lower()
        members = members_of(path)
        self.stamps: dict[Path, Hashable] = {member.path: stamp(member.path) for member in members}
        self._alone = len(members) == 1 and not path.is_dir()
        self._suffixes = Counter(
            split[1].lower() for member in members if (split := split_name(member.stem))
        )
        # Zips and oddly named workbooks lying in a folder are opened only if nothing else is there.
        spare = [member for member in members if self._is_spare(member)]
        entries = self._scan([member for member in members if member not in spare])
        if any(entry.is_standard for entry in entries):
            self.skipped |= {str(member.path): "not needed" for member in spare}
        else:
            entries += self._scan(spare)
        order = list(SERIES)
        entries.sort(key=lambda entry: order.index(entry.name) if entry.name in order else 99)
        self.entries: dict[str, list[SeriesLocation]] = {}
        entries = without_rivals(doubting_orientation(entries))
        sound = {entry.name for entry in entries if not entry.doubtful}
        for entry in entries:
            if entry.doubtful and entry.name in sound:
                self.skipped[entry.member.place] = "no scenarios"
                continue
            self.entries.setdefault(entry.name, []).append(entry)
        if not entries:
            raise self._nothing()

    def copies(self, name: str) -> list[tuple[SeriesLocation, ScenarioFile]]:
        """The places that hold a series. Its reader must see that they agree."""
        found = []
        for entry in self.entries[name]:
            if entry.problem or entry.table is None:
                raise (
                    self.rivalry(name)
                    if len(self.entries[name]) > 1 and not entry.labels
                    else entry.problem or self._nothing()
                )
            self.check_unchanged(entry.member.path)
            found.append((entry, entry.table))
        return found

    def rivalry(self, name: str) -> InputError:
        """The question on a series that is in two places, with other values."""
        first, other, *_ = self.entries[name]
        if first.table and first.table is other.table and first.column and other.column:
            a, b = (
                first.table.layout.header[one.positions[0]] for one in (first.column, other.column)
            )
            return InputError(
                f"{first.member.place} has two columns for {name}: '{a}' and '{b}'. "
                f"Name the one to read, as in: {name}={a}.",
                "columns",
            )
        places = " and ".join(entry.member.place for entry in self.entries[name][:4])
        return InputError(
            f"{name} is in more than one place, and they differ: {places}. Move away those not "
            f"meant, or say which files to read: by a pattern such as *_2014.csv, or as in "
            f"-{other.member.sheet or other.member.name} for all but one.",
            "files",
        )

    def check_unchanged(self, file: Path) -> None:
        if stamp(file) != self.stamps[file]:
            raise InputError(f"{file} has changed since it was opened. Load the source again.")

    def _is_spare(self, member: Member) -> bool:
        stem = Member(member.path).stem
        if not self.path.is_dir() or self._known(stem) or stem.upper().startswith("UST"):
            return False
        return bool(member.inside) or member.extension in WORKBOOKS

    def _known(self, label: str) -> str | None:
        """The series that a name stands for. `users` is no US, unless other files end so too."""
        name, suffix = split_name(label) or (None, "")
        doubtful = name and runs_on(label.strip(), suffix) and self._suffixes[suffix.lower()] < 2
        return None if doubtful or (name and is_another_series(name, suffix)) else name

    def _doubtful_suffix(self, label: str) -> str:
        """Words after a series' name that no other file has, and that say nothing known."""
        suffix = (split_name(label) or ("", ""))[1]
        is_shared = self._suffixes[suffix.lower()] > 1
        return (
            suffix
            if re.search("[A-Za-z]{2}", suffix) and not is_shared and stated(suffix, "") == Stated()
            else ""
        )

    def _matches(self, member: Member) -> bool:
        """Patterns are divided by semicolons. One that starts with a minus leaves files out."""
        names = [
            name.lower() for name in (member.name, member.stem, member.inside, member.sheet) if name
        ]
        patterns = [pattern.strip() for pattern in self._pattern.split(";") if pattern.strip()]
        hits = {
            one for one in patterns for name in names if fnmatchcase(name, one.removeprefix("-"))
        }
        wanted = [one for one in patterns if not one.startswith("-")]
        return hits <= set(wanted) and bool(hits or not wanted)

    def _scan(self, files: list[Member]) -> list[SeriesLocation]:
        entries = []
        for file in files:
            member, name = file, self._known(file.stem)
            try:
                every = file.sheets()
            except InputError as problem:
                entries += self._failed(file, name, problem)
                continue
            sheets, found = list(filter(self._matches, every)), []
            for member in sheets:
                own = self._known(member.sheet)
                try:
                    found += self._entries(
                        member, own or name, len(every) == 1, file if name and not own else member
                    )
                except InputError as problem:
                    found += self._failed(
                        member, own or (name if len(sheets) == 1 else None), problem
                    )
            if not sheets:
                self.skipped[file.place] = "not asked for" if self._pattern else "no scenarios"
            entries += found
        return entries

    def _failed(
        self, member: Member, name: str | None, problem: InputError
    ) -> list[SeriesLocation]:
        if self._alone and (not member.sheet or problem.setting):
            raise problem
        if name:
            return [SeriesLocation(name, member, problem=problem, doubtful=_has_suffix(member))]
        self.skipped[member.place] = str(problem)
        return []

    def _entries(
        self, member: Member, name: str | None, only_sheet: bool, named_by: Member
    ) -> list[SeriesLocation]:
        own = member.stem if only_sheet else member.sheet
        scenarios_in = self._options.for_series(name or own).scenarios_in
        table = open_scenario_file(member, self.naming.scenario, self.naming.time, scenarios_in)
        if table and table.is_long:
            columns = columns_of(table, self.naming)
            if unread := unread_columns(table, columns):
                self.unread[table] = unread
            return [
                SeriesLocation(one.name, member, table, one, one.stated, one.problem)
                for one in columns
            ]
        if table and (variables := variables_of(table)):
            return [self._variable(table, label, *rest) for label, rest in variables.items()]
        if table and (name or self._alone or _looks_like_values(table)):
            said = stated(f"{member.stem} {member.sheet}", "its name")
            titled = stated(" ".join(table.layout.titles), "its title").values
            if not said.values and titled and titled.endswith("returns"):
                said = replace(said, by="its title", values=titled)
            doubtful = _has_suffix(member) and not _looks_like_values(table)
            suffix = self._doubtful_suffix(named_by.sheet or named_by.stem) if name else ""
            return [
                SeriesLocation(
                    name or own, member, table, stated=said, suffix=suffix, doubtful=doubtful
                )
            ]
        if name and not (self._alone or member.sheet or _has_suffix(member)):
            return [
                SeriesLocation(name, member, problem=_unrecognized(member.place), doubtful=True)
            ]
        self.skipped[member.place] = "no scenarios"
        return []

    def _variable(
        self, table: ScenarioFile, label: str, labels: Labels, problem: InputError | None
    ) -> SeriesLocation:
        given = (name for name, text in self.naming.series.items() if key(text) == key(label))
        name = next(given, None) or series_named(label)
        return SeriesLocation(
            name,
            table.member,
            table,
            stated=stated(label, "its label"),
            problem=problem,
            labels=labels,
        )

    def _nothing(self) -> InputError:
        reasons = [why for why in self.skipped.values() if why.endswith(".")]
        if self._pattern and set(self.skipped.values()) == {"not asked for"}:
            return InputError(
                f"No file or sheet of {self.path} matches '{self._pattern}'. Change the pattern.",
                "files",
            )
        if self._alone:
            return InputError(reasons[0]) if reasons else _unrecognized(str(self.path))
        return InputError(
            f"There are no scenario files in {self.path}. Choose the folder that itself holds "
            f"them (such as US.csv), or one file. {' '.join(reasons[:1])}".strip(),
            "source",
        )


def _unrecognized(place: str) -> InputError:
    return InputError(
        f"{place} does not look like scenarios. It needs a row or a column of numbers for each "
        "scenario, or "
        "else a row for each scenario and month under a header. For the latter, name the columns, "
        "as in: scenario=Trial; month=Period; US=Equity.",
        "columns",
    )


def _has_suffix(member: Member) -> bool:
    split = split_name(member.sheet or member.stem)
    return split is None or split[1] != ""


def _looks_like_values(table: ScenarioFile) -> bool:
    """Whether a table of unknown name is a series, and not a list of scenario numbers or such."""
    layout = table.layout
    cells = [cell for row in table.sample for cell in row[layout.first_value :][:12]]
    fractions = any(not table.dialect.number(cell).is_integer() for cell in cells)
    return fractions and len(table.sample) > 1 and layout.width - layout.first_value > 3
