"""What a row near the top of a table is: a title, a header of numbers, or data."""

import itertools
import math
import re
from collections.abc import Sequence

import numpy as np

from scenpick.read.formats.dialect import Dialect
from scenpick.read.layout import headers

# What stands where a number failed. A row of these is bad data, never a title to skip.
FAILED = re.compile(
    r"#(N/A|[A-Z/0]+[!?]|#+)|[-+]?(nan|inf|infinity|na|n/a|null|none)|", re.IGNORECASE
)
_PROSE = re.compile(r"\s[^\W\d]{3}")
SAMPLED_CELLS = 8
MOST_LEADING = 12  # columns before the values


def mostly_numbers(cells: Sequence[str], dialect: Dialect) -> bool:
    """At the start, or where labels may fill the start, at the end."""
    samples = [
        cells[:SAMPLED_CELLS],
        *([cells[-SAMPLED_CELLS:]] if len(cells) > 2 * SAMPLED_CELLS else []),
    ]
    return any(
        2
        * sum(
            not math.isnan(dialect.number(cell, True)) or bool(FAILED.fullmatch(cell))
            for cell in sample
        )
        >= len(sample)
        > 0
        for sample in samples
    )


def is_data(cells: list[str], dialect: Dialect, width: int) -> bool:
    if not mostly_numbers(cells, dialect):
        return False
    if 2 * len(cells) < width and any(_PROSE.search(cell) for cell in cells):
        return False  # a title such as `10,000 scenarios of US equity`
    first = next(cell for cell in cells if cell)
    if not math.isnan(headers.scenario_number(first, dialect)) or FAILED.fullmatch(first):
        return True
    # It starts with a word: a title such as `Seed, 42`, unless it is as long as the data.
    return len(cells) >= max(width, 3) and not headers.is_scenario_label(first)


def is_numeric_header(cells: list[str], below: list[str], dialect: Dialect) -> bool:
    words = [cell for cell in cells[:MOST_LEADING] if math.isnan(dialect.number(cell, True))]
    if words and len(cells) > len(words) + 1 and cells[: len(words)] == words:
        # After a corner or several, whole numbers or times over values that are neither.
        labels = [dialect.number(cell, True) for cell in cells[len(words) :][:SAMPLED_CELLS]]
        values = [dialect.number(cell) for cell in below[len(words) :][:SAMPLED_CELLS]]
        is_named = any(
            headers.is_time_label(word) or headers.is_scenario_label(word) for word in words
        )
        is_whole = all(label.is_integer() for label in labels) and len(set(labels)) == len(labels)
        is_over_values = len(labels) > 3 and not all(value.is_integer() for value in values)
        is_count = is_whole and len(set(np.diff(labels))) == 1
        are_times = (
            headers.regular_times(labels, 12) is not None if is_named or labels[0] == 0 else False
        )
        if labels != values and (
            (is_named and (is_whole or are_times)) or (is_over_values and (is_count or are_times))
        ):
            return True
    times = [dialect.number(cell, True) for cell in cells[1 : SAMPLED_CELLS + 1]]
    if len(times) < 2 or not all(a < b for a, b in itertools.pairwise(times)):
        return False
    first = dialect.number(cells[0])
    if first == first and all(dialect.number(cell).is_integer() for cell in below[1:SAMPLED_CELLS]):
        # Scenario numbers over their common start, or else made-up values.
        counts = len(cells) > SAMPLED_CELLS and set(np.diff([first, *times])) == {1}
        return counts and len(set(below)) == 1
    if all(time.is_integer() for time in times):
        return True
    return headers.regular_times(times if math.isnan(first) else [first, *times], 12) is not None
