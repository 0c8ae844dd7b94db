"""Decimal text to floats, many cells at a time and correctly rounded.

A decimal is a whole number over a power of ten. Where both are exact as floats, one division
gives the nearest float (Clinger, How to Read Floating Point Numbers Accurately, 1990). Longer
whole numbers get a correction from the exact remainder of that division.
"""

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Flags, Floats, Ints

Bytes = NDArray[np.uint8]

LONGEST_CELL = 32
_POWERS = np.array([float(10**power) for power in range(23)])  # the exact ones
_WHOLE_POWERS = np.array([10**power for power in range(20)], dtype=np.uint64)
_WIDEST = 24  # bytes that hold so many decimals, in words of eight


def parse(text: Bytes, starts: Ints, ends: Ints, point: str) -> Floats:
    """The number in each `text[start:end]`, or NaN where it is anything but a plain number.

    >>> text = np.frombuffer(b"1.5,-.25,2e-3,4%,x", np.uint8)
    >>> parse(text, np.array([0, 4, 9, 14, 17]), np.array([3, 8, 13, 16, 18]), ".").tolist()
    [1.5, -0.25, 0.002, 0.04, nan]
    """
    negative = text.take(starts, mode="clip") == ord("-")
    starts = starts + negative
    values = _usual(text, starts, ends, point)
    if values is None:
        values = _any(text, starts, ends, point)
    elif len(rest := np.flatnonzero(np.isnan(values))):
        values[rest] = _any(text, starts[rest], ends[rest], point)
    if negative.any():
        values *= 1 - 2 * negative.view(np.int8)
    return values


def _usual(text: Bytes, starts: Ints, ends: Ints, point: str) -> Floats | None:
    """Cells of one digit, a point and decimals, read eight digits at a time. None if few are so."""
    if len(text) < _WIDEST:
        return None
    places = ends - starts - 2
    units = text.take(starts, mode="clip") - np.uint8(ord("0"))
    usual = (units < 10) & (text[1:].take(starts, mode="clip") == ord(point))
    usual &= (places >= 0) & (places + (units > 0) < len(_WHOLE_POWERS)) & (ends >= _WIDEST)
    if 2 * np.count_nonzero(usual) <= len(usual):
        return None
    places *= usual
    width = 8 * max(1, -(-int(places.max()) // 8))
    digits = _runs(text, width)[(ends - width) * usual].view(np.uint8)
    digits -= ord("0")
    digits &= _last_bytes(width).take(places, mode="clip").view(np.uint8)
    if digits.max() > 9:
        usual[np.flatnonzero(digits > 9) // width] = False
    # Neighbours join into numbers of two digits, then of four, then of eight.
    for half in (1, 2, 4):
        joined = digits.view(f"<u{2 * half}")
        joined *= (10**half << 8 * half) + 1
        joined >>= 8 * half
    whole, *later = joined.reshape(len(places), -1).T
    for eight in later:
        whole = whole * 10**8 + eight
    values = _quotients(whole + units * _WHOLE_POWERS.take(places, mode="clip"), places)
    values[~usual] = np.nan
    return values


def _any(text: Bytes, starts: Ints, ends: Ints, point: str) -> Floats:
    whole, places, used = _leading_decimal(text, starts, ends, point)
    plain = used > 0
    rest = np.flatnonzero(plain & (starts + used != ends))
    if len(rest):
        exponent, valid = _exponent(text, starts[rest] + used[rest], ends[rest])
        power = places[rest] - exponent
        plain[rest], places[rest] = valid & (power >= 0), power.clip(0, len(_POWERS))
    values = _quotients(whole, places)
    values[~plain | (places >= len(_POWERS))] = np.nan
    return values


def _quotients(whole: NDArray[Any], places: NDArray[Any]) -> Floats:
    divisor = _POWERS.take(places, mode="clip")
    values: Floats = whole / divisor
    if len(long := np.flatnonzero(whole > 2**53)):
        values[long] = _corrected(whole[long], divisor[long])
    return values


def _runs(text: Bytes, width: int) -> NDArray[np.void]:
    """The `width` bytes that start at each place in the text."""
    return np.ndarray(len(text) - width + 1, f"V{width}", text.data, strides=(1,))


@cache
def _last_bytes(width: int) -> NDArray[np.void]:
    """Masks that keep none of `width` bytes, the last one, the last two, and so on."""
    masks = (bytes(width - kept) + b"\xff" * kept for kept in range(width + 1))
    return np.frombuffer(b"".join(masks), f"V{width}")


def _leading_decimal(
    text: Bytes, starts: Ints, ends: Ints, point: str
) -> tuple[NDArray[Any], Bytes, Bytes]:
    """Each cell's leading digits as a whole number, its decimal places, and the bytes used."""
    lengths = np.maximum(np.minimum(ends - starts, LONGEST_CELL), 0).astype(np.uint8)
    whole: NDArray[Any] = np.zeros(len(starts), np.uint32)  # quicker, while nine digits fit
    used, places = np.zeros((2, len(starts)), np.uint8)
    pointed, too_long = np.zeros((2, len(starts)), bool)
    going = np.ones(len(starts), bool)
    for position, byte in enumerate(
        _columns(text, starts, int(min(lengths.max(initial=0), len(text))))
    ):
        digit = byte - np.uint8(ord("0"))
        going &= lengths > position
        is_point = going & (byte == ord(point)) & ~pointed
        is_digit = going & (digit < 10)
        going = is_digit | is_point
        if position == 9:
            whole = whole.astype(np.uint64)
        if position > 18:
            too_long |= is_digit & (whole >= 10**18)
        whole *= is_digit.view(np.uint8) * np.uint8(9) + np.uint8(1)
        whole += digit * is_digit.view(np.uint8)
        places += (is_digit & pointed).view(np.uint8)
        used += going.view(np.uint8)
        pointed |= is_point
    used *= (~too_long & (used != pointed.view(np.uint8))).view(np.uint8)
    return whole, places, used


def _columns(text: Bytes, starts: Ints, width: int) -> Iterable[Bytes]:
    """The first byte of every cell, then the second, and so on."""
    if (
        width
        and len(starts) * 64 < len(text)
        and 0 <= starts.min() <= starts.max() <= len(text) - width
    ):
        # Cells that lie far apart are fetched from memory once, not once for each byte.
        cells = _runs(text, width)[starts]
        return np.ascontiguousarray(cells.view(np.uint8).reshape(-1, width).T)
    return (text[position:].take(starts, mode="clip") for position in range(width))


def _exponent(text: Bytes, starts: Ints, ends: Ints) -> tuple[Ints, Flags]:
    """The power of ten that each ending such as `e-05` or `%` stands for, and whether it is one."""
    letter, sign = text.take(starts, mode="clip"), text.take(starts + 1, mode="clip")
    first = starts + 1 + ((sign == ord("-")) | (sign == ord("+")))
    size, _, used = _leading_decimal(text, first, ends, "\n")
    valid = ((letter | 0x20) == ord("e")) & (used > 0) & (used < 4) & (first + used == ends)
    percent = (letter == ord("%")) & (starts + 1 == ends)
    exponent = np.where(sign == ord("-"), -1, 1) * (size * valid).astype(np.int64)
    return exponent - 2 * percent, valid | percent


def _corrected(whole: NDArray[np.uint64], divisor: Floats) -> Floats:
    """The float nearest to whole / divisor, or NaN where that is too close to call."""
    low = whole & np.uint64(2047)
    high = (whole - low).astype(np.float64)  # exact: 53 bits at the most
    quotient = high / divisor
    product = quotient * divisor
    (q1, q2), (d1, d2) = _halves(quotient), _halves(divisor)
    lost = ((q1 * d1 - product) + q1 * d2 + q2 * d1) + q2 * d2  # Dekker's exact product
    correction = ((high - product) - lost + low) / divisor
    margin = quotient * 2.0**-80
    above, below = quotient + (correction + margin), quotient + (correction - margin)
    return np.where(above == below, above, np.nan)


def _halves(values: Floats) -> tuple[Floats, Floats]:
    scaled = values * (2.0**27 + 1)
    high = scaled - (scaled - values)
    return high, values - high
