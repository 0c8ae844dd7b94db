"""Everything that decides a generated set."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from scenpick.generate.parameters import Parameters
from scenpick.generate.rates import CapRule, through
from scenpick.scenarios import MATURITY_YEARS
from scenpick.words import counted

# The 2007 report lets a longer projection hold rates level from here on.
LEVEL_AFTER_MONTHS = 360

_RULES = {
    "2007": "The 2007 report's model",
    "2014": "AIRG model of 2014",
    "2016": "AIRG model of 2016",
}


@dataclass(frozen=True)
class Specification:
    """Yields are bond-equivalent decimals; `curve` has the ten maturities, 3 months first."""

    curve: tuple[float, ...]
    mean_reversion_point: float
    cap_rule: CapRule = "2016"
    starting_volatility: float = 0.0287
    count: int = 10_000
    horizon_months: int = 360
    seed: int | None = None  # None: the AIRG's own random numbers
    level_rates: bool = False
    parameters: Parameters = Parameters()  # noqa: RUF009 (frozen)
    preset: str = "airg-2016"  # that it was made from

    def describe(self) -> str:
        """Enough to generate the set again."""
        parts = [
            f"{_RULES[self.cap_rule]}, {counted(self.count, 'scenario')} of "
            f"{self.horizon_months} months",
            f"starting curve {' '.join(map(percent, self.curve))}",
            f"mean reversion point {percent(self.mean_reversion_point)}",
            f"starting volatility {percent(self.starting_volatility)}",
            *(["rates level after year 30"] if self.level_rates else []),
            *(f"{name} {value!r}" for name, value in self.parameters.changes),
            "the AIRG's random numbers" if self.seed is None else f"NumPy seed {self.seed}",
        ]
        return "; ".join(parts)


def percent(value: float) -> str:
    """The shortest percentage that reads back as exactly this number.

    >>> percent(0.0007), percent(0.1)
    ('0.07%', '10%')
    """
    return f"{Decimal(repr(float(value))).scaleb(2).normalize():f}%"


# Named starting points. Only the two dated AIRG presets are checked against real output.

BUILT_IN_PRESET = "airg-2014-03"
# The AIRG's rule since April 2016. It has no date, so the user brings the starting point.
OWN_CURVE_PRESET = "airg-2016"


def _fitted(short: float, long: float) -> tuple[float, ...]:
    ends = np.array([short]), np.array([long])
    return tuple(round(through(years, *ends).item(), 6) for years in MATURITY_YEARS.values())


PRESETS = {
    specification.preset: specification
    for specification in (
        # From AIRG 7.1.201406.
        Specification(
            preset=BUILT_IN_PRESET,
            curve=(0.0005, 0.0007, 0.0013, 0.0044, 0.009, 0.0173, 0.023, 0.0273, 0.0331, 0.0356),
            mean_reversion_point=0.04,
            cap_rule="2014",
        ),
        Specification(
            preset="airg-2013-12",
            curve=(0.0007, 0.001, 0.0013, 0.0038, 0.0078, 0.0175, 0.0245, 0.0304, 0.0372, 0.0396),
            mean_reversion_point=0.0425,
            cap_rule="2014",
        ),
        # The 2007 report's Appendix II, which gives only the 1-year and the 20-year yield.
        Specification(
            preset="report-2007",
            curve=_fitted(0.0494, 0.0478),
            mean_reversion_point=0.055,
            starting_volatility=0.0245,
            cap_rule="2007",
        ),
        # The 2005 report's Table 3. Its own rate model, of 1999, is not in our sources: this is
        # the 2007 model with the mean reversion point that the 2007 report gives for the older.
        Specification(
            preset="report-2005",
            curve=(0.0222, 0.025, 0.0267, 0.0301, 0.0321, 0.036, 0.0393, 0.0423, 0.0488, 0.05),
            mean_reversion_point=0.0655,
            cap_rule="2007",
        ),
    )
}
PRESET_NAMES = (*PRESETS, OWN_CURVE_PRESET)

BUILT_IN = PRESETS[BUILT_IN_PRESET]
