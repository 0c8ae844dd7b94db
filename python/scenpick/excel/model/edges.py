"""Values that a user meant for an ivory table, but that lie outside its name.

Excel does not stretch a name over a row that is inserted at its top or typed under its foot.
"""

import datetime
from collections.abc import Sequence

from scenpick.errors import InputError
from scenpick.excel.model.areas import Area
from scenpick.excel.model.blocks import InputTable
from scenpick.excel.model.book import Book
from scenpick.values.numbers import readings
from scenpick.values.text import is_blank

MOST_INSERTED_ROWS = 50
COLUMNS_BEYOND = 8


def check_edges(book: Book, table: InputTable) -> None:
    area = book.find(table.name)
    if area is None:
        return
    check_columns(book, table, area)
    outside = "is outside the table {}, {}, so it would not be read. Move it into the ivory cells"
    outside = outside.format(table.label, area.address)
    titles = {column.title for column in table.columns}
    for up in range(1, min(area.row, MOST_INSERTED_ROWS)):
        above = area.part(-up, 0, 1, area.columns)
        (row,) = book.read(above)
        if titles.isdisjoint(row) and _has_number(row):
            raise InputError(f"{above} {outside}. To make room, insert rows below the first one.")
        if not all(map(is_blank, row)):
            break
    if table.rows and _has_number(book.read(below := area.part(area.rows, 0, 1, area.columns))[0]):
        raise InputError(f"{below} {outside}. To make room, insert rows above the last one.")
    if table.open_to_the_right:
        _check_right(book, table, area)


def check_columns(book: Book, table: InputTable, area: Area) -> None:
    """A run goes by the columns' places, so none may be inserted or deleted among values."""
    if area.columns != len(table.columns) and any(map(_has_number, book.read(area))):
        change = "inserted in" if area.columns > len(table.columns) else "deleted from"
        raise InputError(
            f"A column was {change} the table {table.label}, {area}. It needs just these, in this "
            f"order: {', '.join(column.title for column in table.columns)}. Undo that change; "
            "remarks can go to the right of the table."
        )


def _check_right(book: Book, table: InputTable, area: Area) -> None:
    beyond = area.part(0, area.columns, 10, COLUMNS_BEYOND)
    for at, column in enumerate(zip(*book.read(beyond), strict=True)):
        if sum(_has_number([value]) for value in column) > 2:
            raise InputError(
                f"{beyond.part(0, at)} and the cells below it are beyond the last column of the "
                f"table {table.label}, so they would not be read. Put so many results in a file, "
                "and name that above the table."
            )


def _has_number(row: Sequence[object]) -> bool:
    return any(
        readings(value)
        if isinstance(value, str)
        else isinstance(value, float | int | datetime.date)
        for value in row
    )
