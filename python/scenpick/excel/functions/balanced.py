"""The worksheet function for the balanced pick."""

from typing import Annotated

from scenpick.excel.functions.arguments import Data, Reading, is_source, read_options, series_in
from scenpick.excel.functions.table import OMITTED, Example, worksheet_function
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.description import settings_from
from scenpick.excel.sheets.source import source_in
from scenpick.inputs.results import ALL, results_of
from scenpick.jobs.pick.picking import pick
from scenpick.jobs.pick.settings import NONE, PickSettings
from scenpick.jobs.source import load

_WEALTH = [[1, 0.8, 0.7], [1, 0.9, 0.8], [1, 1.0, 1.1], [1, 1.1, 1.1], [1, 1.2, 1.4], [1, 1.3, 1.5]]


@worksheet_function(
    "SP_PICK_BALANCED",
    Example(
        "Three of six scenarios of yearly wealth, balanced",
        [_WEALTH, 3, None, None, None, None, None, None, "values=cumulative; step=yearly"],
        (3, 1),
    ),
)
def sp_pick_balanced(
    data: Data,
    count: Annotated[Cells, "How many scenarios to pick."],
    fund: Annotated[Cells, 'The main fund. US if omitted; "none" for yields alone.'] = OMITTED,
    rate: Annotated[Cells, 'The main yield. UST_20y if omitted; "none" for funds alone.'] = OMITTED,
    more_funds: Annotated[Cells, 'Other funds to balance on, such as "INTL; SMALL".'] = OMITTED,
    results: Annotated[
        Cells,
        "Your own results to balance on: a row for each scenario, in order or beside a column "
        "headed Scenario.",
    ] = OMITTED,
    horizon_months: Annotated[Cells, "Months. If omitted, 360, or all if fewer."] = OMITTED,
    criteria: Annotated[Cells, "A table of criteria in place of the Academy's."] = OMITTED,
    reading: Reading = OMITTED,
    keep: Annotated[
        Cells, "An earlier list or pick table, to keep as much of as can be."
    ] = OMITTED,
) -> object:
    """Picks scenarios whose tails match the full set's, by scenpick's own method and not the
    Academy's. Returns the scenario numbers, which all weigh the same."""
    cells = {"count": count, "fund": fund, "rate": rate, "more_funds": more_funds}
    settings = settings_from(
        PickSettings,
        {**cells, "horizon_months": horizon_months, "criteria_table": criteria, "keep": keep},
        ["criteria_table", "keep"],
        method="balanced",
        results=results_of(results.table(), unheaded=True) if results else None,
        balance_on=ALL if results else None,
    )
    if is_source(data):
        scenarios = load(source_in(data), read_options(reading))
    elif settings.rate not in (None, NONE) and settings.fund in (None, NONE):
        scenarios, _ = series_in(data, rate, reading, "rate")
    else:
        scenarios, _ = series_in(data, fund, reading)
    return pick(scenarios, settings).scenarios
