"""How long work says where it is, without knowing whether a console or Excel is listening."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float | None], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(doing: str, fraction: float | None = None) -> None:
    """Say what is under way, such as `Reading US.csv`, and how far along it is if that is known."""
    listener = _listener.get()
    if listener is not None:
        listener(doing, fraction)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Send the reports made inside the block to `listener`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def standing_at(doing: str, fraction: float) -> Iterator[None]:
    """For one step of many: whatever the step itself reports, this is said in its place."""
    report(doing, fraction)
    outer = _listener.get()
    with listening(lambda *_: outer(doing, fraction) if outer else None):
        yield
