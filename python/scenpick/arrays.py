"""Names for the array types that the packages share, and ways to work through large arrays."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

T = TypeVar("T")
R = TypeVar("R")

# More would mostly wait for Python's lock, and each holds its own arrays.
THREADS = 2
_WORKER = "scenpick worker"


def row_blocks(rows: int, columns: int, cells: int = 32_768) -> Iterator[slice]:
    """Slices of rows with about `cells` values each, so that temporaries stay in the CPU's cache.

    >>> list(row_blocks(5, 10, cells=30))
    [slice(0, 3, None), slice(3, 5, None)]
    """
    size = max(1, cells // max(1, columns))
    return (slice(start, min(start + size, rows)) for start in range(0, rows, size))


def on_two_cores(work: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
    """`map`, for work that is mostly NumPy's. It runs only a few items ahead of its reader."""
    if threading.current_thread().name.startswith(_WORKER):  # so both cores have work already
        yield from map(work, items)
        return
    pending: deque[Future[R]] = deque()
    with threads(THREADS) as pool:
        for item in items:
            pending.append(pool.submit(work, item))
            if len(pending) > 2 * THREADS:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


@contextmanager
def threads(count: int) -> Iterator[ThreadPoolExecutor]:
    """A pool that drops its waiting work when the block ends, as it does if a job is cancelled.

    Give it no matrix products: OpenBLAS has given wrong answers to two threads at once.
    """
    pool = ThreadPoolExecutor(count, _WORKER)
    try:
        yield pool
    finally:
        # No waiting: the garbage collector may end this inside a lock that a thread needs.
        pool.shutdown(wait=False, cancel_futures=True)
