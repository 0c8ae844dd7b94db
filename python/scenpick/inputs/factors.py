"""The factor table: a row for each risk factor, and another for each further factor it follows."""

import math
from collections.abc import Mapping
from dataclasses import replace

from scenpick.errors import InputError
from scenpick.inputs.table.header import NamedRow, NamedRows, named_rows
from scenpick.inputs.table.making import table_of
from scenpick.tables import Column
from scenpick.values.text import key
from scenpick.weighted.chain import MOST_FACTORS, Chain, Factor, Link
from scenpick.weighted.five_points import ALTERNATIVES, DISTRIBUTIONS, Weighting
from scenpick.words import counted

FACTOR = Column("factor", "Factor", text=True)
DISTRIBUTION = Column("distribution", "Distribution")
MEAN = Column("mean", "Mean, or constant")
SD = Column("sd", "Standard deviation")
FOLLOWS = Column("follows", "Follows")
COEFFICIENT = Column("coefficient", "Coefficient")
EXPONENT = Column("exponent", "Exponent")
WEIGHTING = Column("weighting", "Weighting")
WEIGHTS = tuple(
    Column(f"weight_{at}", f"Weight {at} ({point})")
    for at, point in enumerate(("lowest", "low", "mean", "high", "highest"), start=1)
)
COLUMNS = (FACTOR, DISTRIBUTION, MEAN, SD, FOLLOWS, COEFFICIENT, EXPONENT, WEIGHTING, *WEIGHTS)
WEIGHTINGS = {**ALTERNATIVES, "own": "Own weights"}

# Factors head columns of the scenario table, beside these.
_TAKEN_NAMES = ("scenario", "check", "probability", "shock", "result")
_WEIGHT_TOLERANCE = 1e-9


def factor_rows(given: object) -> NamedRows:
    if isinstance(given, NamedRows):
        return given
    return named_rows(table_of(given, "factors"), COLUMNS, closed=True)


def read_chain(table: NamedRows) -> Chain:
    """
    >>> read_chain(factor_rows([["Lapse", "gamma", "6%", 0.01]])).central
    {'Lapse': 0.06}
    """
    rows = table.rows
    factors: dict[str, Factor] = {}
    for row in rows:
        name = _name_key(row)
        if name not in factors:
            factors[name] = _factor(row)
        else:
            _check_further_row(row, factors[name])
    if not 0 < len(factors) <= MOST_FACTORS:
        raise InputError(
            f"{table.place} has {counted(len(factors), 'factor')}. Give 1 to "
            f"{MOST_FACTORS}, each with a name, a mean and a standard deviation."
        )
    for row in rows:
        if any(map(row.has, (FOLLOWS, COEFFICIENT, EXPONENT))):
            name = _name_key(row)
            link = _link(row, factors[name], factors)
            factors[name] = replace(factors[name], links=(*factors[name].links, link))
    return Chain(list(factors.values()))


def described(factor: Factor) -> str:
    """A factor as it was understood, for the record of a run.

    >>> described(Factor("Credited", -0.015, 0.002, links=(Link("Swap", 1, 0.5),)))
    'normal; mean -0.015 + 1 x Swap; sd 0.002 x (Swap / central)^0.5; Alternative 1'
    """
    links, weighting = factor.links, factor.weighting
    terms = "".join(
        f" + {link.coefficient:.12g} x {link.name}" for link in links if link.coefficient
    )
    powers = "".join(
        f" x ({link.name} / central)^{link.exponent:g}" for link in links if link.exponent
    )
    if isinstance(weighting, str):
        weights = ALTERNATIVES[weighting]
    else:
        weights = "weights " + ", ".join(f"{weight:.12g}" for weight in weighting)
    mean = f"{factor.mean:.12g}{terms}".replace(" + -", " - ")
    return f"{factor.distribution}; mean {mean}; sd {factor.sd:.12g}{powers}; {weights}"


def _name_key(row: NamedRow) -> str:
    name = row.text(FACTOR)
    if key(name) in ("", *_TAKEN_NAMES):
        raise row.refusal(FACTOR, f"'{name}' cannot be the name of a factor. Choose another.")
    return key(name)


def _factor(row: NamedRow) -> Factor:
    name, mean, sd = row.text(FACTOR), row.number(MEAN), row.number(SD)
    if sd <= 0:
        raise row.refusal(SD, f"{name} has a standard deviation of {sd:g}. Enter one above 0.")
    distribution = row.choice(DISTRIBUTION, DISTRIBUTIONS)
    return Factor(name, mean, sd, distribution, _weighting(row), place=row.where(FACTOR))


def _weighting(row: NamedRow) -> Weighting:
    name, own = row.text(FACTOR), any(map(row.has, WEIGHTS))
    usual = "own" if own else "1"
    chosen = row.choice(WEIGHTING, WEIGHTINGS) if row.has(WEIGHTING) else usual
    if chosen != "own":
        if own:
            raise row.refusal(
                WEIGHTING,
                f"{name} has both {ALTERNATIVES[chosen]} and weights of its own. Clear one.",
            )
        return chosen
    weights = [row.number(column) for column in WEIGHTS]
    for column, weight in zip(WEIGHTS, weights, strict=True):
        if weight < 0:
            raise row.refusal(column, f"{name} has a negative weight. Enter 0 or more.")
    total = math.fsum(weights)
    if abs(total - 1) > _WEIGHT_TOLERANCE:
        raise row.refusal(
            WEIGHTS[0], f"the weights of {name} add to {total:.10g}. They must add to 1."
        )
    return tuple(weight / total for weight in weights)


def _check_further_row(row: NamedRow, factor: Factor) -> None:
    for column in (DISTRIBUTION, MEAN, SD, WEIGHTING, *WEIGHTS):
        if row.has(column):
            raise row.refusal(
                column,
                f"{factor.name} is already defined above. A further row for it takes only "
                "Follows, Coefficient and Exponent.",
            )


def _link(row: NamedRow, factor: Factor, factors: Mapping[str, Factor]) -> Link:
    name = row.text(FOLLOWS)
    followed = factors.get(key(name))
    if followed is None:
        known = ", ".join(other.name for other in factors.values())
        raise row.refusal(FOLLOWS, f"'{name}' is not one of the factors: {known}.")
    if any(link.name == followed.name for link in factor.links):
        raise row.refusal(FOLLOWS, f"{factor.name} follows {name} twice. Remove one row.")
    if not row.has(COEFFICIENT) and not row.has(EXPONENT):
        raise row.refusal(
            COEFFICIENT, f"{factor.name} follows {name}, but not how. Enter a coefficient."
        )
    numbers = (row.number(column) if row.has(column) else 0.0 for column in (COEFFICIENT, EXPONENT))
    return Link(followed.name, *numbers)
