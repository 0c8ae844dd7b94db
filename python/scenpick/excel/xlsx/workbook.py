"""The blank workbook: every sheet, and the hidden one that remembers each run's inputs."""

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName

from scenpick.excel.model.areas import Area
from scenpick.excel.model.blocks import ChartData, Input, InputTable, Line, Output
from scenpick.excel.model.description import LAYOUT_VERSION, Task
from scenpick.excel.model.layout import STATE_SHEET, VERSION_NAME, layout, panel
from scenpick.excel.model.tabs import show_forms
from scenpick.excel.xlsx.charts import title_formula
from scenpick.excel.xlsx.saved_book import SavedBook
from scenpick.excel.xlsx.sheet import draw_sheet


def new_workbook(all_sheets: bool = False) -> Workbook:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator = "scenpick"
    workbook.properties.title = "Scenario Picker"
    workbook.views[0].tabRatio = 850
    for sheet in layout().tabs:
        page = workbook.create_sheet(sheet.name)
        page.sheet_state = "visible" if sheet.at_first else "hidden"
        draw_sheet(page, sheet)
    _draw_state(workbook)
    _define_names(workbook)
    if all_sheets:
        show_forms(SavedBook(workbook, "", None))
    return workbook


def _draw_state(workbook: Workbook) -> None:
    state = workbook.create_sheet(STATE_SHEET)
    state.sheet_state = "hidden"
    state.protection.sheet = True
    for name, area in layout().hidden.items():
        if area.column == layout().hidden[VERSION_NAME].column:
            state.cell(area.row, 1, name)
        else:
            # Over every column: LibreOffice's COUNTA gives 1 for columns that hold no cell at all.
            for at in range(area.columns):
                state.cell(area.row - 1, area.column + at, name)
    state[layout().hidden[VERSION_NAME].address] = LAYOUT_VERSION
    for chart, area in layout().titles.items():
        state[area.address] = title_formula(chart)
    for block, area in layout().areas.items():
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

    for block, area in layout().areas.items():
        if isinstance(block, Input | InputTable | Line):
            define(block.name, area)
        elif isinstance(block, Output | ChartData):
            first_row = area.part(columns=len(block.columns))
            define(block.name, first_row, hidden=isinstance(block, ChartData))
        elif isinstance(block, Task):
            define(panel(block).stale_name, area.part(1, 1))
    for name, area in layout().hidden.items():
        define(name, area, hidden=name != VERSION_NAME)
