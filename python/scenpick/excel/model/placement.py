"""Where each block of the described sheets stands."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from textwrap import wrap

from scenpick.discovery import members
from scenpick.excel import sheets
from scenpick.excel.model.areas import LAST_ROW, Area
from scenpick.excel.model.blocks import (
    Beside,
    Chart,
    ChartData,
    Heading,
    Input,
    InputTable,
    Line,
    Output,
)
from scenpick.excel.model.description import Block, Sheet, Task
from scenpick.write.ownership.workbooks import STATE_SHEET as STATE_SHEET

FIRST_ROW = 4
FIRST_COLUMN = 2
CONFIG_SHEET = "scenpick.conf"  # with macros only, as is the next
EXAMPLES_SHEET = "Formulas"
EXAMPLES_NAME = "FormulasTitle"  # hidden, and there to find that sheet by
VERSION_NAME = "LayoutVersion"
READY = "Not run yet."


@dataclass(frozen=True, eq=False)
class Panel:
    """The cells that come with a task."""

    switch: Input | None
    status: Line
    notes: Line
    stale_name: str  # a formula that says so when the results no longer match the inputs
    state_name: str  # blank before the first results, then "current" or "failed"


@cache
def panel(task: Task) -> Panel:
    switch = Input(
        f"{task.stem}Included",
        "Include in scenpick run",
        "With Yes, the command scenpick run does this job too.",
        default="No",
        choices=("Yes", "No"),
    )
    return Panel(
        switch=None if task.always else switch,
        status=Line(f"{task.stem}Status", "Status", READY),
        notes=Line(f"{task.stem}Notes", "Notes", rows=task.notes_rows),
        stale_name=f"{task.stem}Stale",
        state_name=f"{task.stem}State",
    )


def snapshot_name(task: Task, block: Input | InputTable) -> str:
    """The hidden name of what an input held at the task's latest run."""
    return f"was_{task.stem}_{block.name}"


def text_height(text: str, width: float, line_points: float = 14.5) -> float:
    """The height in points of a row that wraps `text` in `width` characters.

    Excel does not fit a row to merged cells by itself.
    """
    lines = sum(max(1, len(wrap(line, int(width * 1.02)))) for line in text.split("\n"))
    return min(409, line_points * lines + 4)


def header_height(lines: int) -> float:
    return 15 * lines + 4


@dataclass
class Placement:
    """`areas` has each block's own cells: an input's ivory cell, a table's data rows."""

    sheets: Sequence[Sheet]
    areas: dict[Block | ChartData, Area] = field(default_factory=dict)
    hidden: dict[str, Area] = field(default_factory=dict)  # names on the state sheet
    titles: dict[Chart, Area] = field(default_factory=dict)  # there too

    def __post_init__(self) -> None:
        for sheet in self.sheets:
            row, previous = FIRST_ROW, None
            for block in sheet.blocks:
                row += isinstance(block, Heading) and previous is not None
                is_tight = sheet.tight or isinstance(previous, Heading | None)
                row += _is_table_or_chart(block) and not is_tight
                row += self._place(block, Area(sheet.name, row, FIRST_COLUMN, 1, len(sheet.widths)))
                previous = block
            self._place_side(sheet)
        self._place_state()

    @property
    def tasks(self) -> list[Task]:
        return [block for block in self.areas if isinstance(block, Task)]

    @property
    def inputs(self) -> list[Input | InputTable]:
        return [block for block in self.areas if isinstance(block, Input | InputTable)]

    def task(self, word: str) -> Task:
        return next(task for task in self.tasks if task.word == word)

    def on(self, sheet: Sheet) -> Iterator[tuple[Block | ChartData, Area]]:
        return ((block, area) for block, area in self.areas.items() if area.sheet == sheet.name)

    def result_sheets(self, task: Task) -> list[str]:
        """The sheets that hold the task's results and nothing to fill in. Hidden until it runs."""
        shown = {self.areas[output].sheet for output in task.outputs}
        return [sheet.name for sheet in self.sheets if sheet.name in shown - self._forms]

    @cached_property
    def _forms(self) -> set[str]:
        return {self.areas[block].sheet for block in (*self.inputs, *self.tasks)}

    def sheet_of(self, block: Block | ChartData) -> Sheet:
        return next(sheet for sheet in self.sheets if sheet.name == self.areas[block].sheet)

    @property
    def tabs(self) -> list[Sheet]:
        return sorted(self.sheets, key=lambda sheet: sheet.tab or sheet.order)

    def widths_from(self, area: Area) -> Sequence[float]:
        """The widths in characters of the columns from an area's first to its sheet's last."""
        sheet = next(sheet for sheet in self.sheets if sheet.name == area.sheet)
        return sheet.widths[area.column - FIRST_COLUMN :]

    def _place(self, block: Block, free: Area) -> int:
        """Place a block at the start of a free row, and say how many rows it takes."""
        match block:
            case Beside():
                heights = []
                for inner in block.blocks:
                    heights.append(self._place(inner, free))
                    used = self.areas[inner].columns + block.gap
                    free = free.part(right=used, columns=free.columns - used)
                return max(heights)
            case Task():
                own, row = panel(block), 0
                if own.switch:
                    row += self._place(own.switch, free)
                self.areas[block] = free.part(row, columns=free.columns)  # the button's row
                self._place(own.status, free.part(row + 2))
                if own.notes.rows:
                    return row + 3
                self._place(own.notes, free.part(row + 3))
                return row + 4
            case InputTable():
                rows = block.rows or LAST_ROW - free.row
                self.areas[block] = free.part(1, 0, rows, len(block.columns))
                return 1 + rows
            case Output():
                rows = block.rows or LAST_ROW - free.row
                self.areas[block] = free.part(1, 0, rows, block.width or len(block.columns))
                return 1 + rows
            case Chart():
                self.areas[block] = free.part(0, 0, block.rows, block.width or free.columns)
                return block.rows
            case Input() | Line():
                self.areas[block] = free.part(right=1)
            case _:
                self.areas[block] = free
        return 1

    def _place_side(self, sheet: Sheet) -> None:
        """A line there has its label above it, and below the row that heads each printed page."""
        free = Area(sheet.name, FIRST_ROW, FIRST_COLUMN + len(sheet.all_widths) - 1)
        tables = (area.row for block, area in self.on(sheet) if isinstance(block, Output))
        first_data_row = max(tables, default=FIRST_ROW)
        notes = (panel(task).notes for task in sheet.blocks if isinstance(task, Task))
        for block in (*sheet.side, *(line for line in notes if line.rows)):
            is_line, rows = isinstance(block, Line), block.rows or 1
            if is_line and free.row < first_data_row:
                free = replace(free, row=first_data_row)
            self.areas[block] = free.part(down=1) if is_line else free.part(rows=rows)
            free = free.part(rows + is_line)

    def _place_state(self) -> None:
        """Single values go down column B of the state sheet, and tables side by side after it."""
        cell, table = Area(STATE_SHEET, 1, 2), Area(STATE_SHEET, 2, 4)
        self.hidden[VERSION_NAME] = cell
        for task in self.tasks:
            self.hidden[panel(task).state_name] = cell = cell.part(down=1)
            for block in task.inputs:
                if isinstance(block, Input):
                    self.hidden[snapshot_name(task, block)] = cell = cell.part(down=1)
                else:
                    own = self.areas[block]
                    self.hidden[snapshot_name(task, block)] = table.part(
                        0, 0, own.rows, own.columns
                    )
                    table = table.part(right=own.columns + 1)
            for output in task.outputs:
                if isinstance(output, ChartData):
                    self.areas[output] = table.part(0, 0, output.rows, len(output.columns))
                    table = table.part(right=len(output.columns) + 1)
        for placed in self.areas:
            if isinstance(placed, Chart):
                self.titles[placed] = cell = cell.part(down=1)


def _is_table_or_chart(block: Block) -> bool:
    return isinstance(block, InputTable | Output | Chart | Beside)


@cache
def placement() -> Placement:
    """Every sheet that a module of `excel.sheets` describes."""
    return Placement(sorted(members(sheets, Sheet), key=lambda sheet: sheet.order))
