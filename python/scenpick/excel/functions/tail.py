"""Worksheet functions for tail measures."""

from typing import Annotated

from scenpick import tail
from scenpick.arrays import Floats
from scenpick.excel.functions.table import OMITTED, Example, worksheet_function
from scenpick.excel.model.cells import Cells
from scenpick.inputs.results import summary_among
from scenpick.values.numbers import level_of

Results = Annotated[Cells, "One column or one row, with a result for each scenario."]
Level = Annotated[Cells, "70, 0.7 or 70% for CTE70."]
Weights = Annotated[Cells, "A probability for each result, or any multiple. Equal if omitted."]
Worst = Annotated[Cells, '"high" if omitted, for reserves and losses; or "low", for surplus.']
_SAMPLE = [[12], [0], [45], [3], [0], [27], [8], [0]]


@worksheet_function("SP_CTE", Example("CTE70 of eight reserves", [_SAMPLE, 70]))
def sp_cte(
    results: Results, level: Level, weights: Weights = OMITTED, worst: Worst = OMITTED
) -> object:
    """The conditional tail expectation: the weighted mean of the results beyond the level. The
    result on the boundary counts in part."""
    return tail.cte(
        results_in_range(results), _level(level), weights.optional(Cells.vector), worst_end(worst)
    )


@worksheet_function("SP_VAR", Example("Their value at risk at 70%", [_SAMPLE, 70]))
def sp_var(
    results: Results, level: Level, weights: Weights = OMITTED, worst: Worst = OMITTED
) -> object:
    """Value at risk: the mildest result that is not exceeded with at least the level's
    probability. Nothing is interpolated."""
    mass = weights.optional(Cells.vector)
    return tail.value_at_risk(results_in_range(results), _level(level), mass, worst_end(worst))


@worksheet_function("SP_CTE_SE", Example("The standard error of their CTE70", [_SAMPLE, 70]))
def sp_cte_se(results: Results, level: Level, worst: Worst = OMITTED) -> object:
    """The standard error of the CTE of a random sample (Manistre and Hancock, 2005). It does not
    describe a picked subset."""
    return tail.standard_error(results_in_range(results), _level(level), worst_end(worst))


@worksheet_function(
    "SP_CTE_ADJUSTED",
    Example("A CTE of 500, by a portfolio a fiftieth its size", [500, 10.5, 10, 50]),
)
def sp_cte_adjusted(
    subset_cte: Annotated[Cells, "The whole block's CTE on the subset."],
    portfolio_full_cte: Annotated[Cells, "A representative portfolio's CTE on the full set."],
    portfolio_subset_cte: Annotated[Cells, "The same portfolio's CTE on the subset."],
    scale_up: Annotated[Cells, "The block's size over the portfolio's. 1 if omitted."] = OMITTED,
) -> object:
    """A subset's CTE plus the gap that a representative portfolio shows between the full set and
    the subset, as in the Academy's 2005 report."""
    ctes = subset_cte.number(), portfolio_full_cte.number(), portfolio_subset_cte.number()
    return tail.adjusted_cte(*ctes, scale_up.otherwise(1).number())


def results_in_range(results: Cells) -> Floats:
    """A row or column of results. A formula can leave no note, so a sure total is refused."""
    values = results.vector()
    if (found := summary_among(values)) and found.sure:
        cell = results.cell(*divmod(found.index, results.shape[1]))
        raise cell.refusal(
            f"this is the {found.word} of the other cells. Leave it out of the range, or if it is "
            "a scenario, move it to the middle."
        )
    return values


def _level(level: Cells) -> float:
    return level_of(level.value())


def worst_end(worst: Cells) -> str:
    return worst.otherwise("high").choice(tail.WORST)
