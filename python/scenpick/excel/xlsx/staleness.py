"""Results say when they no longer match the inputs. A formula does it, so it needs no macro."""

from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.worksheet.worksheet import Worksheet

from scenpick.excel.model import look
from scenpick.excel.model.blocks import Input, InputTable, Line, Output
from scenpick.excel.model.description import Task
from scenpick.excel.model.layout import layout, panel, snapshot_name
from scenpick.excel.xlsx.tables import add_rule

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
    for task in layout().tasks:
        own = panel(task)
        status = layout().areas[own.status]
        if status.sheet == page.title:
            add_rule(page, status, f'LEFT({status.address},8)="Stopped."', stopped)
        for output in (own.status, own.notes, *task.outputs):
            area = layout().areas[output]
            if isinstance(output, Line | Output) and area.sheet == page.title:
                add_rule(page, area, f'{own.stale_name}<>""', faded)


def _unchanged(task: Task, block: Input | InputTable) -> str:
    now, was = block.name, snapshot_name(task, block)
    if isinstance(block, Input):
        return f"EXACT({now},{was})"
    if block.rows:
        return _same_cells(now, was)
    area = layout().areas[block]
    tops = (
        whole.part(0, 0, COMPARED_ROWS, area.columns).reference
        for whole in (area, layout().hidden[was])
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
