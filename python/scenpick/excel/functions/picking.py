"""Worksheet functions for significance and the Academy's picks."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from scenpick.excel.functions.arguments import (
    Data,
    Horizon,
    Reading,
    SeriesName,
    is_source,
    series_in,
)
from scenpick.excel.functions.table import OMITTED, Example, worksheet_function
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.description import settings_from
from scenpick.inputs.columns import repeats_in
from scenpick.jobs.pick.settings import PickSettings, ranked
from scenpick.jobs.pick.subset import check_base, pick_1d, pick_2d
from scenpick.jobs.significance import Ranking, SignificanceSettings, rank_named
from scenpick.picking.significance import percentiles, ranks
from scenpick.picking.two_dimensional import van_der_corput
from scenpick.read.meaning.provider import with_roles

Count = Annotated[Cells, "How many scenarios to pick."]
_READY = (
    'A source, "built-in" (its numbers apply to no other set) or a range, as for SP_SIGNIFICANCE; '
    "or ready significances: one column, or two with the scenario number first."
)
_SAMPLE = [[10.68], [9.98], [8.26], [12.4], [7.15], [9.02]]


@worksheet_function(
    "SP_SIGNIFICANCE",
    Example(
        "Significance of two scenarios of monthly factors, over three months",
        [[[1, 1.02, 0.97, 1.01], [1, 0.95, 0.99, 1.04]], "US", 3, "values=monthly"],
        (2, 2),
    ),
)
def sp_significance(
    data: Data,
    series: SeriesName = OMITTED,
    horizon_months: Horizon = OMITTED,
    reading: Reading = OMITTED,
) -> object:
    """The Academy's significance measure. Returns scenario number and significance."""
    ranking = _ranking(data, series, horizon_months, reading)
    return list(zip(ranking.numbers, ranking.significance, strict=True))


@worksheet_function("SP_PICK", Example("Three of six ready significances", [_SAMPLE, 3], (3, 5)))
def sp_pick(
    data: Annotated[Cells, _READY],
    count: Count,
    series: SeriesName = OMITTED,
    horizon_months: Horizon = OMITTED,
    reading: Reading = OMITTED,
) -> object:
    """Picks the middle scenario of each stratum of one fund's or yield's significance. Returns
    scenario, stratum, significance, percentile and weight."""
    wanted = count.whole_number()
    ranking = _ready(data) or _ranking(data, series, horizon_months, reading)
    return pick_1d(ranking, wanted).table


@worksheet_function(
    "SP_PICK_2D",
    Example(
        "Five of the built-in set, on rates and equity together",
        ["built-in", "built-in", 5],
        (5, 7),
    ),
)
def sp_pick_2d(
    rate_data: Annotated[Cells, f"The yields. {_READY}"],
    fund_data: Annotated[Cells, f"The fund. {_READY}"],
    count: Count,
    base: Annotated[Cells, "Of the van der Corput sequence. 2 if omitted."] = OMITTED,
    order: Annotated[Cells, 'The visiting order: "quarters" if omitted, or "tails".'] = OMITTED,
    rate: Annotated[Cells, "The yield's name. UST_20y if omitted."] = OMITTED,
    fund: Annotated[Cells, "The fund's name. US if omitted."] = OMITTED,
    horizon_months: Horizon = OMITTED,
    reading: Reading = OMITTED,
) -> object:
    """Picks on a yield and a fund together. Returns scenario, stratum, the rate's significance
    and percentile, the fund's, and weight. A scenario picked twice is listed twice."""
    cells = {"count": count, "horizon_months": horizon_months, "base": base, "order": order}
    settings = settings_from(PickSettings, cells, method="2d")

    def ranking(role: str, data: Cells, series: Cells) -> Ranking:
        scenarios, name = series_in(data, series, reading, role)
        scenarios = (
            with_roles(scenarios, [], name) if role == "rate" else with_roles(scenarios, [name])
        )
        return ranked(scenarios, replace(settings, fund=name, rate=name), role)[role][1]

    by_rate = _ready(rate_data) or ranking("rate", rate_data, rate)
    by_fund = _ready(fund_data) or ranking("fund", fund_data, fund)
    return pick_2d(by_rate, by_fund, settings.count, settings.base, settings.order).table


@worksheet_function("SP_PERCENTILE_RANK", Example("Where six values stand", [_SAMPLE], (6, 1)))
def sp_percentile_rank(values: Annotated[Cells, "One column or one row of numbers."]) -> object:
    """Each value's (rank - 1/2) / N, as the picks use it. Of equal values the first ranks lower."""
    return percentiles(ranks(values.vector())).reshape(values.shape)


@worksheet_function(
    "SP_VDC", Example("The first four terms in base 3", [[[1], [2], [3], [4]], 3], (4, 1))
)
def sp_vdc(
    terms: Annotated[Cells, "Which terms, from 1: a number, a column or a row."],
    base: Annotated[Cells, "2 if omitted."] = OMITTED,
) -> object:
    """Terms of the van der Corput sequence, which spreads the two-dimensional pick's targets."""
    radix, indices = base.otherwise(2).whole_number(), terms.whole_numbers()
    check_base(radix)
    if indices.min() < 0:
        raise terms.refusal(f"there is no term {indices.min()}. Count from 1.")
    return np.reshape([float(van_der_corput(k, radix)) for k in indices.tolist()], terms.shape)


@worksheet_function(
    "SP_SERIES",
    Example(
        "Three months of the 20-year yield in two scenarios",
        ["built-in", "UST_20y", [[31], [67]], 3],
        (2, 4),
    ),
)
def sp_series(
    data: Data,
    series: Annotated[Cells, "A fund or yield, such as US or UST_20y."],
    scenarios: Annotated[Cells, "Scenario numbers: one, a column or a row."],
    months: Annotated[Cells, "The last month to return. All if omitted."] = OMITTED,
    form: Annotated[
        Cells, 'For a fund: "factors" for each step if omitted, or "cumulative".'
    ] = OMITTED,
    reading: Reading = OMITTED,
) -> object:
    """The values of chosen scenarios: a row for each, time zero first."""
    numbers, last = scenarios.whole_numbers(), months.optional(Cells.whole_number)
    cumulative = (
        form.otherwise("factors").choice({"factors": "monthly", "cumulative": "wealth"})
        == "cumulative"
    )
    source, name = series_in(data, series, reading)
    (whole,) = source.get(name, months=last if last and last > 0 else None)
    if last is not None and not 0 < last <= whole.months:
        raise months.refusal(f"{whole.place} has months 1 to {whole.months}. Ask for one of those.")
    chosen = whole.take(whole.rows_of(numbers, "scenarios"))
    if whole.is_yield:
        return chosen.through(last)
    return chosen.wealth(last) if cumulative else chosen.factors(last)


def _ranking(data: Cells, series: Cells, horizon_months: Cells, reading: Cells) -> Ranking:
    scenarios, name = series_in(data, series, reading)
    return rank_named(
        scenarios,
        settings_from(SignificanceSettings, {"horizon_months": horizon_months}, series=name),
    )[1]


def _ready(data: Cells) -> Ranking | None:
    """Ready significances, if that is what the data is: too narrow or too short for scenarios."""
    rows, columns = data.shape
    if is_source(data) or (rows > 1 and columns > 2):
        return None
    if rows == 1 or columns == 1:
        return Ranking.of(np.arange(1, rows * columns + 1), data.vector())
    numbers = data.column(0).whole_numbers()
    if repeats := repeats_in(numbers):
        raise data.column(0).refusal(f"scenario {min(repeats)} is listed twice.")
    return Ranking.of(numbers, data.column(1).vector())
