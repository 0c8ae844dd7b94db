"""Files zipped by Deflate64, which Windows uses for large ones and Python's zipfile lacks."""

import io
import struct
import zipfile
import zlib
from typing import IO, Any

from scenpick.errors import InputError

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
