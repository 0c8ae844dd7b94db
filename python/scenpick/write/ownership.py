"""Whether a file or folder is scenpick's own earlier output, with nothing of the user's in it."""

import csv
import hashlib
import io
import math
import os
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from scenpick.arrays import Ints
from scenpick.errors import InputError
from scenpick.read.formats.grids import FileGrid
from scenpick.read.formats.limits import MAX_SMALL_TABLE_BYTES
from scenpick.read.formats.members import Member, candidate_files
from scenpick.read.formats.text import decoded
from scenpick.read.layout.assembly import chunk_bytes, column_keys, row_keys
from scenpick.read.layout.catalog import Catalog
from scenpick.read.layout.names import Naming, split_name
from scenpick.read.layout.roles import layout_of
from scenpick.read.source import MAP_NAME, Files
from scenpick.scenarios import Origin, Provider
from scenpick.write.csv_table import write_rows
from scenpick.write.guard import Objection, Outputs

# Whether a CSV file is one of scenpick's result tables, as it was written.
#
# A file has no room for a mark of its own, so this goes by what the released tables look like.

_FULL = "(,full_value,full_passed)?"
# The criteria are not among them: that table is written to be edited.
_HEADERS = re.compile(
    "|".join(
        (
            "scenario(,stratum)?(,significance,percentile|,rate_significance,rate_percentile,"
            "fund_significance,fund_percentile),weight(,new)?",
            "scenario,significance,rank,percentile",
            "scenario,exported_as,weight",
            r"series,scenarios,months,step,values,file,reading(,assumed(,\w+){6})?",
            "file(,bytes)?",
            r"year(,UST_\d+y_\d+){6}",
            "measure,rule,value,computed,through",
            "result,level,cte,var,standard_error"
            "(,portfolio_full_cte,portfolio_subset_cte,adjusted_cte)?"
            "(,estimate,estimate_low,estimate_high,explained,poor_fit(,uncertain_tail)?)?",
            r"result,level,basis,full_cte,subset_cte,difference(,\w+){9},poor_fit"
            "(,uncertain_tail,allowance,margin_held,doubt)?",
            f"test,rate,years,statistic,side,criterion,value,passed{_FULL}",
            "result,level,method,n,full_cte,subset_cte,error,random_standard_error,balanced_on",
            f"years,percentile,criterion,value,passed,shortfall,mean_shortfall,pass_rate{_FULL}",
            f"month,percentile,criterion,value,passed,shortfall{_FULL}",
            r"set,side,judged,failures(,\w+){4},mean_low_pass_rate",
            "rate,years,percentile,measure,reference,value,share,tolerance,passed,pass_rate"
            "(,full_share,full_passed)?",
            r"rate,month,percentile,measure(,\w+){8},reference_tail",
            "years,statistic,region,yield_bound,return_bound,value,count,reached"
            "(,full_value,full_count,full_reached)?",
            "set,years,scenario,average_yield,average_return",
            r"fund,set,years(,p[\d.]+)+,mean,stdev",
            r"fund,set(,(mean_return|median_return|volatility)_\d+_\d+)+",
            r"rate,set,years,min(,p[\d.]+)+,max,mean,stdev,skewness,kurtosis,dispersion",
            r"years,set,median_inversions(,\w+){5},spread_correlation",
            r"method,equity_judged(,\w+){10},left_out",
            "scenario,result,probability,cumulative,weighted_result",
            "factor,down_3,down_1,up_1,up_3,capital",
            "scenario,grid",
        )
    )
)
_NUMBER = re.compile(r"-?\d+(\.\d+)?([eE][-+]?\d+)?")
_NAME_COLUMNS = ("result", "series", "file", "fund", "factor")  # whose names may be numbers


def table_objection(path: Path) -> str | None:
    if path.stat().st_size <= MAX_SMALL_TABLE_BYTES:
        with path.open("rb") as file:
            start = decoded(file.readline(10_000)).lstrip("\ufeff").rstrip()
        if _HEADERS.fullmatch(start) or start.startswith(("fund,set,", "scenario,check,")):
            text = decoded(path.read_bytes()).lstrip("\ufeff")
            try:
                header, *rows = csv.reader(io.StringIO(text, newline=""))
            except csv.Error:
                return "has been changed since scenpick wrote it"
            return None if _is_whole(header, rows) else "has been changed since scenpick wrote it"
    return "is not a table as scenpick wrote it, and may hold your work"


def _is_whole(header: list[str], rows: Sequence[list[str]]) -> bool:
    """Whether no row, column or remark has been added, and no pick taken out."""
    if any(len(row) != len(header) for row in rows):
        return False
    columns = dict(zip(header, zip(*rows, strict=True), strict=False))
    for title, cells in columns.items():
        kinds = {bool(_NUMBER.fullmatch(cell)) for cell in cells if cell}
        if len(kinds) > 1 and title not in _NAME_COLUMNS:
            return False
    if not rows or not all(columns[header[0]]):
        return not rows
    if header[0] == "scenario" and not all(map(str.isdecimal, columns["scenario"])):
        return False
    if header[:2] == ["scenario", "check"]:
        return _has_only_factors(header, columns["scenario"])
    if _is_saved_again(rows):
        return False
    if header[:2] == ["fund", "set"] and not _HEADERS.fullmatch(",".join(header)):
        return set(header[2:]) == set(columns["fund"])  # a matrix of correlations
    if "weight" in header[-2:]:
        numbers = list(map(int, columns["scenario"]))
        if "exported_as" not in header and numbers != sorted(numbers):
            return False
        return all(
            _NUMBER.fullmatch(cell) and math.isclose(float(cell) * len(rows), 1, rel_tol=1e-6)
            for cell in columns["weight"]
        )
    return True


def _is_saved_again(rows: Sequence[list[str]]) -> bool:
    """A spreadsheet keeps 15 digits at most, where most of our long numbers have 16 or 17."""
    numbers = {cell for row in rows for cell in row if "." in cell and _NUMBER.fullmatch(cell)}
    digits = [len(re.sub(r"[eE].*|\D", "", cell).lstrip("0")) for cell in numbers]
    return sum(count >= 8 for count in digits) >= 8 and max(digits) <= 15


def _has_only_factors(header: list[str], numbers: Sequence[str]) -> bool:
    """Users add their results to a table of weighted scenarios. Its numbering shows its factors."""
    factors, last = len(header) - 3, max(map(int, numbers))
    return bool(last == 4 * factors + 1 if header[2:3] == ["shock"] else last > 5 ** (factors - 1))


# Whether a workbook is one that scenpick wrote, with nothing of the user's added since.

_STAMP = "scenpick contents"


def stamp(workbook: Any) -> None:
    """Note in an openpyxl workbook what it holds, so that it is still known once Excel saves it."""
    from openpyxl.packaging.custom import StringProperty

    workbook.custom_doc_props.append(StringProperty(_STAMP, _digest(workbook)))


def workbook_objection(path: Path) -> str | None:
    try:
        with zipfile.ZipFile(path) as archive:
            properties = archive.read("docProps/core.xml")
            if not re.search(rb"creator[^>]*>scenpick<", properties):
                return "is not a workbook that scenpick wrote"
            if b"modified" not in properties:  # which every program adds on saving, but ours
                return None
            is_plain = not any(_is_drawn(archive, name) for name in archive.namelist())
        if is_plain and _is_as_stamped(path):
            return None
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError):
        return "is not a workbook that scenpick wrote"
    return "has been changed since scenpick wrote it, and may hold your work"


def _is_drawn(archive: zipfile.ZipFile, name: str) -> bool:
    """Whether a part is a picture or has a shape, neither of which openpyxl shows."""
    if name.startswith("xl/drawings/drawing"):
        return bool(re.search(rb"<(\w+:)?sp[ >]", archive.read(name)))
    return name.startswith("xl/media/")


def _is_as_stamped(path: Path) -> bool:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # about features that openpyxl skips
        workbook: Any = openpyxl.load_workbook(path, keep_links=False)
    stamps = [one.value for one in workbook.custom_doc_props if one.name == _STAMP]
    return stamps == [_digest(workbook)]


def _digest(workbook: Any) -> str:
    """Of the sheets, values and comments, as far as they come through a save unchanged."""
    lines = list(workbook.sheetnames)
    for sheet in workbook.worksheets:
        lines.append(str(len(sheet._charts)))
        numbers: list[float] = []
        for place, cell in sorted(sheet._cells.items()):
            value = cell.value
            if cell.comment:
                lines.append(f"{place} has a comment")
            if cell.data_type == "f":
                lines.append(f"{place} has a formula")
            elif isinstance(value, (int, float)):
                numbers += (*place, value)
            elif value is not None and (text := " ".join(str(value).split())):
                lines.append(f"{place} {text}")
        with np.errstate(over="ignore"):  # programs differ in the last digits that they save
            lines.append((np.array(numbers, np.float64).astype(np.float32) + 0).tobytes().hex())
    return hashlib.sha256("\n".join(lines).encode(errors="replace")).hexdigest()


# What every folder of scenarios that we write shares: its map of numbers, and its leftovers.

MAP_HEADER = ("scenario", "exported_as", "weight")
SUBSET_LIST_NAME = "ScenarioSubsets.txt"
WARNING_NAME = "pick_list_warning.txt"


@dataclass(frozen=True, eq=False)
class Written:
    """`numbers` are the scenarios' in the new files; `origins` go by the name of what was read."""

    files: tuple[Path, ...]
    numbers: Ints
    origins: tuple[tuple[str, Origin], ...]
    notes: tuple[str, ...]


def write_map(path: Path, originals: Ints, numbers: Ints) -> None:
    rows = ((*pair, 1 / len(numbers)) for pair in zip(originals, numbers, strict=True))
    write_rows(path, MAP_HEADER, rows)


def read_map(path: Path) -> tuple[list[int], list[int]] | None:
    """The original and the new numbers in a map, if it is there and as `write_map` left it."""
    if not path.is_file() or not path.stat().st_size or table_objection(path):
        return None
    header, *rows = (line.split(",") for line in path.read_text("utf-8-sig").splitlines())
    if tuple(header) != MAP_HEADER or not all(row[1].isdecimal() for row in rows):
        return None
    return [int(row[0]) for row in rows], [int(row[1]) for row in rows]


def renew_map(outputs: Outputs, folder: Path, originals: Ints | None) -> None:
    """Map scenarios 1, 2, ... to their `originals`. No earlier map or list outlives its files."""
    path = folder / MAP_NAME
    if originals is not None:
        write_map(outputs.add(path), originals, np.arange(1, len(originals) + 1))
    # A map of each number to itself is true of any set that keeps its numbers.
    elif (earlier := read_map(path)) is None or earlier[0] != earlier[1] or outputs.replace:
        outputs.remove(path)
    if path.exists() and outputs.replace:
        outputs.remove(folder / SUBSET_LIST_NAME)
        outputs.remove(folder / WARNING_NAME)


def protect_source(outputs: Outputs, provider: Provider) -> None:
    if isinstance(provider, Files):
        outputs.protect(provider.catalog.path)


def leftovers(folder: Path, written: Iterable[Path]) -> list[str]:
    """A warning of other scenario files in the folder, which a model might take for these."""
    ours = {path.name.lower() for path in written}
    others = [
        path.name
        for path in candidate_files(folder)
        if path.name.lower() not in ours and (split_name(Member(path).stem) or path.stem == "UST")
    ]
    if not others:
        return []
    return [
        f"{folder} also holds {', '.join(others)} from before. They were left as they are, and "
        "may not hold the same scenarios."
    ]


# Whether the files in a folder are those of an earlier export, as it wrote them.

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
