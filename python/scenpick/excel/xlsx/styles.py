"""Cell styles, and the page that every sheet prints on."""

from collections.abc import Sequence
from functools import cache
from typing import Any, cast

from openpyxl.styles import Alignment, Border, Font, Protection, Side
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from scenpick.excel.model import look
from scenpick.excel.model.areas import Area
from scenpick.excel.model.placement import FIRST_COLUMN, text_height
from scenpick.excel.xlsx.saved_book import fill, put
from scenpick.words import column_letters

Style = dict[str, Any]


@cache
def font(colour: str = look.INK, size: float = 11, bold: bool = False) -> Font:
    return Font(name="Calibri", size=size, bold=bold, color=colour)


def apply(target: Any, style: Style) -> None:
    """Set a cell's or a column's `font`, `fill`, `number_format` and so on."""
    for aspect, value in style.items():
        setattr(target, aspect, value)


HAIRLINE = Side("thin", color=look.RULE)
LEFT = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)
CENTRE = Alignment(horizontal="center", vertical="center", wrap_text=True)

TITLE: Style = {"font": font(look.WHITE, 18, True), "fill": fill(look.NAVY), "alignment": LEFT}
PURPOSE: Style = {"font": font(look.HEADER), "fill": fill(look.NAVY), "alignment": LEFT}
HEADING: Style = {
    "font": font(look.NAVY, 13, True),
    "alignment": LEFT,
    "border": Border(bottom=Side("medium", color=look.NAVY)),
}
LABEL: Style = {"font": font(), "alignment": LEFT}
HELP: Style = {"font": font(look.GREY, 10), "alignment": LEFT}
STALE: Style = {"font": font(look.RED, 10, True), "alignment": LEFT}
INPUT: Style = {
    "font": font(look.INPUT_BLUE),
    "fill": fill(look.IVORY),
    "alignment": LEFT,
    "border": Border(HAIRLINE, HAIRLINE, HAIRLINE, HAIRLINE),
    "protection": Protection(locked=False),
}
LINE: Style = {
    "font": font(),
    "fill": fill(look.GREEN),
    "alignment": LEFT,
    "border": Border(bottom=Side("thin", color=look.WHITE)),
}
UNWRAPPED: Style = {
    "font": font(size=10),
    "alignment": Alignment(horizontal="left", vertical="center", indent=1),
}
RULED: Style = {
    "font": font(look.GREY, 8),
    "alignment": Alignment(horizontal="left", vertical="bottom"),
    "border": Border(bottom=Side("thin", color=look.GREY)),
}
_TOP = Alignment(horizontal="left", vertical="top", wrap_text=True, indent=1)
SIDE_LABEL: Style = {
    "font": font(look.NAVY, bold=True),
    "alignment": Alignment(indent=1, horizontal="left"),
}
SIDE_LINE: Style = {"font": font(size=10), "fill": fill(look.GREEN), "alignment": _TOP}
SIDE_NOTES: Style = {"font": font(size=10), "alignment": _TOP}
# A run paints a header as wide as its table, so the style itself has no fill.
HEADER: Style = {"font": font(look.NAVY, bold=True)}


def draw(sheet: Worksheet, area: Area, value: object, style: Style) -> None:
    """Write a styled value, merged over the area's columns."""
    cell: Any = sheet.cell(area.row, area.column)
    put(cell, value)
    apply(cell, style)
    if area.columns > 1 or area.rows > 1:
        # Not `merge_cells`, which takes longer over borders than all the rest of the drawing.
        cast(Any, sheet.merged_cells).ranges.add(CellRange(area.address))
        for right in range(1, area.columns if "border" in style else 0):
            apply(sheet.cell(area.row, area.column + right), {"border": style["border"]})


def set_up_page(
    sheet: Worksheet,
    title: str,
    purpose: str,
    widths: Sequence[float],
    landscape: bool,
    banner_columns: int | None = None,
) -> None:
    """Columns, banner, protection and printing."""
    sheet.sheet_view.showGridLines = False
    sheet.column_dimensions["A"].width = 1.5
    for at, width in enumerate(widths, FIRST_COLUMN):
        sheet.column_dimensions[column_letters(at)].width = width
    across = Area(sheet.title, 1, FIRST_COLUMN, 1, banner_columns or len(widths))
    draw(sheet, across, title, TITLE)
    draw(sheet, across.part(1, columns=across.columns), purpose, PURPOSE)
    sheet.row_dimensions[1].height = 28
    sheet.row_dimensions[2].height = text_height(purpose, sum(widths[:banner_columns]))
    sheet.row_dimensions[3].height = 4

    # No password: the lock is against slips. Locked cells can still be selected and copied.
    sheet.protection.sheet = True
    sheet.protection.formatColumns = sheet.protection.formatRows = False

    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight = 0
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.6, bottom=0.7, footer=0.35)
    footer: Any = sheet.oddFooter
    footer.left.text, footer.center.text, footer.right.text = "&F", "&A", "Page &P of &N"
