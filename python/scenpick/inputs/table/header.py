"""Where a table's titles end, which row is its header, and what its columns are called."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import TypeVar

from scenpick.errors import InputError
from scenpick.inputs.table.marks import is_error
from scenpick.inputs.table.model import BadCell, Cell, InputRow, UserTable
from scenpick.scenarios import Origin
from scenpick.tables import Column
from scenpick.values.choices import choice
from scenpick.values.numbers import number, whole_number
from scenpick.values.text import key, text_of
from scenpick.words import all_of

MOST_TITLE_ROWS = 30
_YEARS = range(1900, 2200)
_MISTYPED_NUMBER = re.compile(r"(?!\d{4}\s?[QHM]\d\d?$)[-+($]*\d[\d,.]*[^\d\s]{0,2}[\d.]*\)?")
_SEVERAL_NUMBERS = re.compile(r"[\[(]?\d[\d\s,;]*[\])]?")
_CORNER = re.compile(r"(run|scenario)?(name|label|id|no|number|case|year)?")
_REMARK = re.compile(r"(note|comment|commentary|remark|description|source)s?\d*")


@dataclass(frozen=True, eq=False)
class Body:
    """A table's header, if it has one, and all its rows from there on."""

    table: UserTable
    header: InputRow | None
    rows: Sequence[InputRow]

    @property
    def titles(self) -> list[str]:
        cells = self.header.cells if self.header else [None] * self.table.width
        # NumPy writes its header behind "# ".
        return ["" if cell is None else text_of(cell).removeprefix("# ") for cell in cells]

    def filled(self, column: int) -> list[float | str]:
        return [cell for row in self.rows if (cell := row.cells[column]) is not None]


def is_remark(title: str) -> bool:
    """
    >>> is_remark("Remarks"), is_remark("Note 2"), is_remark("Notes payable")
    (True, True, False)
    """
    return bool(_REMARK.fullmatch(key(title)))


def body_of(table: UserTable, is_name: Callable[[str], object], by_shape: bool = True) -> Body:
    """The rows under the header: the row in which a cell `is_name` of a column.

    Failing that, and if `by_shape`, it is the row of words or years above the first numbers.
    """
    at: int | None
    if table.raw.headed:
        at, start = 0, 1
    elif (named := _named_header(table.rows, is_name)) is not None:
        at, start = named, named + 1
    elif by_shape:
        at, start = _header_by_shape(table.rows)
    else:
        at, start = None, 0
    body = Body(table, None if at is None else table.rows[at], table.rows[start:])
    _refuse_overflow(body)
    return body


def has_data(row: InputRow) -> bool:
    """Whether a row has a number, or what is left of one."""
    first, *rest = row.filled
    if any(isinstance(cell, float) or is_error(cell) for cell in row.filled):
        return True
    if not rest:
        patterns = _MISTYPED_NUMBER, _SEVERAL_NUMBERS
        return isinstance(first, BadCell) or any(
            pattern.fullmatch(str(first)) for pattern in patterns
        )
    return all(isinstance(cell, BadCell) for cell in rest)


def _named_header(rows: Sequence[InputRow], is_name: Callable[[str], object]) -> int | None:
    found: list[int] = []
    for at, row in enumerate(rows[:MOST_TITLE_ROWS]):
        named = [to for to, cell in enumerate(row.cells) if type(cell) is str and is_name(cell)]
        if named and not any(isinstance(cell, float) for cell in row.cells):
            found.append(at)
        elif named and not found and _heads_numbers(rows, at, named[0]):
            return at  # with years or levels as the other headers
        elif has_data(row) and (found or not _may_be_title(row, rows)):
            break
    # A title such as "Scenario" may stand above the header.
    return max(found, key=lambda at: (len(rows[at].filled), at), default=None)


def _heads_numbers(rows: Sequence[InputRow], at: int, column: int) -> bool:
    """Whether a name stands above a column of numbers, and not in a title such as `Trials, 500`."""
    if at + 1 == len(rows) or len(rows[at].filled) < len(rows[at + 1].filled):
        return False
    return bool(re.search(r"\d", str(rows[at + 1].cells[column])))


def _header_by_shape(rows: Sequence[InputRow]) -> tuple[int | None, int]:
    """The header's place, if there is one, and the first row after it and any titles."""
    usual = sorted(map(_span, rows))[len(rows) // 2] if rows else 0
    header = None
    for at, row in enumerate(rows):
        below = rows[at + 1 : at + 2]
        is_wide = _span(row) >= max(usual - 1, min(usual, 2))
        is_widest = header is None or _span(row) > _span(rows[header])
        if is_wide and is_widest and _is_header_of_years(row, below):
            return at, at + 1
        if has_data(row) or _is_labelled_like(row, below):
            if header is not None:
                break
            later = takewhile(lambda row: _may_be_title(row, rows), rows[at:][:MOST_TITLE_ROWS])
            is_titled = any(not has_data(row) and _span(row) >= usual for row in later)
            is_short = _span(row) < usual and isinstance(rows[-1].cells[0], float)
            if not (_may_be_title(row, rows) and (is_titled or is_short)):
                return None, at
        elif is_wide and (is_widest or usual < 2):
            header = at  # a later row that is no wider has the units
    return (None, len(rows)) if header is None else (header, header + 1)


def _span(row: InputRow) -> int:
    """How many cells are filled. A first column of labels may go without a header."""
    return len(row.filled) + (1 if row.cells[0] is None else 0)


def _is_labelled_like(row: InputRow, below: Sequence[InputRow]) -> bool:
    """Whether a row and the next start as `Run 1` and `Run 2` do."""
    shape = _shape(row.filled[0])
    return "#" in shape and any(_shape(other.filled[0]) == shape for other in below)


def _may_be_title(row: InputRow, rows: Sequence[InputRow]) -> bool:
    """Words with one number at most, as in `Seed, 42`, that do not start as the data's rows do."""
    first = row.filled[0]
    if type(first) is not str or sum(isinstance(cell, float) for cell in row.cells) > 1:
        return False
    if not has_data(row) and "#" not in _shape(first):
        return True
    usual = rows[(len(rows) + 1) // 2 :][:1] or [row]
    return _shape(first) != _shape(usual[0].filled[0])


def _shape(cell: Cell) -> str:
    return re.sub(r"\d+", "#", str(cell))


def is_years(row: InputRow) -> bool:
    """Whether a row has numbers, and each could be a year."""
    numbers = [cell for cell in row.cells if isinstance(cell, float)]
    return bool(numbers) and all(cell.is_integer() and int(cell) in _YEARS for cell in numbers)


def _is_header_of_years(row: InputRow, below: Sequence[InputRow]) -> bool:
    """Whether a row's numbers are years in even steps, over numbers that are no years."""
    if not (is_years(row) and below) or is_years(below[0]) or any(map(is_error, row.cells)):
        return False
    years = [cell for cell in row.cells if isinstance(cell, float)]
    if len(years) > 1:
        return {later - year for year, later in pairwise(years)} in ({1}, {-1}, {5}, {10})
    # A lone year needs the label of a column beside it: a blank, or a word such as Name.
    label = row.cells[0]
    return not isinstance(label, float) and bool(_CORNER.fullmatch(key(label or "")))


def _refuse_overflow(body: Body) -> None:
    """A number past the header's end is most likely the rest of one that a comma split."""
    header, table = body.header, body.table
    if header is None or header.width >= table.width or table.raw.separator != ",":
        return
    if header.width == 1 and len(body.rows) == 1:
        return  # a title over a row of numbers
    for row in body.rows:
        if any(isinstance(cell, float) for cell in row.cells[header.width :]):
            raise InputError(
                f"{table.place}, row {row.number} has more cells than its header's {header.width}. "
                "If commas group thousands or mark decimals, save the numbers without them. "
                "Otherwise give every column a header."
            )


# A table whose columns are known by name, in any order, read a row at a time.

T = TypeVar("T")


@dataclass(frozen=True)
class NamedRow:
    """One row. `positions` has the place of each column that the table has, by its key."""

    table: UserTable
    row: InputRow
    positions: Mapping[str, int]

    def value(self, column: Column) -> Cell:
        """None if the cell is blank, or the table has no such column."""
        at = self.positions.get(column.key)
        return None if at is None else self.table.value(self.row, at)

    def has(self, column: Column) -> bool:
        return self.value(column) is not None

    def where(self, column: Column) -> str:
        if column.key not in self.positions:
            return f"{self.table.place}, which has no column {column.key}"
        return self.table.where(self.row, self.positions[column.key])

    def refusal(self, column: Column, problem: str) -> InputError:
        return InputError(f"{self.where(column)}: {problem}")

    def text(self, column: Column) -> str:
        return self._read(column, text_of)

    def number(self, column: Column) -> float:
        return self._read(column, number)

    def whole_number(self, column: Column) -> int:
        return self._read(column, whole_number)

    def choice(self, column: Column, options: Mapping[str, str]) -> str:
        return self._read(column, lambda value: choice(value, options))

    def _read(self, column: Column, parse: Callable[[object], T]) -> T:
        if (value := self.value(column)) is None:
            raise self.refusal(column, f"{column.title} is missing. Fill in the blank.")
        try:
            return parse(value)
        except InputError as error:
            raise self.refusal(column, str(error)) from None


@dataclass(frozen=True)
class NamedRows:
    body: Body
    positions: Mapping[str, int]

    @property
    def rows(self) -> list[NamedRow]:
        return [NamedRow(self.body.table, row, self.positions) for row in self.body.rows]

    @property
    def place(self) -> str:
        return self.body.table.place

    @property
    def origin(self) -> Origin | None:
        return self.body.table.origin

    def account(self, reading: str, own: Collection[str] = ()) -> Origin:
        """`own` are the titles of columns that scenpick wrote there, and that need no note."""
        body, known = self.body, set(map(key, own))
        expected = [at for at, title in enumerate(body.titles) if key(title) in known]
        return body.table.account(
            reading, body.header, body.rows, [*self.positions.values(), *expected]
        )

    def origins(
        self, name: str, reading: str, own: Collection[str] = ()
    ) -> tuple[tuple[str, Origin], ...]:
        """For a result, if the table is a file or there is anything to say of it."""
        origin = self.account(reading, own)
        return ((name, origin),) if origin.sha256 or origin.notes else ()

    def tabulated(self, columns: Sequence[Column]) -> list[list[Cell]]:
        """The rows as a sheet's table with these columns holds them."""
        return [[row.value(column) for column in columns] for row in self.rows]


def named_rows(
    table: UserTable,
    columns: Sequence[Column],
    name_of: Callable[[str], str | None] = lambda title: None,
    closed: bool = False,
    unheaded: Sequence[Column] | None = None,
) -> NamedRows:
    """The rows under a header that names the first of `columns`.

    A title is a column's key or title, or `name_of` gives its key. If `closed`, no column may be
    unknown, since one that is misspelt would pass for blank. Without a header, the columns are
    those of `unheaded`, or else `columns`, in order.
    """
    known = {key(name): column.key for column in columns for name in (column.key, column.title)}

    def name(title: str) -> str | None:
        return known.get(key(title)) or name_of(title)

    body = body_of(table, lambda title: name(title) == columns[0].key, by_shape=False)
    if body.header is None:
        return _in_order(body, unheaded or columns)
    positions: dict[str, int] = {}
    for at, title in enumerate(body.titles):
        place = table.where(body.header, at)
        if found := name(title):
            if positions.setdefault(found, at) != at:
                raise InputError(f"{place}: {found} heads two columns. Remove one.")
        elif closed and body.filled(at) and not any(map(is_remark, title.split()[:1])):
            raise InputError(
                f"{place}: '{title}' is not one of the columns: "
                f"{', '.join(column.key for column in columns)}, notes."
            )
    return NamedRows(body, positions)


def _in_order(body: Body, columns: Sequence[Column]) -> NamedRows:
    for row in body.rows:
        for at in range(len(columns), body.table.width):
            if row.cells[at] is not None:
                headers = all_of(column.key for column in columns)
                raise InputError(
                    f"{body.table.where(row, at)}: without a header, the table can have only "
                    f"{len(columns)} columns. Put it under the headers {headers}."
                )
    return NamedRows(
        body, {column.key: at for at, column in enumerate(columns[: body.table.width])}
    )
