"""Tables with the 102 columns of the NAIC's GOES field-test file, and made-up values."""

import numpy as np

TERMS = ["1 Month", "3 Month", "6 Month", *(f"{years} Year" for years in range(1, 31))]
FUNDS = [
    "Int Govt Bonds",
    "Long Inv Corp Bonds",
    "Money Market",
    "Short Govt Bonds",
    "Long Govt Bonds",
    "Short Inv Corp Bonds",
    "High Yield Corp Bonds",
    "Int Inv Corp Bonds",
    "Large Cap",
    "Small Cap",
    "Aggressive US Equity",
    "Mid Cap",
    "Aggressive Foreign Equity",
    "International Diversified Equity",
    "Aggressive Equity",
    "Diversified Fixed Income",
    "Diversified Balanced Allocation",
]
HEADER = [
    "Scen",
    "TIME",
    *(f"US Treasury {term} Yield - {kind}" for kind in ("Spot", "Coupon") for term in TERMS),
    *(f"{fund} {part}" for fund in FUNDS for part in ("Price", "Income")),
]


def goes_rows(numbers, months, seed=0):
    """A row for each scenario and month. Yields can be negative, and time zero has returns."""
    random = np.random.default_rng(seed)
    shape = (len(numbers), months + 1)
    moves = random.normal(0, 0.0012, shape)
    moves[:, 0] = 0
    rows = np.empty((*shape, len(HEADER)))
    rows[..., 0], rows[..., 1] = np.array(numbers)[:, None], np.arange(months + 1)
    curve = np.linspace(0.001, 0.03, len(TERMS))
    rows[..., 2:68] = moves.cumsum(axis=1)[..., None] + np.concatenate([curve + 0.0007, curve])
    rows[..., 68::2] = random.normal(0.005, 0.043, (*shape, len(FUNDS)))
    rows[..., 69::2] = random.uniform(0.001, 0.002, (*shape, len(FUNDS)))
    return rows.reshape(-1, len(HEADER)).round(6)
