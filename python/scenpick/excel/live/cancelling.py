"""Stopping a job with Esc, on Windows. Excel is waiting for Python then, and cannot see the key."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

POLL_SECONDS = 0.03  # shorter than a tap on a key
_ESCAPE, _DOWN = 0x1B, 0x8000


class Cancelled(KeyboardInterrupt):
    """Raised only where a job reports its progress, which is never while it fills in cells."""


@contextmanager
def watching_for_escape(window: int) -> Iterator[Event]:
    """The event is set once Esc is pressed while this window's program is in front."""
    pressed, finished = Event(), Event()

    def watch() -> None:
        while not finished.wait(POLL_SECONDS):
            if _is_escape_down(window):
                pressed.set()

    Thread(target=watch, daemon=True).start()
    try:
        yield pressed
    finally:
        finished.set()


def _is_escape_down(window: int) -> bool:
    if sys.platform != "win32":
        return False
    user = ctypes.windll.user32
    ours, front = ctypes.c_ulong(), ctypes.c_ulong()
    user.GetWindowThreadProcessId(window, ctypes.byref(ours))
    user.GetWindowThreadProcessId(user.GetForegroundWindow(), ctypes.byref(front))
    return bool(user.GetAsyncKeyState(_ESCAPE) & _DOWN) and ours.value == front.value
