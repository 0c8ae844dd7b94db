"""A file's SHA-256, worked out on another core from the very bytes that are read for parsing.

So a file crosses the network once. What the parser passes over is read for the digest alone.
"""

import hashlib
import io
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

BLOCK_BYTES = 1 << 22
MOST_WAITING = 2  # blocks, for the hashing
LONGEST_GAP = 1 << 16  # that is filled in to keep up with a reader, as past a zip entry's header


class Digest:
    """Of one file, which must not change meanwhile."""

    def __init__(self, path: Path) -> None:
        self.path, self.done = path, 0
        self._hash = hashlib.sha256()
        self._pool: ThreadPoolExecutor | None = None
        self._waiting: deque[Future[None]] = deque()

    def add(self, start: int, data: bytes) -> None:
        """Take whatever of these bytes comes next."""
        if not start <= self.done < start + len(data):
            return
        new, self.done = memoryview(data)[self.done - start :], start + len(data)
        self._pool = self._pool or ThreadPoolExecutor(1)
        self._waiting.append(self._pool.submit(self._hash.update, new))
        while len(self._waiting) > MOST_WAITING:
            self._waiting.popleft().result()

    def finished(self) -> str:
        with self.path.open("rb") as file:
            file.seek(self.done)
            while block := file.read(BLOCK_BYTES):
                self.add(self.done, block)
        while self._waiting:
            self._waiting.popleft().result()
        if self._pool:
            self._pool.shutdown(wait=False)
        self._pool = None
        return self._hash.hexdigest()


class Digesting(io.BufferedReader):
    """A file that hands what is read from it to a digest."""

    def __init__(self, digest: Digest) -> None:
        super().__init__(io.FileIO(digest.path))
        self._digest = digest

    def read(self, size: int | None = -1) -> bytes:
        start, done = self.tell(), self._digest.done
        if 0 < start - done <= LONGEST_GAP:
            self.seek(done)
            self._digest.add(done, super().read(start - done))
        data = super().read(size)
        self._digest.add(start, data)
        return data
