"""Bytes as programs save them, turned into chunks of whole lines."""

import codecs
import csv
import itertools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from scenpick.errors import InputError
from scenpick.read.formats.limits import MAX_LINE_BYTES
from scenpick.values.numbers import is_ambiguous, readings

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


# How a text file separates its cells and writes its numbers.

_SIMPLE = re.compile(r"-?(?:\d{1,99}\.?\d*|\.\d+)", re.ASCII)
_MARKED = re.compile(r"[-+($\u2212]*([\d.,]*)([.,])(\d+)(?:[eE][-+]?\d+)?\s?[%)]*")
_QUOTED = re.compile(r'"[^"]*"')
_SPACED = re.compile(r"\s*(?:[-+.,\deE%]*[\d%]\s+)+[-+.]?\d[-+.,\deE%]*\s*")
_GROUP_MARKS = re.compile(r"(?<=\d)[ '\u2019](?=\d{3}(?!\d))")
_SEPARATOR_NAMES = {";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}


@dataclass(frozen=True)
class Dialect:
    """`point` is the decimal mark, or empty where no number in the file shows it."""

    separator: str = ","
    point: str = "."

    def cells(self, line: str) -> list[str]:
        """The cells of a line, without quotes, padding and the empty ones at its end."""
        found = list(map(str.strip, self.fields(line)))
        while found and not found[-1]:
            found.pop()
        return found

    def fields(self, line: str) -> list[str]:
        """All the cells of a line, without quotes but with their padding."""
        line = line.strip("\r\n\x1a")
        if '"' not in line:
            return line.split(None if self.separator == " " else self.separator)
        line = line.replace("\r", " ")[: csv.field_size_limit()]
        # Spaces before a quote would hide it. Those before an Accounting dash make it a zero.
        spaced = self.separator == " " or bool(re.search(rf'(^|[{self.separator}]) +"', line))
        return next(csv.reader([line], delimiter=self.separator, skipinitialspace=spaced))

    def number(self, text: str, thousands: bool = False) -> float:
        """The correctly rounded number in a cell, or NaN.

        A lone mark before three digits groups thousands only if `thousands` allows it: among
        factors, a stray 1,012 must not become a thousand and twelve.

        >>> Dialect(";", ",").number("(4,25 %)"), Dialect().number("1,012")
        (-0.0425, nan)
        """
        if self.point != "," and _SIMPLE.fullmatch(text):
            return float(text)
        found = readings(text)
        if not is_ambiguous(found):
            return next(iter(found.values()), math.nan)
        point = self.point or "."
        return found[point] if point in text or (thousands and self.point) else math.nan

    def describe(self) -> list[str]:
        """What sets it apart from a plain CSV file."""
        separator = _SEPARATOR_NAMES.get(self.separator)
        found = [f"{separator} between cells"] if separator else []
        return [*found, "decimal commas"] if self.point == "," else found


def sniff(lines: Sequence[str]) -> Dialect:
    """The dialect of some lines, titles included.

    >>> sniff(["US, monthly", "1;0,98;1,02", "1;1,01;0,97"])
    Dialect(separator=';', point=',')
    """
    lines = [line[:400] for line in lines if line.strip()]
    separator = _separator(lines)
    cells = [cell for line in lines for cell in Dialect(separator).cells(line)[:16]]
    votes = {".": 0, ",": 0}
    unsure = set()
    for cell in cells:
        match = _MARKED.fullmatch(cell)
        if not match or match[2] in match[1]:
            continue
        if len(match[3]) == 3 and re.fullmatch(r"[1-9]\d{0,2}", match[1]):
            unsure.add(match[2])
        else:
            votes[match[2]] += 1
    if any(votes.values()):
        return Dialect(separator, max(votes, key=lambda mark: votes[mark]))
    if "," in unsure and separator != ",":
        return Dialect(separator, "," if separator == ";" else "")
    return Dialect(separator)


def _separator(lines: Sequence[str]) -> str:
    if lines and (stated := re.fullmatch(r'"?sep=([,;|\t])"?\s*', lines[0])):
        return stated[1]
    # A title may hold any punctuation, so the lines that are mostly digits decide.
    numeric = [line for line in lines if len(re.sub(r"\D", "", line[:60])) * 3 > len(line[:60])]
    bare = [_QUOTED.sub("", line) for line in numeric or lines]
    for separator in "\t;|":
        pattern = r"[^,;]\t(?![,;])" if separator == "\t" else re.escape(separator)
        if 2 * sum(bool(re.search(pattern, line)) for line in bare) > len(bare):
            return separator
    spaced = sum(
        bool(_SPACED.fullmatch(line[:80].rstrip("-+., ")))
        # Spaces may group thousands in a column, but a lone line of them is a list.
        and len((_GROUP_MARKS.sub("", line) if len(bare) > 1 else line).split()) > 1
        for line in bare
    )
    return " " if 2 * spaced > len(bare) else ","
