"""What the two jobs for probability-weighted scenarios are asked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from scenpick.arrays import Floats
from scenpick.errors import InputError
from scenpick.inputs import factors
from scenpick.inputs.factors import factor_rows, read_chain
from scenpick.inputs.table.header import NamedRows, named_rows
from scenpick.inputs.table.making import table_of
from scenpick.inputs.table.model import RawTable
from scenpick.jobs.options import table_parser
from scenpick.jobs.significance import SCENARIO
from scenpick.read.layout.labels import is_scenario_label
from scenpick.tables import Column, Value
from scenpick.tail.measures import WORST
from scenpick.values.lists import numbers_of
from scenpick.values.numbers import level_of, number
from scenpick.values.option import RATE, Option, Parser, Settings, joined, one_of
from scenpick.weighted.capital import CostOfCapital
from scenpick.weighted.chain import Chain

# A worked sample: the 2014 article's chain for a deferred annuity.
#
# From the article are the four levels, the first level's weights, the competitor's spread of 0.015
# and footnote 5's exponent. Every other figure is made up, and is no assumption for any valuation.

_ARTICLE_WEIGHTS = (0.02, 0.20, 0.55, 0.22, 0.01)

ROWS: tuple[tuple[Value, ...], ...] = (
    ("Swap rate", "Normal", 0.05, 0.0075, None, None, None, "Own weights", *_ARTICLE_WEIGHTS),
    ("Competitor rate", "Normal", -0.015, 0.002, "Swap rate", 1, 0.5, "Alternative 1"),
    ("Credited rate", "Normal", 0.005, 0.0015, "Competitor rate", 0.75, None, "Alternative 1"),
    ("Lapse rate", "Lognormal", 0.06, 0.008, "Competitor rate", 2, None, "Alternative 1"),
    ("Lapse rate", None, None, None, "Credited rate", -2),
)
FACTORS = factor_rows(table_of(ROWS, "the sample"))


def is_sample(chain: Chain) -> bool:
    return chain.factors == read_chain(FACTORS).factors


def made_up_reserves(values: Floats) -> Floats:
    """For the sample's scenarios: the cost of the interest credited and of sales at a loss."""
    swap, _, credited, lapse = values.T
    interest = 3000 * np.maximum(credited, 0.02)
    return np.asarray(interest + 15_000 * lapse * np.maximum(swap - 0.04, 0))


# The settings.

DESIGNS = {"grid": "Full grid", "shocks": "One at a time"}

CHECK = Column("check", "Check")
GRID_CODE = Column("grid", "Grid code")
RESULT = Column("result", "Result")
ADVERSE_COLUMNS = (replace(SCENARIO, title="Adverse scenario"), GRID_CODE)
RESULT_COLUMNS = (SCENARIO, CHECK, RESULT)


def _by_scenario(name: str, columns: Sequence[Column]) -> Parser:
    def read(given: object) -> NamedRows:
        if isinstance(given, NamedRows):
            return given
        return named_rows(
            table_of(given, name),
            columns,
            lambda title: "scenario" if is_scenario_label(title) else None,
        )

    return table_parser(read, lambda rows: rows.tabulated(columns))


def _labelled(options: Mapping[str, str]) -> Parser:
    """A choice that its cell shows by its label."""
    return replace(one_of(options), write=options.get)


def _run_off(given: object) -> tuple[float, ...]:
    if not isinstance(given, RawTable):
        return numbers_of(given)
    table = table_of(given, "run_off", "rates")
    for row in (row for row in table.rows if not isinstance(row.cells[0], float)):
        raise table.misfit(row, 0, "a share", "Enter one, such as 60%.")
    if len(table.rows) < len(given.rows):
        raise InputError(f"{table.place} has a blank among its years. Fill it in.")
    return numbers_of([row.cells[0] for row in table.rows])


@dataclass(frozen=True)
class WeightedSettings(Settings):
    factors: Annotated[
        NamedRows,
        Option(
            table_parser(factor_rows, lambda rows: rows.tabulated(factors.COLUMNS)),
            "Risk factors",
            "A table of risk factors, with the Weighted sheet's columns. If not given, a sample.",
            "WeightedFactors",
            argument="FACTORS",
            required=True,
        ),
    ] = FACTORS
    design: Annotated[
        str,
        Option(
            _labelled(DESIGNS),
            "Design",
            "The full grid has every combination of points, with probabilities, for a CTE. Shocks, "
            "one at a time, has the central scenario and four shocks of each factor, for a cost of "
            "capital.",
            "WeightedDesign",
            offers=tuple(DESIGNS.values()),
            required=True,
        ),
    ] = "grid"
    only: Annotated[
        NamedRows | None,
        Option(
            _by_scenario("only", ADVERSE_COLUMNS),
            "Adverse scenarios",
            "A list of the grid's adverse scenarios: keep only these.",
            "WeightedOnly",
        ),
    ] = None

    def check(self) -> None:
        if self.only and self.design != "grid":
            raise InputError(
                f"{self.only.place} lists part of a grid, but the design is one factor at a time. "
                "Remove the list, or choose the full grid.",
                "design",
            )


@dataclass(frozen=True)
class MarginSettings(Settings):
    results: Annotated[
        NamedRows | None,
        Option(
            _by_scenario("results", RESULT_COLUMNS),
            "Results",
            "A table with the columns scenario, check and result, such as the scenarios' file with "
            "your results added. The sample needs none.",
            "WeightedResults",
            argument="RESULTS",
        ),
    ] = None
    worst: Annotated[
        str,
        Option(
            _labelled(WORST),
            "Adverse direction",
            "High for reserves and losses; low for surplus and profits.",
            "WeightedWorst",
            offers=tuple(WORST.values()),
            required=True,
        ),
    ] = "high"
    level: Annotated[
        float,
        Option(
            Parser(level_of, "LEVEL"),
            "Level",
            "70% for CTE70. The margin is that CTE's distance from the central scenario's result.",
            "WeightedLevel",
            required=True,
            number_format="0.0#%",
            used_by=("grid",),
        ),
    ] = 0.7
    keep: Annotated[
        float,
        Option(
            Parser(number, "SHARE"),
            "Keep for later runs",
            "The adverse list holds the worst scenarios, to just over this probability. Leave room "
            "beyond the tail: 40% for CTE70.",
            "WeightedKeep",
            required=True,
            number_format="0.0#%",
            used_by=("grid",),
        ),
    ] = 0.4
    cost_rate: Annotated[
        float | None,
        Option(
            RATE,
            "Cost of capital rate",
            "The yearly cost of capital. For that margin, also give the discount rate and the "
            "run-off.",
            "WeightedCostRate",
            number_format="0.00#%",
        ),
    ] = None
    discount_rate: Annotated[
        float | None,
        Option(
            RATE,
            "Discount rate",
            "The yearly rate at which the cost of capital is discounted, from each year's end.",
            "WeightedDiscountRate",
            number_format="0.00#%",
        ),
    ] = None
    run_off: Annotated[
        tuple[float, ...],
        Option(
            Parser(_run_off, "SHARES", joined),
            "Run-off",
            "The share of today's capital held in each year, such as 1,0.6,0.3.",
            "WeightedRunOff",
        ),
    ] = ()

    def check(self) -> None:
        shares = (("level", "level", self.level), ("keep", "share to keep", self.keep))
        for setting, name, share in shares:
            if not 0 < share < 1:
                raise InputError(
                    f"The {name} is {share:g}. Enter one between 0 and 100%, such as 70% or 0.7.",
                    setting,
                )

    @property
    def cost(self) -> CostOfCapital | None:
        if self.cost_rate is not None and self.run_off and self.discount_rate is not None:
            return CostOfCapital(self.cost_rate, tuple(self.run_off), self.discount_rate)
        given = {
            "cost_rate": self.cost_rate is not None,
            "run_off": bool(self.run_off),
            "discount_rate": self.discount_rate is not None,
        }
        if any(given.values()):
            raise InputError(
                "A cost of capital needs a cost rate, a run-off and a discount rate. Give all "
                "three, or none.",
                next(setting for setting, is_given in given.items() if not is_given),
            )
        return None
