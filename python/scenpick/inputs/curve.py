"""A starting curve, typed out or in a table as people keep it."""

import re
from collections.abc import Sequence

from scenpick.errors import InputError
from scenpick.generate.starting_curve import HIGHEST_YIELD, TERMS, checked_curve, maturity_years
from scenpick.inputs.table.header import has_data
from scenpick.inputs.table.making import table_of
from scenpick.inputs.table.model import BadCell, Cell, UserTable
from scenpick.scenarios import Origin
from scenpick.values.text import key

# Each of the ten yields, by its line and its place in that line. None where there is none.
_Found = list[tuple[int, int] | None]
_Lines = Sequence[Sequence[Cell]]


def curve_of(given: object, in_percent: bool = False) -> tuple[tuple[float, ...], Origin | None]:
    """Ten yields as text, or in a row or a column: in order, or with their maturities."""
    if isinstance(given, str) and not re.search(r"[^\W\d_]", given.lower().replace("e-", "")):
        return checked_curve(given, in_percent), None
    table = table_of(given, "the curve", "rates", counting_index=True)
    try:
        places, header = _places(table)
    except InputError as error:
        raise InputError(f"{table.place}: {error}", "curve") from None
    values = [place and table.value(table.rows[place[0]], place[1]) for place in places]
    texts = [cell for row in table.rows for cell in row.cells if isinstance(cell, str)]
    headed = any("%" in text or "percent" in key(text) for text in texts)
    # Under a header that says percent, the cells may have their own signs too.
    large = any(isinstance(value, float) and value > HIGHEST_YIELD for value in values)
    try:
        curve = checked_curve(values, large and (in_percent or headed))
    except InputError as error:
        raise InputError(f"{table.place}: {error}", "curve") from None
    rows, columns = ({place[axis] for place in places if place} for axis in (0, 1))
    if len(columns) == 1:  # the maturities stand beside the yields, under any header
        columns |= set() if header is None else {header}
        header = min(rows) - 1 if min(rows) and not has_data(table.rows[min(rows) - 1]) else None
    above = None if header is None else table.rows[header]
    return curve, table.account("ten yields", above, [table.rows[at] for at in rows], columns)


def _places(table: UserTable) -> tuple[_Found, int | None]:
    """The row and column of each yield, and the row or column that has the maturities."""
    rows = [row.cells for row in table.rows]
    columns = list(zip(*rows, strict=True))
    for find in (_labelled, _bare):
        for lines in (rows, columns):
            if found := find(lines):
                places, labels = found
                turned = [place and (place[1], place[0]) for place in places]
                return places if lines is rows else turned, labels
    raise InputError(
        "There is no curve to be seen. Give ten yields in a row or a column, 3 months first, or "
        "put maturities such as 3m and 20y beside them."
    )


def _labelled(lines: _Lines) -> tuple[_Found, int | None] | None:
    """The one line of yields after a line of maturities, if there is such a line."""
    for at, line in enumerate(lines):
        # Of bare numbers, 3 and 6 may be months; only 240 or 360 shows it.
        unit = "m" if {240, 360} & set(line) else ""
        labels = [f"{cell}{unit}" if isinstance(cell, float) else cell for cell in line]
        terms = list(map(maturity_years, labels))
        ours = [place for place, years in enumerate(terms) if years in TERMS]
        later = [
            other
            for other in range(at + 1, len(lines))
            if 2 * sum(isinstance(lines[other][place], float) for place in ours) >= len(ours)
        ]
        if len(ours) < len(TERMS) // 2 or not later:
            continue
        if len(later) > 1:
            raise InputError(f"It holds {len(later):,} curves. Keep only the starting one.")
        for years, term in TERMS.items():
            if terms.count(years) > 1:
                raise InputError(f"The curve has two {term} yields. Keep one.")
        return [(later[0], terms.index(one)) if one in terms else None for one in TERMS], at
    return None


def _bare(lines: _Lines) -> tuple[_Found, int | None] | None:
    numbers = [
        (at, place)
        for at, line in enumerate(lines)
        for place, cell in enumerate(line)
        if isinstance(cell, float | BadCell)
    ]
    if not numbers or numbers[0][0] != numbers[-1][0]:
        return None
    (at, first), (_, last) = numbers[0], numbers[-1]
    return [(at, place) for place in range(first, last + 1)], None
