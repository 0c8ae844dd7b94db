"""Fill a workbook without Excel.

openpyxl would lose the controls and shapes that Excel saved, so the user's workbook is only read.
Its inputs go, by name, into a new one of today's layout, which is also how an old one is upgraded.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from scenpick import progress
from scenpick.errors import InputError
from scenpick.excel.model.blocks import Input, InputTable
from scenpick.excel.model.book import Rows, check_layout
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.description import Task
from scenpick.excel.model.edges import check_columns
from scenpick.excel.model.placement import panel, placement
from scenpick.excel.model.running import read_input, run_task, show_result
from scenpick.excel.model.tabs import front_of, show_only_results
from scenpick.excel.xlsx.charts import charts_worth_drawing, draw_charts, parts_with_values
from scenpick.excel.xlsx.drawing import new_workbook
from scenpick.excel.xlsx.left_behind import left_behind
from scenpick.excel.xlsx.package import zipped
from scenpick.excel.xlsx.saved_book import SavedBook, open_workbook
from scenpick.jobs.result import Result
from scenpick.jobs.source import is_named_set
from scenpick.tables import plain
from scenpick.values.choices import choice
from scenpick.values.option import FILE, Settings
from scenpick.values.text import CellError, is_blank
from scenpick.write.csv_table import write_rows
from scenpick.write.guard import Outputs
from scenpick.write.ownership.workbooks import stamp
from scenpick.write.results import writing_results


def run_workbook(
    path: Path, output: Path, jobs: Sequence[str] = (), replace: bool = False
) -> tuple[list[Result], list[str]]:
    """Do the named jobs of a workbook, or those that it switches on. Returns results and notes."""
    with writing_results([output], replace, [path]) as outputs:
        given = open_workbook(path)
        check_layout(given)
        book = SavedBook(new_workbook(), given.title, output.absolute().parent)
        notes = left_behind(path, given, book.workbook)
        _carry(given, book)
        outputs.protect(*_files_named(book))
        outputs.reserve(output)

        words = {task.word: task.label for task in placement().tasks}
        named = [choice(job, words, "jobs") for job in jobs]
        tasks = [
            task
            for task in placement().tasks
            if (task.word in named if jobs else _is_on(book, task))
        ]
        results = [run_task(book, task, original=given).result for task in tasks]
        if output.suffix.lower() == ".csv":
            write_rows(outputs.add(output), results[-1].table.keys, results[-1].table.rows)
            return results, outputs.notes()
        _save(book, tasks, tasks[0], outputs.add(output))
        return results, [*notes, *outputs.notes()]


def write_workbook(
    outputs: Outputs,
    output: Path,
    results: Mapping[str, Result],
    settings: Sequence[Settings],
    cells: Mapping[str, object],
) -> None:
    """Show `results`, by their tasks' words, in a new workbook.

    Its inputs hold the settings, and `cells` by their names.
    """
    book = SavedBook(new_workbook(), output.name, output.absolute().parent)
    blocks = {block.name: block for block in placement().inputs}
    for declared, value in (pair for group in settings for pair in group.options()):
        block, written = blocks.get(declared.option.cell), declared.written(value)
        if isinstance(block, InputTable) and written is not None:
            rows = written if isinstance(written, list) else [[entry] for entry in value]
            _enter(book, block, [list(map(plain, row)) for row in rows])
        elif block and written is not None:
            _enter(book, block, [[plain(written)]])
    for name, value in cells.items():
        if value is not None:
            _enter(book, blocks[name], [[FILE.write(value) if isinstance(value, Path) else value]])
    tasks = [placement().task(word) for word in results]
    for switch in filter(None, (panel(task).switch for task in tasks)):
        _enter(book, switch, [["Yes"]])
    for task in tasks:
        show_result(book, task, results[task.word])
    _save(book, tasks, tasks[-1], outputs.add(output))


def _carry(given: SavedBook, book: SavedBook) -> None:
    for block in placement().inputs:
        if area := given.find(block.name):
            if isinstance(block, InputTable):
                check_columns(given, block, area)
            _enter(book, block, _carried(read_input(given, block), block, book))
        elif block.name in given.workbook.defined_names:
            # Its cell was deleted. A task that needs it says so, and takes no default instead.
            _enter(book, block, [[CellError("#REF!")]])


def _files_named(book: SavedBook) -> Iterator[Path]:
    """What the workbook's cells name to be read, whether or not this run reads it."""
    for block in placement().inputs:
        if isinstance(block, Input) and block.is_path and block.setting != "folder":
            with suppress(InputError):  # blank or unreadable: the task that needs it will say
                yield read_input(book, block).path()


def _carried(cells: Cells, block: Input | InputTable, book: SavedBook) -> Rows:
    """An input's values for the new workbook, where a relative path must mean the same place."""
    if isinstance(block, Input) and block.is_path and cells and cells.folder != book.folder:
        with suppress(InputError):  # the task that needs it will say
            if not is_named_set(cells.text()):
                return [[str(cells.path())]]
    return cells.rows


def _enter(book: SavedBook, block: Input | InputTable, rows: Rows) -> None:
    area = placement().areas[block]
    if len(rows) > area.rows or any(len(row) > area.columns for row in rows):
        raise InputError(
            f"{block.label} is too large for {area}, which has {area.rows:,} rows and "
            f"{area.columns} columns.",
            block.setting,
        )
    book.clear(area)
    padded = [[*row, *[None] * (area.columns - len(row))] for row in rows]
    book.write(area.part(0, 0, len(rows), area.columns), padded)


def _is_on(book: SavedBook, task: Task) -> bool:
    switch = panel(task).switch
    return switch is None or read_input(book, switch).otherwise("No").yes()


def _is_changed(book: SavedBook, block: Input | InputTable) -> bool:
    def filled(rows: Rows) -> list[object]:
        return [value for row in rows for value in row if not is_blank(value)]

    usual = block.default if isinstance(block, InputTable) else [[block.default]]
    return filled(read_input(book, block).rows) not in ([], filled(usual))


def _save(book: SavedBook, tasks: Sequence[Task], showing: Task, temporary: Path) -> None:
    progress.report("Writing the workbook")
    read = {block for task in tasks for block in task.inputs}
    show_only_results(book, tasks, {block for block in read if _is_changed(book, block)})
    charts = charts_worth_drawing(book)
    draw_charts(book, charts)
    front = front_of(showing)
    book.workbook.active = book.workbook[front]
    for sheet in book.workbook.worksheets:
        sheet.sheet_view.tabSelected = sheet.title == front
    stamp(book.workbook, Counter(placement().areas[chart].sheet for chart in charts))
    temporary.write_bytes(zipped(parts_with_values(book)))
