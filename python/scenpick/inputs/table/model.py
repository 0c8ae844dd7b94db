"""A user's table: its cells, their places, and the account of what was used."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from scenpick.errors import InputError
from scenpick.scenarios import Origin
from scenpick.values.text import text_of
from scenpick.words import some_of

Cell = float | str | None
MOST_NAMED = 8  # rows or columns in one note


class BadCell(str):
    """An error value, or a number that can be read in two ways. It is refused where it is used."""

    problem: str  # the rest of a sentence that starts with the cell's place

    def __new__(cls, text: str, problem: str = "") -> "BadCell":
        cell = super().__new__(cls, text)
        cell.problem = problem
        return cell


@dataclass(frozen=True)
class RawTable:
    """A table's values as they came, before any is read.

    `rows` go by their number as an editor or Excel counts them. `name_cell` takes that number and
    a column counted from 0.
    """

    place: str
    rows: Sequence[tuple[int, Sequence[object]]]
    name_cell: Callable[[int, int], str]
    separator: str = ""  # of a text file with several columns
    headed: bool = False  # whether the first row is known to be the header
    origin: Origin | None = None  # of a file
    indexed: bool = False  # whether the first column is a pandas index


@dataclass(frozen=True, eq=False)
class InputRow:
    """`width` is how many cells the row had before it was padded to the table's."""

    number: int
    cells: tuple[Cell, ...]
    width: int

    @cached_property
    def filled(self) -> list[float | str]:
        return [cell for cell in self.cells if cell is not None]


@dataclass(frozen=True, eq=False)
class UserTable:
    """The rows that are not blank, titles and header included, all of one length."""

    raw: RawTable
    rows: Sequence[InputRow]
    comments: Sequence[InputRow] = ()
    assumed: Sequence[tuple[int, str]] = ()  # for a column, a note on how it was read

    @property
    def place(self) -> str:
        return self.raw.place

    @property
    def origin(self) -> Origin | None:
        return self.raw.origin

    @property
    def width(self) -> int:
        return len(self.rows[0].cells) if self.rows else 0

    def where(self, row: InputRow, column: int) -> str:
        return self.raw.name_cell(row.number, column)

    def value(self, row: InputRow, column: int) -> Cell:
        """What a cell holds, unless that cannot be read."""
        cell = row.cells[column]
        if isinstance(cell, BadCell):
            raise InputError(f"{self.where(row, column)} {cell.problem}")
        return cell

    def misfit(self, row: InputRow, column: int, wanted: str, cure: str) -> InputError:
        """The refusal of a cell that does not hold what is `wanted` there."""
        cell = self.value(row, column)
        found = "is blank" if cell is None else f"holds {text_of(cell)[:40]}"
        return InputError(f"{self.where(row, column)} {found} where {wanted} belongs. {cure}")

    def account(
        self,
        reading: str,
        header: InputRow | None,
        rows: Sequence[InputRow],
        columns: Collection[int],
        notes: Iterable[str] = (),
    ) -> Origin:
        """The table's origin, with a note of whatever lies outside the rows and columns used."""
        used = {header, *rows}
        other_rows = [
            f"row {row.number} ({_label(row)})"
            for row in (*self.comments, *self.rows)
            if row not in used
        ]
        others = (_left_out(at, header, rows) for at in range(self.width) if at not in columns)
        other_columns = _worded(list(filter(None, others)))
        found = [
            *notes,
            *(note for column, note in self.assumed if column in columns),
            *([f"left out {some_of(other_rows, MOST_NAMED)}"] if other_rows else []),
            *([other_columns] if other_columns else []),
        ]
        file = self.origin or Origin(self.place, "")
        worded = (*file.notes, *(f"In {self.place}: {note}." for note in found))
        return Origin(self.place, reading, file.sha256, worded, file.file)


def _label(row: InputRow) -> str:
    return text_of(next((cell for cell in row.filled if isinstance(cell, str)), row.filled[0]))[:30]


def _left_out(at: int, header: InputRow | None, rows: Sequence[InputRow]) -> tuple[str, str] | None:
    """A column's name, and why it is left out."""
    title = header.cells[at] if header else None
    cells = [row.cells[at] for row in rows if row.cells[at] is not None]
    if title is None and not cells:
        return None
    name = f"column {at + 1}" if title is None else f"'{text_of(title)}' in column {at + 1}"
    is_text = all(isinstance(cell, str) for cell in cells)
    return name, "empty" if not cells else "text" if is_text else "not used"


def _worded(left_out: Sequence[tuple[str, str]]) -> str:
    """Each of a few columns with its reason, or many as one list."""
    if len(left_out) > 2:
        return f"left out {some_of((name for name, _ in left_out), MOST_NAMED)}"
    return "; ".join(f"{name} is {why}, left out" for name, why in left_out)
