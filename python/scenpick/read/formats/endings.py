"""A file that was cut short within its last number still has whole rows."""

import re
from statistics import median

from scenpick.errors import InputError
from scenpick.read.formats.grids import FileGrid
from scenpick.read.formats.text import decoded

FEWEST_COMPARED = 10  # cells, for their decimals to show a fixed format
_TAIL_BYTES = 400


def ending_notes(grid: FileGrid, first_row: int, alike: int) -> tuple[str, ...]:
    """Refuse a last line with no line end whose last number is short, or note it if unsure.

    The last `alike` columns hold one kind of number.
    """
    if not grid.member.is_plain:
        return ()
    with grid.member.open() as file:
        file.seek(max(0, grid.member.path.stat().st_size - _TAIL_BYTES))
        last = re.search(r"[-\d.,]*\Z", decoded(file.read().replace(b"\0", b"")))
    cell = last[0].rpartition(grid.dialect.separator)[2] if last else ""
    if not cell:
        return ()
    others = [
        _decimals(own) for row, cells in grid.head if row >= first_row for own in cells[-alike:]
    ]
    if (
        _decimals(cell) < sorted(others)[min(1, len(others) - 1)] == max(others)
        and len(others) >= FEWEST_COMPARED
    ):
        raise InputError(
            f"{grid.place} ends in '{cell}', with fewer decimals than its other numbers and no "
            "line end, so it was cut short. Get the file again, or if the number is right, end "
            "the line."
        )
    if _decimals(cell) < median(others) - 1:
        return (
            f"{grid.place} ends in '{cell}' with no line end. Check that it was not cut short.",
        )
    return ()


def _decimals(cell: str) -> int:
    found = re.search(r"[.,](\d*)$", cell)
    return len(found[1]) if found else 0
