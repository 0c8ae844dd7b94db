"""How a text file separates its cells and writes its numbers."""

import csv
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from scenpick.values.numbers import is_ambiguous, readings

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
