"""What a user's workbook holds besides its inputs, which `scenpick run` does not copy."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from scenpick.excel.model.areas import Area
from scenpick.excel.model.placement import CONFIG_SHEET, EXAMPLES_SHEET, STATE_SHEET, placement
from scenpick.excel.xlsx.saved_book import SavedBook
from scenpick.read.formats.workbook_contents import contents_of, filled_cells
from scenpick.words import some_of

MOST_NAMED = 6


def left_behind(path: Path, given: SavedBook, blank: Workbook) -> list[str]:
    """A note for each kind of thing. `given` is the workbook at `path`."""
    found = {name: given.find(name) for name in blank.defined_names}
    named = {name: area for name, area in found.items() if area}
    used = {area.sheet for area in named.values()}
    comments, formulas, others = _additions(path, given, named, _words_of(blank))
    ours = {*used, *blank.sheetnames, CONFIG_SHEET, EXAMPLES_SHEET}
    sheets = [name for name in given.workbook.sheetnames if name not in ours]
    stay = f"stay in {given.title}; they are not copied."
    notes = {
        f"Your own sheets ({', '.join(sheets)}) {stay}": sheets,
        f"Your comments ({some_of(comments, MOST_NAMED)}) {stay}": comments,
        f"Your entries outside the ivory cells ({some_of(others, MOST_NAMED)}) {stay}": others,
        f"Your formulas ({some_of(formulas, MOST_NAMED)}) {stay} Their values were used.": formulas,
    }
    return [note for note, found in notes.items() if found]


def _words_of(blank: Workbook) -> set[object]:
    sheets = (sheet for sheet in blank.worksheets if sheet.title != STATE_SHEET)
    return {cell.value for sheet in sheets for cell in filled_cells(sheet)}


def _additions(
    path: Path, given: SavedBook, named: Mapping[str, Area], own_words: set[object]
) -> tuple[list[str], list[str], list[str]]:
    """The places of comments, of formulas in inputs, and of other entries, on our own sheets."""
    comments, formulas, others = [], [], []
    inputs = {block.name for block in placement().inputs}
    for sheet in contents_of(path):
        areas = {name: area for name, area in named.items() if area.sheet == sheet.name}
        if not areas or sheet.name == STATE_SHEET:
            continue
        comments += [f"{sheet.name}!{address}" for address in sheet.comments]
        # Headings, paragraphs and help are merged across columns. An earlier release's differ.
        spans = given.workbook[sheet.name].merged_cells.ranges
        merged = {(span.min_row, span.min_col) for span in spans}
        for cell in sheet.cells:
            place = f"{sheet.name}!{cell.coordinate}"
            within = next((name for name, area in areas.items() if _holds(area, cell)), None)
            if within in inputs and cell.data_type == "f":
                formulas.append(place)
            elif within or cell.value in own_words or (cell.row, cell.column) in merged:
                continue
            elif not any(_is_label(area, cell, name in inputs) for name, area in areas.items()):
                others.append(place)
    return comments, formulas, others


def _holds(area: Area, cell: Any) -> bool:
    down, right = cell.row - area.row, cell.column - area.column
    return bool(0 <= down < area.rows and 0 <= right < area.columns)


def _is_label(area: Area, cell: Any, is_input: bool) -> bool:
    """Whether a cell is the label of a single value, or in the header that a run gave a table."""
    if area.rows == area.columns == 1 and _holds(area.part(right=-1), cell):
        return True
    return not is_input and _holds(area.part(-1, 0, 1, area.columns), cell)
