"""Fill a workbook without Excel.

openpyxl would lose the controls and shapes that Excel saved, so the user's workbook is only read.
Its inputs go, by name, into a new one of today's layout, which is also how an old one is upgraded.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from scenpick import progress
from scenpick.errors import InputError
from scenpick.excel.model.areas import Area
from scenpick.excel.model.blocks import Input, InputTable
from scenpick.excel.model.book import Rows, check_layout
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.description import Task
from scenpick.excel.model.layout import CONFIG_SHEET, EXAMPLES_SHEET, STATE_SHEET, layout, panel
from scenpick.excel.model.running import check_columns, read_input, run_task, show_result
from scenpick.excel.model.tabs import front_of, show_only_results
from scenpick.excel.xlsx.charts import drop_empty_charts, parts_with_values
from scenpick.excel.xlsx.drawing import new_workbook
from scenpick.excel.xlsx.package import zipped
from scenpick.excel.xlsx.saved_book import SavedBook, open_workbook
from scenpick.jobs.result import Result
from scenpick.jobs.source import is_named_set
from scenpick.tables import plain
from scenpick.values.choices import choice
from scenpick.values.option import FILE, Settings
from scenpick.values.text import CellError, is_blank
from scenpick.words import some_of
from scenpick.write.csv_table import write_rows
from scenpick.write.guard import Outputs
from scenpick.write.ownership.workbooks import stamp
from scenpick.write.results import writing_results

# What a user's workbook holds besides its inputs, and `scenpick run` therefore does not copy.

MOST_NAMED = 6


def left_behind(given: SavedBook, blank: Workbook) -> list[str]:
    """A note for each kind of thing. `blank` shows which words are scenpick's own."""
    named = {name: area for name in given.workbook.defined_names if (area := given.find(name))}
    named = {name: area for name, area in named.items() if name in blank.defined_names}
    inputs = {block.name for block in layout().inputs}
    used = {area.sheet for area in named.values()}
    own_words = {cell.value for sheet in blank.worksheets for cell in _cells(sheet)}

    comments, formulas, others = [], [], []
    for sheet in (one for one in given.workbook.worksheets if one.title in used - {STATE_SHEET}):
        areas = {name: area for name, area in named.items() if area.sheet == sheet.title}
        # Headings, paragraphs and help are merged across columns. An earlier release's differ.
        merged = {(one.min_row, one.min_col) for one in sheet.merged_cells.ranges}
        for cell in _cells(sheet):
            place = f"{sheet.title}!{cell.coordinate}"
            if cell.comment:
                comments.append(place)
            if cell.value is None:
                continue
            within = next((name for name, area in areas.items() if _holds(area, cell)), None)
            if within in inputs and cell.data_type == "f":
                formulas.append(place)
            elif not (
                within
                or cell.value in own_words
                or (cell.row, cell.column) in merged
                or any(_is_label(area, cell, name in inputs) for name, area in areas.items())
            ):
                others.append(place)

    ours = {*used, *blank.sheetnames, CONFIG_SHEET, EXAMPLES_SHEET}
    sheets = [name for name in given.workbook.sheetnames if name not in ours]
    stay = f"stay in {given.title}; they are not copied."
    notes = {
        f"Your own sheets ({', '.join(sheets)}) {stay}": sheets,
        f"Your comments ({some_of(comments, MOST_NAMED)}) {stay}": comments,
        f"Your entries outside the ivory cells ({some_of(others, MOST_NAMED)}) {stay}": others,
        f"Your formulas ({some_of(formulas, MOST_NAMED)}) {stay} Their values are.": formulas,
    }
    return [note for note, found in notes.items() if found]


def _cells(sheet: Any) -> list[Any]:
    """Those that exist: asking openpyxl for any other would create it."""
    return [cell for _, cell in sorted(sheet._cells.items())]


def _holds(area: Area, cell: Any) -> bool:
    down, right = cell.row - area.row, cell.column - area.column
    return bool(0 <= down < area.rows and 0 <= right < area.columns)


def _is_label(area: Area, cell: Any, is_input: bool) -> bool:
    """Whether a cell is the label of a single value, or in the header that a run gave a table."""
    if area.rows == area.columns == 1 and _holds(area.part(right=-1), cell):
        return True
    return not is_input and _holds(area.part(-1, 0, 1, area.columns), cell)


# Fill a workbook without Excel.


def run_workbook(
    path: Path, output: Path, jobs: Sequence[str] = (), replace: bool = False
) -> tuple[list[Result], list[str]]:
    """Do the named jobs of a workbook, or those that it switches on. Returns results and notes."""
    with writing_results([output], replace, [path]) as outputs:
        given = open_workbook(path)
        check_layout(given)
        book = SavedBook(new_workbook(), given.title, output.absolute().parent)
        notes = left_behind(given, book.workbook)
        _carry(given, book)
        outputs.protect(*_files_named(book))
        outputs.reserve(output)

        words = {task.word: task.label for task in layout().tasks}
        named = [choice(job, words, "jobs") for job in jobs]
        tasks = [
            task for task in layout().tasks if (task.word in named if jobs else _is_on(book, task))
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
    blocks = {block.name: block for block in layout().inputs}
    for declared, value in (pair for one in settings for pair in one.options()):
        block, written = blocks.get(declared.option.cell), declared.written(value)
        if isinstance(block, InputTable) and written is not None:
            rows = written if isinstance(written, list) else [[one] for one in value]
            _enter(book, block, [list(map(plain, row)) for row in rows])
        elif block and written is not None:
            _enter(book, block, [[plain(written)]])
    for name, value in cells.items():
        if value is not None:
            _enter(book, blocks[name], [[FILE.write(value) if isinstance(value, Path) else value]])
    tasks = [layout().task(word) for word in results]
    for switch in filter(None, (panel(task).switch for task in tasks)):
        _enter(book, switch, [["Yes"]])
    for task in tasks:
        show_result(book, task, results[task.word])
    _save(book, tasks, tasks[-1], outputs.add(output))


def _carry(given: SavedBook, book: SavedBook) -> None:
    for block in layout().inputs:
        if area := given.find(block.name):
            if isinstance(block, InputTable):
                check_columns(given, block, area)
            _enter(book, block, _carried(read_input(given, block), block, book))
        elif block.name in given.workbook.defined_names:
            # Its cell was deleted. A task that needs it says so, and takes no default instead.
            _enter(book, block, [[CellError("#REF!")]])


def _files_named(book: SavedBook) -> Iterator[Path]:
    """What the workbook's cells name to be read, whether or not this run reads it."""
    for block in layout().inputs:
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
    area = layout().areas[block]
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
    drop_empty_charts(book)
    front = front_of(showing)
    book.workbook.active = book.workbook[front]
    for sheet in book.workbook.worksheets:
        sheet.sheet_view.tabSelected = sheet.title == front
    stamp(book.workbook)
    temporary.write_bytes(zipped(parts_with_values(book)))
