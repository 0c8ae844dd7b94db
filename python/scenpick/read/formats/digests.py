"""Files' SHA-256, worked out on another core while they are being parsed.

The hashing reads a file for itself: handing it the parser's blocks keeps both on one core. So
whoever records a digest must also check that the file has not changed meanwhile.
"""

import hashlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from threading import Event

from scenpick.read.formats.members import reading

BLOCK_BYTES = 1 << 22


class Digests:
    """Each file is hashed once. If no digests are `wanted`, each is the empty text."""

    def __init__(self, wanted: bool = True) -> None:
        self._wanted = wanted
        self._known: dict[Path, str] = {}

    @contextmanager
    def of(self, *paths: Path) -> Iterator[Callable[[Path], str]]:
        """Start on the files. Within the block, the function given waits for one's digest."""
        if not self._wanted:
            yield lambda _: ""
            return
        abandoned = Event()

        def digest(path: Path) -> str:
            if path not in self._known:
                self._known[path] = started[path].result()
            return self._known[path]

        pool = ThreadPoolExecutor(1)
        new = (path for path in dict.fromkeys(paths) if path not in self._known)
        started = {path: pool.submit(sha256_of, path, abandoned) for path in new}
        try:
            yield digest
        finally:
            abandoned.set()
            # After a refusal the garbage collector may end this block, in any thread and under
            # any lock. Waiting there can hang the process.
            pool.shutdown(wait=False, cancel_futures=True)


def sha256_of(path: Path, abandoned: Event | None = None) -> str:
    digest, block = hashlib.sha256(), memoryview(bytearray(BLOCK_BYTES))
    with reading(str(path)), path.open("rb", buffering=0) as file:
        while size := file.readinto(block):
            if abandoned and abandoned.is_set():
                return ""
            digest.update(block[:size])
    return digest.hexdigest()
