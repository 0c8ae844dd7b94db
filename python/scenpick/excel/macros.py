"""What the buttons do. Excel's VBA calls `press`, and holds no logic of its own."""

import gc
import sys
import time
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from threading import Event
from typing import Any

from scenpick import progress
from scenpick.errors import InputError, plain_sentence
from scenpick.excel.bridge import forget_caller, xw
from scenpick.excel.live import dialogs
from scenpick.excel.live.cancelling import Cancelled, watching_for_escape
from scenpick.excel.live.dispatch import Dispatch
from scenpick.excel.live.live_book import ON_MAC, LiveBook
from scenpick.excel.live.mac_book import MacBook
from scenpick.excel.live.machine import Machine
from scenpick.excel.live.windows_book import WindowsBook
from scenpick.excel.model import buttons
from scenpick.excel.model.blocks import Input
from scenpick.excel.model.book import area_named, check_layout
from scenpick.excel.model.description import Task
from scenpick.excel.model.placement import panel, placement
from scenpick.excel.model.running import clear_task, run_task, show_failure
from scenpick.excel.model.tabs import sheets_with_formulas, show_forms, show_sheets_of
from scenpick.excel.sheets.pick_inputs import KEEP
from scenpick.excel.sheets.source import SOURCE

STATUS_BAR_SECONDS = 0.25  # between updates, each of which is a call to Excel

names_given = ""  # the workbook's names, which the VBA puts here just before a press on Windows


def press(word: str) -> None:
    """Do what the button with this word does, to the workbook that it was pressed in."""
    try:
        _press(word, xw.Book.caller())
    finally:
        forget_caller()
        gc.collect()  # Excel's objects lie in cycles of references


def _press(word: str, book: Any) -> None:
    global names_given
    names, names_given = names_given, ""
    try:
        with _one_at_a_time() if ON_MAC else nullcontext():
            if word in _ANYWHERE:
                _ANYWHERE[word](book)
                return
            live = MacBook(book) if ON_MAC else WindowsBook(Dispatch(book.api._oleobj_), names)
            check_layout(live)  # from the add-in, the active workbook may be anyone's
            if word in _ON_OURS:
                _ON_OURS[word](live, book)
            else:
                _run(live, placement().task(word))
    except Cancelled:
        book.app.alert("Cancelled. Earlier results and files are as they were.", "scenpick")
    except Exception as error:
        book.app.alert(plain_sentence(error), "scenpick")


@contextmanager
def _editing(book: LiveBook) -> Iterator[None]:
    """With manual calculation, nothing else would update the stale marks and the charts' titles."""
    with book.editing():
        try:
            yield
        finally:
            for sheet in sheets_with_formulas(book) if book.is_manual else ():
                book.calculate_sheet(sheet)


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """On a Mac a button returns at once, and two jobs at once would leave calculation manual."""
    if sys.platform == "win32":
        raise OSError("This lock is for a Mac.")
    import fcntl

    folder = Machine.current().scratch
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(
                "A job is still running. Wait until the status bar is clear."
            ) from None
        yield


def _run(book: LiveBook, task: Task) -> None:
    watching = (
        watching_for_escape(book.application.get("Hwnd"))
        if isinstance(book, WindowsBook)
        else nullcontext(None)
    )
    with _editing(book), watching as escape, progress.listening(_status_bar(book, escape)):
        progress.report(task.label)
        front = area_named(book, panel(task).stale_name)
        show_sheets_of(book, task)
        try:
            run_task(book, task, cautions=book.cautions)
            if task.exhibit:
                front = area_named(book, task.outputs[0].name)
        except Exception as error:
            show_failure(book, task, plain_sentence(error))
    book.show(front)


def _status_bar(book: LiveBook, escape: Event | None) -> progress.Listener:
    due = 0.0

    def listen(doing: str, fraction: float | None) -> None:
        nonlocal due
        if escape and escape.is_set():
            raise Cancelled
        if time.monotonic() >= due:
            done = "..." if fraction is None else f", {fraction:.0%}"
            book.say(f"scenpick: {doing}{done}{' (Esc cancels)' if escape else ''}")
            due = time.monotonic() + STATUS_BAR_SECONDS

    return listen


def _clear(book: LiveBook, _: Any) -> None:
    with _editing(book):
        for task in placement().tasks:
            if book.find(panel(task).stale_name):  # an earlier layout lacks the later tasks
                clear_task(book, task)


def _browse(book: LiveBook, caller: Any, folder: bool, cell: Input = SOURCE) -> None:
    area = area_named(book, cell.name)
    holding = "your scenarios" if cell is SOURCE else "the list to keep"
    if chosen := dialogs.choose(caller.app, folder, holding):
        with _editing(book):
            book.write(area, [[chosen]])
        book.set_visible(area.sheet, True)
        book.show(area)


def _new_workbook(book: Any) -> None:
    from scenpick.excel.live.scratch import open_unsaved
    from scenpick.excel.xlsx.drawing import blank_parts

    open_unsaved(book.app, blank_parts(), "Scenario Picker")


def _help(book: Any) -> None:
    from scenpick.excel.live.guide import guide_page
    from scenpick.excel.live.scratch import scratch_folder

    path = scratch_folder() / "scenpick.html"
    path.write_text(guide_page(), "utf-8")
    if not ON_MAC:
        # A browser that Python started would be closed with Excel, as Python is.
        Dispatch(book.api._oleobj_).get("FollowHyperlink", str(path))
    elif not webbrowser.open(path.as_uri()):
        raise InputError(f"No browser opened. The guide is in {path}.")


def _self_test(book: Any) -> None:
    from scenpick.excel.live.self_test import self_test

    self_test(book.app)


_ANYWHERE: dict[str, Callable[[Any], None]] = {
    buttons.NEW.word: _new_workbook,
    buttons.HELP.word: _help,
    buttons.SELF_TEST.word: _self_test,
}
_ON_OURS: dict[str, Callable[[LiveBook, Any], None]] = {
    buttons.CLEAR.word: _clear,
    buttons.SHEETS.word: lambda book, _: show_forms(book),
    buttons.FOLDER.word: partial(_browse, folder=True),
    buttons.FILE.word: partial(_browse, folder=False),
    buttons.LIST.word: partial(_browse, folder=False, cell=KEEP),
}
