"""Some scenarios of a table that has a column for each, copied cell by cell."""

import re
from collections.abc import Iterator

import numpy as np

from scenpick.arrays import Ints
from scenpick.read.formats.sheets import cell_text
from scenpick.read.layout.scenario_file import ScenarioFile
from scenpick.read.layout.wide import across_numbers, wide_values
from scenpick.scenarios import rows_among


def picked_columns(table: ScenarioFile, picks: Ints) -> Ints:
    """The columns before the values, and then each pick's."""
    numbers = across_numbers(table.place, table.layout)
    order = np.argsort(numbers)
    first = table.layout.first_value
    return np.concatenate(
        [np.arange(first), first + order[rows_among(numbers[order], picks, table.place, "picks")]]
    )


def narrowed_lines(table: ScenarioFile, columns: Ints) -> Iterator[bytes]:
    """The data lines with those columns alone. Every value is checked, as for a pick."""
    separator = table.dialect.separator.encode()
    for lines in table.lines():
        wide_values(table, lines)
        for starts, ends in zip(*lines.bounds(columns), strict=True):
            cells = (
                lines.data[start:end].rstrip(b"\r")
                for start, end in zip(starts.tolist(), ends.tolist(), strict=True)
            )
            yield separator.join(cells) + table.line_end


def narrowed_top(table: ScenarioFile, picks: Ints, new_numbers: Ints) -> bytes:
    """The titles, and the header of the picks under their new numbers."""
    layout, lines = table.layout, table.top.splitlines(keepends=True)
    if not layout.header:
        return table.top
    labels = list(layout.header[: layout.first_value + len(picks)])
    if layout.header_numbers:
        own = picked_columns(table, picks)[layout.first_value :]
        labels[layout.first_value :] = (
            re.sub(
                r"\d(?:[\d.,' ]*\d)?",
                str(new - layout.counts_from_zero),
                layout.header[at],
                count=1,
            )
            for at, new in zip(own, new_numbers, strict=True)
        )
    else:  # labels that only count the columns, which a scenario picked twice may outrun
        labels += [""] * (layout.first_value + len(picks) - len(labels))
    separator, old = table.dialect.separator, lines[layout.header_row - 1]
    quoted = (cell_text(cell) if {separator, '"'} & {*cell} else cell for cell in labels)
    comment = b"# " if old.startswith(b"# ") else b""
    lines[layout.header_row - 1] = (
        comment + separator.join(quoted).strip(" ").encode() + table.line_end
    )
    return b"".join(lines)
