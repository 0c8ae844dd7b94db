"""Draw the blank workbook: its tables, its marks of staleness, each sheet, and the hidden one."""

from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Border, Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from scenpick.excel.model import look
from scenpick.excel.model.areas import Area
from scenpick.excel.model.blocks import (
    SPACE,
    ChartData,
    Heading,
    Input,
    InputTable,
    Line,
    Output,
    Signature,
    Text,
)
from scenpick.excel.model.description import LAYOUT_VERSION, Block, Sheet, Task
from scenpick.excel.model.placement import (
    FIRST_COLUMN,
    FIRST_ROW,
    STATE_SHEET,
    VERSION_NAME,
    header_height,
    panel,
    placement,
    snapshot_name,
    text_height,
)
from scenpick.excel.model.tabs import show_forms
from scenpick.excel.xlsx import styles
from scenpick.excel.xlsx.charts import parts_with_charts, title_formula
from scenpick.excel.xlsx.package import Parts
from scenpick.excel.xlsx.saved_book import SavedBook, fill
from scenpick.excel.xlsx.styles import Style, apply, draw, font
from scenpick.tables import Column
from scenpick.words import column_letters

# Draw ivory and green tables.

PRINTED_ROWS = 8  # of a blank table that runs to the sheet's end
GOES_ON = "The table goes on as far as you need."

# Any cell of an output that holds one of these words is coloured for it.
VERDICTS = {
    "Pass": DifferentialStyle(font=Font(color=look.DARK_GREEN)),
    "Fail": DifferentialStyle(font=Font(color=look.RED, bold=True), fill=fill(look.PALE_RED)),
}


def draw_input_table(page: Worksheet, table: InputTable, area: Area) -> None:
    _draw_header(page, table.columns, area, lines=2)
    for at, column in enumerate(table.columns):
        style = styles.INPUT | _body_style(column)
        style |= {"number_format": look.TEXT_FORMAT} if column.text else {}
        for row in range(table.rows or max(len(table.default), PRINTED_ROWS)):
            given = table.default[row] if row < len(table.default) else ()
            draw(page, area.part(row, at), given[at] if at < len(given) else None, style)
        if table.rows is None:
            _style_column(page, area.part(0, at), style)
        if at < len(table.choices):
            add_drop_down(page, area.part(0, at, area.rows), table.choices[at])
    if table.rows is None and len(table.default) > PRINTED_ROWS:
        page.print_title_rows = f"{area.row - 1}:{area.row - 1}"
    if table.example:
        beside = area.part(0, area.columns, 1, 3)
        draw(page, beside, table.example, styles.HELP)
        draw(page, beside.part(PRINTED_ROWS - 1, columns=3), GOES_ON, styles.HELP)


def draw_output(page: Worksheet, output: Output, area: Area) -> None:
    _draw_header(page, output.columns, area, output.header_lines)
    for at in range(area.columns):
        declared = at < len(output.columns)
        style = _body_style(output.columns[at] if declared else SPACE)
        style |= styles.UNWRAPPED if output.runs_on(at) else {}
        for row in range(output.rows or 1):
            green = {"fill": fill(look.GREEN)} if declared and row == 0 else {}
            draw(page, area.part(row, at), None, style | green)
        if output.rows is None:
            _style_column(page, area.part(0, at), style)
    if output.rows is None:
        page.print_title_rows = f"{area.row - 1}:{area.row - 1}"

    first = area.part().address
    for word, verdict in VERDICTS.items():
        add_rule(page, area, f'{first}="{word}"', verdict)
    ruled = DifferentialStyle(border=Border(bottom=styles.HAIRLINE))
    add_rule(
        page, area, f'AND(${first}<>"",{column_letters(area.column)}${area.row - 1}<>"")', ruled
    )


def add_rule(page: Worksheet, area: Area, formula: str, style: DifferentialStyle) -> None:
    page.conditional_formatting.add(area.address, Rule("expression", formula=[formula], dxf=style))


def add_drop_down(page: Worksheet, area: Area, choices: Sequence[str | int]) -> None:
    """Offer choices, but allow others: a run checks each value and explains a wrong one."""
    if choices:
        listed = ",".join(map(str, choices))
        if len(listed) > 255 or listed.count(",") >= len(choices):
            raise ValueError(f"Excel cannot hold this drop-down: {listed}")
        validation = DataValidation("list", formula1=f'"{listed}"', allow_blank=True)
        validation.add(area.address)
        page.add_data_validation(validation)


def _draw_header(page: Worksheet, columns: Sequence[Column], area: Area, lines: int) -> None:
    for at in range(area.columns):
        style = styles.HEADER | {"alignment": styles.CENTRE}
        if at < len(columns):
            style |= {"fill": fill(look.HEADER), "alignment": _alignment(columns[at])}
        draw(page, area.part(-1, at), columns[at].title if at < len(columns) else None, style)
    page.row_dimensions[area.row - 1].height = header_height(lines)


def _alignment(column: Column) -> Any:
    return styles.LEFT if column.text else styles.CENTRE


def _body_style(column: Column) -> Style:
    return {"alignment": _alignment(column), "number_format": look.number_format(column)}


def _style_column(page: Worksheet, first: Area, style: Style) -> None:
    """Style a column from `first` down, without a million cells."""
    apply(page.column_dimensions[column_letters(first.column)], style)
    for row in range(1, first.row):
        above = page.cell(row, first.column)
        if not above.has_style:
            apply(above, {"font": font()})  # any style of its own keeps the column's off it


# Results say when they no longer match the inputs. A formula does it, so it needs no macro.

FAILED = "STALE: the last run stopped. The results shown are from an earlier one."
EDITED = "STALE: an input has changed since these results were made. Run again."

# A long table is compared cell by cell this far, and beyond it by count and sum.
COMPARED_ROWS = 10_000


def stale_formula(task: Task) -> str:
    state = panel(task).state_name
    same = ",".join(_unchanged(task, block) for block in task.inputs) or "TRUE"
    return (
        f'=IF({state}="","",IF({state}="failed","{FAILED}",'
        f'IF(IFERROR(AND({same}),FALSE),"","{EDITED}")))'
    )


def fade_when_stale(page: Worksheet) -> None:
    """Grey out stale results on this sheet, and redden the status of a run that stopped."""
    faded = DifferentialStyle(font=Font(color=look.FADED, italic=True))
    stopped = DifferentialStyle(font=Font(color=look.RED, bold=True))
    for task in placement().tasks:
        own = panel(task)
        status = placement().areas[own.status]
        if status.sheet == page.title:
            add_rule(page, status, f'LEFT({status.address},8)="Stopped."', stopped)
        for output in (own.status, own.notes, *task.outputs):
            area = placement().areas[output]
            if isinstance(output, Line | Output) and area.sheet == page.title:
                add_rule(page, area, f'{own.stale_name}<>""', faded)


def _unchanged(task: Task, block: Input | InputTable) -> str:
    now, was = block.name, snapshot_name(task, block)
    if isinstance(block, Input):
        return f"EXACT({now},{was})"
    if block.rows:
        return _same_cells(now, was)
    area = placement().areas[block]
    tops = (
        whole.part(0, 0, COMPARED_ROWS, area.columns).reference
        for whole in (area, placement().hidden[was])
    )
    return (
        f"{_filled(now)}={_filled(was)},SUM({now})=SUM({was}),"
        f"IF(COUNTA({now})=0,TRUE,{_same_cells(*tops)})"
    )


def _filled(cells: str) -> str:
    # Not COUNTA, which also counts a formula that gives "". Its copy is an empty cell.
    return f'COUNT({cells})+COUNTIF({cells},"?*")'


def _same_cells(now: str, was: str) -> str:
    # As text, since LibreOffice's EXACT finds no two numbers of an array equal.
    return f'SUMPRODUCT(1-EXACT({now}&"",{was}&""))=0'


# Draw one described sheet, block by block.

HELP_LINE_POINTS = 12.5


def draw_sheet(page: Worksheet, sheet: Sheet) -> None:
    styles.set_up_page(
        page, sheet.title, sheet.purpose, sheet.all_widths, sheet.landscape, sheet.form_columns
    )
    page.sheet_properties.tabColor = look.PALETTE[min((sheet.tab or sheet.order) // 100, 5)]
    for task in placement().tasks:
        if sheet.name in placement().result_sheets(task):
            under_banner = Area(sheet.name, FIRST_ROW - 1, FIRST_COLUMN, 1, len(sheet.widths))
            _draw_stale(page, under_banner, f"={panel(task).stale_name}")
    # First, since the earlier conditional format wins: a stale Pass must not stay green.
    fade_when_stale(page)
    for block, area in placement().on(sheet):
        _draw_block(page, sheet, block, area)
    first = next((area for block, area in placement().on(sheet) if isinstance(block, Input)), None)
    if first:
        selection = page.sheet_view.selection[0]
        selection.activeCell = selection.sqref = first.address


def _draw_block(page: Worksheet, sheet: Sheet, block: Block | ChartData, area: Area) -> None:
    match block:
        case Heading():
            draw(page, _to_edge(sheet, area), block.text, styles.HEADING)
            page.row_dimensions[area.row].height = 22
            if block.new_page:
                page.row_breaks.append(Break(id=area.row - 1))
        case Text():
            draw(page, _to_edge(sheet, area), block.text, styles.HELP)
            _fit(page, area, block.text, sum(sheet.form_widths))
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
            _fit(page, area, block.initial, sum(sheet.form_widths[1:]))
        case Task():
            _draw_task(page, sheet, block, area)
        case InputTable():
            draw_input_table(page, block, area)
        case Output():
            draw_output(page, block, area)


def _draw_input(page: Worksheet, sheet: Sheet, block: Input, area: Area) -> None:
    draw(page, area.part(right=-1), block.label, styles.LABEL)
    draw(page, area, block.default, styles.INPUT | {"number_format": block.number_format})
    draw(page, _to_edge(sheet, area.part(right=1)), block.help, styles.HELP)
    add_drop_down(page, area, block.choices)
    page.row_dimensions[area.row].height = max(
        text_height(block.label, sheet.widths[0] - 1),
        text_height(block.help, sum(sheet.form_widths[2:]) * 1.08, HELP_LINE_POINTS),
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
    return area.part(columns=len(sheet.form_widths) + 2 - area.column)


def _fit(page: Worksheet, area: Area, text: str, width: float) -> None:
    page.row_dimensions[area.row].height = text_height(text, width)


# The blank workbook: every sheet, and the hidden one that remembers each run's inputs.


def new_workbook(all_sheets: bool = False) -> Workbook:
    """It has no charts yet. They hold copies of their cells, and so are drawn as it is saved."""
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator = "scenpick"
    workbook.properties.title = "Scenario Picker"
    workbook.views[0].tabRatio = 850
    for sheet in placement().tabs:
        page = workbook.create_sheet(sheet.name)
        page.sheet_state = "visible" if sheet.at_first else "hidden"
        draw_sheet(page, sheet)
    _draw_state(workbook)
    _define_names(workbook)
    if all_sheets:
        show_forms(SavedBook(workbook, "", None))
    return workbook


def blank_parts(all_sheets: bool = False) -> Parts:
    """The parts of a new workbook's file."""
    return parts_with_charts(SavedBook(new_workbook(all_sheets), "", None))


def _draw_state(workbook: Workbook) -> None:
    state = workbook.create_sheet(STATE_SHEET)
    state.sheet_state = "hidden"
    state.protection.sheet = True
    for name, area in placement().hidden.items():
        if area.column == placement().hidden[VERSION_NAME].column:
            state.cell(area.row, 1, name)
        else:
            # Over every column: LibreOffice's COUNTA gives 1 for columns that hold no cell at all.
            for at in range(area.columns):
                state.cell(area.row - 1, area.column + at, name)
    state[placement().hidden[VERSION_NAME].address] = LAYOUT_VERSION
    for chart, area in placement().titles.items():
        state[area.address] = title_formula(chart)
    for block, area in placement().areas.items():
        if isinstance(block, ChartData):
            for at, column in enumerate(block.columns):
                state.cell(area.row - 1, area.column + at, column.title)


def _define_names(workbook: Workbook) -> None:
    taken = set()

    def define(name: str, area: Area, hidden: bool = False) -> None:
        if name.casefold() in taken:
            raise ValueError(f"Two blocks are named {name}.")
        taken.add(name.casefold())
        workbook.defined_names[name] = DefinedName(
            name, attr_text=area.reference, hidden=hidden or None
        )

    for block, area in placement().areas.items():
        if isinstance(block, Input | InputTable | Line):
            define(block.name, area)
        elif isinstance(block, Output | ChartData):
            first_row = area.part(columns=len(block.columns))
            define(block.name, first_row, hidden=isinstance(block, ChartData))
        elif isinstance(block, Task):
            define(panel(block).stale_name, area.part(1, 1))
    for name, area in placement().hidden.items():
        define(name, area, hidden=name != VERSION_NAME)
