"""Codes that travel with scenario numbers, so that a number cannot quietly change its meaning."""

import hashlib

import numpy as np

from scenpick.arrays import Floats
from scenpick.values.text import key
from scenpick.weighted.chain import Chain
from scenpick.weighted.designs import decimals_for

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
