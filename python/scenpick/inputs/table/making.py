"""One table, made alike from a file, from cells or from whatever Python holds."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from scenpick.errors import InputError
from scenpick.inputs.table.marks import Holds, is_missing, read_cells
from scenpick.inputs.table.model import RawTable, UserTable
from scenpick.read.formats import limits, sheets
from scenpick.read.formats.lines import column_name
from scenpick.read.formats.members import WORKBOOKS, Member, members_of, sha256_of
from scenpick.read.formats.text import Dialect, decoded, sniff
from scenpick.scenarios import Origin
from scenpick.tables import Table
from scenpick.values.numbers import readings
from scenpick.values.text import is_blank, typed_path

# A small table in a text file of any encoding and dialect, or on a workbook's first sheet.

_SEPARATOR_LINE = re.compile(r'"?sep=.?"?\s*')
_FILLER = " \t\r\x1a,;|\u00a0"
_Rows = Sequence[tuple[int, Sequence[object]]]


def raw_file(path: Path) -> RawTable:
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give the name of a file.")
    if not path.exists():
        raise InputError(f"There is no file {path}. Check the name, or give its full path.")
    members = members_of(path)
    if len(members) != 1:
        raise InputError(f"{path} holds {len(members)} tables. Unzip it and name the one to read.")
    (member,) = members
    notes: list[str] = []
    if member.extension in WORKBOOKS:
        member, rows, notes = _first_sheet(member)
        separator = ""
    else:
        rows, separator = _text_rows(member)
    if not _has_values(rows):
        raise InputError(f"{path} is empty. Check that it is the right file.")
    return file_table(path, member.place, rows, separator, notes)


def file_table(
    path: Path, place: str, rows: _Rows, separator: str = "", notes: Sequence[str] = ()
) -> RawTable:
    return RawTable(
        place,
        rows,
        lambda row, column: f"{place}, row {row}, {column_name(column)}",
        separator,
        origin=Origin(place, "", sha256_of(path), tuple(notes), path),
    )


def _has_values(rows: _Rows) -> bool:
    return not all(is_blank(value) for _, values in rows for value in values)


def _first_sheet(file: Member) -> tuple[Member, _Rows, list[str]]:
    """The first visible sheet that has values, its rows, and a note of any later ones."""
    with file.open() as stream, sheets.workbook(stream, file.place) as book:
        names = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
        for at, name in enumerate(names, 1):
            rows = list(enumerate(sheets.rows_of(book[name]), 1))
            if _has_values(rows):
                later = [name for name in names[at:] if any(map(any, sheets.rows_of(book[name])))]
                note = f"In {file.place}: only the sheet {name} is read, not {', '.join(later)}."
                width = max(len(values) for _, values in rows)
                rows = [(row, (*values, *[None] * (width - len(values)))) for row, values in rows]
                return Member(file.path, file.inside, name), rows, [note] if later else []
    return file, [], []


def _text_rows(member: Member) -> tuple[_Rows, str]:
    """Each line's cells, and what separates them if a line has several."""
    lines = _lines(member)
    texts = [line for _, line in lines if line.strip(_FILLER)]
    dialect = Dialect()
    if not member.is_converted:
        dialect = sniff([line for line in texts[:200] if not line.startswith("# ")])
        if dialect.separator == "," and _is_one_column(texts):
            dialect = Dialect("\t")
    rows = [
        (row, dialect.fields(line)) for row, line in lines if not _SEPARATOR_LINE.fullmatch(line)
    ]
    has_columns = any(len(cells) > 1 and any(cells[1:]) for _, cells in rows)
    return rows, dialect.separator if has_columns else ""


def _lines(member: Member) -> list[tuple[int, str]]:
    """The lines that are not empty. A quoted cell, such as a wrapped header, may span two."""
    data = bytearray()
    for chunk in member.chunks():
        data += chunk
        if len(data) > limits.MAX_SMALL_TABLE_BYTES:
            raise InputError(
                f"{member.place} is over the limit of {limits.MAX_SMALL_TABLE_BYTES // 10**6} MB "
                "for such a table. Check that it is the right file."
            )
    lines: list[tuple[int, str]] = []
    for row, line in enumerate(map(decoded, bytes(data).split(b"\n")), 1):
        # Two stray quotes must not swallow a row, so the open one has to start a cell.
        if lines and line.count('"') % 2 and _ends_in_a_quoted_cell(lines[-1][1]):
            lines[-1] = (lines[-1][0], f"{lines[-1][1].rstrip()} {line}")
        elif line.strip(" \r\x1a"):
            lines.append((row, line))
    return lines


def _ends_in_a_quoted_cell(line: str) -> bool:
    return line.count('"') % 2 == 1 and bool(re.search(r'(^|[,;\t|]) *"[^"]*$', line))


def _is_one_column(lines: Sequence[str]) -> bool:
    """Numbers with commas in them look like two columns, but stand under a header of one."""
    first = next((at for at, line in enumerate(lines) if readings(line)), 0)
    if not first or first == len(lines) - 1 or "," in lines[first - 1]:
        return False
    return all("," not in line or readings(line) for line in lines[first:])


# A table from any of its sources.

# A file; a DataFrame, a Series or one of our tables; columns by name; or rows or single values.
TableLike = str | os.PathLike[str] | Table | Iterable[Any]

INDEX_TITLE = "index"  # over a pandas index that has no name


def table_of(
    given: object, name: str, holds: Holds = "amounts", counting_index: bool = False
) -> UserTable:
    """`name` is what a message calls a table that is no file or range.

    A pandas index is a column if it has a name or holds no whole numbers. With `counting_index`,
    any is but the plain 0, 1, 2, ...

    >>> [row.cells for row in table_of({"Reserve": ["$1,250.75", "(3)"]}, "results").rows]
    [('Reserve',), (1250.75,), (-3.0,)]
    """
    if isinstance(given, UserTable):
        return given
    if isinstance(given, str | os.PathLike):
        given = raw_file(typed_path(given))
    if isinstance(given, Mapping) and any(map(_has_labels, given.values())):
        given = _aligned(given, name)
    if is_pandas(given):
        given = _of_pandas(given, name, counting_index)
    if not isinstance(given, RawTable):
        given = _raw(name, *_header_and_rows(given, name))
    return read_cells(given, holds)


def _raw(name: str, header: Sequence[object] | None, rows: Sequence[Sequence[object]]) -> RawTable:
    if all(len(row) == 1 for row in rows):  # a missing value there is no blank row to pass over
        rows = [["NaN"] if is_missing(row[0]) else row for row in rows]
    return RawTable(
        name,
        list(enumerate(rows if header is None else [header, *rows], 1)),
        lambda row, column: f"{name}, row {row}, column {column + 1}",
        headed=header is not None and any(not is_blank(title) for title in header),
    )


def _header_and_rows(
    given: Any, name: str
) -> tuple[Sequence[object] | None, Sequence[Sequence[object]]]:
    if isinstance(given, Table):
        return given.keys, given.rows
    if isinstance(given, Mapping):
        if not any(map(_is_sequence, given.values())):
            return None, list(given.items())
        try:
            return list(given), list(zip(*given.values(), strict=True))
        except (TypeError, ValueError):
            raise _uneven(name) from None
    if not _is_sequence(given):
        raise InputError(f"Give {name} as a file, a DataFrame or a list of rows.")
    rows = list(given)
    if rows and all(isinstance(row, Mapping) for row in rows):
        keys = list(dict.fromkeys(key for row in rows for key in row))
        return keys, [[row.get(key) for key in keys] for row in rows]
    return None, [list(row) if _is_sequence(row) else [row] for row in rows]


def _aligned(columns: Mapping[Any, Any], name: str) -> Any:
    """Columns that have an index go together by it, never by position."""
    import pandas as pd

    try:
        return pd.DataFrame(dict(columns))
    except (TypeError, ValueError):
        raise _uneven(name) from None


def _uneven(name: str) -> InputError:
    return InputError(
        f"The columns of {name} do not line up. Give them all one length, and one index if any."
    )


def _of_pandas(given: Any, name: str, counting_index: bool) -> RawTable:
    frame = given if hasattr(given, "columns") else given.to_frame(given.name)
    titles = [
        " ".join(map(str, label)) if isinstance(label, tuple) else label for label in frame.columns
    ]
    if titles == list(range(len(titles))):
        titles = [None] * len(titles)
    rows = list(frame.itertuples(index=False, name=None))
    index, is_whole = frame.index, frame.index.dtype.kind in "iu"
    is_plain = is_whole and (not counting_index or index.tolist() == list(range(len(rows))))
    indexed = any(index.names) or not is_plain
    if indexed:
        titles = [*(title or INDEX_TITLE for title in index.names), *titles]
        labels = index.to_frame().itertuples(index=False, name=None)
        rows = [(*label, *row) for label, row in zip(labels, rows, strict=True)]
    header = titles if any(title is not None for title in titles) else None
    return replace(_raw(name, header, rows), indexed=indexed)


def _has_labels(column: object) -> bool:
    return is_pandas(column) or isinstance(column, Mapping)


def is_pandas(value: object) -> bool:
    return hasattr(value, "reset_index")


def _is_sequence(value: object) -> bool:
    return (
        isinstance(value, Iterable)
        and not isinstance(value, str | bytes)
        and getattr(value, "ndim", 1) > 0
    )
