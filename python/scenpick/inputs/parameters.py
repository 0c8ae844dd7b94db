"""The generator's parameters and its correlation matrix, from a user's tables."""

from collections.abc import Mapping
from itertools import product

import numpy as np

from scenpick.errors import InputError
from scenpick.generate.correlations import SHOCKS
from scenpick.generate.parameters import checked_parameter, pairs_of
from scenpick.inputs.table.making import table_of
from scenpick.inputs.table.model import InputRow, UserTable
from scenpick.scenarios import Origin
from scenpick.values.text import key


def parameters_of(given: object) -> list[tuple[str, float]]:
    """From a mapping, or two columns of names and values."""
    if isinstance(given, Mapping):
        return [checked_parameter(*pair) for pair in given.items()]
    table = table_of(given, "parameters", "rates")
    if table.width != 2:
        raise InputError(
            f"{table.place}: this takes two columns: names such as US.drift_a, and their values."
        )
    found: dict[str, float] = {}
    for row in table.rows:
        label, value = (table.value(row, at) for at in (0, 1))
        if value is None:
            continue
        try:
            name, value = checked_parameter(str(label).partition(":")[0], value)
        except InputError as error:
            raise InputError(f"{table.where(row, 1)}: {error}") from None
        if name in found:
            raise InputError(f"{table.where(row, 0)}: {name} is given a second time. Keep one.")
        found[name] = value
    return list(found.items())


def correlations_of(given: object) -> tuple[list[tuple[str, float]], Origin]:
    """A matrix or its lower triangle, in the order of the 2005 report's Table 9, as parameters."""
    table = table_of(given, "correlations", "rates")
    rows = [row for row in table.rows if any(isinstance(cell, float) for cell in row.cells)]
    columns = [at for row in rows for at, cell in enumerate(row.cells) if isinstance(cell, float)]
    span = range(min(columns, default=0), max(columns, default=0) + 1)
    above = [row for row in table.rows if rows and row.number < rows[0].number]
    header = above[-1] if above else None
    if span.start and len(rows) == len(SHOCKS):
        for row, shock in zip(rows, SHOCKS, strict=True):
            _check_label(table, row, span.start - 1, shock)
    matrix = np.full((len(rows), len(span)), np.nan)
    for (down, row), (right, at) in product(enumerate(rows), enumerate(span)):
        if isinstance(row.cells[at], str):
            raise table.misfit(row, at, "a correlation", "Enter a number from -1 to 1.")
        matrix[down, right] = row.cells[at]
    try:
        pairs = pairs_of(matrix)
    except InputError as error:
        raise InputError(f"{table.place}: {error}") from None
    return pairs, table.account("a correlation matrix", header, rows, [span.start - 1, *span])


def _check_label(table: UserTable, row: InputRow, column: int, shock: str) -> None:
    """A label such as `US LogVol` must be able to stand for the shock."""
    label, (fund, part) = row.cells[column], shock.lower().split()
    if isinstance(label, str) and not (
        fund in key(label) and ("vol" in key(label)) == (part == "volatility")
    ):
        raise table.misfit(row, column, shock, f"Keep the order {', '.join(SHOCKS)}.")
