"""Run a task on a workbook: read its inputs, and write its results or why there are none.

Everything is found by name, never by address, and written in blocks: the number of calls to the
workbook does not depend on the length of a table.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import groupby

from scenpick.errors import InputError
from scenpick.excel.model.areas import Area
from scenpick.excel.model.blocks import ChartData, Input, InputTable, Line, Output
from scenpick.excel.model.book import Book, Rows, area_named, check_layout
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.description import LAYOUT_VERSION, Task, TaskInputs, TaskOutputs
from scenpick.excel.model.edges import check_edges
from scenpick.excel.model.look import GREEN, HEADER, number_format
from scenpick.excel.model.placement import (
    READY,
    header_height,
    panel,
    placement,
    snapshot_name,
    text_height,
)
from scenpick.excel.model.tabs import set_shown, show_sheets_named
from scenpick.excel.sheets.record import RECORD
from scenpick.jobs.result import Result, assumptions_of, worth_reading
from scenpick.tables import Table, Value
from scenpick.values.text import is_blank
from scenpick.words import FLAG_IN_BRACKETS

LONGEST_LINE = 1_000  # in characters, for text that is not wrapped


def read_input(book: Book, block: Input | InputTable) -> Cells:
    """An input's cells. A table comes without the blank rows at its end."""
    return _trimmed(_read_whole(book, block), block)


def _read_whole(book: Book, block: Input | InputTable) -> Cells:
    if isinstance(block, Input) and _is_later(book, block):
        return Cells([[block.default]], f"the cell {block.label}, which a new workbook has")
    area = area_named(book, block.name)
    return Cells(book.read(area), block.label, area, book.folder)


def _trimmed(
    cells: Cells, block: Input | InputTable, is_spare: Callable[[object], bool] = is_blank
) -> Cells:
    if isinstance(block, Input) or cells.area is None:
        return cells
    rows = list(cells.rows)
    while rows and all(map(is_spare, rows[-1])):
        rows.pop()
    return replace(cells, rows=rows, area=replace(cells.area, rows=max(1, len(rows))))


def _is_empty(value: object) -> bool:
    """A space is blank to a job, but not to the formula that marks results as stale."""
    return value is None or value == ""


def _is_later(book: Book, block: Input | InputTable) -> bool:
    """Whether a cell came with a later layout than the workbook's."""
    since = block.since_layout if isinstance(block, Input) else 1
    return since > 1 and book.find(block.name) is None and check_layout(book) < since


def run_task(
    book: Book, task: Task, original: Book | None = None, cautions: Sequence[str] = ()
) -> TaskOutputs:
    """Do the task and show its results. Bad input raises before anything is written.

    The inputs may be copies of those in an `original` workbook. `cautions` come first among its
    notes.
    """
    whole = {block: _read_whole(book, block) for block in task.inputs}
    cells = {block: _trimmed(whole[block], block) for block in whole}
    version = check_layout(book)
    inputs = TaskInputs(cells, cache(partial(check_edges, original or book)), version)
    try:
        shown = task.run(inputs)
    except InputError as error:
        raise InputError(_naming_cells(book, task, inputs.explain(error))) from None
    _write_outputs(book, task, shown, whole, version, cautions)
    return shown


def show_result(book: Book, task: Task, result: Result) -> None:
    """Show a job that is done, in a new workbook whose cells hold its settings."""
    whole = {block: _read_whole(book, block) for block in task.inputs}
    _write_outputs(book, task, task.show(result), whole, LAYOUT_VERSION)


def _write_outputs(
    book: Book,
    task: Task,
    shown: TaskOutputs,
    inputs: Mapping[Input | InputTable, Cells],
    version: float,
    cautions: Sequence[str] = (),
) -> None:
    for output, content in shown.outputs.items():
        if isinstance(output, Output) and isinstance(content, Table):
            _check_room(output, content)

    own, result = panel(task), shown.result
    snapshots = _changed_snapshots(book, task, inputs)
    lines = [(item, _naming_cells(book, task, value)) for item, value in result.record()]
    record = _record_with(book, task, lines)
    # Until the last line below, an interrupted run leaves results that say they are stale.
    _put(book, own.state_name, "failed")
    _show(book, task, shown, version)
    _show_line(book, own.notes, _naming_cells(book, task, _notes(result, cautions)), version)
    _show_table(book, RECORD, record)
    for area, rows in snapshots:
        if len(rows) < area.rows:
            book.clear(area)
        if rows:
            book.write(replace(area, rows=len(rows)), rows)
    answer = "\n".join(filter(None, result.answer)) or result.summary
    _show_line(book, own.status, _naming_cells(book, task, answer))
    _put(book, own.state_name, "current")


def _notes(result: Result, cautions: Sequence[str]) -> str:
    """Any warnings, set apart from the rest. The Record sheet has the standing caveats too."""
    warnings, advice = worth_reading(result.notes)
    paragraphs = [*cautions, *warnings], [*advice, *assumptions_of(result)]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def _naming_cells(book: Book, task: Task, text: str) -> str:
    """With each flag in brackets, which a job gives for the command line, replaced by its cell."""

    def cell(flag: re.Match[str]) -> str:
        block = next((block for block in task.inputs if block.flag == flag[1]), None)
        if block is None:
            return flag[0]
        area = book.find(block.name)  # which an earlier layout may lack
        return f" ({area.part()})" if area else ""

    return FLAG_IN_BRACKETS.sub(cell, text)


def _changed_snapshots(
    book: Book, task: Task, cells: Mapping[Input | InputTable, Cells]
) -> list[tuple[Area, list[Sequence[object]]]]:
    """The blocks of the state sheet to write. Inputs that lie one under another there make one."""
    places = {
        area_named(book, snapshot_name(task, block)): _trimmed(whole, block, _is_empty).rows
        for block, whole in cells.items()
        if not _is_later(book, block)
    }
    blocks: list[tuple[Area, list[Sequence[object]]]] = []
    for area in sorted(places, key=lambda area: (area.sheet, area.column, area.row)):
        if blocks and blocks[-1][0].part(down=blocks[-1][0].rows) == area:
            above, rows = blocks.pop()
            blocks.append((replace(above, rows=above.rows + 1), [*rows, *places[area]]))
        else:
            blocks.append((area, list(places[area])))
    return [(area, rows) for area, rows in blocks if _filled(book.read(area)) != _filled(rows)]


def _filled(rows: Rows) -> dict[tuple[int, int], tuple[object, bool]]:
    return {
        (down, right): (value, isinstance(value, bool))
        for down, row in enumerate(rows)
        for right, value in enumerate(row)
        if not _is_empty(value)
    }


def show_failure(book: Book, task: Task, message: str) -> None:
    """Say why the task stopped. Earlier results stay, marked stale."""
    own = panel(task)
    _show_line(book, own.status, f"Stopped. {message}")
    show_sheets_named(book, message)
    if book.read(area_named(book, own.state_name))[0][0]:
        _put(book, own.state_name, "failed")


def clear_task(book: Book, task: Task) -> None:
    """Empty the task's outputs and its part of the record. Inputs stay."""
    own = panel(task)
    if book.read(area_named(book, own.state_name))[0][0]:
        version = check_layout(book)
        _show(book, task, None, version)
        _show_line(book, own.notes, "", version)
        _show_table(book, RECORD, _record_with(book, task, []))
        _put(book, own.state_name, None)
    _show_line(book, own.status, READY)


def _show(book: Book, task: Task, shown: TaskOutputs | None, version: float) -> None:
    given = shown.outputs if shown else {}
    filled = {
        placement().areas[shown_output].sheet
        for shown_output in given
        if isinstance(shown_output, Output)
    }
    for sheet in placement().result_sheets(task):
        set_shown(book, [sheet], sheet in filled)
    for output in task.outputs:
        last = output.until_layout if isinstance(output, ChartData) else None
        if not output.since_layout <= version <= (last or LAYOUT_VERSION):
            continue
        content = given.get(output)
        if isinstance(output, Line):
            text = _naming_cells(book, task, str(content or output.initial))
            _show_line(book, output, text, version)
            continue
        table = content if isinstance(content, Table) else Table(tuple(output.columns), ())
        if isinstance(output, Output) and output.narrower and version <= output.narrower[0]:
            width = output.narrower[1]
            table = Table(table.columns[:width], tuple(row[:width] for row in table.rows))
        _show_table(book, output, table)


def _show_line(book: Book, line: Line, text: str, version: float = LAYOUT_VERSION) -> None:
    area = area_named(book, line.name)
    book.write(area, [[text or None]])
    if line.rows is None or version == 1:  # which had no side pane
        book.set_height(area, text_height(text, sum(placement().sheet_of(line).form_widths[1:])))


def _show_table(book: Book, output: Output | ChartData, table: Table) -> None:
    old, room = area_named(book, output.name), placement().areas[output]
    rows = table.worded_rows()[: room.rows]
    new = old.part(0, 0, max(1, len(rows)), len(table.columns))
    with_header = old.part(-1, 0, old.rows + 1, old.columns)
    book.clear(with_header)
    if isinstance(output, Output):
        book.paint(with_header, None)
    book.define(output.name, new)
    titles = [column.title for column in table.columns]
    book.write(new.part(-1, 0, 1 + len(rows), new.columns), [titles, *rows])
    if isinstance(output, Output):
        book.paint(new.part(-1, 0, 1, new.columns), HEADER)
        book.paint(new, GREEN)
        for notation, alike in groupby(
            enumerate(table.columns), lambda pair: number_format(pair[1])
        ):
            places = [at for at, _ in alike]
            book.format(new.part(0, places[0], new.rows, len(places)), notation)
        if output.collapses:
            _collapse(book, output, old, len(rows))
        if any(column.text for column in output.columns) and (rows or not output.collapses):
            widths = [
                LONGEST_LINE if output.runs_on(at) else width
                for at, width in enumerate(placement().widths_from(room))
            ]
            book.fit_rows(new, [_row_height(row, widths) for row in rows])


def _collapse(book: Book, output: Output, first: Area, filled: int) -> None:
    book.set_height(first.part(-1), header_height(output.header_lines) if filled else 0)
    for down, rows, points in ((0, filled, 15), (filled, (output.rows or 0) - filled, 0)):
        if rows > 0:
            book.set_height(first.part(down, rows=rows), points)


def _row_height(row: Sequence[Value], widths: Sequence[float]) -> float:
    texts = (pair for pair in zip(row, widths, strict=False) if isinstance(pair[0], str))
    return max((text_height(str(text), width - 2) - 3 for text, width in texts), default=15)


def _check_room(output: Output, table: Table) -> None:
    room = placement().areas[output]
    if len(table.rows) > room.rows or len(table.columns) > room.columns:
        limit = "a sheet holds" if room.reaches_the_end else f"{output.name} holds"
        raise InputError(
            f"The result has {len(table.rows):,} rows and {len(table.columns)} columns, but "
            f"{limit} {room.rows:,} and {room.columns}. Write it to a .csv file from the command "
            "line."
        )


def _record_with(book: Book, task: Task, lines: list[tuple[str, str]]) -> Table:
    """The record with the task's own lines replaced, and the other tasks' kept."""
    kept = [
        row for row in book.read(area_named(book, RECORD.name)) if row[0] not in (None, task.label)
    ]
    rows = [*kept, *((task.label, *line) for line in lines)]
    return Table.of_rows(RECORD.columns, rows)


def _put(book: Book, name: str, value: str | None) -> None:
    book.write(area_named(book, name), [[value]])
