"""The dependency chain (the article's section III and footnote 5). Over the factors it follows,

a factor's mean = constant + sum of coefficient * value
its standard deviation = base * product of (value / central estimate) ^ exponent
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

import numpy as np

from scenpick.arrays import Flags, Floats, Ints
from scenpick.errors import InputError
from scenpick.weighted.five_points import CENTRE, SHOCKS, FivePoints, Weighting, five_points


@dataclass(frozen=True)
class Link:
    """How a factor follows an earlier one."""

    name: str
    coefficient: float = 0.0
    exponent: float = 0.0


@dataclass(frozen=True)
class Factor:
    """A risk factor. With links, `mean` is the constant term and `sd` the base."""

    name: str
    mean: float
    sd: float
    distribution: str = "normal"
    weighting: Weighting = "1"
    links: tuple[Link, ...] = ()
    place: str = field(default="", compare=False)  # where it was entered, for messages

    def refusal(self, problem: str) -> InputError:
        return InputError(f"{self.place}: {problem}" if self.place else problem)


class Chain:
    """Factors with distinct names, in the user's order. Their levels come from their links.

    >>> swap = Factor("Swap", 0.05, 0.01)
    >>> chain = Chain([Factor("Credited", -0.015, 0.002, links=(Link("Swap", 1.0),)), swap])
    >>> chain.levels, round(chain.central["Credited"], 6)
    ({'Swap': 1, 'Credited': 2}, 0.035)
    """

    def __init__(self, factors: Sequence[Factor]) -> None:
        self.factors = tuple(factors)
        self.names = tuple(factor.name for factor in factors)
        self.in_order = _earliest_first(self.factors)
        self.levels: dict[str, int] = {}
        self.central: dict[str, float] = {}
        for factor in self.in_order:
            earlier = [link.name for link in factor.links]
            self.levels[factor.name] = 1 + max((self.levels[name] for name in earlier), default=0)
            values = {name: np.array([self.central[name]]) for name in earlier}
            self.central[factor.name] = float(self.mean_and_sd(factor, values, 1)[0][0])

    def mean_and_sd(
        self, factor: Factor, values: Mapping[str, Floats], count: int
    ) -> tuple[Floats, Floats]:
        """In each of `count` scenarios, given the values of the factors that it follows."""

        def refuse_where(bad: Flags, problem: str, cure: str) -> None:
            if bad.any():
                given = (f"{link.name} is {values[link.name][bad][0]:.6g}" for link in factor.links)
                where = f" where {' and '.join(given)}" if factor.links else ""
                raise factor.refusal(f"{factor.name} {problem}{where}. {cure}")

        mean, sd = np.full(count, float(factor.mean)), np.full(count, float(factor.sd))
        with np.errstate(all="ignore"):
            for link in factor.links:
                mean += link.coefficient * values[link.name]
                if link.exponent:
                    ratio = values[link.name] / self.central[link.name]
                    refuse_where(
                        ~(np.isfinite(ratio) & (ratio > 0)),
                        "has no standard deviation",
                        f"An exponent needs {link.name} to stay on one side of 0. Clear the "
                        "exponent, or narrow that factor.",
                    )
                    sd *= ratio**link.exponent
            refuse_where(
                ~(np.isfinite(mean**2 + sd**2) & (sd > 0)),
                "has no usable mean and standard deviation",
                "Check its numbers: the standard deviation must be above 0.",
            )
        if factor.distribution != "normal":
            refuse_where(
                mean * 100 <= sd,
                f"is {factor.distribution}, but its mean is below or too close to 0",
                "Raise its mean, or make it normal.",
            )
        return mean, sd


def _earliest_first(factors: Sequence[Factor]) -> tuple[Factor, ...]:
    named = {factor.name: factor for factor in factors}
    follows = {factor.name: [link.name for link in factor.links] for factor in factors}
    try:
        return tuple(named[name] for name in TopologicalSorter(follows).static_order())
    except CycleError as error:
        first, *rest = reversed(error.args[1])
        raise named[first].refusal(
            f"The chain is circular: {first} follows {', which follows '.join(rest)}. "
            "Remove one of these links."
        ) from None


# Scenarios from a chain: every combination of points, or one factor shocked at a time.

# A sheet has 1,048,576 rows: room for eight factors of five points, and not for nine.
MOST_SCENARIOS = 1_000_000
# Scenario numbers go up to 5 ^ factors, and Excel keeps 15 digits.
MOST_FACTORS = 20

SIDE_SHOCKS = tuple(shock for shock in SHOCKS if shock)


@dataclass(frozen=True, eq=False)
class Design:
    """Scenarios in ascending number. `values` has a column for each factor of the chain."""

    numbers: Ints
    values: Floats
    central: int  # the number of the scenario with every factor at its central estimate
    probabilities: Floats | None = None
    # For each factor, every five-point set that it takes along the chain.
    point_sets: dict[str, list[FivePoints]] = field(default_factory=dict)


def full_grid(chain: Chain) -> Design:
    """Every combination of points, with the product of their probabilities (section IV).

    Scenario 1 has every factor at its lowest point, and the last factor changes fastest.
    Scenarios of probability 0, other than the central one, are left out; no number shifts.

    >>> grid = full_grid(Chain([Factor(name, 0, 1) for name in "ABCD"]))
    >>> len(grid.numbers), grid.central
    (625, 313)
    """
    strides = {name: len(SHOCKS) ** at for at, name in enumerate(reversed(chain.names))}
    numbers, probabilities, central = np.ones(1, np.int64), np.ones(1), 1
    values: dict[str, Floats] = {}
    point_sets = {}
    for factor in chain.in_order:
        mean, sd = chain.mean_and_sd(factor, values, len(numbers))
        sets, which = _point_sets(factor, mean, sd)
        point_sets[factor.name] = sets
        compound = (
            probabilities[:, None] * np.array([point_set.weights for point_set in sets])[which]
        )
        branched = numbers[:, None] + strides[factor.name] * np.arange(len(SHOCKS))
        central += strides[factor.name] * CENTRE
        kept = compound > 0
        kept[:, CENTRE] |= branched[:, CENTRE] == central
        parent, point = np.nonzero(kept)
        if len(parent) > MOST_SCENARIOS:
            raise factor.refusal(
                f"With {factor.name} the grid has {len(parent):,} scenarios, too many for a "
                f"sheet: the limit is {MOST_SCENARIOS:,}. Use fewer factors, give some points a "
                "weight of 0, or shock one factor at a time."
            )
        deviates = np.array([point_set.points for point_set in sets])[which[parent], point]
        values = {name: column[parent] for name, column in values.items()}
        values[factor.name] = mean[parent] + sd[parent] * deviates
        numbers, probabilities = branched[kept], compound[kept]
    order = np.argsort(numbers)
    table = np.column_stack([values[name] for name in chain.names])
    return Design(numbers[order], table[order], central, probabilities[order], point_sets)


def one_at_a_time(chain: Chain) -> Design:
    """The central scenario, then each factor at -3, -1, +1 and +3 standard deviations (section I).

    No point is stretched. Our reading is that later levels follow a shock, each at its new mean.

    >>> one_at_a_time(Chain([Factor("A", 10, 2)])).values.ravel()
    array([10.,  4.,  8., 12., 16.])
    """
    count = 1 + len(SIDE_SHOCKS) * len(chain.factors)
    values: dict[str, Floats] = {}
    for factor in chain.in_order:
        shocks = np.zeros(count)
        first = 1 + len(SIDE_SHOCKS) * chain.names.index(factor.name)
        shocks[first : first + len(SIDE_SHOCKS)] = SIDE_SHOCKS
        mean, sd = chain.mean_and_sd(factor, values, count)
        values[factor.name] = mean + sd * shocks
    table = np.column_stack([values[name] for name in chain.names])
    return Design(np.arange(1, count + 1), table, central=1)


def central_points(chain: Chain, factor: Factor) -> FivePoints:
    """A factor's five points where all that it follows are at their central estimates."""
    mean = np.array([chain.central[factor.name]])
    return _point_sets(factor, mean, np.array([factor.sd]))[0][0]


def decimals_for(spread: float, digits: int) -> int:
    """The decimals that show `digits` digits of a spread, such as a standard deviation.

    >>> decimals_for(0.0075, 3), decimals_for(250, 3)
    (5, 0)
    """
    return digits - 1 - math.floor(math.log10(spread))


def _point_sets(factor: Factor, mean: Floats, sd: Floats) -> tuple[list[FivePoints], Ints]:
    """The distinct five-point sets of a factor, and which of them each scenario has."""
    variation = np.zeros(len(mean)) if factor.distribution == "normal" else sd / mean
    distinct, which = np.unique(variation, return_inverse=True)
    sets = [
        five_points(factor.distribution, value, factor.weighting) for value in distinct.tolist()
    ]
    return sets, which
