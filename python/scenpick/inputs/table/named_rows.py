"""A table whose columns are known by name, in any order, read a row at a time."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from scenpick.errors import InputError
from scenpick.inputs.table.header import Body, body_of, is_remark
from scenpick.inputs.table.model import Cell, InputRow, UserTable
from scenpick.scenarios import Origin
from scenpick.tables import Column
from scenpick.values.choices import choice
from scenpick.values.numbers import number, whole_number
from scenpick.values.text import key, text_of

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
    known = {key(name): one.key for one in columns for name in (one.key, one.title)}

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
                f"{', '.join(one.key for one in columns)}, notes."
            )
    return NamedRows(body, positions)


def _in_order(body: Body, columns: Sequence[Column]) -> NamedRows:
    for row in body.rows:
        for at in range(len(columns), body.table.width):
            if row.cells[at] is not None:
                *most, last = (column.key for column in columns)
                raise InputError(
                    f"{body.table.where(row, at)}: without a header, the table can have only "
                    f"{len(columns)} columns. Put it under the headers {', '.join(most)} and "
                    f"{last}."
                )
    return NamedRows(body, {one.key: at for at, one in enumerate(columns[: body.table.width])})
