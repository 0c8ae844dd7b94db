"""The one reader of pick lists: pick tables, filled workbooks, bare lists and the AIRG's list."""

import os
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, product
from pathlib import Path
from typing import Any

import numpy as np

from scenpick.arrays import Flags, Floats, Ints
from scenpick.errors import InputError
from scenpick.inputs.columns import (
    column_values,
    is_weight_label,
    not_a_scenario,
    number_in,
    numbers_in,
    repeat_notes,
    scenario_column,
)
from scenpick.inputs.records import record_in
from scenpick.inputs.table.header import Body, body_of
from scenpick.inputs.table.making import file_table, table_of
from scenpick.inputs.table.model import Cell, InputRow, UserTable
from scenpick.read.formats import sheets
from scenpick.read.formats.members import WORKBOOKS, Member
from scenpick.read.layout.labels import is_scenario_label
from scenpick.scenarios import Origin
from scenpick.values.lists import items
from scenpick.values.numbers import number
from scenpick.values.text import key, typed_path
from scenpick.words import counted

_SUBSET = re.compile(r"subset\s+of\s+(\d+)", re.IGNORECASE)
_SIZE = re.compile(r"(.+)#(\d+)")

# The columns of scenpick's own pick tables, which say something of the set.
_EVIDENCE = re.compile(r"(rate|fund|)(significance|percentile)")
_OWN_COLUMNS = ("stratum", "exportedas")
_NEW = ("new", "true", "yes", "10")  # the last is 1.0
FEWEST_WRAPPED = 5  # numbers on each line of a list that runs over several


@dataclass(frozen=True, eq=False)
class PickList:
    """Scenario numbers in their order, repeats kept, and what the list tells of its own set.

    `significances` and `percentiles` go by role: `rate`, `fund`, or "" where there is just one.
    `record` is that of the pick, from a workbook or a result; `settings` only a result has.
    """

    numbers: Ints = field(repr=False)
    origin: Origin | None = None
    significances: Mapping[str, Floats] = field(default_factory=dict, repr=False)
    percentiles: Mapping[str, Floats] = field(default_factory=dict, repr=False)
    record: Sequence[tuple[str, str]] = field(default=(), repr=False)
    settings: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    is_new: Flags | None = field(default=None, repr=False)  # where the pick kept an earlier list

    @property
    def origins(self) -> tuple[tuple[str, Origin], ...]:
        return (("Pick list", self.origin),) if self.origin else ()


def pick_list(given: Any, name: str = "the pick list") -> PickList:
    """From a pick's result, a file, cells, a DataFrame or numbers.

    An AIRG list holds several subsets: `ScenarioSubsets.txt#200` is the one of 200.

    >>> pick_list(["Scenario 17", "Scenario 253"]).numbers.tolist()
    [17, 253]
    """
    if isinstance(given, PickList):
        return given
    if hasattr(given, "record") and hasattr(given, "table"):
        listed = _listed(table_of(given.table, name))
        return replace(listed, origin=None, record=given.record(), settings=given.settings)
    if isinstance(given, str | os.PathLike):
        return _in_file(typed_path(given))
    if getattr(given, "ndim", 0) == 1:
        given = list(given)  # a Series' index has no part in it
    return _listed(table_of(given, name, "whole numbers"))


def _in_file(path: Path) -> PickList:
    size = None
    if (sized := _SIZE.fullmatch(path.name)) and not path.exists():
        path, size = path.with_name(sized[1]), int(sized[2])
    listed = _in_our_workbook(path) if path.suffix.lower() in WORKBOOKS and path.is_file() else None
    if listed is None:
        table = table_of(path, "", "whole numbers")
        subsets = _subsets(table)
        listed = _chosen(table, subsets, size) if subsets else _listed(table)
    if size not in (None, len(listed.numbers)):
        raise InputError(
            f"{path} lists {len(listed.numbers)} scenarios, not {size}. Leave out #{size}."
        )
    return listed


def _in_our_workbook(path: Path) -> PickList | None:
    with Member(path).open() as stream, sheets.workbook(stream, str(path)) as book:
        rows = sheets.named_range(book, sheets.PICKS_NAME, header=True)
        record = record_in(book, "Pick")
    if not rows:
        return None
    raw = file_table(path, str(path), rows)
    table = table_of(replace(raw, headed=True), "")
    if len(table.rows) < 2:
        raise InputError(f"{path} has no picks yet. Run it first, or give a list.")
    return replace(_listed(table), record=record)


def _listed(table: UserTable) -> PickList:
    """The column headed `scenario`, or else all the numbers of a bare list."""
    body = body_of(table, is_scenario_label)
    if not body.rows:
        raise InputError(
            f"{table.place} lists no scenario numbers. Check that it is the right one."
        )
    column = scenario_column(body.titles)
    is_headed = body.header is not None and len(body.header.filled) > 1
    if column is None or (len(body.rows) == 1 and not is_headed):
        return _bare(body, is_headed)
    numbers = numbers_in(table, body.rows, column)
    evidence: dict[str, dict[str, Floats]] = {"significance": {}, "percentile": {}}
    used, is_new = [column], None
    for at, title in enumerate(body.titles):
        cells = body.filled(at)
        if is_weight_label(title):
            _refuse_unequal_weights(body, at)
        elif found := _EVIDENCE.fullmatch(key(title)):
            if len(cells) == len(numbers) and all(isinstance(cell, float) for cell in cells):
                evidence[found[2]][found[1]] = np.array(cells)
        elif key(title) == "new":
            is_new = np.array([key(str(row.cells[at])) in _NEW for row in body.rows])
        elif key(title) not in _OWN_COLUMNS:
            continue
        used.append(at)
    origin = _origin(body, numbers, used)
    return PickList(
        numbers, origin, evidence["significance"], evidence["percentile"], is_new=is_new
    )


def _origin(body: Body, numbers: Ints, columns: Collection[int]) -> Origin:
    reading = counted(len(numbers), "scenario number")
    return body.table.account(reading, body.header, body.rows, columns, repeat_notes(numbers))


def _refuse_unequal_weights(body: Body, at: int) -> None:
    weights = column_values(body, at) if body.filled(at) else np.ones(1)
    if np.ptp(weights) > 1e-6 * weights.max():
        raise InputError(
            f"{body.table.place} gives its scenarios unequal weights under '{body.titles[at]}', "
            "but every row of a pick list counts alike. List a scenario once for each share of "
            "weight."
        )


def _bare(body: Body, is_headed: bool) -> PickList:
    """Numbers in a column, in a row, or in ascending order over several lines."""
    table, first = body.table, body.rows[0]
    columns = [at for at in range(table.width) if body.filled(at)]
    if len(body.rows) == 1 and len(columns) > 1 and _is_label(first.cells[columns[0]]):
        columns = columns[1:]
    refusal = InputError(
        f"{table.place} has {len(columns)} columns, and none is headed 'scenario'. Put that word "
        "above the scenario numbers, or keep only them."
    )
    is_block = len(columns) > 1 and (len(body.rows) > 1 or is_headed)
    if is_block and (is_headed or len(columns) < FEWEST_WRAPPED):
        raise refusal
    try:
        numbers = _numbers(table, body.rows, columns)
    except InputError:
        if is_block:
            raise refusal from None
        raise
    if is_block and (np.diff(numbers) < 0).any():
        raise refusal
    if scenario_column(body.titles) is None:
        body = replace(body, header=None)  # a title, or a mistyped number: the account names it
    return PickList(numbers, _origin(body, numbers, columns))


def _is_label(cell: Cell) -> bool:
    return type(cell) is str and not re.search(r"\d", cell)


def _numbers(table: UserTable, rows: Sequence[InputRow], columns: Sequence[int]) -> Ints:
    """The numbers in cells such as 17, `Scenario 17`, `17 253 590` or `[17`."""
    numbers = []
    for row, at in product(rows, columns):
        cell = row.cells[at]
        found = [] if cell is None else [number_in(cell)]
        if found == [None] and type(cell) is str and all(map(str.isdecimal, map(str, items(cell)))):
            found = [number_in(number(word)) for word in items(cell)]
        if None in found:
            raise not_a_scenario(table, row, at)
        numbers += found
    if not numbers:
        raise InputError(
            f"{table.place} lists no scenario numbers. Check that it is the right one."
        )
    return np.array(numbers, dtype=np.int64)


def _subsets(table: UserTable) -> dict[int, InputRow]:
    """The row of numbers under each of the AIRG's `Subset of 200` lines."""
    return {
        int(match[1]): below
        for row, below in pairwise(table.rows)
        if (match := _SUBSET.fullmatch(str(row.cells[0])))
        and isinstance(below.cells[0], float)
        and (match[1] == "1" or len(below.filled) > 1)
    }


def _chosen(table: UserTable, subsets: dict[int, InputRow], size: int | None) -> PickList:
    if size is None and len(subsets) == 1:
        (size,) = subsets
    if size not in subsets:
        raise InputError(
            f"{table.place} holds subsets of {', '.join(map(str, subsets))} scenarios. Say which "
            f"by adding its size to the file's name, as in {Path(table.place).name}#{min(subsets)}."
        )
    row, columns = subsets[size], range(table.width)
    numbers = _numbers(table, [row], columns)
    if len(numbers) != size:
        raise InputError(
            f"{table.place}, row {row.number} has {len(numbers)} numbers for the subset of {size}. "
            "Get the file again from its source."
        )
    alone = replace(table, rows=[row], comments=())  # the rest is the format's own
    reading = f"the subset of {size}, in row {row.number}"
    return PickList(numbers, alone.account(reading, None, [row], columns, repeat_notes(numbers)))
