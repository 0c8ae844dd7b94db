"""Whether a CSV file is one of scenpick's result tables, as it was written.

A file has no room for a mark of its own, so this goes by what the released tables look like.
"""

import csv
import io
import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from scenpick.read.formats.limits import MAX_SMALL_TABLE_BYTES
from scenpick.read.formats.text import decoded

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
    return "weight" not in header[-2:] or _has_every_pick(columns)


def _has_every_pick(columns: Mapping[str, Sequence[str]]) -> bool:
    """Picks are written in order, with equal weights that add up to 1."""
    numbers = list(map(int, columns["scenario"]))
    if "exported_as" not in columns and numbers != sorted(numbers):
        return False
    return all(
        _NUMBER.fullmatch(cell) and math.isclose(float(cell) * len(numbers), 1, rel_tol=1e-6)
        for cell in columns["weight"]
    )


def _is_saved_again(rows: Sequence[list[str]]) -> bool:
    """A spreadsheet keeps 15 digits at most, where most of our long numbers have 16 or 17."""
    numbers = {cell for row in rows for cell in row if "." in cell and _NUMBER.fullmatch(cell)}
    digits = [len(re.sub(r"[eE].*|\D", "", cell).lstrip("0")) for cell in numbers]
    return sum(count >= 8 for count in digits) >= 8 and max(digits) <= 15


def _has_only_factors(header: list[str], numbers: Sequence[str]) -> bool:
    """Users add their results to a table of weighted scenarios. Its numbering shows its factors."""
    factors, last = len(header) - 3, max(map(int, numbers))
    return bool(last == 4 * factors + 1 if header[2:3] == ["shock"] else last > 5 ** (factors - 1))
