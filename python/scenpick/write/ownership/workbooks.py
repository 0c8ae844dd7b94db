"""Whether a workbook is one that scenpick wrote, with nothing of the user's added since."""

import hashlib
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

_STAMP = "scenpick contents"


def stamp(workbook: Any) -> None:
    """Note in an openpyxl workbook what it holds, so that it is still known once Excel saves it."""
    from openpyxl.packaging.custom import StringProperty

    workbook.custom_doc_props.append(StringProperty(_STAMP, _digest(workbook)))


def workbook_objection(path: Path) -> str | None:
    try:
        with zipfile.ZipFile(path) as archive:
            properties = archive.read("docProps/core.xml")
            if not re.search(rb"creator[^>]*>scenpick<", properties):
                return "is not a workbook that scenpick wrote"
            if b"modified" not in properties:  # which every program adds on saving, but ours
                return None
            is_plain = not any(_is_drawn(archive, name) for name in archive.namelist())
        if is_plain and _is_as_stamped(path):
            return None
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError):
        return "is not a workbook that scenpick wrote"
    return "has been changed since scenpick wrote it, and may hold your work"


def _is_drawn(archive: zipfile.ZipFile, name: str) -> bool:
    """Whether a part is a picture or has a shape, neither of which openpyxl shows."""
    if name.startswith("xl/drawings/drawing"):
        return bool(re.search(rb"<(\w+:)?sp[ >]", archive.read(name)))
    return name.startswith("xl/media/")


def _is_as_stamped(path: Path) -> bool:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # about features that openpyxl skips
        workbook: Any = openpyxl.load_workbook(path, keep_links=False)
    stamps = [one.value for one in workbook.custom_doc_props if one.name == _STAMP]
    return stamps == [_digest(workbook)]


def _digest(workbook: Any) -> str:
    """Of the sheets, values and comments, as far as they come through a save unchanged."""
    lines = list(workbook.sheetnames)
    for sheet in workbook.worksheets:
        lines.append(str(len(sheet._charts)))
        numbers: list[float] = []
        for place, cell in sorted(sheet._cells.items()):
            value = cell.value
            if cell.comment:
                lines.append(f"{place} has a comment")
            if cell.data_type == "f":
                lines.append(f"{place} has a formula")
            elif isinstance(value, (int, float)):
                numbers += (*place, value)
            elif value is not None and (text := " ".join(str(value).split())):
                lines.append(f"{place} {text}")
        with np.errstate(over="ignore"):  # programs differ in the last digits that they save
            lines.append((np.array(numbers, np.float64).astype(np.float32) + 0).tobytes().hex())
    return hashlib.sha256("\n".join(lines).encode(errors="replace")).hexdigest()
