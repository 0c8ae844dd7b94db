"""Where one byte, such as a comma, stands in a text.

A GOES row has 101 commas and a pick needs five of them. Counting them 64 bytes at a time, and
locating only those five, is several times quicker than listing them all.
"""

from collections.abc import Iterator
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Flags, Ints
from scenpick.read.formats.floats import Bytes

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
