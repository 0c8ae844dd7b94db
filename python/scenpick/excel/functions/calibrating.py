"""Worksheet functions for calibration."""

from typing import Annotated

from scenpick.excel.functions.arguments import Data, Reading, is_source, read_options, series_in
from scenpick.excel.functions.table import OMITTED, Example, worksheet_function
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.description import settings_from
from scenpick.excel.sheets.source import source_in
from scenpick.jobs.calibrate.calibration import calibrate
from scenpick.jobs.calibrate.data import load_reference
from scenpick.jobs.calibrate.section import with_blanks_worded
from scenpick.jobs.calibrate.settings import TABLES, CalibrationSettings
from scenpick.jobs.source import load
from scenpick.scenarios import ScenarioSet

Picks = Annotated[
    Cells, "The subset's scenario numbers, a column or a row. The full set if omitted."
]
Series = Annotated[
    Cells,
    "The fund to judge, US if omitted. For a range, what it holds: a fund, UST_1y or UST_20y.",
]
OwnCriteria = Annotated[
    Cells,
    "Your own criteria: a range such as CriteriaTable, or three columns of years, percentile and "
    "wealth factor. The Academy's if omitted.",
]
Reference = Annotated[Cells, "The source that rates are judged against. The full set if omitted."]


@worksheet_function(
    "SP_CALIBRATE",
    Example(
        "The built-in US fund against two points of your own",
        ["built-in", "equity", None, None, [[1, 2.5, 0.78], [5, 95, 2.6]]],
        (3, 8),
    ),
)
def sp_calibrate(
    data: Data,
    table: Annotated[Cells, f"One of: {', '.join(TABLES)}. Equity if omitted."] = OMITTED,
    picks: Picks = OMITTED,
    fund: Series = OMITTED,
    criteria_table: OwnCriteria = OMITTED,
    reference: Reference = OMITTED,
    count: Annotated[
        Cells, "For methods without picks: how many to pick. 200 if omitted."
    ] = OMITTED,
    equity_bound: Annotated[
        Cells, 'For quadrants, the 10-year bound: 1.14% if omitted, "e1" or "updated".'
    ] = OMITTED,
    starting_yield: Annotated[Cells, "For quadrants. The yield at time zero if omitted."] = OMITTED,
    reading: Reading = OMITTED,
) -> object:
    """A table of calibration evidence, with its header: criteria, statistics or a comparison of
    picking methods. SP_VERDICT says what was left out."""
    scenarios, name = _scenarios(data, fund, reading)
    cells = {"table": table.otherwise("equity"), "count": count, "equity_bound": equity_bound}
    cells |= {"starting_yield": starting_yield, "picks": picks, "criteria_table": criteria_table}
    found = with_blanks_worded(calibrate(scenarios, _settings(cells, name, reference)).table)
    return [[column.title for column in found.columns], *found.worded_rows()]


@worksheet_function(
    "SP_VERDICT",
    Example("The built-in set against the equity points", ["built-in", "equity"], (2, 1)),
)
def sp_verdict(
    data: Data,
    criteria: Annotated[
        Cells, '"equity", "rates", "quadrants" or "goes". The first three if omitted.'
    ] = OMITTED,
    picks: Picks = OMITTED,
    fund: Series = OMITTED,
    criteria_table: OwnCriteria = OMITTED,
    reference: Reference = OMITTED,
    reading: Reading = OMITTED,
) -> object:
    """Pass, Fail or Incomplete, and under it a sentence for each family of criteria: what failed
    and what was left out."""
    scenarios, name = _scenarios(data, fund, reading)
    cells = {"criteria": criteria, "picks": picks, "criteria_table": criteria_table}
    result = calibrate(scenarios, _settings(cells, name, reference))
    # A formula that spills four rows may have no room for a fifth, so GOES comes only if named.
    shown = [said for part, said in result.sentences.items() if part != "goes"]
    return [result.outcome, *(shown or result.sentences.values())]


def _scenarios(data: Cells, fund: Cells, reading: Cells) -> tuple[ScenarioSet, str | None]:
    if is_source(data):
        return load(source_in(data), read_options(reading)), fund.optional(Cells.text)
    return series_in(data, fund, reading)[0], None


def _settings(cells: dict[str, Cells], fund: str | None, reference: Cells) -> CalibrationSettings:
    against = load_reference(reference.optional(source_in))
    tables = ("picks", "criteria_table")
    return settings_from(CalibrationSettings, cells, tables, fund=fund, reference=against)
