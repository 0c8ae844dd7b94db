"""The Formulas sheet: each worksheet function at work."""

from collections.abc import Sequence
from dataclasses import replace

from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from scenpick.excel.functions.table import Function, all_functions
from scenpick.excel.model import look
from scenpick.excel.model.areas import Area
from scenpick.excel.model.placement import FIRST_COLUMN, FIRST_ROW, text_height
from scenpick.excel.xlsx import styles
from scenpick.excel.xlsx.saved_book import fill, put
from scenpick.excel.xlsx.styles import Style, draw
from scenpick.tables import Value

COLUMN_WIDTH = 14
_RESULT = {"fill": fill(look.GREEN), "alignment": styles.CENTRE}


def draw_examples(page: Worksheet) -> dict[Function, tuple[str, Area]]:
    """Returns each formula with the cells for its result, which are left empty."""
    shapes = [function.example.shape for function in all_functions()]
    widths = [COLUMN_WIDTH] * (1 + max(7, *(columns for _, columns in shapes)))
    purpose = (
        "Live examples, for Excel on Windows with macros enabled. Type a formula in one cell and "
        "it spills. If it shows #VALUE!, point SP_WHY at that cell."
    )
    styles.set_up_page(page, "Worksheet functions", purpose, widths, landscape=len(widths) > 9)
    page.protection.sheet = False  # a sheet to try things on
    row = Area(page.title, FIRST_ROW, FIRST_COLUMN, 1, len(widths))
    drawn = {}
    for function in all_functions():
        _, result = drawn[function] = _draw_example(page, function, row)
        row = replace(row, row=result.row + result.rows + 1)
    return drawn


def draw_live_examples(page: Worksheet) -> dict[Area, Value]:
    """With their formulas and results. Returns the value to store in each formula's own cell."""
    stored = {}
    for function, (formula, result) in draw_examples(page).items():
        rows = function.example_result()
        for down, row in enumerate(rows):
            for right, value in enumerate(row):
                put(page[result.part(down, right).address], value)
        # A plain formula from openpyxl would not spill.
        page[result.part().address] = ArrayFormula(result.address, formula)
        stored[result.part()] = rows[0][0]
    return stored


def _draw_example(page: Worksheet, function: Function, first: Area) -> tuple[str, Area]:
    draw(page, first, function.name, styles.HEADING)
    _draw_text(
        page,
        first.part(1, columns=first.columns),
        f"{function.help}\nExample: {function.example.caption}.",
    )
    row, typed = first.part(2), []
    for argument, value in zip(function.arguments, function.example.arguments, strict=False):
        if isinstance(value, Sequence) and not isinstance(value, str):
            block = row.part(0, 1, len(value), len(value[0]))
            draw(page, row, argument.name, styles.HELP)
            for down, values in enumerate(value):
                for right, entry in enumerate(values):
                    draw(
                        page,
                        block.part(down, right),
                        entry,
                        styles.INPUT | {"alignment": styles.CENTRE},
                    )
            typed.append(block.address)
            row = row.part(block.rows)
        else:
            typed.append(_literal(value))
    formula = f"={function.name}({','.join(typed)})"
    draw(page, row, "Formula", styles.HELP)
    _draw_text(page, row.part(0, 1, 1, first.columns - 1), formula, styles.LABEL)
    draw(page, row.part(1), "Result", styles.HELP)
    result = row.part(1, 1, *function.example.shape)
    # A lone column may hold a sentence, which must be free to run on to the right.
    style = _RESULT if result.columns > 1 else {"fill": _RESULT["fill"]}
    for down in range(result.rows):
        for right in range(result.columns):
            draw(page, result.part(down, right), None, style)
    return formula, result


def _draw_text(page: Worksheet, area: Area, text: str, style: Style = styles.HELP) -> None:
    draw(page, area, text, style)
    page.row_dimensions[area.row].height = text_height(text, COLUMN_WIDTH * area.columns)


def _literal(value: object) -> str:
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return "" if value is None else str(value).upper()
