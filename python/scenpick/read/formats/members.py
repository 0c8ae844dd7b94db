"""The tables within a source: files of a folder, files of a zip, sheets of a workbook."""

import gzip
import hashlib
import io
import os
import struct
import zipfile
import zlib
from collections import deque
from collections.abc import Hashable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import IO, Any, cast

from scenpick import progress
from scenpick.errors import InputError
from scenpick.read.formats import limits, parquet, sheets
from scenpick.read.formats.text import whole_lines

# A file's SHA-256, worked out on another core from the very bytes that are read for parsing.
#
# So a file crosses the network once. What the parser passes over is read for the digest alone.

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


# Files zipped by Deflate64, which Windows uses for large ones and Python's zipfile lacks.

DEFLATE64 = 9  # the method's number in a zip
_HEADER = struct.Struct("<4s22xHH")  # a local header: its signature, and the lengths that follow
_PACKED_BYTES = 1 << 14  # at a time, which bounds what one piece of a zip bomb can grow to


class Deflate64Reader(io.RawIOBase):
    """The unzipped bytes of one entry, checked against its size and CRC at the end."""

    def __init__(self, archive: IO[bytes], entry: zipfile.ZipInfo, place: str) -> None:
        try:
            import inflate64
        except ImportError:
            raise InputError(
                f"{place} was zipped in the way that Windows uses for large files (Deflate64), "
                "which this Python cannot read. Extract the zip, and name the folder."
            ) from None

        archive.seek(entry.header_offset)
        signature, *lengths = _HEADER.unpack(archive.read(_HEADER.size).ljust(_HEADER.size))
        if signature != b"PK\x03\x04":
            raise zipfile.BadZipFile("an entry's header is missing")
        archive.seek(sum(lengths), io.SEEK_CUR)
        self._archive, self._entry, self._inflater = archive, entry, inflate64.Inflater()
        self._packed_left, self._size, self._crc = entry.compress_size, 0, 0
        self._ready = memoryview(b"")

    def readable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._size - len(self._ready)

    def readinto(self, buffer: Any) -> int:
        while not self._ready and self._packed_left:
            self._inflate()
        count = min(len(buffer), len(self._ready))
        buffer[:count], self._ready = self._ready[:count], self._ready[count:]
        return count

    def _inflate(self) -> None:
        packed = self._archive.read(min(_PACKED_BYTES, self._packed_left))
        if not packed:
            raise EOFError("the zip ends early")
        try:
            data = self._inflater.inflate(packed)
        except ValueError as error:
            raise zipfile.BadZipFile(error) from error
        self._packed_left -= len(packed)
        self._ready, self._size = memoryview(data), self._size + len(data)
        self._crc = zlib.crc32(data, self._crc)
        is_whole = (self._size, self._crc) == (self._entry.file_size, self._entry.CRC)
        if self._size > self._entry.file_size or not (self._packed_left or is_whole):
            raise zipfile.BadZipFile("its size or CRC is wrong")


# Members.

CHUNK_BYTES = 1 << 20  # with its temporaries, about what a CPU's cache holds
SKIMMING_BYTES = 1 << 23  # where few of its cells are parsed
WORKBOOKS = (".xlsx", ".xlsm")
_EXTENSIONS = (
    ".csv",
    ".txt",
    ".tsv",
    ".dat",
    ".prn",
    ".fac",
    ".parquet",
    ".gz",
    ".zip",
    *WORKBOOKS,
)


@dataclass(frozen=True)
class Member:
    """One table: the file at `path`, or the one `inside` that zip, or a `sheet` of either."""

    path: Path
    inside: str = ""
    sheet: str = ""
    digest: Digest | None = field(default=None, compare=False)  # that its bytes go to when read

    @property
    def name(self) -> str:
        """The name of the file once unzipped."""
        name = PurePosixPath(self.inside.replace("\\", "/")).name or self.path.name
        return name[:-3] if name.lower().endswith(".gz") else name

    @property
    def stem(self) -> str:
        name = self.name
        while name.lower().endswith(_EXTENSIONS):
            name = name.rpartition(".")[0]
        return name

    @property
    def extension(self) -> str:
        return Path(self.name).suffix.lower()

    @property
    def is_converted(self) -> bool:
        """Whether it is no text file, so that its text is plain CSV of our own making."""
        return bool(self.sheet) or self.extension == ".parquet"

    @property
    def is_plain(self) -> bool:
        """Whether its text is the very bytes on disk."""
        return not (self.inside or self.is_converted) and self.name == self.path.name

    @property
    def place(self) -> str:
        inside = f", file {self.inside}" if self.inside else ""
        return f"{self.path}{inside}" + (f", sheet {self.sheet}" if self.sheet else "")

    @property
    def label(self) -> str:
        """The place, without its folder."""
        return f"{self.name}, sheet {self.sheet}" if self.sheet else self.name

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """The unzipped bytes. Whatever goes wrong in reading them becomes one message."""
        with reading(self.place), ExitStack() as stack:
            file = Digesting(self.digest) if self.digest else self.path.open("rb")
            stream: IO[bytes] = stack.enter_context(file)
            limits.check_bytes(self.place, self.path.stat().st_size)
            if self.inside:
                archive = stack.enter_context(zipfile.ZipFile(stream))
                entry = archive.getinfo(self.inside)
                limits.check_bytes(self.place, entry.file_size, entry.compress_size)
                if entry.flag_bits & 1:
                    raise InputError(f"{self.place} has a password. Unzip it first.")
                if entry.compress_type == DEFLATE64:
                    unzipping = Deflate64Reader(stream, entry, self.place)
                    stream = io.BufferedReader(unzipping, CHUNK_BYTES)
                else:
                    stream = stack.enter_context(archive.open(entry))
                if self.extension in (*WORKBOOKS, ".parquet"):  # which are read in no order
                    stream = io.BytesIO(stream.read())
            if (self.inside or self.path.name).lower().endswith(".gz"):
                stream = cast(IO[bytes], stack.enter_context(gzip.GzipFile(fileobj=stream)))
            yield stream

    def chunks(self, size: int = CHUNK_BYTES, first_rows: int | None = None) -> Iterator[bytes]:
        """The table as text, in chunks of whole lines. A sheet may stop after `first_rows`."""
        with self.open() as stream:
            if self.sheet:
                yield from sheets.as_text(stream, self.sheet, self.place, size, first_rows)
            elif self.extension == ".parquet":
                yield from parquet.as_text(stream, self.place, size)
            else:
                yield from whole_lines(self._blocks(stream, size), self.place)

    def _blocks(self, stream: IO[bytes], size: int) -> Iterator[bytes]:
        total = packed = self.path.stat().st_size
        if self.inside:
            with zipfile.ZipFile(self.path) as archive:
                total = archive.getinfo(self.inside).file_size
        position = stream.fileobj if isinstance(stream, gzip.GzipFile) else stream
        plain = self.is_plain
        while block := stream.read(_to_line_end(stream, size) if plain else size):
            done = position.tell()
            limits.check_bytes(self.place, stream.tell(), packed)
            if size >= CHUNK_BYTES:
                progress.report(f"Reading {self.name}", done / max(total, done))
            yield block

    def sheets(self) -> list["Member"]:
        """A workbook's sheets, unless scenpick wrote it; any other table as it is."""
        if self.extension not in WORKBOOKS:
            return [self]
        with self.open() as stream:
            return [
                replace(self, sheet=name)
                for name in sheets.visible_names(stream, self.place, unless=sheets.PICKS_NAME)
            ]


def sha256_of(path: Path, digest: Digest | None = None) -> str:
    with reading(str(path)):
        return (digest or Digest(path)).finished()


def members_of(path: Path) -> list[Member]:
    """The files of a source that may be tables, with those in zips."""
    if not path.exists():
        raise InputError(
            f"There is no file or folder {path}. Check the name, or give its full path.", "source"
        )
    found = []
    for file in candidate_files(path):
        if file.suffix.lower() != ".zip":
            found.append(Member(file))
            continue
        try:
            with reading(str(file)), zipfile.ZipFile(file) as archive:
                names = sorted(archive.namelist())
        except InputError:
            if file == path:
                raise
            continue
        found += [
            Member(file, name)
            for name in names
            if _may_be_table(PurePosixPath(name).name) and not name.lower().endswith(".zip")
        ]
    if len(found) > limits.MAX_FILES:
        raise InputError(
            f"{path} holds {len(found):,} files, over the limit of {limits.MAX_FILES:,}. "
            "Put the scenario files in a folder of their own.",
            "source",
        )
    return found


def candidate_files(path: Path) -> list[Path]:
    """The file itself, or those of a folder that could be tables, going by their names."""
    if not path.is_dir():
        return [path] if path.exists() else []
    with reading(str(path)):
        return sorted(
            Path(entry)
            for entry in os.scandir(path)
            if entry.is_file() and _may_be_table(entry.name)
        )


def stamp(file: Path) -> Hashable:
    """Changes when the file does."""
    with reading(str(file)):
        status = file.stat()
    return str(file.absolute()), status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _to_line_end(file: IO[bytes], size: int) -> int:
    """`size`, or a little more to end with a line, so that the block needs no copying."""
    start = file.tell()
    file.seek(start + size)
    rest = len(file.readline(1 << 16))
    file.seek(start)
    return size + rest


def _may_be_table(name: str) -> bool:
    # Excel's lock files start with ~$; macOS's companions and our temporary files with a dot.
    return name.lower().endswith(_EXTENSIONS) and not name.startswith((".", "~$"))


@contextmanager
def reading(place: str) -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise InputError(
            f"{place} is damaged, cut short or not what its extension says ({error}). "
            "Get the file again."
        ) from error
    except NotImplementedError as error:
        raise InputError(
            f"{place} is zipped by a rare method that scenpick cannot read. Unzip it first."
        ) from error
    except OSError as error:
        raise InputError(
            f"Cannot read {place}: {error.strerror or error}. Check that it is there, that you "
            "may read it, and that no other program has locked it."
        ) from error
