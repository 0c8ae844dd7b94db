"""A table as CSV, in full precision, and so that Excel shows its text as text."""

import csv
import numbers
from collections.abc import Iterable, Sequence
from pathlib import Path

from scenpick.values.text import guarded


def write_rows(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """`path` is a temporary one, from `Outputs.add`."""
    table = [[_field(value) for value in row] for row in (header, *rows)]
    # Excel needs the byte-order mark to read accents; other programs are better off without it.
    plain = all("".join(row).isascii() for row in table)
    with path.open("w", encoding="ascii" if plain else "utf-8-sig", newline="") as file:
        csv.writer(file).writerows(table)


def _field(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return guarded(value)
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return repr(float(value)) if value == value else ""
    return str(value)
