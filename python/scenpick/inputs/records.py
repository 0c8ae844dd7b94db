"""The record of a run, read back from a workbook that scenpick filled."""

from dataclasses import dataclass
from typing import Any

from scenpick.errors import InputError
from scenpick.read.formats import sheets
from scenpick.read.formats.members import WORKBOOKS, Member, sha256_of
from scenpick.scenarios import Origin
from scenpick.values.text import text_of, typed_path

# The jobs whose record says how a subset was picked. The first that has run speaks for a workbook.
_PICKING_JOBS = ("Evidence", "Pick", "Export", "Calibrate")


@dataclass(frozen=True, eq=False)
class PriorRecord:
    lines: list[tuple[str, str]]
    origin: Origin


def record_in(book: Any, job: str) -> list[tuple[str, str]]:
    """One job's items and values, from an open workbook."""
    lines = (row[-3:] for _, row in sheets.named_range(book, sheets.RECORD_NAME))
    return [(text_of(item), text_of(value)) for own, item, value in lines if own == job]


def prior_record(given: object) -> PriorRecord:
    """Of the subset in an earlier workbook."""
    if isinstance(given, PriorRecord):
        return given
    path, cure = typed_path(given), "Name the workbook in which scenpick made the earlier pick."
    if not path.is_file():
        raise InputError(f"There is no workbook {path}. {cure}")
    if path.suffix.lower() not in WORKBOOKS:
        raise InputError(f"{path} is no .xlsx workbook. {cure} Save it as .xlsx if need be.")
    with Member(path).open() as stream, sheets.workbook(stream, str(path)) as book:
        for job in _PICKING_JOBS:
            if "Number of scenarios" in dict(lines := record_in(book, job)):
                reading = f"its record of the job {job}"
                return PriorRecord(lines, Origin(str(path), reading, sha256_of(path), file=path))
    raise InputError(f"{path} holds no record of a pick. {cure}")
