"""Worksheet functions for probability-weighted scenarios."""

import math
from typing import Annotated

from scenpick.excel.functions.table import MAY_BE_EMPTY, OMITTED, Example, worksheet_function
from scenpick.excel.functions.tail import Level, Worst
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.description import settings_from
from scenpick.jobs.weighted.results import tail_figures
from scenpick.jobs.weighted.scenarios import build
from scenpick.jobs.weighted.settings import MarginSettings, WeightedSettings
from scenpick.tail.measures import WORST
from scenpick.values.numbers import level_of
from scenpick.weighted.capital import CostOfCapital, aggregate, capital_by_factor
from scenpick.weighted.chain import Chain, Factor, central_points
from scenpick.weighted.fitting import fit
from scenpick.weighted.five_points import ALTERNATIVES, DISTRIBUTIONS
from scenpick.weighted.outcomes import Outcomes

# Probabilities pasted with ten decimals do not add to exactly 1.
_PASTED_ROUNDING = 1e-6


@worksheet_function(
    "SP_FIVE_POINTS",
    Example("Five points for a lognormal lapse rate", [0.06, 0.01, "lognormal"], (5, 3)),
)
def sp_five_points(
    mean: Annotated[Cells, "The risk factor's mean."],
    sd: Annotated[Cells, "Its standard deviation."],
    distribution: Annotated[Cells, '"normal" (if omitted), "lognormal" or "gamma".'] = OMITTED,
    alternative: Annotated[
        Cells, "1 (if omitted) weights by density and stretches the points; 2 weights by intervals."
    ] = OMITTED,
) -> object:
    """Five points that stand for a distribution. Returns value, probability, and a warning beside
    any value that the distribution cannot take."""
    factor = Factor(
        "The factor",
        mean.number(),
        sd.number(),
        distribution.otherwise("normal").choice(DISTRIBUTIONS),
        alternative.otherwise("1").choice(ALTERNATIVES),
    )
    five = central_points(Chain([factor]), factor)
    return [
        (factor.mean + factor.sd * z, weight, "Outside the distribution" if outside else None)
        for z, weight, outside in zip(five.points, five.weights, five.outside, strict=True)
    ]


@worksheet_function(
    "SP_WEIGHTED_SCENARIOS",
    Example("The grid of one risk factor", [[["Lapse", "gamma", 0.06, 0.01]]], (5, 4)),
)
def sp_weighted_scenarios(
    factors: Annotated[Cells, "Rows laid out as the Weighted sheet's table, or under its header."],
    design: Annotated[Cells, '"grid" (if omitted), or "shocks" for one at a time.'] = OMITTED,
    adverse_scenarios: Annotated[
        Cells, "A column of the only scenarios to keep.", MAY_BE_EMPTY
    ] = OMITTED,
) -> object:
    """Probability-weighted scenarios. Returns scenario, check, probability or shock, and the value
    of each factor. The Weighted sheet also gives the errors and warnings of the points."""
    cells = {"factors": factors, "design": design.otherwise("grid"), "only": adverse_scenarios}
    return build(settings_from(WeightedSettings, cells, ("factors", "only"))).table


@worksheet_function(
    "SP_WEIGHTED_TAIL",
    Example(
        "Confidence level and CTE at 70%, of five results and of their fit",
        [[[60], [90], [100], [115], [160]], [[0.02], [0.2], [0.55], [0.22], [0.01]], 0.7],
        (1, 5),
    ),
)
def sp_weighted_tail(
    results: Annotated[Cells, "A column of results."],
    probabilities: Annotated[Cells, "Their probabilities, in the same order."],
    level: Level,
    worst: Worst = OMITTED,
    adverse_only: Annotated[
        Cells, "TRUE if these are only the worst scenarios, with their original probabilities."
    ] = OMITTED,
) -> object:
    """Returns the confidence level and CTE of weighted results, the same two of a gamma mixture
    fitted to them, and how many moments that fit matches: 4, or 2 if no mixture does."""
    values, weights = results.vector(), probabilities.vector()
    if len(values) != len(weights) or weights.min() < 0 or not weights.any():
        raise probabilities.refusal("give one probability, of 0 or more, for each result.")
    total, partial = math.fsum(weights), adverse_only.otherwise("No").yes()
    if abs(total - 1) <= _PASTED_ROUNDING:
        weights = weights / total
    elif total > 1 or not partial:
        raise probabilities.refusal(
            f"these add to {total:.10g}, not 1. For the adverse part of a grid they may add to "
            "less: set adverse_only to TRUE."
        )
    wanted = MarginSettings(level=level_of(level.value())).level
    outcomes = Outcomes(values, weights, worst.otherwise("high").choice(WORST))
    if outcomes.cte(wanted) is None:
        raise outcomes.out_of_reach(wanted)
    fitted = fit(outcomes)
    return [[*tail_figures(outcomes, fitted, wanted), fitted and (4 if fitted.solutions else 2)]]


@worksheet_function(
    "SP_COST_OF_CAPITAL",
    Example(
        "Capital and its cost, from two factors' 3-sigma shocks",
        [100, [[90, 130], [140, 85]], 0.06, [[1], [0.6], [0.3]], 0.04],
        (1, 2),
    ),
)
def sp_cost_of_capital(
    central: Annotated[Cells, "The result of the central scenario."],
    shocked: Annotated[Cells, "A row for each factor: its results at -3 and at +3 sigma."],
    cost_rate: Annotated[Cells, "The yearly cost of capital, such as 6%."],
    run_off: Annotated[Cells, "The share of today's capital held in each year, from 100%."],
    discount_rate: Annotated[Cells, "A yearly rate. Each year's cost falls at its end."],
    worst: Worst = OMITTED,
) -> object:
    """Returns capital, as the root sum of squares of each factor's worse shock, and the margin that
    pays for holding it."""
    if shocked.shape[1] != 2:
        raise shocked.refusal("this takes two columns: the results at -3 and at +3 sigma.")
    sign = 1 if worst.otherwise("high").choice(WORST) == "high" else -1
    capital = aggregate(capital_by_factor(sign * (shocked.matrix() - central.number())))
    shares = tuple(run_off.vector().tolist())
    cost = CostOfCapital(cost_rate.number(), shares, discount_rate.number())
    return [[capital, cost.margin(capital)]]
