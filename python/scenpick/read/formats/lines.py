"""The data lines of a chunk of text, and the numbers in their cells."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Flags, Floats, Ints, row_blocks
from scenpick.errors import InputError
from scenpick.read.formats import floats
from scenpick.read.formats.floats import Bytes
from scenpick.read.formats.text import Dialect, decoded
from scenpick.words import column_letters

# Where one byte, such as a comma, stands in a text.
#
# A GOES row has 101 commas and a pick needs five of them. Counting them 64 bytes at a time, and
# locating only those five, is several times quicker than listing them all.

_ONE = np.uint64(1)
_BLOCK_BYTES = 1 << 20


def found_in_blocks(text: Bytes, mark: str) -> Iterator[Flags]:
    """`text == mark`, a block at a time in one buffer, which so stays in the CPU's cache."""
    found = np.empty(_BLOCK_BYTES, bool)
    for start in range(0, len(text), _BLOCK_BYTES):
        block = text[start : start + _BLOCK_BYTES]
        yield np.equal(block, ord(mark), out=found[: len(block)])


def line_ends(text: Bytes) -> Ints:
    """Where the line feeds are. It is quickest where they lie 64 bytes apart or more."""
    words = _words(text, "\n")
    at = np.flatnonzero(words != 0)
    bits = words[at]
    if (bits & (bits - _ONE)).any():
        return np.flatnonzero(text == ord("\n"))
    ends: Ints = 64 * at + _lowest(bits)
    return ends


def _words(text: Bytes, mark: str) -> NDArray[np.uint64]:
    """A bit for each byte of the text, set where it is the mark, and a word to spare."""
    words = np.zeros(len(text) // 64 + 2, "<u8")
    for at, found in enumerate(found_in_blocks(text, mark)):
        bits = np.packbits(found, bitorder="little")
        words.view(np.uint8)[at * _BLOCK_BYTES // 8 :][: len(bits)] = bits
    return words


class Marks(Protocol):
    def before(self, positions: Ints) -> Ints:
        """How many marks come before each position."""

    def at(self, indexes: Ints) -> Ints:
        """The position of each mark, counting from 0. An index past either end gives any."""

    def within(self, starts: Ints, first: Ints, which: Ints) -> Ints:
        """`at(first[:, None] + which)`, for lines at `starts` whose first marks are `first`."""


class ListedMarks:
    """For when most of the marks are needed."""

    def __init__(self, positions: Ints) -> None:
        self._positions = positions

    def before(self, positions: Ints) -> Ints:
        return np.searchsorted(self._positions, positions)

    def at(self, indexes: Ints) -> Ints:
        return self._positions.take(indexes, mode="clip") if len(self._positions) else indexes * 0

    def within(self, starts: Ints, first: Ints, which: Ints) -> Ints:
        return self.at(first[:, None] + which)


class CountedMarks:
    """A bit for each byte of the text, and a running count for each word of 64 bits.

    >>> commas = CountedMarks(np.frombuffer(b"1,22,333,", np.uint8), ",")
    >>> commas.count, commas.at(np.array([0, 2])), commas.before(np.array([4, 5]))
    (3, array([1, 8]), array([1, 2]))
    """

    def __init__(self, text: Bytes, mark: str) -> None:
        self._words = _words(text, mark)
        self._earlier = np.zeros(len(self._words) + 1, np.int32)
        self._earlier[1:] = np.bitwise_count(self._words)
        np.cumsum(self._earlier, dtype=np.int32, out=self._earlier)
        self.count = int(self._earlier[-1])

    def before(self, positions: Ints) -> Ints:
        word = positions >> 6
        lower = self._words[word] & ((_ONE << (positions & 63).astype(np.uint64)) - _ONE)
        count: Ints = self._earlier[word].astype(np.int64) + np.bitwise_count(lower)
        return count

    def at(self, indexes: Ints) -> Ints:
        wanted = indexes.clip(0, max(self.count - 1, 0)).astype(np.int32)
        word = np.searchsorted(self._earlier[1:-1], wanted, "right")
        bits, skip = self._words[word], (wanted - self._earlier[word]).astype(np.uint8)
        for cleared in range(skip.max(initial=0)):
            bits &= bits - (skip > cleared)  # clears the lowest bit, or none
        positions: Ints = 64 * word + _lowest(bits)
        return positions

    def within(self, starts: Ints, first: Ints, which: Ints) -> Ints:
        found = np.empty((len(which), len(first)), np.int64)
        known, positions = -1, starts - 1
        for row, index in enumerate(which.tolist()):
            if index == known + 1:
                positions = self._next(positions, first + index)
            elif index != known:
                positions = self.at(first + index)
            known, found[row] = index, positions
        return found.T

    def _next(self, positions: Ints, indexes: Ints) -> Ints:
        """The marks that follow `positions`. One within 56 bytes needs no search by its index."""
        words, after = self._words, positions + 1
        unaligned: NDArray[np.uint64] = np.ndarray(words.nbytes - 7, "<u8", words.data, 0, (1,))
        bits = unaligned[np.minimum(after >> 3, len(unaligned) - 1)] >> (after & 7).view(np.uint64)
        found: Ints = after + _lowest(bits)
        far = np.flatnonzero(bits == 0)
        if len(far):
            found[far] = self.at(indexes[far])
        return found


def _lowest(bits: NDArray[np.uint64]) -> Bytes:
    """The place of each word's lowest set bit."""
    return np.bitwise_count(~bits & (bits - _ONE))


# Lines and their cells.

CELLS_AT_ONCE = 32_768  # with fewer, two threads mostly wait for each other
_FILLER = b' \t\r\x1a,;|"\xc2\xa0'
_COMMENT = re.compile(rb'"?#(?!N/A|[A-Z/0]+[!?]|#+"?(?:[,;\t]|\r?$))')
_FIRST_BYTES = np.array([256**count - 1 for count in range(9)], np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_PADDING = np.isin(np.arange(256), list(b' \t\r"'))


def is_filler(line: bytes) -> bool:
    """Whether a line holds only separators, or is a comment. `#N/A` is no comment."""
    return not line.strip(_FILLER) or bool(_COMMENT.match(line))


def column_name(column: int) -> str:
    """A 0-based column as people count it and as Excel shows it.

    >>> column_name(27)
    'column 28 (AB)'
    """
    return f"column {column + 1} ({column_letters(column + 1)})"


def not_a_number(place: str, row: int, column: int, text: str) -> InputError:
    """The message for a cell that should hold a number."""
    found = f"holds '{text[:40]}', which is not a finite number" if text else "is blank"
    return InputError(
        f"{place}, row {row}, {column_name(column)} {found}. "
        "Enter the value, or get the file again from its source."
    )


@dataclass(frozen=True, eq=False)
class Coded:
    """A column of labels, as each one's place among the distinct `labels`."""

    codes: Ints
    labels: list[str]

    @classmethod
    def of(cls, keys: NDArray[Any], label: Callable[[int], str]) -> "Coded":
        """`keys` are equal where the cells are. `label` gives the text of the cell at a place."""
        distinct = np.unique(keys[:: max(1, len(keys) // 4_099)])  # which is often all of them
        codes = np.searchsorted(distinct, keys)
        if (missed := distinct.take(codes, mode="clip") != keys).any():
            distinct = np.union1d(distinct, keys[missed])
            codes = np.searchsorted(distinct, keys)
        places = np.empty(len(distinct), np.int64)
        places[codes] = np.arange(len(keys))
        return cls(codes, list(map(label, places.tolist()))).mapped(str)

    def mapped(self, change: Callable[[str], str]) -> "Coded":
        new: dict[str, int] = {}
        codes = [new.setdefault(change(label), len(new)) for label in self.labels]
        return Coded(
            self.codes if len(new) == len(codes) else np.take(codes, self.codes), list(new)
        )

    def first_places(self) -> dict[str, int]:
        places = np.full(len(self.labels), len(self.codes))
        np.minimum.at(places, self.codes, np.arange(len(self.codes)))
        return {self.labels[code]: int(places[code]) for code in places.argsort().tolist()}


@dataclass(frozen=True, eq=False)
class Lines:
    """Lines of `width` cells within `data`. `rows` counts them as an editor does, from 1."""

    place: str
    dialect: Dialect
    width: int
    data: bytes
    starts: Ints
    ends: Ints
    rows: Ints

    def __len__(self) -> int:
        return len(self.rows)

    def line(self, index: int) -> bytes:
        return self.data[self.starts[index] : self.ends[index]]

    def cells(self, index: int) -> list[str]:
        found = self.dialect.cells(decoded(self.line(index)))
        return found + [""] * (self.width - len(found))

    def take(self, indexes: Ints) -> Self:
        """Some of the lines, copied together so that the others are never split."""
        kept = [self.line(index) for index in indexes]
        lengths = np.array([len(line) for line in kept], dtype=np.int64)
        ends = np.cumsum(lengths + 1) - 1
        data = b"\n".join([*kept, b""])
        return replace(self, data=data, starts=ends - lengths, ends=ends, rows=self.rows[indexes])

    def bad_cell(self, index: int, column: int) -> InputError:
        return not_a_number(self.place, self.rows[index], column, self.cells(index)[column])

    def numbers(self, columns: Ints, counts: int = 0) -> Floats:
        """The numbers in some columns, NaN where a cell holds none. A ragged row is refused.

        The first `counts` of the columns hold whole numbers, whose thousands may be grouped.
        """
        return self.parsed(*self.bounds(columns), counts)

    def keyed(self, columns: Ints, count: int) -> tuple[Floats, Callable[[Ints], Floats]]:
        """The whole numbers in the first `count` columns, and a reader of the other columns."""
        starts, ends = self.bounds(columns)

        def rest(some: Ints) -> Floats:
            own = slice(None) if len(some) == len(self) else some
            return self.parsed(starts[own, count:], ends[own, count:])

        return self.parsed(starts[:, :count], ends[:, :count], count), rest

    def coded(self, columns: Sequence[int]) -> dict[int, Coded]:
        """The labels in some columns."""
        if not columns:
            return {}
        bounds = (edges.T for edges in self.bounds(np.array(columns)))
        return {at: self._coded(*own) for at, *own in zip(columns, *bounds, strict=True)}

    def _coded(self, starts: Ints, ends: Ints) -> Coded:
        """Cells are told apart by a 64-bit hash, taken eight bytes at a time."""
        data = self.data + bytes(8)
        words: NDArray[np.uint64] = np.ndarray(len(self.data) + 1, "<u8", data, 0, (1,))
        keys, lengths = np.zeros(len(starts), np.uint64), ends - starts
        for offset in range(0, lengths.max(), 8):
            word = (
                words[np.minimum(starts + offset, ends)]
                & _FIRST_BYTES[(lengths - offset).clip(0, 8)]
            )
            keys = (keys ^ (keys >> np.uint64(29))) * _MIXER + word
        return Coded.of(
            keys, lambda at: "".join(self.dialect.cells(decoded(data[starts[at] : ends[at]])))
        )

    def parsed(self, starts: Ints, ends: Ints, counts: int = 0) -> Floats:
        """`numbers` for cells whose `bounds` are known."""
        text, shape = np.frombuffer(self.data, np.uint8), starts.shape
        starts, ends = starts.ravel(), ends.ravel()
        values = self._plain_numbers(starts, ends)
        rest = np.flatnonzero(np.isnan(values))
        if len(rest):
            starts, ends = starts[rest], ends[rest]
            for bounds, step, offset in ((starts, 1, 0), (ends, -1, -1)):
                while (padded := _PADDING[text[bounds + offset]] & (starts < ends)).any():
                    bounds += step * padded
            values[rest] = self._plain_numbers(starts, ends)
            for odd in np.flatnonzero(np.isnan(values[rest]) & (starts < ends)).tolist():
                written = decoded(self.data[starts[odd] : ends[odd]])
                values[rest[odd]] = self.dialect.number(written, rest[odd] % shape[1] < counts)
        return values.reshape(shape)

    def _plain_numbers(self, starts: Ints, ends: Ints) -> Floats:
        text, values = np.frombuffer(self.data, np.uint8), np.empty(len(starts))
        for part in row_blocks(len(starts), 1, CELLS_AT_ONCE):
            values[part] = floats.parse(text, starts[part], ends[part], self.dialect.point)
        return values

    def bounds(self, columns: Ints) -> tuple[Ints, Ints]:
        """Where the cells of some columns start and end in `data`."""
        text = np.frombuffer(self.data, np.uint8)
        marks: Marks
        if b'"' in self.data or 10 * len(columns) > self.width:
            found = np.flatnonzero(text == ord(self.dialect.separator))
            found = self._unquoted(text, found) if b'"' in self.data else found
            if regular := self._regular_bounds(found, columns):
                return regular
            marks = ListedMarks(found)
        else:
            marks = CountedMarks(text, self.dialect.separator)
        first = marks.before(self.starts)
        spare = marks.before(self.ends) - first + 1 - self.width
        odd = np.flatnonzero(spare)
        if len(odd):
            # Separators at the end of a line, with nothing between them, add no cell.
            tail = self.ends[odd] - marks.at(first[odd] + self.width - 1)
            for index in odd[tail != np.where(spare[odd] > 0, spare[odd], np.nan)].tolist():
                if spare[index] < 0 or len(self.cells(index)) > self.width:
                    raise self._ragged(index)
        # Neighbouring cells share a separator. The line's two ends stand in for missing ones.
        sides, side_of = np.unique(np.concatenate([columns - 1, columns]), return_inverse=True)
        edges = marks.within(self.starts, first, sides)
        if sides[0] < 0:
            edges[:, 0] = self.starts - 1
        if sides[-1] == self.width - 1:
            edges[:, -1] = np.where(spare, edges[:, -1], self.ends)
        left, right = side_of.reshape(2, -1)
        return edges.take(left, axis=1) + 1, edges.take(right, axis=1)

    def _regular_bounds(self, marks: Ints, columns: Ints) -> tuple[Ints, Ints] | None:
        """With no search, where each line has just its share of the separators."""
        if self.width < 2 or len(marks) != len(self) * (self.width - 1):
            return None
        each = marks.reshape(len(self), -1)
        if (each[:, 0] < self.starts).any() or (each[:, -1] >= self.ends).any():
            return None
        edges = np.column_stack([self.starts - 1, each, self.ends])
        return edges.take(columns, axis=1) + 1, edges.take(columns + 1, axis=1)

    def _unquoted(self, text: floats.Bytes, marks: Ints) -> Ints:
        quotes = np.flatnonzero(text == ord('"'))
        # Counted within each line, so that one stray quote spoils no other line.
        line = np.maximum(np.searchsorted(self.starts, marks, "right") - 1, 0)
        before = np.searchsorted(quotes, marks) - np.searchsorted(quotes, self.starts)[line]
        outside: Ints = marks[before % 2 == 0]
        return outside

    def _ragged(self, index: int) -> InputError:
        cells = self.dialect.cells(decoded(self.line(index)))
        start = self.dialect.separator.join(cells[:3])[:40]
        return InputError(
            f"{self.place}, row {self.rows[index]} ('{start}...') has {len(cells):,} columns where "
            f"the other rows have {self.width:,}. Every row needs the same number: mend or remove "
            "it, or get the file again if it was cut short."
        )


def data_lines(
    chunks: Iterable[bytes], place: str, dialect: Dialect, width: int, first_row: int
) -> Iterator[Lines]:
    """The lines of each chunk that are not blank, from row `first_row` of the file on."""
    row = 1
    for data in chunks:
        if dialect.separator == " ":
            data = b"\n".join(b" ".join(line.split()) for line in data.split(b"\n"))
        text = np.frombuffer(data, np.uint8)
        ends = line_ends(text)
        starts = np.concatenate([[0], ends[:-1] + 1])
        ends -= (text[ends - 1] == ord("\r")) & (ends > starts)
        rows = np.arange(row, row + len(ends))
        row += len(ends)
        keep = (rows >= first_row) & (ends > starts)
        for index in np.flatnonzero(keep & (text[starts] - np.uint8(ord("0")) > 9)).tolist():
            keep[index] = not is_filler(data[starts[index] : ends[index]])
        if keep.any():
            yield Lines(place, dialect, width, data, starts[keep], ends[keep], rows[keep])
