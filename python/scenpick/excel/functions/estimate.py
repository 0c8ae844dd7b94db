"""The worksheet function for the estimate of the full set's CTE."""

import math
from typing import Annotated

from scenpick.excel.functions.arguments import Reading, read_options
from scenpick.excel.functions.table import LONGEST_TEXT, OMITTED, Example, worksheet_function
from scenpick.excel.functions.tail import Level, Worst, results_in_range, worst_end
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.description import settings_from
from scenpick.excel.sheets.source import source_in
from scenpick.inputs.picks import pick_list
from scenpick.inputs.results import results_of
from scenpick.jobs.cte import estimate_cte
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.source import load
from scenpick.values.numbers import level_of

# What a guarantee of 150 after five years pays in the first scenarios of the built-in set.
_CLAIMS = (0, 90, 21, 0, 0, 90, 63, 0, 0, 0, 0, 12, 0, 50, 54, 9, 0, 0, 47, 0, 79, 8, 0, 0)


@worksheet_function(
    "SP_CTE_ESTIMATE",
    Example(
        "CTE70 of 100 scenarios, from a guarantee's claims in the first 24",
        [
            "built-in; count=100; years=5",
            [[n + 1] for n in range(len(_CLAIMS))],
            [[claim] for claim in _CLAIMS],
            70,
        ],
        (5, 2),
    ),
)
def sp_cte_estimate(
    source: Annotated[
        Cells, 'The full set: a folder or file, "built-in", or SP_GENERATOR\'s text.'
    ],
    picks: Annotated[Cells, "The numbers of the scenarios that your model ran on."],
    results: Annotated[Cells, "One column or row, with your model's result for each of those."],
    level: Level,
    fund: Annotated[Cells, 'The main fund. US if omitted; "none" for yields alone.'] = OMITTED,
    rate: Annotated[Cells, 'The main yield. UST_20y if omitted; "none" for funds alone.'] = OMITTED,
    more_funds: Annotated[Cells, 'The block\'s other funds, such as "INTL; SMALL".'] = OMITTED,
    worst: Worst = OMITTED,
    reading: Reading = OMITTED,
    portfolio: Annotated[
        Cells, "A representative portfolio's results: a row for every scenario of the full set."
    ] = OMITTED,
) -> object:
    """Estimates the full set's CTE from a subset's results. Returns labelled rows: the subset's own
    CTE, the estimate, the ends of its 95% interval, and whether the fit is good. The interval
    cannot see a loss that the subset lacks."""
    found = estimate_cte(
        load(source_in(source), read_options(reading)),
        pick_list(picks.table()),
        results_of({"the results": results_in_range(results)}),
        level_of(level.value()),
        worst_end(worst),
        settings_from(PickSettings, {"fund": fund, "rate": rate, "more_funds": more_funds}),
        results_of(portfolio.table(), unheaded=True) if portfolio else None,
    )
    low, high = (end if math.isfinite(end) else "Unbounded" for end in (found.low, found.high))
    return [
        ["Subset's CTE", found.plain],
        ["Estimate", found.value],
        ["95% from", low],
        ["95% to", high],
        ["Fit", found.warning[:LONGEST_TEXT] or "Good"],
    ]
