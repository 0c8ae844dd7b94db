"""Whether a workbook is one that scenpick wrote, with nothing of the user's added since."""

import hashlib
import re
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from scenpick.read.formats.workbook_contents import SheetContents

_STAMP = "scenpick contents"
STATE_SHEET = "scenpick.state"  # hidden and locked, so it holds nothing of the user's


def stamp(workbook: Any, charts: Mapping[str, int]) -> None:
    """Note in an openpyxl workbook what it holds, so that it is still known once Excel saves it.

    `charts` has the number on each sheet.
    """
    from openpyxl.packaging.custom import StringProperty

    from scenpick.read.formats.workbook_contents import SheetContents, filled_cells

    sheets = [
        SheetContents(sheet.title, filled_cells(sheet), charts.get(sheet.title, 0), comments=[])
        for sheet in workbook.worksheets
        if sheet.title != STATE_SHEET
    ]
    workbook.custom_doc_props.append(StringProperty(_STAMP, _digest(sheets)))


def workbook_objection(path: Path) -> str | None:
    try:
        with zipfile.ZipFile(path) as archive:
            properties = archive.read("docProps/core.xml")
            if not re.search(rb"creator[^>]*>scenpick<", properties):
                return "is not a workbook that scenpick wrote"
            if b"modified" not in properties:  # which every program adds on saving, but ours
                return None
            is_plain = not any(_is_drawn(archive, name) for name in archive.namelist())
            stamps = _stamps(archive)
        if is_plain and _is_as_stamped(path, stamps):
            return None
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError):
        return "is not a workbook that scenpick wrote"
    return "has been changed since scenpick wrote it, and may hold your work"


def _is_drawn(archive: zipfile.ZipFile, name: str) -> bool:
    """Whether a part is a picture or a sheet of one chart, or has a shape. We write none."""
    if name.startswith("xl/drawings/drawing"):
        return bool(re.search(rb"<(\w+:)?sp[ >]", archive.read(name)))
    return name.startswith(("xl/media/", "xl/chartsheets/"))


def _stamps(archive: zipfile.ZipFile) -> list[str]:
    from lxml import etree

    if "docProps/custom.xml" not in archive.namelist():
        return []
    properties = etree.fromstring(archive.read("docProps/custom.xml"))
    return [str(entry[0].text) for entry in properties if entry.get("name") == _STAMP]


def _is_as_stamped(path: Path, stamps: list[str]) -> bool:
    from scenpick.read.formats.workbook_contents import contents_of

    sheets = contents_of(path)
    if any(sheet.comments for sheet in sheets):
        return False
    # Up to version 1.1.0 the stamp covered the state sheet too.
    without_state = [sheet for sheet in sheets if sheet.name != STATE_SHEET]
    return stamps in ([_digest(without_state)], [_digest(sheets)])


def _digest(sheets: Sequence["SheetContents"]) -> str:
    """Of the sheets and their values, as far as they come through a save unchanged."""
    lines = [sheet.name for sheet in sheets]
    for sheet in sheets:
        lines.append(str(sheet.charts))
        numbers: list[float] = []
        for cell in sheet.cells:
            place = cell.row, cell.column
            if cell.data_type == "f":
                lines.append(f"{place} has a formula")
            elif isinstance(cell.value, (int, float)):
                numbers += (*place, cell.value)
            elif text := " ".join(str(cell.value).split()):
                lines.append(f"{place} {text}")
        with np.errstate(over="ignore"):  # programs differ in the last digits that they save
            lines.append((np.array(numbers, np.float64).astype(np.float32) + 0).tobytes().hex())
    return hashlib.sha256("\n".join(lines).encode(errors="replace")).hexdigest()
