"""All the criteria in force for a run: the Academy's, or a user's own in place of any of them."""

from dataclasses import dataclass, field

from scenpick.calibration.equity import EQUITY_POINTS, EquityPoint
from scenpick.calibration.goes import GOES_POINTS, GoesPoint
from scenpick.calibration.quadrants import RETURN_BOUNDS, YIELD_BOUNDS, ReturnBound, YieldBound
from scenpick.calibration.rates import RATE_POINTS, RatePoint
from scenpick.scenarios import Origin

KINDS = {
    "equity": "equity points",
    "rates": "rate tolerances",
    "yield_bounds": "average yield bounds",
    "return_bounds": "average return bounds",
    "goes": "GOES criteria",
}


@dataclass(frozen=True)
class Criteria:
    equity: tuple[EquityPoint, ...] = EQUITY_POINTS
    rates: tuple[RatePoint, ...] = RATE_POINTS
    yield_bounds: tuple[YieldBound, ...] = YIELD_BOUNDS
    return_bounds: tuple[ReturnBound, ...] = RETURN_BOUNDS
    goes: tuple[GoesPoint, ...] = GOES_POINTS
    origin: Origin | None = field(default=None, compare=False)  # of a user's table

    @property
    def origins(self) -> tuple[tuple[str, Origin], ...]:
        """For a result: the user's table, unless that is the workbook's as it came."""
        if self.origin is None or (self == ACADEMY and not self.origin.sha256):
            return ()
        return (("Criteria", self.origin),)

    def is_own(self, kind: str) -> bool:
        """Whether one of the `KINDS` differs from the Academy's, order aside."""
        return set(getattr(self, kind)) != set(getattr(ACADEMY, kind))

    def last_month(self, *kinds: str) -> int:
        return int(max(point.months for kind in kinds for point in getattr(self, kind)))

    def describe(self) -> str:
        """
        >>> Criteria(equity=EQUITY_POINTS[:6]).describe()
        "your own equity points, otherwise the Academy's"
        """
        own = [label for kind, label in KINDS.items() if self.is_own(kind)]
        if not own:
            return "the Academy's"
        rest = ", otherwise the Academy's" if len(own) < len(KINDS) else ""
        return f"your own {', '.join(own)}{rest}"


ACADEMY = Criteria()
