"""What a saved workbook holds besides formats: its filled cells, comments and charts.

Asking a loaded workbook for a cell creates it, so one stray entry in a sheet's far corner would
make billions. This reads only what the file stores.
"""

import posixpath
import warnings
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from lxml import etree
from openpyxl import load_workbook


@dataclass(frozen=True)
class SheetContents:
    name: str
    cells: list[Any]  # openpyxl's, row by row
    charts: int
    comments: list[str]  # the addresses of their cells


def filled_cells(sheet: Any) -> list[Any]:
    return [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]


def contents_of(path: Path) -> list[SheetContents]:
    with (
        warnings.catch_warnings(action="ignore"),  # about features that openpyxl skips
        closing(load_workbook(path, read_only=True, keep_links=False)) as workbook,
        ZipFile(path) as archive,
    ):
        parts = _parts_of_sheets(archive)
        return [_contents(sheet, archive, parts[sheet.title]) for sheet in workbook.worksheets]


def _contents(sheet: Any, archive: ZipFile, part: str) -> SheetContents:
    sheet.reset_dimensions()  # so that no row is padded to the sheet's full width
    charts = _linked(archive, _linked(archive, [part], "drawing"), "chart")
    comments = [
        str(comment.get("ref"))
        for name in _linked(archive, [part], "comments")
        for comment in _elements(archive, name, "comment")
    ]
    return SheetContents(sheet.title, filled_cells(sheet), len(charts), comments)


def _parts_of_sheets(archive: ZipFile) -> dict[str, str]:
    """By a sheet's name, the part of the zip file that holds it."""
    (book,) = _linked(archive, [""], "officeDocument")
    targets = {link.get("Id"): target for link, target in _links(archive, book)}
    return {
        sheet.get("name"): targets[sheet.xpath("string(@*[local-name()='id'])")]
        for sheet in _elements(archive, book, "sheet")
    }


def _linked(archive: ZipFile, parts: Iterable[str], kind: str) -> list[str]:
    links = (pair for part in parts for pair in _links(archive, part))
    return [target for link, target in links if link.get("Type").endswith(f"/{kind}")]


def _links(archive: ZipFile, part: str) -> Iterator[tuple[Any, str]]:
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    if listing in archive.namelist():
        for link in _elements(archive, listing, "Relationship"):
            yield link, posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/")


def _elements(archive: ZipFile, part: str, tag: str) -> list[Any]:
    return list(etree.fromstring(archive.read(part)).iter(f"{{*}}{tag}"))
