"""Sheets of an .xlsx workbook, as the CSV text that every reader here takes."""

import datetime
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import IO, Any

from scenpick import progress
from scenpick.errors import InputError
from scenpick.files.read.containers import limits

PICKS_NAME = "PickedScenarios"
RECORD_NAME = "RunRecord"


@contextmanager
def workbook(stream: IO[bytes], place: str) -> Iterator[Any]:
    """A workbook's values, read as they are asked for."""
    import openpyxl

    try:
        with zipfile.ZipFile(stream) as archive:
            for entry in archive.infolist():
                limits.check_bytes(place, entry.file_size, entry.compress_size)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about formatting, which is not read
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
        yield book
    except (zipfile.BadZipFile, KeyError, SyntaxError) as error:
        raise InputError(
            f"{place} is damaged, has a password or is no .xlsx workbook. "
            "Open it in Excel and save it as .xlsx without a password."
        ) from error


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


def visible_names(stream: IO[bytes], place: str, unless: str = "") -> list[str]:
    """The visible sheets; none if the workbook defines the name `unless`."""
    with workbook(stream, place) as book:
        if unless in book.defined_names:
            return []
        return [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]


def cell_text(value: object) -> str:
    """A cell's value as a CSV field, with every digit.

    >>> cell_text(0.1 + 0.2), cell_text("a,b"), cell_text(None)
    ('0.30000000000000004', '"a,b"', '')
    """
    if value is None:
        return ""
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


def as_text(stream: IO[bytes], name: str, place: str, size: int) -> Iterator[bytes]:
    """A sheet as chunks of CSV lines of about `size` bytes, one line for each of its rows."""
    with workbook(stream, place) as book:
        sheet = book[name]
        stated_rows = sheet.max_row
        chunk = bytearray()
        for count, row in enumerate(rows_of(sheet), 1):
            chunk += row_text(row)
            if len(chunk) >= size:
                if count > 100:  # past the first rows, which are read only to see the layout
                    progress.report(f"Reading {name}", count / max(stated_rows or 0, count))
                yield bytes(chunk)
                chunk.clear()
        if chunk:
            yield bytes(chunk)
