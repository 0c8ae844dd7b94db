"""The columns before the values: scenario numbers, labels, dates and counters."""

import math
from collections.abc import Sequence

from scenpick.read.formats.dialect import Dialect
from scenpick.read.layout import headers
from scenpick.read.layout.first_rows import FAILED, MOST_LEADING, SAMPLED_CELLS

MOST_NUMBERED = 0.7  # the share of distinct whole numbers that makes the others slips


def leading_columns(
    header: Sequence[str],
    data: Sequence[Sequence[str]],
    dialect: Dialect,
    scenario_column: int | None,
) -> int:
    """How many columns come before the values: scenario numbers, labels, dates and counters."""
    lead = 0 if scenario_column is None else scenario_column + 1
    for at in range(min(MOST_LEADING, min(map(len, data)) - 1)):
        cells = [row[at] for row in data]
        numbers = [dialect.number(cell) for cell in cells]
        is_text = all(map(math.isnan, numbers)) and not any(map(FAILED.fullmatch, cells))
        is_named = bool(header) and headers.is_time_label(header[at])
        if (is_text and (len(data) > 1 or header)) or (
            at <= lead and (is_named or _are_years(numbers))
        ):
            lead = max(lead, at + 1)
    return lead


def _are_years(numbers: Sequence[float]) -> bool:
    """Whether a column counts 0, 0.25, 0.5 and so on, as no scenario's values do."""
    is_long = (
        len(numbers) > 3
        and not any(map(math.isnan, numbers))
        and 0 < numbers[-1] - numbers[0] < len(numbers) - 1
    )
    return is_long and headers.regular_times(numbers, 12) is not None


def numbering_column(
    header: list[str], data: list[list[str]], dialect: Dialect
) -> tuple[int | None, bool]:
    for column, cell in enumerate(header[:MOST_LEADING]):
        if headers.is_scenario_label(headers.corner_of(cell)):
            return column, False
    # Unheaded labels, such as a run's name, may stand before the numbers.
    at = 0
    while len(data) > 1 and at + 2 < len(data[0]) and _is_label(data, at, dialect):
        at += 1
    data = [cells[at:] or [""] for cells in data]
    numbers = [headers.scenario_number(cells[0], dialect) for cells in data]
    whole = [number for number in numbers if number.is_integer() and number >= 0]
    fractions = any(
        not dialect.number(cell).is_integer() for cells in data for cell in cells[1:SAMPLED_CELLS]
    )
    ones = all(len(cells) > 1 and dialect.number(cells[1]) == 1 for cells in data)
    lone = len(whole) == len(data) == 1 and len(data[0]) % 12 == 2 and ones
    # Each number comes once for every variable, where a column of labels follows.
    repeats = len(whole) == len(data) > 1 and _is_label(data, 1, dialect)
    if (
        lone
        or repeats
        or (len(set(whole)) > max(1, MOST_NUMBERED * len(data)) and (fractions or ones))
    ):
        return at, numbers == list(range(len(numbers)))
    return None, False


def _is_label(data: Sequence[Sequence[str]], at: int, dialect: Dialect) -> bool:
    cells = [row[at] if at < len(row) else "" for row in data]
    return all(
        math.isnan(headers.scenario_number(cell, dialect)) and not FAILED.fullmatch(cell)
        for cell in cells
    )
