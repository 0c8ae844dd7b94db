"""The scenarios to run: a full grid, its adverse part, or one factor shocked at a time."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from scenpick import progress
from scenpick.arrays import Flags, Floats, Ints
from scenpick.errors import InputError
from scenpick.inputs.factors import FACTOR, SD, WEIGHTS, described, read_chain
from scenpick.inputs.table.header import NamedRows
from scenpick.jobs.result import Result
from scenpick.jobs.significance import SCENARIO
from scenpick.jobs.weighted.settings import CHECK, DESIGNS, GRID_CODE, WeightedSettings, is_sample
from scenpick.tables import Column, Table
from scenpick.values.text import key
from scenpick.weighted.chain import (
    SIDE_SHOCKS,
    Chain,
    Design,
    Factor,
    central_points,
    decimals_for,
    full_grid,
    one_at_a_time,
)
from scenpick.weighted.five_points import SHOCKS, FivePoints
from scenpick.weighted.outcomes import ROUNDING, lowest_level
from scenpick.words import Caveat, counted

# Codes that travel with scenario numbers, so that a number cannot quietly change its meaning.

# No digits and no vowels: nothing that Excel would take for a number, a date or TRUE.
_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"
_LENGTH = 5
# Of a factor's standard deviation: any real change shows, and a machine's last digit does not.
_DIGITS = 7


def scenario_checks(chain: Chain, values: Floats) -> list[str]:
    """A code for each scenario, from the factors' names and its values. Users save these."""
    decimals = [decimals_for(factor.sd, _DIGITS) for factor in chain.factors]
    columns = [column.round(kept) for column, kept in zip(values.T, decimals, strict=True)]
    names = _names(chain)
    return [
        _code(names + " ".join(f"{value:.12g}" for value in row))
        for row in (np.column_stack(columns) + 0.0).tolist()
    ]


def grid_code(chain: Chain) -> str:
    """A code for the factors' names and order, which say what points a number stands for."""
    return _code(_names(chain))


def _names(chain: Chain) -> str:
    return "".join(f"{key(name)} " for name in chain.names)


def _code(text: str) -> str:
    digest = hashlib.sha256(text.encode()).digest()
    return "".join(_LETTERS[byte % len(_LETTERS)] for byte in digest[:_LENGTH])


# How well each factor's five points stand for its distribution.

_BASICS = (FACTOR, Column("level", "Level", decimals=0), Column("central", "Central estimate"), SD)
COLUMNS = (
    *_BASICS,
    Column("stretch", "Points stretched by", decimals=3),
    Column("mean_error", "Error in mean", decimals=1, percent=True),
    Column("sd_error", "Error in sd", decimals=1, percent=True),
    *(replace(column, decimals=4) for column in WEIGHTS),
)

# In standard deviations. A smaller error is in the table, and gets no note.
_NOTABLE_ERROR = 0.01


def points_table(chain: Chain, design: Design) -> Table:
    """Stretch and weights are those at the centre; errors are the largest along the chain."""
    rows = []
    for factor in chain.factors:
        row = [factor.name, chain.levels[factor.name], chain.central[factor.name], factor.sd]
        if sets := design.point_sets.get(factor.name):
            centre = central_points(chain, factor)
            row += [centre.stretch, *_errors(sets), *centre.weights]
        rows.append(row)
    return Table.of_rows(COLUMNS if design.point_sets else _BASICS, rows)


def point_notes(chain: Chain, design: Design) -> Iterator[str]:
    for factor, values in zip(chain.factors, design.values.T, strict=True):
        sets = design.point_sets.get(factor.name, [])
        # Rounding may leave a point that is really 0 a hair above it.
        impossible = int((values <= 1e-9 * factor.sd).sum())
        if factor.distribution != "normal" and impossible:
            yield (
                f"Warning: {factor.name} is 0 or less in {counted(impossible, 'scenario')}, down "
                f"to {values.min():.4g}, which a {factor.distribution} factor cannot be. Check "
                "that your model can take it, or narrow the factor."
            )
        if any(map(_drops_a_point, sets)):
            yield (
                f"{factor.name} has a point at 0 or less, outside a {factor.distribution} "
                "distribution. It has probability 0, and its scenarios are left out."
            )
        if sets and max(map(abs, _errors(sets))) >= _NOTABLE_ERROR:
            yield _error_note(factor, sets)


def _drops_a_point(points: FivePoints) -> bool:
    return any(
        outside and not weight
        for outside, weight in zip(points.outside, points.weights, strict=True)
    )


def _errors(sets: Sequence[FivePoints]) -> tuple[float, float]:
    mean = max((point_set.mean_error for point_set in sets), key=abs)
    sd = max((point_set.sd_error for point_set in sets), key=abs)
    return round(mean, 12) + 0.0, round(sd, 12) + 0.0


def _error_note(factor: Factor, sets: Sequence[FivePoints]) -> str:
    mean, sd = _errors(sets)
    at_worst = ", at worst" if len(sets) > 1 else ""
    return Caveat(
        f"The points of {factor.name} have an error of {mean:.1%} in the mean and {sd:.1%} in the "
        f"standard deviation{at_worst}, as shares of the standard deviation."
    )


# The job.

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
    notes = ["These factors are an illustrative sample."] if is_sample(chain) else []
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
