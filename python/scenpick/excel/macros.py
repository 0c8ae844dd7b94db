"""What the buttons do. Excel's VBA calls `press`, and holds no logic of its own."""

import tempfile
import time
import webbrowser
from collections.abc import Callable
from pathlib import Path
from typing import Any

import xlwings as xw

from scenpick import progress
from scenpick.errors import InputError, plain_sentence
from scenpick.excel import buttons, dialogs
from scenpick.excel.book import area_named, check_layout
from scenpick.excel.description import Task
from scenpick.excel.layout import layout, panel
from scenpick.excel.live_book import ON_MAC, LiveBook
from scenpick.excel.running import clear_task, run_task, show_failure
from scenpick.excel.sheets.source import SOURCE
from scenpick.files.write.guard import writing

STATUS_BAR_SECONDS = 0.25  # between updates, each of which is a call to Excel


def press(word: str) -> None:
    """Do what the button with this word does, to the workbook that it was pressed in."""
    book = xw.Book.caller()
    try:
        if word in _ANYWHERE:
            _ANYWHERE[word](book)
            return
        live = LiveBook(book)
        check_layout(live)  # from the add-in, the active workbook may be anyone's
        if word in _ON_OURS:
            _ON_OURS[word](live)
        else:
            _run(live, layout().task(word))
    except Exception as error:
        book.app.alert(plain_sentence(error), "scenpick")


def _run(book: LiveBook, task: Task) -> None:
    with book.editing(), progress.listening(_status_bar(book.book.app)):
        progress.report(task.label)
        try:
            run_task(book, task)
        except Exception as error:
            show_failure(book, task, plain_sentence(error))
        stale = area_named(book, panel(task).stale_name)
        book.calculate(stale)
    book.show(stale)


def _status_bar(app: Any) -> progress.Listener:
    due = 0.0

    def listen(doing: str, fraction: float | None) -> None:
        nonlocal due
        if time.monotonic() >= due:
            app.status_bar = f"scenpick: {doing}" + (
                "..." if fraction is None else f", {fraction:.0%}"
            )
            due = time.monotonic() + STATUS_BAR_SECONDS

    return listen


def _clear(book: LiveBook) -> None:
    with book.editing():
        for task in layout().tasks:
            # A workbook of an earlier layout lacks the later tasks.
            if stale := book.find(panel(task).stale_name):
                clear_task(book, task)
                book.calculate(stale)


def _browse(book: LiveBook, folder: bool) -> None:
    chosen = dialogs.choose(book.book.app, folder)
    if chosen:
        source = area_named(book, SOURCE.name)
        with book.editing():
            book.write(source, [[chosen]])
        book.show(source)


def _new_workbook(book: Any) -> None:
    from scenpick.excel.template import write_template

    path = _scratch_folder() / "Scenario Picker.xlsx"
    write_template(path)
    # Either way Excel asks for a name at the first save, so no work is left in this folder.
    if ON_MAC:
        book.app.books.open(path, read_only=True)
    else:
        book.app.api.Workbooks.Add(str(path))


def _help(_: Any) -> None:
    from scenpick.excel.guide import guide_page

    path = _scratch_folder() / "scenpick.html"
    with writing(path) as outputs:
        outputs.add(path).write_text(guide_page(), "utf-8")
    if not webbrowser.open(path.as_uri()):
        raise InputError(f"No browser opened. The guide is in {path}.")


def _scratch_folder() -> Path:
    # Excel on a Mac opens a file without asking only inside its own container.
    container = Path.home() / "Library/Containers/com.microsoft.Excel/Data"
    return Path(tempfile.mkdtemp(prefix="scenpick-", dir=container if ON_MAC else None))


_ANYWHERE: dict[str, Callable[[Any], None]] = {
    buttons.NEW.word: _new_workbook,
    buttons.HELP.word: _help,
}
_ON_OURS: dict[str, Callable[[LiveBook], None]] = {
    buttons.CLEAR.word: _clear,
    buttons.FOLDER.word: lambda book: _browse(book, folder=True),
    buttons.FILE.word: lambda book: _browse(book, folder=False),
}
