"""A small table in a text file of any encoding and dialect, or on a workbook's first sheet."""

import re
from collections.abc import Sequence
from pathlib import Path

from scenpick.errors import InputError
from scenpick.inputs.table.model import RawTable
from scenpick.read.formats import limits, sheets
from scenpick.read.formats.dialect import Dialect, sniff
from scenpick.read.formats.lines import column_name
from scenpick.read.formats.members import WORKBOOKS, Member, members_of, sha256_of
from scenpick.read.formats.text import decoded
from scenpick.scenarios import Origin
from scenpick.values.numbers import readings
from scenpick.values.text import is_blank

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
                later = [one for one in names[at:] if any(map(any, sheets.rows_of(book[one])))]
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
