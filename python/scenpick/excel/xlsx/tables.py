"""Draw ivory and green tables."""

from collections.abc import Sequence
from typing import Any

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Border, Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from scenpick.excel.model import look
from scenpick.excel.model.areas import Area
from scenpick.excel.model.blocks import SPACE, InputTable, Output
from scenpick.excel.model.layout import header_height
from scenpick.excel.xlsx import styles
from scenpick.excel.xlsx.styles import draw
from scenpick.excel.xlsx.styling import Style, apply, fill, font
from scenpick.tables import Column
from scenpick.words import column_letters

PRINTED_ROWS = 8  # of a blank table that runs to the sheet's end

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
