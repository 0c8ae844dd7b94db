"""Where a series is in a source, and what the others beside it imply."""

from dataclasses import dataclass, field, replace

from scenpick.errors import InputError
from scenpick.read.formats.members import Member
from scenpick.read.layout.columns import SeriesColumns
from scenpick.read.layout.labels import Stated
from scenpick.read.layout.orientation import orientation_question
from scenpick.read.layout.scenario_file import ScenarioFile
from scenpick.read.layout.variables import Labels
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
    labels: Labels = ()  # of its rows, in a table of several variables
    suffix: str = ""  # of its file's name, if that leaves a doubt which series it is
    doubtful: bool = False  # named like the series, but perhaps notes or a list; gives way

    @property
    def is_standard(self) -> bool:
        return self.name in SERIES or is_yield(self.name)


def without_rivals(entries: list[SeriesLocation]) -> list[SeriesLocation]:
    """Spot rates and bond prices leave a yield's name to par yields, where there are any."""

    def is_par(entry: SeriesLocation) -> bool:
        return not entry.stated.is_spot and entry.stated.values != "bond-prices"

    taken = {entry.name for entry in entries if is_par(entry)}
    return [
        entry
        if is_par(entry) or entry.name not in taken
        else replace(
            entry, name=f"{entry.name}_spot" if entry.stated.is_spot else f"{entry.name}_price"
        )
        for entry in entries
    ]


def doubting_orientation(entries: list[SeriesLocation]) -> list[SeriesLocation]:
    """A table that shows no orientation is not assumed to differ from one beside it that does."""
    across = next((one for one in entries if one.table and one.table.layout.across), None)
    if across is None:
        return entries
    found = []
    for entry in entries:
        if (
            entry.table
            and entry.table.layout.scenarios_in.assumed
            and not entry.table.layout.question
        ):
            question = orientation_question(entry.table.place, f"{across.member.label} has")
            table = replace(entry.table, layout=replace(entry.table.layout, question=question))
            entry = entry if entry.labels else replace(entry, table=table)
        found.append(entry)
    return found
