"""Whether the files in a folder are those of an earlier export, as it wrote them."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from scenpick.errors import InputError
from scenpick.read.formats.grids import FileGrid
from scenpick.read.formats.members import Member
from scenpick.read.layout.assembly import chunk_bytes, column_keys, row_keys
from scenpick.read.layout.catalog import Catalog
from scenpick.read.layout.names import Naming
from scenpick.read.layout.roles import layout_of
from scenpick.read.source import MAP_NAME
from scenpick.write.folders import SUBSET_LIST_NAME, WARNING_NAME, read_map
from scenpick.write.guard import Objection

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
    # A few scenarios in columns may no longer show that they are.
    in_columns = any(entry.table and entry.table.layout.across for entry in entries)
    sides = ("auto", "columns") if in_columns else ("auto",)

    def objection(target: Path) -> str | None:
        mapped = read_map(folder / MAP_NAME)
        if mapped is None or not _lists(folder / SUBSET_LIST_NAME, mapped[0]):
            return "is not from an earlier export"
        is_ours = target.name in (MAP_NAME, SUBSET_LIST_NAME, WARNING_NAME)
        if not is_ours and not any(_holds(target, len(mapped[1]), naming, side) for side in sides):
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


def _holds(target: Path, count: int, naming: Naming, scenarios_in: str) -> bool:
    try:
        grids = list(map(FileGrid, Member(target).sheets()))
        return bool(grids) and all(
            _count(grid, naming, scenarios_in, count) == count for grid in grids
        )
    except InputError:
        return False


def _count(grid: FileGrid, naming: Naming, scenarios_in: str, most: int) -> float:
    """Of a table's scenarios, as far as `most` and a few more."""
    layout = layout_of(grid, naming, scenarios_in)
    if layout is None:
        return 0
    side = layout.scenarios_in.value
    series = (
        len(
            set(
                zip(*(line.cells for line in layout.of("series") if line.side == side), strict=True)
            )
        )
        or 1
    )
    if layout.across:
        numbers = column_keys(grid.place, layout).numbers
        return len(layout.body) / series if numbers is None else len(set(numbers.tolist()))
    seen, rows = set[int](), 0
    for lines in grid.lines(layout.first_row, layout.width, chunk_bytes(layout)):
        numbers, rows = row_keys(layout, lines).numbers, rows + len(lines)
        seen.update(() if numbers is None else numbers.tolist())
        if (len(seen) or rows / series) > most:
            break
    return len(seen) or rows / series
