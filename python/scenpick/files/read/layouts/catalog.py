"""Which series a file, folder or zip holds, and where: found from names and first lines only."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path

from scenpick.errors import InputError
from scenpick.files.read.containers.members import WORKBOOKS, Member, members_of, stamp
from scenpick.files.read.layouts.columns import SeriesColumns, columns_of, naming
from scenpick.files.read.layouts.labels import Stated, runs_on, split_name, stated
from scenpick.files.read.layouts.scenario_file import ScenarioFile, open_scenario_file
from scenpick.files.read.options import ReadOptions
from scenpick.scenarios import SERIES, is_yield


@dataclass(frozen=True, eq=False)
class SeriesLocation:
    """A series in a wide table or a `column` of a long one. A `problem` waits until it is read."""

    name: str
    member: Member
    table: ScenarioFile | None = None
    column: SeriesColumns | None = None
    stated: Stated = field(default_factory=Stated)
    problem: InputError | None = None
    doubtful: bool = False  # named like the series, but perhaps notes or a list; gives way

    @property
    def is_standard(self) -> bool:
        return self.name in SERIES or is_yield(self.name)


class Catalog:
    """The series of a source by name, and the files that were `skipped`, each with the reason."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.path = path
        self.naming = naming(options.columns)
        self.skipped: dict[str, str] = {}
        self._pattern = options.files.lower()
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
        sound = {entry.name for entry in entries if not entry.doubtful}
        for entry in entries:
            if entry.doubtful and entry.name in sound:
                self.skipped[entry.member.place] = "no scenarios"
                continue
            self.entries.setdefault(entry.name, []).append(entry)
        if not entries:
            raise self._nothing()

    def entry(self, name: str) -> tuple[SeriesLocation, ScenarioFile]:
        """The one place that holds a series. Two are a question for the user."""
        first, *others = self.entries[name]
        if others and first.table and first.table is others[0].table:
            header = first.table.layout.header
            a, b = (header[e.column.positions[0]] for e in (first, others[0]) if e.column)
            raise InputError(
                f"{first.member.place} has two columns for {name}: '{a}' and '{b}'. "
                f"Name the one to read, as in: {name}={a}.",
                "columns",
            )
        if others:
            places = " and ".join(entry.member.place for entry in self.entries[name][:4])
            raise InputError(
                f"{name} is in more than one place: {places}. Move away those not meant, or say "
                "which files to read with a pattern such as *_2014.csv.",
                "files",
            )
        if first.problem or first.table is None:
            raise first.problem or self._nothing()
        self.check_unchanged(first.member.path)
        return first, first.table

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
        return None if doubtful else name

    def _matches(self, member: Member) -> bool:
        names = (member.name, member.stem, member.inside, member.sheet)
        return not self._pattern or any(
            name and fnmatchcase(name.lower(), pattern.strip())
            for name in names
            for pattern in self._pattern.split(";")
        )

    def _scan(self, files: list[Member]) -> list[SeriesLocation]:
        entries = []
        for file in files:
            member, name = file, self._known(file.stem)
            try:
                sheets = [sheet for sheet in file.sheets() if self._matches(sheet)]
            except InputError as problem:
                entries += self._failed(file, name, problem)
                continue
            found: list[SeriesLocation] = []
            for member in sheets:
                own = self._known(member.sheet)
                try:
                    found += self._entries(member, own or name, len(sheets) == 1)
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

    def _entries(self, member: Member, name: str | None, only_sheet: bool) -> list[SeriesLocation]:
        table = open_scenario_file(member, self.naming.scenario, self.naming.time)
        if table and table.is_long:
            return [
                SeriesLocation(column.name, member, table, column, column.stated, column.problem)
                for column in columns_of(table, self.naming)
            ]
        if table and (name or self._alone or _looks_like_values(table)):
            said = stated(f"{member.stem} {member.sheet}", "its name")
            titled = stated(" ".join(table.layout.titles), "its title").values
            if not said.values and titled and titled.endswith("returns"):
                said = replace(said, by="its title", values=titled)
            own = member.stem if only_sheet else member.sheet
            doubtful = _has_suffix(member) and not _looks_like_values(table)
            return [SeriesLocation(name or own, member, table, stated=said, doubtful=doubtful)]
        if name and not (self._alone or member.sheet or _has_suffix(member)):
            return [
                SeriesLocation(name, member, problem=_unrecognized(member.place), doubtful=True)
            ]
        self.skipped[member.place] = "no scenarios"
        return []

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
        f"{place} does not look like scenarios. It needs a row of numbers for each scenario, or "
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
