"""Bytes as programs save them, turned into chunks of whole lines."""

import codecs
import itertools
from collections.abc import Iterator

from scenpick.errors import InputError
from scenpick.read.formats.limits import MAX_LINE_BYTES

# UTF-32's mark starts like UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "",
}


def wide_encoding(start: bytes) -> tuple[bytes, str]:
    """A file's byte-order mark, and its encoding if digits take more than a byte in it.

    >>> wide_encoding("1,2".encode("utf-16-be")), wide_encoding(b"1,2")
    ((b'', 'utf-16-be'), (b'', ''))
    """
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return mark, encoding
    even, odd = start[:400:2], start[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros) and 0 not in others:
            return b"", encoding
    return b"", ""


def decoded(data: bytes) -> str:
    """UTF-8, or else the Western Windows code page. Digits are the same in all code pages."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def whole_lines(blocks: Iterator[bytes], place: str) -> Iterator[bytes]:
    """Chunks that end with a line feed, with no byte-order mark and one byte to a digit."""
    first = next(blocks, b"")
    mark, encoding = wide_encoding(first)
    blocks = itertools.chain([first[len(mark) :]], blocks)
    if encoding:
        blocks = (text.encode() for text in codecs.iterdecode(blocks, encoding, "replace"))
    rest, old_mac = b"", None
    for block in blocks:
        if old_mac is None:
            if b"\0" in block[:1000]:
                raise InputError(f"{place} is not a text file. Save it as CSV or as .xlsx.")
            if b"\n" in block or b"\r" in block[:-1]:
                old_mac = b"\n" not in block
        if old_mac:
            block = block.replace(b"\r", b"\n")
        end = block.rfind(b"\n") + 1
        if end == len(block) > 0 and not rest:
            yield block
        elif end:
            yield b"".join((rest, memoryview(block)[:end]))
            rest = b""
        rest += block[end:]
        if len(rest) > MAX_LINE_BYTES:
            raise InputError(
                f"{place} has a line of over {MAX_LINE_BYTES:,} characters, which is the limit. "
                "Check that it is the right file."
            )
    if rest:
        yield rest + b"\n"
