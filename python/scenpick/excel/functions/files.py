"""Worksheet functions that inspect a source, and convert returns and yields."""

from typing import Annotated

import numpy as np

from scenpick.arrays import Flags, Floats
from scenpick.errors import InputError
from scenpick.excel.functions.arguments import Reading, read_options
from scenpick.excel.functions.table import OMITTED, Example, worksheet_function
from scenpick.excel.model.cells import Cells
from scenpick.excel.sheets.source import source_in
from scenpick.jobs.inspect import inspect
from scenpick.jobs.source import load
from scenpick.read.conversion import as_factors, bond_equivalent, converted
from scenpick.read.options import RATES, STEP_MONTHS, STEPS, SYNONYMS, VALUES
from scenpick.scenarios import Series, ValueKind
from scenpick.values.choices import choice

Step = Annotated[Cells, '"monthly", "quarterly", "half-yearly" or "yearly".']
_MONTHS = "a row for each scenario, or one column. Leave out time zero."
MOST_MONTHLY_GROWTH = 1.7  # which a month seldom sees, and a usual month never
_KINDS = '"factors" if omitted, "cumulative", "returns" or "log-returns".'
_RATES = '"bond-equivalent" if omitted, "effective" or "continuous".'


@worksheet_function(
    "SP_INSPECT", Example("How the built-in US fund is read", ["built-in", "US"], (1, 6))
)
def sp_inspect(
    source: Annotated[Cells, 'A folder or file of scenarios, or "built-in".'],
    series: Annotated[Cells, "One series. All if omitted."] = OMITTED,
    reading: Reading = OMITTED,
) -> object:
    """What a source holds. Returns series, scenarios, months, step, kind of values, and the file
    or else the reason why the series cannot be read."""
    scenarios = load(source_in(source), read_options(reading))
    name = scenarios.resolve(series.text(), "series") if series else None
    rows = scenarios.derived("inspection", lambda: inspect(scenarios)).table.rows
    return [[*row[:5], row[5] if row[1] else row[6]] for row in rows if name in (None, row[0])]


@worksheet_function(
    "SP_CONVERT_RETURNS",
    Example(
        "Quarterly log returns from six monthly factors",
        [
            [[0.971779, 0.978151, 1.006528, 1.005762, 1.060561, 1.058023]],
            "quarterly",
            "log-returns",
        ],
        (1, 2),
    ),
)
def sp_convert_returns(
    months: Annotated[Cells, f"A fund's monthly values: {_MONTHS}"],
    to_step: Step,
    to_values: Annotated[Cells, f"What to return: {_KINDS}"] = OMITTED,
    from_values: Annotated[Cells, f"What the monthly values are: {_KINDS}"] = OMITTED,
) -> object:
    """A fund's growth in longer steps, as factors, wealth, or simple or log returns. A step's
    factor is the product of its months' factors."""
    given = _word(from_values, VALUES, "from_values")
    with np.errstate(over="ignore"):
        growth = as_factors(_by_row(months), given)
    _refuse(months, ~np.isfinite(growth) | (growth <= 0), "gives no factor above zero")
    _refuse_other_kind(months, growth, given)
    form: ValueKind = "wealth" if given == "cumulative" else "factors"
    return _in_steps(months, form, growth, to_step, _word(to_values, VALUES, "to_values"), "")


@worksheet_function(
    "SP_CONVERT_YIELDS",
    Example(
        "Quarterly effective rates from six monthly yields",
        [[[0.043018, 0.043928, 0.045164, 0.045187, 0.043728, 0.042704]], "quarterly", "effective"],
        (1, 2),
    ),
)
def sp_convert_yields(
    months: Annotated[Cells, f"Monthly yields as decimals: {_MONTHS}"],
    to_step: Step,
    to_rates: Annotated[Cells, f"What to return: {_RATES}"] = OMITTED,
    from_rates: Annotated[Cells, f"What the monthly yields are: {_RATES}"] = OMITTED,
) -> object:
    """Yields in longer steps, as bond-equivalent, effective or continuous rates. A step's yield is
    the geometric average of its months' yields."""
    rates = _by_row(months)
    _refuse(months, np.abs(rates) >= 1, "is 100% or more. Give yields as decimals, such as 0.043")
    yields = bond_equivalent(rates, _word(from_rates, RATES, "from_rates"))
    return _in_steps(months, "yields", yields, to_step, "", _word(to_rates, RATES, "to_rates"))


def _word(cells: Cells, options: dict[str, str], argument: str) -> str:
    return choice(cells.text(), options, argument, SYNONYMS) if cells else next(iter(options))


def _by_row(months: Cells) -> Floats:
    return months.matrix().T if months.shape[1] == 1 else months.matrix()


def _refuse(months: Cells, bad: Flags, complaint: str) -> None:
    for row, column in np.argwhere(bad.reshape(months.shape))[:1].tolist():
        cell = months.cell(row, column)
        raise cell.refusal(f"{cell.text()} {complaint}.")


def _refuse_other_kind(months: Cells, growth: Floats, given: str) -> None:
    """Returns lie about 0 and factors about 1, so one taken for the other is out of all reason."""
    first = np.median(growth[:, :1] if given == "cumulative" else growth)
    if not 1 / MOST_MONTHLY_GROWTH < first < MOST_MONTHLY_GROWTH:
        raise InputError(
            f"{months.place}: as {VALUES[given].lower()}, these would make the fund change by "
            f"{first - 1:+.1%} in a usual month. Say what they are; returns are decimals, and "
            "cumulative wealth starts from 1.",
            "from_values",
        )


def _in_steps(
    months: Cells, form: ValueKind, matrix: Floats, to_step: Cells, values: str, rates: str
) -> Floats:
    word = choice(to_step.text(), STEPS, "to_step", SYNONYMS)
    if matrix.shape[1] % STEP_MONTHS[word]:
        raise InputError(
            f"{months.place} has {matrix.shape[1]} months, which do not make whole {word} steps. "
            "Leave out time zero, and any months left over."
        )
    padded = np.pad(matrix, ((0, 0), (1, 0)), constant_values=1)
    series = Series(months.place, form, padded, np.arange(1, len(matrix) + 1))
    result = converted(series, STEP_MONTHS[word], values, rates)[:, 1:]
    return result.T if months.shape[1] == 1 else result
