"""The options that several jobs share. Each job's own are the fields of its settings."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any

from scenpick.calibration.criteria import Criteria
from scenpick.errors import InputError
from scenpick.inputs.criteria import criteria_of, criteria_rows
from scenpick.inputs.results import OwnResults, results_of
from scenpick.scenarios import FUNDS, USUAL_SERIES
from scenpick.tail.measures import WORST
from scenpick.values.lists import levels_of
from scenpick.values.numbers import in_percent, whole_number
from scenpick.values.option import FOLDER, NAME, SWITCH, Option, Parser, joined, one_of

_HORIZONS = (60, 120, 180, 240, 360)


def _months(given: object) -> int:
    months = whole_number(given)
    if months < 1:
        raise InputError(
            f"A horizon of {months} months measures nothing. "
            "Enter 1 or more, or none for the Academy's horizon."
        )
    return months


def horizon_option(
    label: str, help: str, cell: str, flags: str, used_by: Sequence[str] = ()
) -> Option:
    """The record has the horizon that each series got, in that series' line."""
    parser = Parser(_months, "MONTHS")
    return Option(
        parser, label, help, cell, flags, offers=_HORIZONS, used_by=used_by, recorded=False
    )


def _levels_text(levels: Sequence[float]) -> object:
    return in_percent(levels[0]) if len(levels) == 1 else joined(list(map(in_percent, levels)))


def _file_of(table: Any) -> str | None:
    return str(Path(table.origin.file).absolute()) if table.origin and table.origin.file else None


def table_parser(read: Callable[[Any], Any], write: Callable[[Any], Any] = _file_of) -> Parser:
    """For a table, which a cell holds as its file's path unless `write` gives its rows."""
    return Parser(read, "FILE", write, "table")


WORST_END = one_of(WORST)
LEVELS = Parser(levels_of, "LEVELS", _levels_text, is_text=True)

HorizonOption = Annotated[
    int | None,
    horizon_option(
        "Horizon in months",
        "The months that significance covers. If not given, 180 for a fund and 360 for a yield. "
        "The balanced method uses 360.",
        "Horizon",
        "--horizon",
    ),
]
FundOption = Annotated[
    str | None,
    Option(
        NAME,
        "Fund",
        "Your main asset class: US, if not given, is large-cap equity. Or a blend: 60% US + 40% "
        "FIXED.",
        "Fund",
        offers=tuple(FUNDS),
        prefilled=USUAL_SERIES["fund"],
        used_by=("fund", "2d", "balanced", "equity", "quadrants", "funds", "methods"),
    ),
]
CriteriaOption = Annotated[
    Criteria,
    Option(
        table_parser(criteria_of, criteria_rows),
        "Criteria",
        "A file of your own calibration criteria. Start from the table named criteria.",
        "CriteriaTable",
        used_by=("balanced", "equity", "rates", "quadrants", "goes", "methods", "criteria"),
    ),
]
ResultsOption = Annotated[
    OwnResults | None,
    Option(
        table_parser(results_of),
        "File of results",
        "Your own results, as a .csv or a workbook: a row for each scenario, a column for each "
        "result.",
        "ResultsFile",
        used_by=("balanced",),
    ),
]
LevelsOption = Annotated[
    tuple[float, ...],
    Option(
        LEVELS,
        "CTE level",
        "70 for CTE70. Or several, as in 70; 98.",
        "SamplingLevels",
        "--level",
        offers=(70, 90, 98),
        recorded="Levels",
    ),
]
WorstOption = Annotated[
    str,
    Option(
        WORST_END,
        "Your worst results are",
        "High for reserves and losses, low for surplus.",
        "SamplingWorst",
        recorded="Worst results",
    ),
]


def folder_option(cell: str, help: str, argument: str = "") -> Option:
    return Option(FOLDER, "Folder to write in", help, cell, "--to", argument, recorded="Folder")


def replace_option(cell: str, flags: str = "", since_layout: int = 1) -> Option:
    return Option(
        SWITCH,
        "Replace my files",
        "Replace files that may hold your work. An input is never replaced.",
        cell,
        flags,
        since_layout=since_layout,
        recorded=False,
    )


ReplaceOption = Annotated[bool, replace_option("ExportReplace", since_layout=2)]


RenumberOption = Annotated[
    bool,
    Option(
        SWITCH,
        "Renumber from 1",
        "Number the scenarios 1 to n in files that hold their numbers, such as GOES. The map has "
        "both.",
        "ExportRenumber",
        recorded="Renumber",
    ),
]
