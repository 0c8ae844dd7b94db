"""Sheets of an .xlsx workbook.

Scenarios are read by calamine, which is many times quicker. Small tables are read by openpyxl,
which unlike it shows errors and named ranges.
"""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice, pairwise
from typing import IO, Any

from scenpick.errors import InputError
from scenpick.read.formats import limits

PICKS_NAME = "PickedScenarios"
RECORD_NAME = "RunRecord"
_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_ROW_END = re.compile(rb"</((?:\w+:)?)row>")


@contextmanager
def workbook(stream: IO[bytes], place: str) -> Iterator[Any]:
    """A workbook's values in openpyxl, read as they are asked for."""
    import openpyxl

    with _checked(stream, place):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about formatting, which is not read
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
        yield book


@contextmanager
def _checked(stream: IO[bytes], place: str) -> Iterator[zipfile.ZipFile]:
    from python_calamine import CalamineError

    try:
        with zipfile.ZipFile(stream) as archive:
            for entry in archive.infolist():
                limits.check_bytes(place, entry.file_size, entry.compress_size)
            yield archive
    except (zipfile.BadZipFile, KeyError, SyntaxError, CalamineError) as error:
        raise InputError(
            f"{place} is damaged, has a password or is no .xlsx workbook. "
            "Open it in Excel and save it as .xlsx without a password."
        ) from error


def _in_calamine(stream: IO[bytes]) -> Any:
    from python_calamine import CalamineWorkbook

    stream.seek(0)
    return CalamineWorkbook.from_filelike(stream)


def values_of(
    stream: IO[bytes], name: str, place: str, first_rows: int | None = None
) -> list[list[object]]:
    """A sheet's rows from A1, all of one length. A blank cell, and an error too, is empty text.

    A label that is merged over several rows or columns stands in each of them.
    """
    with _checked(stream, place) as archive:
        book = _in_calamine(_shortened(archive, first_rows) if first_rows else stream)
        sheet = book.get_sheet_by_name(name)
        rows: list[list[object]] = sheet.to_python(skip_empty_area=False)
    if first_rows and any(_has_gaps(row[not at :]) for at, row in enumerate(rows)):
        # Merges are listed at the sheet's end.
        return values_of(stream, name, place)[:first_rows]
    merges = sheet.merged_cell_ranges or []
    to_the_end = {top for (top, left), (_, right) in merges if left and right + 1 == len(rows[0])}
    for (top, left), (bottom, right) in merges:
        if left == right or top in to_the_end:  # and so is no title
            for row in rows[top : bottom + 1]:
                row[left : right + 1] = [rows[top][left]] * len(row[left : right + 1])
    return rows


def _has_gaps(row: Sequence[object]) -> bool:
    return any(cell == "" != later for cell, later in pairwise(row))


def _shortened(archive: zipfile.ZipFile, rows: int) -> IO[bytes]:
    """The workbook with only its sheets' first rows, since calamine reads a sheet whole."""
    short = io.BytesIO()
    with zipfile.ZipFile(short, "w") as copy:
        for name in (name for name in archive.namelist() if name.endswith((".xml", ".rels"))):
            with archive.open(name) as part:
                copy.writestr(
                    name, _first_rows(part, rows) if _SHEET.fullmatch(name) else part.read()
                )
    return short


def _first_rows(sheet: IO[bytes], count: int) -> bytes:
    text = b""
    while more := sheet.read(max(1 << 16, len(text))):
        text += more
        if last := next(islice(_ROW_END.finditer(text), count - 1, None), None):
            return text[: last.end()] + b"</%bsheetData></%bworksheet>" % (last[1], last[1])
    return text


def has_errors(stream: IO[bytes], place: str) -> bool:
    """Whether any sheet has a cell such as #N/A."""
    with _checked(stream, place) as archive:
        return any(
            b' t="e"' in archive.read(name) for name in filter(_SHEET.fullmatch, archive.namelist())
        )


def named_range(book: Any, name: str, header: bool = False) -> list[tuple[int, Sequence[object]]]:
    """A named range's rows by number, from column A and maybe with the header above them."""
    from openpyxl.utils import range_boundaries

    found: list[tuple[int, Sequence[object]]] = []
    for title, address in (
        book.defined_names[name].destinations if name in book.defined_names else ()
    ):
        left, top, right, bottom = (bound or 1 for bound in range_boundaries(address))
        top = max(1, top - 1) if header else top
        rows = book[title].iter_rows(top, bottom, left, right, values_only=True)
        found += enumerate(((*[None] * (left - 1), *row) for row in rows), top)
    return found


def visible_names(stream: IO[bytes], place: str, unless: str) -> list[str]:
    """The visible sheets; none if the workbook defines the name `unless`."""
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    with _checked(stream, place) as archive:
        if f'name="{unless}"'.encode() in archive.read("xl/workbook.xml"):
            return []
        shown = SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible
        found = _in_calamine(stream).sheets_metadata
        return [sheet.name for sheet in found if (sheet.typ, sheet.visible) == shown]


def cell_text(value: object) -> str:
    """A cell's value as a CSV field, with every digit.

    >>> cell_text(0.1 + 0.2), cell_text("a,b"), cell_text(None)
    ('0.30000000000000004', '"a,b"', '')
    """
    if value is None or value == "":
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return f"{value:.0f}"
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, str):
        return '"{}"'.format(" ".join(value.replace('"', '""').split()))
    return str(value)


def row_text(row: Iterable[object]) -> bytes:
    return (",".join(map(cell_text, row)) + "\n").encode(errors="replace")


def rows_of(sheet: Any) -> Iterator[tuple[object, ...]]:
    sheet.reset_dimensions()  # some programs state them wrongly, which would drop rows
    yield from sheet.iter_rows(values_only=True)


def as_text(
    stream: IO[bytes], name: str, place: str, size: int, first_rows: int | None
) -> Iterator[bytes]:
    """A sheet as chunks of CSV lines of about `size` bytes, one line for each of its rows."""
    chunk = bytearray()
    for row in values_of(stream, name, place, first_rows):
        chunk += row_text(row)
        if len(chunk) >= size:
            yield bytes(chunk)
            chunk.clear()
    if chunk:
        yield bytes(chunk)
