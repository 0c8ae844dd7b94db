"""Whether the files in a folder are those of an earlier export, as it wrote them."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import numpy as np

from scenpick.errors import InputError
from scenpick.read.formats.members import Member
from scenpick.read.layout.catalog import Catalog
from scenpick.read.layout.columns import Naming
from scenpick.read.layout.scenario_file import ScenarioFile, open_scenario_file
from scenpick.read.source import MAP_NAME
from scenpick.write.guard import Objection
from scenpick.write.written import SUBSET_LIST_NAME, WARNING_NAME, read_map

_MILLISECOND = 1_000_000  # in the nanoseconds of a file's time


def date_alike(files: Iterable[Path], last: Path) -> None:
    """Give an export's files one time, a whole millisecond, so that a later change to one shows."""
    time = last.stat().st_mtime_ns // _MILLISECOND * _MILLISECOND
    for file in files:
        with suppress(OSError):  # some network drives do not allow it
            os.utime(file, ns=(time, time))


def export_objection(folder: Path, catalog: Catalog | None) -> Objection:
    """An export has a map and a list that agree, and just their scenarios in each of its files.

    `catalog` is that of the source, if it is files.
    """
    naming = catalog.naming if catalog else Naming()
    entries = (entry for found in catalog.entries.values() for entry in found) if catalog else ()
    in_columns = any(entry.table and entry.table.layout.across for entry in entries)

    def objection(target: Path) -> str | None:
        mapped = read_map(folder / MAP_NAME)
        if mapped is None or not _lists(folder / SUBSET_LIST_NAME, mapped[0]):
            return "is not from an earlier export"
        is_ours = target.name in (MAP_NAME, SUBSET_LIST_NAME, WARNING_NAME)
        if not is_ours and not _holds(target, mapped[1], naming, in_columns):
            return "holds scenarios that are not from an earlier export"
        # A folder that was copied without its times, or was never dated alike, cannot show this.
        dated = (folder / MAP_NAME).stat().st_mtime_ns
        if not dated % _MILLISECOND and target.stat().st_mtime_ns > dated + _slack(dated):
            return "has been changed since it was exported"
        return None

    return objection


def _slack(dated: int) -> int:
    """A drive that keeps whole seconds makes any export look dated alike."""
    return 0 if dated % (1000 * _MILLISECOND) else 2000 * _MILLISECOND


def _lists(path: Path, picks: list[int]) -> bool:
    expected = [f'"Subset of {len(picks)}"'.encode(), ",".join(map(str, picks)).encode()]
    return path.is_file() and path.read_bytes().splitlines()[:2] == expected


def _holds(target: Path, numbers: list[int], naming: Naming, in_columns: bool) -> bool:
    try:
        tables = [
            open_scenario_file(member, naming.scenario, naming.time)
            for member in Member(target).sheets()
        ]
        return bool(tables) and all(
            table and _has_just(table, numbers, in_columns) for table in tables
        )
    except InputError:
        return False


def _has_just(table: ScenarioFile, numbers: list[int], in_columns: bool) -> bool:
    layout = table.layout
    # A few scenarios in columns may no longer show that they are.
    is_turned = layout.across or (in_columns and (layout.question or layout.scenarios_in.assumed))
    if is_turned and layout.width - layout.first_value == len(numbers):
        return True
    count, seen, repeats = (
        0,
        set(),
        table.is_long or bool(layout.label_columns and layout.has_own_numbers),
    )
    for lines in table.lines():
        if repeats:
            column = np.array([layout.scenario_column])
            seen |= set(table.scenario_numbers(lines, lines.numbers(column, 1)[:, 0]).tolist())
        count = len(seen) if repeats else count + len(lines)
        if count > len(numbers):
            return False
    return count == len(numbers) and not layout.across
