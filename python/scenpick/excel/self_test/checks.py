"""What is compared, and with what."""

import hashlib
import math
import re
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from scenpick.excel.model.book import Rows
from scenpick.read.formats.members import sha256_of

WITHOUT_EXCEL = "The same work done without Excel"
GENERATOR = "The Academy Interest Rate Generator's list for March 2014"
_REPORT, _BY_HAND = "Tables 21 and 22 of the Academy's 2005 report", "Calculation by hand"

# The SHA-256 of each official subset's numbers, ascending, with commas between.
OFFICIAL_SUBSETS = {
    200: "4b1e35ecfbcb90fc98bc9281f9533e21a4354b4829f9e3ddc10138e1e7c89b04",
    50: "53a3f1d02f8f963ffd1ae037723567eea404ec5d2560d238870d769e710330e7",
}
# What the functions' examples must give, to six decimals, and where that is known from.
KNOWN_RESULTS: dict[str, tuple[Rows, str]] = {
    "SP_SIGNIFICANCE": ([[1, 1.727462], [2, 1.812127]], _BY_HAND),
    "SP_PERCENTILE_RANK": ([[rank / 12] for rank in (9, 7, 3, 11, 1, 5)], _BY_HAND),
    "SP_VDC": ([[1 / 3], [2 / 3], [1 / 9], [4 / 9]], _BY_HAND),
    "SP_CONVERT_RETURNS": ([[-0.044211, 0.120946]], _REPORT),
    "SP_CONVERT_YIELDS": ([[0.0445213, 0.044354]], _REPORT),
    "SP_CTE": ([[(45 + 27 + 0.4 * 12) / 2.4]], _BY_HAND),
    "SP_VAR": ([[12]], _BY_HAND),
    "SP_CTE_ADJUSTED": ([[500 * 10.5 / 10]], _BY_HAND),
}
PRINTED = 1e-6


@dataclass(frozen=True)
class Check:
    what: str
    against: str
    fault: str = ""  # empty if it passed


def difference(place: str, found: Rows, expected: Rows, within: float = 0) -> str:
    """The first cell that differs, in words; else nothing.

    >>> difference("A", [[1.0, ""]], [[1]]), difference("A", [[1.0], [3.0]], [[1], [2]])
    ('', 'Row 2, column 1 of A has 3.0 and not 2.')
    """
    for row, pair in enumerate(zip_longest(found, expected, fillvalue=()), 1):
        for column, (one, other) in enumerate(zip_longest(*pair), 1):
            if not _same(one, other, within):
                return f"Row {row}, column {column} of {place} has {one!r} and not {other!r}."
    return ""


def _same(one: object, other: object, within: float) -> bool:
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=1e-12, abs_tol=within)
    if isinstance(one, str) and isinstance(other, str):
        one, other = untimed(one), untimed(other)
    return one == other or {one, other} <= {None, ""}


def untimed(text: str) -> str:
    """Without the time of a run, which no two runs share."""
    return re.sub(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d", "", text)


def official_difference(picks: Rows, size: int) -> str:
    listed = ",".join(f"{row[0]:.0f}" if isinstance(row[0], int | float) else "?" for row in picks)
    if hashlib.sha256(listed.encode()).hexdigest() == OFFICIAL_SUBSETS[size]:
        return ""
    return f"These {len(picks)} are not the official {size}: {listed[:60]}..."


def files_in(folder: Path) -> Rows:
    """The name and SHA-256 of each file that a job wrote, but for those that carry the time."""
    files = sorted(path for path in folder.rglob("*") if path.is_file() and path.suffix != ".ini")
    return [[path.name, sha256_of(path)] for path in files]
