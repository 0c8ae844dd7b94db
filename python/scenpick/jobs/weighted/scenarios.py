"""The scenarios to run: a full grid, its adverse part, or one factor shocked at a time."""

from dataclasses import dataclass, field, replace

import numpy as np

from scenpick import progress
from scenpick.arrays import Flags, Ints
from scenpick.errors import InputError
from scenpick.inputs.factors import described, read_chain
from scenpick.inputs.table.named_rows import NamedRows
from scenpick.jobs.result import Result
from scenpick.jobs.significance import SCENARIO
from scenpick.jobs.weighted import sample
from scenpick.jobs.weighted.checks import grid_code, scenario_checks
from scenpick.jobs.weighted.points import point_notes, points_table
from scenpick.jobs.weighted.settings import CHECK, DESIGNS, GRID_CODE, WeightedSettings
from scenpick.tables import Column, Table
from scenpick.weighted.chain import Chain
from scenpick.weighted.designs import SIDE_SHOCKS, Design, decimals_for, full_grid, one_at_a_time
from scenpick.weighted.five_points import SHOCKS
from scenpick.weighted.outcomes import ROUNDING, lowest_level
from scenpick.words import counted

PROBABILITY = Column("probability", "Probability", decimals=10)
SHOCK = Column("shock", "Shock")


@dataclass(frozen=True, kw_only=True, eq=False)
class WeightedScenarios(Result):
    """`table` has the scenarios, and `points` each factor's weights and their errors."""

    points: Table = field(repr=False)
    chain: Chain = field(repr=False)
    design: Design = field(repr=False)

    @property
    def scenarios(self) -> Ints:
        """The scenario numbers, in the order of the table."""
        return self.design.numbers


def build(settings: WeightedSettings) -> WeightedScenarios:
    factors, design, only = settings.factors, settings.design, settings.only
    chain = read_chain(factors)
    progress.report("Building the scenarios")
    made = full_grid(chain) if design == "grid" else one_at_a_time(chain)
    notes = ["These factors are an illustrative sample."] if sample.is_sample(chain) else []
    summary = _summary(chain, made)
    if only:
        made, summary, more = _adverse_part(made, _listed(only, chain, made))
        notes += more
    return WeightedScenarios(
        summary=summary,
        table=_table(chain, made),
        notes=(*notes, *point_notes(chain, made)),
        settings=(
            *settings.record(
                found={"design": f"{DESIGNS[design]}, adverse part"} if only else None
            ),
            *((f"Factor: {factor.name}", described(factor)) for factor in chain.factors),
        ),
        origins=(
            *factors.origins("Factors", "a table of risk factors"),
            *(only.origins("Adverse scenarios", "a list of scenarios") if only else ()),
        ),
        points=points_table(chain, made),
        chain=chain,
        design=made,
    )


def _summary(chain: Chain, design: Design) -> str:
    start = f"{counted(len(design.numbers), 'scenario')} of {counted(len(chain.names), 'factor')}"
    if design.probabilities is None:
        return f"{start}, shocked one at a time. They have no probabilities, and give no CTE."
    dropped = len(SHOCKS) ** len(chain.names) - len(design.numbers)
    return f"{start}, with probabilities that add to 1. Scenario {design.central} is central." + (
        f" Left out: {counted(dropped, 'scenario')} of probability 0." if dropped else ""
    )


def _listed(only: NamedRows, chain: Chain, grid: Design) -> Flags:
    known, code, numbers = set(grid.numbers.tolist()), grid_code(chain), set()
    for row in only.rows:
        number = row.whole_number(SCENARIO)
        if row.has(GRID_CODE) and row.text(GRID_CODE).upper() != code:
            raise row.refusal(
                GRID_CODE,
                "this list is from a grid with other factors, or in another order, so its numbers "
                "now mean other scenarios. Run the whole grid again for a new list.",
            )
        if number not in known:
            raise row.refusal(
                SCENARIO,
                f"the grid has no scenario {number}, or its probability is now 0. Remove it.",
            )
        numbers.add(number)
    if not numbers:
        raise InputError(f"{only.place} lists no scenario. List some, or use the whole grid.")
    return np.isin(grid.numbers, list(numbers))


def _adverse_part(grid: Design, listed: Flags) -> tuple[Design, str, list[str]]:
    """The listed scenarios and the central one, with a summary and notes."""
    weights = np.asarray(grid.probabilities) * listed
    kept = listed | (grid.numbers == grid.central)
    summary = (
        f"{listed.sum():,} of the grid's {counted(len(listed), 'scenario')}, with their original "
        f"probabilities, which add to {weights.sum():.4%}."
    )
    notes = []
    if (omitted := 1 - weights.sum()) > ROUNDING:
        notes.append(
            f"This part of the grid gives CTE at {lowest_level(omitted)} and above, and no mean or "
            "fit. If a scenario left out is now worse than one in the tail, the CTE is too mild: "
            "run the whole grid again when the business or the factors move."
        )
    if kept.sum() > listed.sum():
        notes.append(
            f"The central scenario, {grid.central}, is added because margins are measured from "
            "it. It shows probability 0, as it is no part of the tail."
        )
    part = replace(
        grid, numbers=grid.numbers[kept], values=grid.values[kept], probabilities=weights[kept]
    )
    return part, summary, notes


def _table(chain: Chain, design: Design) -> Table:
    checks = scenario_checks(chain, design.values)
    shocks = [f"{name} {shock:+g} sd" for name in chain.names for shock in SIDE_SHOCKS]
    weights = design.probabilities
    values = {
        Column(factor.name, factor.name, decimals=max(0, decimals_for(factor.sd, 4))): column
        for factor, column in zip(chain.factors, design.values.T, strict=True)
    }
    if weights is None:
        return Table.of_columns(
            {SCENARIO: design.numbers, CHECK: checks, SHOCK: ["Central", *shocks], **values}
        )
    return Table.of_columns(
        {SCENARIO: design.numbers, CHECK: checks, PROBABILITY: weights, **values}
    )
