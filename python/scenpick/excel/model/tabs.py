"""Which sheets show. A new workbook has six; the others appear when they are wanted.

A sheet is found by way of a name on it, since the user may have renamed it.
"""

from collections.abc import Collection, Iterable, Sequence

from scenpick.excel.model.blocks import Input, InputTable, Line, Output
from scenpick.excel.model.book import Book
from scenpick.excel.model.description import Task
from scenpick.excel.model.placement import EXAMPLES_NAME, VERSION_NAME, panel, placement
from scenpick.excel.sheets.record import RECORD


def set_shown(book: Book, sheets: Iterable[str], shown: bool = True) -> None:
    """Those that a workbook of an earlier layout lacks are passed over."""
    for sheet in dict.fromkeys(sheets):
        named = (
            block.name
            for block, area in placement().areas.items()
            if area.sheet == sheet and isinstance(block, Input | InputTable | Line | Output)
        )
        if area := book.find(next(named)):
            book.set_visible(area.sheet, shown)


def show_forms(book: Book) -> None:
    """Every sheet but those that only a run fills."""
    results = {sheet for task in placement().tasks for sheet in placement().result_sheets(task)}
    set_shown(book, (sheet.name for sheet in placement().sheets if sheet.name not in results))
    if examples := book.find(EXAMPLES_NAME):
        book.set_visible(examples.sheet, True)


def show_sheets_of(book: Book, task: Task) -> None:
    """As its button is pressed."""
    set_shown(
        book, [placement().areas[task].sheet, *task.companions, placement().areas[RECORD].sheet]
    )


def show_sheets_named(book: Book, message: str) -> None:
    """A message may send the user to a cell of a sheet that is still hidden."""
    set_shown(book, (sheet.name for sheet in placement().sheets if f"{sheet.name}!" in message))


def sheets_with_formulas(book: Book) -> list[str]:
    """In the order to calculate them: charts' titles, stale marks, and the marks' banners."""
    tasks = placement().tasks
    marks = [panel(task).stale_name for task in tasks]
    results = [output.name for task in tasks for output in task.outputs]
    areas = filter(None, map(book.find, [VERSION_NAME, *marks, *results]))
    return list(dict.fromkeys(area.sheet for area in areas))


def front_of(task: Task) -> str:
    return task.exhibit or placement().areas[task].sheet


def show_only_results(
    book: Book, tasks: Sequence[Task], changed: Collection[Input | InputTable]
) -> None:
    """For a command's workbook: what was run, and the forms that were filled in for it.

    `changed` are the inputs that differ from a new workbook's.
    """
    kept = {sheet for task in tasks for sheet in (front_of(task), *placement().result_sheets(task))}
    if not all(task.exhibit for task in tasks):
        # A sheet with a task of its own, or with a blank table, would look empty.
        areas = placement().areas
        tables = (block for block in placement().inputs if isinstance(block, InputTable))
        blank = (table for table in tables if not table.default and table not in changed)
        empty = {areas[table].sheet for table in blank}
        empty |= {areas[task].sheet for task in placement().tasks}
        kept |= {areas[block].sheet for block in changed} - empty
        kept |= {areas[RECORD].sheet, *(areas[task].sheet for task in tasks)}
    results = {sheet for task in tasks for sheet in placement().result_sheets(task)}
    set_shown(book, kept - results)
    set_shown(book, (sheet.name for sheet in placement().sheets if sheet.name not in kept), False)
