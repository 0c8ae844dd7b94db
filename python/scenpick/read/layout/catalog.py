"""Which series a file, folder or zip holds, and where: found from names and first lines only."""

import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path

from scenpick.errors import InputError
from scenpick.read.formats.endings import ending_notes
from scenpick.read.formats.grids import FileGrid
from scenpick.read.formats.members import WORKBOOKS, Digest, Member, members_of, sha256_of, stamp
from scenpick.read.layout.assembly import names_down
from scenpick.read.layout.holdings import Held, held_in, parts_in
from scenpick.read.layout.model import TableLayout
from scenpick.read.layout.names import (
    Naming,
    Stated,
    is_another_series,
    runs_on,
    split_name,
    stated,
)
from scenpick.read.layout.orientation import orientation_question
from scenpick.read.layout.roles import layout_of
from scenpick.read.options import ReadOptions
from scenpick.scenarios import SERIES, is_yield


@dataclass(frozen=True, eq=False)
class ScenarioFile:
    grid: FileGrid
    layout: TableLayout

    @property
    def member(self) -> Member:
        return self.grid.member

    @property
    def place(self) -> str:
        return self.grid.place

    @property
    def sample(self) -> list[list[str]]:
        """The values in its first rows."""
        rows = (cells for row, cells in self.grid.head if row >= self.layout.first_row)
        return [[cells[at] for at in self.layout.body if at < len(cells)] for cells in rows]

    def ending_notes(self) -> tuple[str, ...]:
        return ending_notes(self.grid, self.layout.first_row, 3 if self.layout.is_matrix else 1)


@dataclass(frozen=True, eq=False)
class SeriesLocation:
    """A series that a table holds, or else one that a file is named for and fails to hold."""

    held: Held
    member: Member
    table: ScenarioFile | None = None
    suffix: str = ""  # of its file's name, if that leaves a doubt which series it is
    doubtful: bool = False  # named like the series, but perhaps notes or a list; gives way

    @property
    def name(self) -> str:
        return self.held.name

    @property
    def is_standard(self) -> bool:
        return self.name in SERIES or is_yield(self.name)


class Catalog:
    """The series of a source by name, and the files that were `skipped`, each with the reason."""

    def __init__(self, path: Path, options: ReadOptions, hashed: bool = False) -> None:
        self.path = path
        self.naming = Naming.read(options.columns)
        self.skipped: dict[str, str] = {}
        self.unread: dict[ScenarioFile, list[str]] = {}  # the labels of what is no series
        self._options, self._pattern = options, options.files.lower()
        members = members_of(path)
        if hashed:
            digests = {member.path: Digest(member.path) for member in members}
            members = [replace(member, digest=digests[member.path]) for member in members]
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
        self.entries = self._by_name(entries)
        if not entries:
            raise self._nothing()

    def copies(self, name: str) -> list[tuple[SeriesLocation, ScenarioFile]]:
        """The places that hold a series. Its reader must see that they agree."""
        found = []
        for entry in self.entries[name]:
            if entry.held.problem or entry.table is None:
                is_rival = len(self.entries[name]) > 1
                raise self.rivalry(name) if is_rival else entry.held.problem or self._nothing()
            self.check_unchanged(entry.member.path)
            found.append((entry, entry.table))
        return found

    def rivalry(self, name: str) -> InputError:
        """The question on a series that is in two places, with other values."""
        first, other, *_ = self.entries[name]
        if first.table and first.table is other.table:
            a, b = first.held.label, other.held.label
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

    def digest_of(self, member: Member) -> str:
        """Once it has been read. It is empty for a source that is not hashed."""
        digest = sha256_of(member.path, member.digest) if member.digest else ""
        self.check_unchanged(member.path)
        return digest

    def check_unchanged(self, file: Path) -> None:
        if stamp(file) != self.stamps[file]:
            raise InputError(f"{file} has changed since it was opened. Load the source again.")

    def _by_name(self, entries: list[SeriesLocation]) -> dict[str, list[SeriesLocation]]:
        """In the usual order of the series. A doubtful file gives way to a sound one."""
        order = list(SERIES)
        entries.sort(key=lambda entry: order.index(entry.name) if entry.name in order else 99)
        by_name: dict[str, list[SeriesLocation]] = {}
        entries = _without_rivals(_doubting_orientation(entries))
        sound = {entry.name for entry in entries if not entry.doubtful}
        for entry in entries:
            if entry.doubtful and entry.name in sound:
                self.skipped[entry.member.place] = "no scenarios"
                continue
            by_name.setdefault(entry.name, []).append(entry)
        return by_name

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
            pattern
            for pattern in patterns
            for name in names
            if fnmatchcase(name, pattern.removeprefix("-"))
        }
        wanted = [pattern for pattern in patterns if not pattern.startswith("-")]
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
            return [_lacking(name, member, problem, _has_suffix(member))]
        self.skipped[member.place] = str(problem)
        return []

    def _entries(
        self, member: Member, name: str | None, only_sheet: bool, named_by: Member
    ) -> list[SeriesLocation]:
        own = member.stem if only_sheet else member.sheet
        scenarios_in = self._options.for_series(name or own).scenarios_in
        grid = FileGrid(member)
        layout = layout_of(grid, self.naming, scenarios_in)
        if layout and (layout.of("series") or (layout.is_long and not layout.across)):
            return self._of_several(ScenarioFile(grid, layout))
        table = layout and ScenarioFile(grid, layout)
        if table and (name or self._alone or _looks_like_values(table)):
            doubtful = _has_suffix(member) and not _looks_like_values(table)
            suffix = self._doubtful_suffix(named_by.sheet or named_by.stem) if name else ""
            held = Held(name or own, tuple(parts_in(table.layout, [()])), _stated_of(table))
            return [SeriesLocation(held, member, table, suffix, doubtful)]
        if name and not (self._alone or member.sheet or _has_suffix(member)):
            return [_lacking(name, member, _unrecognized(member.place), doubtful=True)]
        self.skipped[member.place] = "no scenarios"
        return []

    def _of_several(self, table: ScenarioFile) -> list[SeriesLocation]:
        """A table that names its own series."""
        layout, member = table.layout, table.member
        if layout.question and layout.question.setting == "columns":
            raise layout.question  # the answer may change which series there are
        parts = parts_in(layout, names_down(table.grid, layout))
        found = held_in(parts, layout, self.naming, table.place, member.sheet or member.stem)
        read = {part for held in found for part in held.parts}
        remarks = [line.title for line in layout.of("remark", "rows") if layout.is_long]
        if unread := list(filter(None, [*(p.label for p in parts if p not in read), *remarks])):
            self.unread[table] = unread
        return [SeriesLocation(held, member, table) for held in found]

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


def _stated_of(table: ScenarioFile) -> Stated:
    """What the name or the title of a table of one series says of its values."""
    said = stated(f"{table.member.stem} {table.member.sheet}", "its name")
    titled = stated(" ".join(table.layout.titles), "its title").values
    if not said.values and titled and titled.endswith("returns"):
        said = replace(said, by="its title", values=titled)
    return said


def _lacking(name: str, member: Member, problem: InputError, doubtful: bool) -> SeriesLocation:
    return SeriesLocation(Held(name, (), Stated(), problem), member, doubtful=doubtful)


def _unrecognized(place: str) -> InputError:
    return InputError(
        f"{place} does not look like scenarios. It needs a number for each scenario and time. If "
        "it has those, say where their labels are, as in: scenario=Trial; month=row 1.",
        "columns",
    )


def _has_suffix(member: Member) -> bool:
    split = split_name(member.sheet or member.stem)
    return split is None or split[1] != ""


def _looks_like_values(table: ScenarioFile) -> bool:
    """Whether a table of unknown name is a series, and not a list of scenario numbers or such."""
    cells = [cell for row in table.sample for cell in row[:12]]
    fractions = any(not table.grid.dialect.number(cell).is_integer() for cell in cells)
    return (
        fractions and (len(table.sample) > 1 or table.layout.is_long) and len(table.layout.body) > 3
    )


def _without_rivals(entries: list[SeriesLocation]) -> list[SeriesLocation]:
    """Spot rates and bond prices leave a yield's name to par yields, where there are any."""

    def suffix(held: Held) -> str:
        return "_spot" if held.stated.is_spot else "_price" * (held.stated.values == "bond-prices")

    taken = {entry.name for entry in entries if not suffix(entry.held)}
    return [
        replace(entry, held=replace(entry.held, name=entry.name + suffix(entry.held)))
        if entry.name in taken
        else entry
        for entry in entries
    ]


def _doubting_orientation(entries: list[SeriesLocation]) -> list[SeriesLocation]:
    """A table that shows no orientation is not assumed to differ from one beside it that does."""
    across = next((entry for entry in entries if entry.table and entry.table.layout.across), None)
    found = []
    for entry in entries:
        layout = entry.table.layout if entry.table else None
        if across and entry.table and layout and layout.is_matrix and layout.scenarios_in.assumed:
            question = orientation_question(entry.table.place, f"{across.member.label} has")
            asking = replace(layout, question=layout.question or question)
            entry = replace(entry, table=replace(entry.table, layout=asking))
        found.append(entry)
    return found
