"""Draw one described sheet, block by block."""

from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from scenpick.excel.model import look
from scenpick.excel.model.areas import Area
from scenpick.excel.model.blocks import (
    Chart,
    Heading,
    Input,
    InputTable,
    Line,
    Output,
    Signature,
    Text,
)
from scenpick.excel.model.description import Sheet, Task
from scenpick.excel.model.layout import FIRST_COLUMN, FIRST_ROW, layout, panel, text_height
from scenpick.excel.xlsx import styles
from scenpick.excel.xlsx.charts import draw_chart
from scenpick.excel.xlsx.staleness import fade_when_stale, stale_formula
from scenpick.excel.xlsx.styles import draw
from scenpick.excel.xlsx.tables import add_drop_down, draw_input_table, draw_output

HELP_LINE_POINTS = 12.5


def draw_sheet(page: Worksheet, sheet: Sheet) -> None:
    styles.set_up_page(page, sheet.title, sheet.purpose, sheet.all_widths, sheet.landscape)
    page.sheet_properties.tabColor = look.PALETTE[min((sheet.tab or sheet.order) // 100, 5)]
    for task in layout().tasks:
        if sheet.name in layout().result_sheets(task):
            under_banner = Area(sheet.name, FIRST_ROW - 1, FIRST_COLUMN, 1, len(sheet.widths))
            _draw_stale(page, under_banner, f"={panel(task).stale_name}")
    # First, since the earlier conditional format wins: a stale Pass must not stay green.
    fade_when_stale(page)
    for block, area in layout().on(sheet):
        match block:
            case Heading():
                draw(page, area, block.text, styles.HEADING)
                page.row_dimensions[area.row].height = 22
                if block.new_page:
                    page.row_breaks.append(Break(id=area.row - 1))
            case Text():
                draw(page, area, block.text, styles.HELP)
                _fit(page, area, block.text, sum(sheet.widths))
            case Signature():
                _draw_signature(page, block, area)
            case Input():
                _draw_input(page, sheet, block, area)
            case Line() if block.rows:
                draw(page, area.part(-1), block.label, styles.SIDE_LABEL)
                style = styles.SIDE_LINE if block in sheet.side else styles.SIDE_NOTES
                draw(page, area.part(rows=block.rows), block.initial or None, style)
            case Line():
                draw(page, area.part(right=-1), block.label, styles.LABEL)
                draw(page, _to_edge(sheet, area), block.initial or None, styles.LINE)
                _fit(page, area, block.initial, sum(sheet.widths[1:]))
            case Task():
                _draw_task(page, sheet, block, area)
            case InputTable():
                draw_input_table(page, block, area)
            case Output():
                draw_output(page, block, area)
            case Chart():
                draw_chart(page, block, area)
    first = next((area for block, area in layout().on(sheet) if isinstance(block, Input)), None)
    if first:
        selection = page.sheet_view.selection[0]
        selection.activeCell = selection.sqref = first.address


def _draw_input(page: Worksheet, sheet: Sheet, block: Input, area: Area) -> None:
    draw(page, area.part(right=-1), block.label, styles.LABEL)
    draw(page, area, block.default, styles.INPUT | {"number_format": block.number_format})
    draw(page, _to_edge(sheet, area.part(right=1)), block.help, styles.HELP)
    add_drop_down(page, area, block.choices)
    page.row_dimensions[area.row].height = max(
        text_height(block.label, sheet.widths[0] - 1),
        text_height(block.help, sum(sheet.widths[2:]) * 1.08, HELP_LINE_POINTS),
        _least_height(sheet, block),
    )


def _least_height(sheet: Sheet, block: Input) -> float:
    """A path takes several lines, but the first screen has room only for the source's."""
    if block.is_path and not sheet.side:
        return 48
    return 33 if block.is_path and block.default else 21


def _draw_signature(page: Worksheet, block: Signature, area: Area) -> None:
    draw(page, area.part(), block.label, styles.LABEL)
    hints = {1: "Name", area.columns // 2: "Signature", area.columns - 1: "Date"}
    for at in range(1, area.columns):
        draw(page, area.part(right=at), hints.get(at), styles.RULED)
    page.row_dimensions[area.row].height = 32


def _draw_task(page: Worksheet, sheet: Sheet, task: Task, area: Area) -> None:
    # With macros, the button lies over this label.
    draw(page, area.part(), "To run", styles.LABEL)
    hint = f"Press {task.label} on the scenpick tab. Without the add-in, save and use scenpick run."
    draw(page, _to_edge(sheet, area.part(right=1)), hint, styles.HELP)
    page.row_dimensions[area.row].height = 30
    _draw_stale(page, _to_edge(sheet, area.part(1, 1)), stale_formula(task))


def _draw_stale(page: Worksheet, area: Area, formula: str) -> None:
    draw(page, area, None, styles.STALE)
    page.cell(area.row, area.column, formula)
    page.row_dimensions[area.row].height = 13


def _to_edge(sheet: Sheet, area: Area) -> Area:
    return area.part(columns=len(sheet.widths) + 2 - area.column)


def _fit(page: Worksheet, area: Area, text: str, width: float) -> None:
    page.row_dimensions[area.row].height = text_height(text, width)
