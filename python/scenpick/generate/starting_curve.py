"""A user's starting curve, checked for the slips that would otherwise pass unseen."""

import re
from itertools import pairwise

from scenpick.errors import InputError
from scenpick.scenarios import MATURITY_YEARS, YIELDS
from scenpick.values.lists import decimals_in
from scenpick.values.numbers import number
from scenpick.values.text import tidy

# The month-end record since 1953 stays well inside these.
LOWEST_YIELD, HIGHEST_YIELD = -0.02, 0.3
LOWEST_LONG_YIELD = 0.002
WIDEST_STEP = 0.03  # from one maturity to the next

TERMS = {years: YIELDS[name].split()[0] for name, years in MATURITY_YEARS.items()}  # as "3-month"
_TERM = re.compile(
    r"(?<![\d.])(\d*[.,]?\d+)[\s_-]*(?:(m)(?:o|os|ths?|onths?)?|y(?:rs?|ears?)?)(?![a-z])"
)
# A bare number of years, the AIRG's UST_20, and the Federal Reserve's series DGS20 and GS20.
_YEARS = re.compile(r"(?:ust|d?gs)?[\s_-]*(\d*[.,]?\d+)")


def maturity_years(label: object) -> float | None:
    """The maturity that a label names, if it names one.

    >>> [maturity_years(label) for label in ("UST_3m", "20 Yr", "240_month", "DGS20", 0.5, "Date")]
    [0.25, 20.0, 20.0, 20.0, 0.5, None]
    """
    text = tidy(str(label)).lower()
    if match := _TERM.search(text):
        return float(match[1].replace(",", ".")) / (12 if match[2] else 1)
    match = _YEARS.fullmatch(text)
    return float(match[1].replace(",", ".")) if match else None


def checked_curve(given: object, in_percent: bool = False) -> tuple[float, ...]:
    """Ten yields in order, from text or a sequence.

    >>> checked_curve("1%, 1%, 1%, 2%, 2%, 2%, 3%, 3%, 0.035, 4%")[-3:]
    (0.03, 0.035, 0.04)
    """
    values = decimals_in(given)
    if len(values) != len(TERMS):
        raise InputError(
            f"The curve has {len(values)} yields, and needs {len(TERMS)}: "
            f"{', '.join(TERMS.values())}.",
            "curve",
        )
    typed = dict(zip(TERMS.values(), values, strict=True))
    if gaps := [term for term, value in typed.items() if value in (None, "") or value != value]:
        raise InputError(
            f"The curve has no {' or '.join(gaps)} yield. Fill every gap, by interpolation if the "
            "Treasury published none.",
            "curve",
        )
    curve = {term: _yield(term, value, in_percent) for term, value in typed.items()}
    _check_units(curve)
    return tuple(curve.values())


def _yield(term: str, value: object, in_percent: bool) -> float:
    try:
        return number(f"{value}%" if in_percent and "%" not in str(value) else value)
    except InputError as error:
        raise InputError(f"The curve's {term} yield: {error}", "curve") from None


def _check_units(curve: dict[str, float]) -> None:
    faults = [
        f"{term} yield is {100 * value:.6g}%"
        for term, value in curve.items()
        if not LOWEST_YIELD <= value <= HIGHEST_YIELD
        or (term == TERMS[20] and value < LOWEST_LONG_YIELD)
    ]
    faults += [
        f"{term} yield is {100 * value:.6g}% and its {following} yield {100 * other:.6g}%"
        for (term, value), (following, other) in pairwise(curve.items())
        if abs(other - value) > WIDEST_STEP
    ]
    if faults:
        raise InputError(
            f"The curve's {faults[0]}, which looks like the wrong unit. Write every yield as a "
            "decimal (0.0331) or with its percent sign (3.31%).",
            "curve",
        )
