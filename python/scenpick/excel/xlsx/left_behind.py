"""What a user's workbook holds besides its inputs, and `scenpick run` therefore does not copy."""

from typing import Any

from openpyxl import Workbook

from scenpick.excel.model.areas import Area
from scenpick.excel.model.layout import CONFIG_SHEET, EXAMPLES_SHEET, STATE_SHEET, layout
from scenpick.excel.xlsx.saved_book import SavedBook
from scenpick.words import some_of

MOST_NAMED = 6


def left_behind(given: SavedBook, blank: Workbook) -> list[str]:
    """A note for each kind of thing. `blank` shows which words are scenpick's own."""
    named = {name: area for name in given.workbook.defined_names if (area := given.find(name))}
    named = {name: area for name, area in named.items() if name in blank.defined_names}
    inputs = {block.name for block in layout().inputs}
    used = {area.sheet for area in named.values()}
    own_words = {cell.value for sheet in blank.worksheets for cell in _cells(sheet)}

    comments, formulas, others = [], [], []
    for sheet in (one for one in given.workbook.worksheets if one.title in used - {STATE_SHEET}):
        areas = {name: area for name, area in named.items() if area.sheet == sheet.title}
        # Headings, paragraphs and help are merged across columns. An earlier release's differ.
        merged = {(one.min_row, one.min_col) for one in sheet.merged_cells.ranges}
        for cell in _cells(sheet):
            place = f"{sheet.title}!{cell.coordinate}"
            if cell.comment:
                comments.append(place)
            if cell.value is None:
                continue
            within = next((name for name, area in areas.items() if _holds(area, cell)), None)
            if within in inputs and cell.data_type == "f":
                formulas.append(place)
            elif not (
                within
                or cell.value in own_words
                or (cell.row, cell.column) in merged
                or any(_is_label(area, cell, name in inputs) for name, area in areas.items())
            ):
                others.append(place)

    ours = {*used, *blank.sheetnames, CONFIG_SHEET, EXAMPLES_SHEET}
    sheets = [name for name in given.workbook.sheetnames if name not in ours]
    stay = f"stay in {given.title}; they are not copied."
    notes = {
        f"Your own sheets ({', '.join(sheets)}) {stay}": sheets,
        f"Your comments ({some_of(comments, MOST_NAMED)}) {stay}": comments,
        f"Your entries outside the ivory cells ({some_of(others, MOST_NAMED)}) {stay}": others,
        f"Your formulas ({some_of(formulas, MOST_NAMED)}) {stay} Their values are.": formulas,
    }
    return [note for note, found in notes.items() if found]


def _cells(sheet: Any) -> list[Any]:
    """Those that exist: asking openpyxl for any other would create it."""
    return [cell for _, cell in sorted(sheet._cells.items())]


def _holds(area: Area, cell: Any) -> bool:
    down, right = cell.row - area.row, cell.column - area.column
    return bool(0 <= down < area.rows and 0 <= right < area.columns)


def _is_label(area: Area, cell: Any, is_input: bool) -> bool:
    """Whether a cell is the label of a single value, or in the header that a run gave a table."""
    if area.rows == area.columns == 1 and _holds(area.part(right=-1), cell):
        return True
    return not is_input and _holds(area.part(-1, 0, 1, area.columns), cell)
