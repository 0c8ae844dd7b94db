"""A fund that is the user's own mix of others, such as `60% US + 40% FIXED`.

It is rebalanced at every step, so its factor is the weighted mean of the funds' factors.

Reference: American Academy of Actuaries, C3 Phase II Risk-Based Capital for Variable Annuities:
Pre-Packaged Scenarios, March 2005, "Model Descriptions and Notes".
"""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from scenpick.errors import InputError
from scenpick.scenarios.series import Series
from scenpick.values.numbers import number
from scenpick.values.text import tidy

_WEIGHT = r"(?P<weight>-?\d*[.,]?\d+\s*%?)"
_TIMES = r"\s*(?:[*\u00d7]|x\s|of\s)?\s*"
_TERMS = (
    re.compile(rf"{_WEIGHT}{_TIMES}(?P<name>[^\W\d].*)"),
    re.compile(rf"(?P<name>.*?\w)(?:\s*[*:=\u00d7]\s*|\s+){_WEIGHT}"),
)
_EXAMPLE = "as in 60% US + 40% FIXED"


def blend_weights(text: str, setting: str | None = None) -> list[tuple[str, float]] | None:
    """The funds and weights of a blend, or None if the text is no blend.

    >>> blend_weights("60% US + 0.4*FIXED"), blend_weights("US")
    ([('US', 0.6), ('FIXED', 0.4)], None)
    """
    text = tidy(text)
    parts = [part.strip() for part in re.split(r"[+;/&]|,(?!\d)|(?<!\d),|\band\b", text)]
    terms = [_TERMS[0].fullmatch(part) or _TERMS[1].fullmatch(part) for part in parts]
    if "%" not in text and "+" not in text and not (len(terms) > 1 and all(terms)):
        return None
    weights = []
    for part, term in zip(parts, terms, strict=True):
        if term is None:
            raise InputError(
                f"'{part}' in the blend '{text}' is not a weight and a fund. Write it {_EXAMPLE}.",
                setting,
            )
        weights.append((term["name"], number(term["weight"], setting)))
    total = math.fsum(weight for _, weight in weights)
    if abs(total - 100) < 1e-7 and "%" not in text:
        weights, total = [(name, weight / 100) for name, weight in weights], 1
    if abs(total - 1) > 1e-9 or min(weight for _, weight in weights) < 0:
        raise InputError(
            f"The weights of the blend '{text}' add up to {100 * total:.10g}%. They must add up "
            f"to 100% and none may be negative, {_EXAMPLE}.",
            setting,
        )
    return weights


def blend_name(weights: Mapping[str, float]) -> str:
    return " + ".join(f"{100 * weight:.12g}% {name}" for name, weight in weights.items())


def blended(name: str, funds: Sequence[Series], weights: Sequence[float]) -> Series:
    """The blend of aligned funds, through the last month that they all have."""
    first = funds[0]
    for fund in funds:
        if fund.is_yield:
            raise InputError(f"The blend {name} has the yield {fund.name}. Blend only funds.")
        if fund.step_months != first.step_months:
            raise InputError(
                f"{first.place} and {fund.place} have different time steps, so they cannot be "
                "blended. Convert them to one step."
            )
    months = min(fund.months for fund in funds)
    factors = np.zeros(first.through(months).shape)
    for fund, weight in zip(funds, weights, strict=True):
        factors += weight * fund.factors(months)
    factors[:, 0] = 1
    notes = [note for fund in funds for note in fund.notes]
    if first.step_months > 1:
        notes.append(f"The blend {name} is rebalanced every {first.step_months} months.")
    return Series(
        name,
        "factors",
        factors,
        first.numbers,
        first.step_months,
        origins=tuple(dict.fromkeys(origin for fund in funds for origin in fund.origins)),
        notes=tuple(dict.fromkeys(notes)),
        complete=any(fund.complete and fund.months == months for fund in funds),
    )
