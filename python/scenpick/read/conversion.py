"""Other time steps and other kinds of return and rate.

Reference: American Academy of Actuaries, C3 Phase II Risk-Based Capital for Variable Annuities:
Pre-Packaged Scenarios, March 2005, "Scenario Conversion", Tables 21 and 22.
"""

import numpy as np

from scenpick.arrays import Floats
from scenpick.errors import InputError
from scenpick.read.options import STEP_NAMES
from scenpick.scenarios import Series


def bond_equivalent(yields: Floats, rates: str) -> Floats:
    """Semi-annual bond-equivalent yields, from those or from `effective` or `continuous` rates."""
    if rates == "bond-equivalent":
        return yields
    return 2 * np.expm1((np.log1p(yields) if rates == "effective" else yields) / 2)


def as_factors(values: Floats, kind: str) -> Floats:
    """Factors from `returns` or `log-returns`; factors and wealth as they are."""
    if kind == "log-returns":
        return np.exp(values)
    return 1 + values if kind == "returns" else values


def as_rates(yields: Floats, rates: str) -> Floats:
    """Bond-equivalent yields i as `effective` rates, (1 + i/2)^2 - 1, or their logarithm.

    >>> as_rates(np.array([0.0440365]), "effective").round(7)
    array([0.0445213])
    """
    if rates == "bond-equivalent":
        return yields
    continuous: Floats = 2 * np.log1p(yields / 2)
    return np.expm1(continuous) if rates == "effective" else continuous


def converted(
    series: Series, step_months: int, values: str, rates: str, yields_at: str = "average"
) -> Floats:
    """A series in longer steps, time zero first: a fund as `values`, a yield as `rates`.

    A step's factor is the product of its months'. Its yield is their geometric average, or
    with `yields_at` the `end`, the last of them, as the AIRG writes it.
    """
    size, rest = divmod(step_months, series.step_months)
    if rest or not size:
        raise InputError(
            f"{series.place} has {STEP_NAMES[series.step_months]} steps, and shorter ones cannot "
            "be made from them. Choose that step or a longer one.",
            "to_step",
        )
    if series.months % step_months:
        raise InputError(
            f"{series.place} has {series.months} months, which do not make whole "
            f"{STEP_NAMES[step_months]} steps. Choose a shorter step.",
            "to_step",
        )

    def grouped(matrix: Floats) -> Floats:
        return matrix[:, 1:].reshape(len(matrix), -1, size)

    if series.is_yield:
        yields = series.values[:, ::size].copy()
        if size > 1 and yields_at == "average":
            yields[:, 1:] = 2 * np.expm1(np.log1p(grouped(series.values) / 2).mean(axis=2))
        return as_rates(yields, rates)
    if values == "cumulative":
        return series.wealth()[:, ::size]
    factors = np.ones((series.count, series.months // step_months + 1))
    factors[:, 1:] = grouped(series.factors()).prod(axis=2)
    if values == "monthly":
        return factors
    return np.log(factors) if values == "log-returns" else factors - 1
