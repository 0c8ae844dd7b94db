"""Floats to lines of decimal text, many at a time."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Floats, row_blocks

LINE_END = b"\r\n"  # as the Academy's files have
MOST_DECIMALS = 15
CELLS_AT_ONCE = 125_000  # with fewer, two threads mostly wait for each other


def csv_lines(values: Floats, decimals: int | None, leading_zero: bool = True) -> Iterator[bytes]:
    """A line for each row, correctly rounded and without trailing zeros; every digit if None.

    >>> b"".join(csv_lines(np.array([[1, 0.984024, -12.5]]), 5, leading_zero=False))
    b'1,.98402,-12.5\\r\\n'
    """
    for rows in row_blocks(len(values), values.shape[1], CELLS_AT_ONCE):
        block = np.ascontiguousarray(values[rows], dtype=np.float64)
        if decimals is not None and np.abs(block).max() * 10.0**decimals < 2**52:
            yield _rounded_lines(block, decimals, leading_zero)
        else:
            yield b"".join(
                ",".join([_text(value, decimals, leading_zero) for value in row]).encode()
                + LINE_END
                for row in block.tolist()
            )


def _text(value: float, decimals: int | None, leading_zero: bool) -> str:
    text = repr(value + 0.0) if decimals is None else f"{value:z.{decimals}f}"
    if "." in text and "e" not in text:
        text = text.rstrip("0").rstrip(".")
    return text if leading_zero or not abs(value) < 1 else text.replace("0.", ".", 1)


def _scaled(values: Floats, decimals: int) -> NDArray[np.uint64]:
    """|value| x 10^decimals, rounded as the exact product would be."""
    product = np.abs(values) * 10.0**decimals
    nearest = np.rint(product)
    # Rounding the product can land on a half, but never cross one.
    for cell in np.flatnonzero(np.abs(product - nearest) == 0.5):
        nearest[cell] = int(f"{abs(values[cell]):.{decimals}f}".replace(".", ""))
    return nearest.astype(np.int64).view(np.uint64)


def _rounded_lines(block: Floats, decimals: int, leading_zero: bool) -> bytes:
    """Lay each value out in a fixed width, with zero bytes for padding, then drop the padding."""
    values = block.ravel()
    scaled = _scaled(values, decimals)
    largest = int(scaled.max())
    whole_digits = len(str(largest // 10**decimals))
    signed = bool(values.min() < 0)
    point = signed + whole_digits
    text = np.zeros((len(values), point + decimals + 2), np.uint8)
    rest = scaled.astype(np.uint32) if largest < 2**32 else scaled
    fraction = np.zeros(len(values), bool)  # whether a digit other than 0 has come yet
    for place in range(decimals + whole_digits):
        higher = rest // 10
        digit = (rest - higher * 10).astype(np.uint8)
        if place < decimals:
            fraction |= digit != 0
            shown, column = fraction, point + decimals - place
        else:
            shown, column = rest != 0, point - 1 - (place - decimals)
            if place == decimals:
                shown |= ~fraction | leading_zero
        text[:, column] = (digit + np.uint8(ord("0"))) * shown.view(np.uint8)
        rest = higher
    text[:, point] = fraction.view(np.uint8) * np.uint8(ord("."))
    if signed:
        text[:, 0] = ((values < 0) & (scaled != 0)).view(np.uint8) * np.uint8(ord("-"))
    text[:, -1] = ord(",")
    lines = np.empty((len(block), text.size // len(block) + len(LINE_END) - 1), np.uint8)
    lines[:, : -len(LINE_END)] = text.reshape(len(block), -1)[:, :-1]
    lines[:, -len(LINE_END) :] = list(LINE_END)
    return lines.tobytes().translate(None, b"\0")
