"""Everything that decides a generated set."""

from dataclasses import dataclass
from decimal import Decimal

from scenpick.generate.parameters import Parameters
from scenpick.generate.rates import CapRule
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
