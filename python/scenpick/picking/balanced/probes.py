"""Probes: simple made-up liabilities, each worth one number in each scenario, high being bad.

A subset that has the right tail for hundreds of different probes has about the right tail for
a real block, which depends on the scenarios in the same few ways.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from scenpick.picking.balanced.fund_probes import (
    account_value,
    fund_level,
    renewing_put,
    reset,
    savings,
    shortfall,
    withdrawals,
)
from scenpick.picking.balanced.paths import Floats32, Paths
from scenpick.picking.balanced.rate_probes import rate_level, rate_option
from scenpick.picking.balanced.terms import Terms


def mixed_block(terms: Terms) -> Floats32:
    """A fund guarantee together with a rate option, or with another fund guarantee."""
    first = terms.one_of((shortfall, withdrawals))(terms)
    if terms.paths.rates and terms.chance(0.7):
        return first + terms.one_of((1, 3, 10)) * rate_option(terms)
    return first + shortfall(terms)


@dataclass(frozen=True)
class Family:
    """`count` probes of one kind. A probe's errors are multiplied by `weight`."""

    value: Callable[[Terms], Floats32]
    count: int
    weight: float = 1.0


FUND_FAMILIES = (
    Family(shortfall, 230),
    Family(reset, 50),
    Family(savings, 40),
    Family(withdrawals, 60, 0.8),
    Family(mixed_block, 30),
    Family(account_value, 36),
    Family(renewing_put, 20, 0.8),
    Family(fund_level, 30, 0.5),
)
RATE_FAMILIES = (Family(rate_option, 110), Family(rate_level, 36, 0.5))


def probes_for(paths: Paths) -> list[Family]:
    """The family of each probe that the paths allow. A probe's place here is its seed."""
    repeats = 2 if len(paths.funds) > 1 else 1
    families = [
        *(FUND_FAMILIES * repeats if paths.funds else ()),
        *(RATE_FAMILIES if paths.rates else ()),
    ]
    return [family for family in families for _ in range(family.count)]


def evaluate(paths: Paths) -> tuple[Floats32, Floats32]:
    """The value of each probe in each scenario, as probes x scenarios, and each probe's weight."""
    probes = probes_for(paths)
    values = np.empty((len(probes), paths.count), dtype=np.float32)
    for seed, probe in enumerate(probes):
        values[seed] = probe.value(Terms(paths, seed))
    return values, np.array([probe.weight for probe in probes], dtype=np.float32)
