"""What is known of the files beside a generator.ini, since scenpick wrote them.

This only turns an assumption into knowledge. It never changes how a file is read, in case the user
has put another in its place.
"""

from dataclasses import dataclass

import numpy as np

from scenpick.generate import Specification
from scenpick.read.layout.raw_series import RawSeries
from scenpick.read.meaning.funds import DESCRIPTIONS
from scenpick.scenarios import SERIES, is_yield

_OF_ALL = ("a row for each scenario", "monthly steps", "time zero first")
_OF_YIELDS = ("bond-equivalent yields in decimals", "compounded twice a year")


@dataclass(frozen=True)
class GeneratedFolder:
    """`fund_values` is the kind of values that the funds were written as."""

    specification: Specification
    fund_values: str

    def facts_of(self, raw: RawSeries) -> tuple[str, ...]:
        """None unless the series has the set's months and, for a yield, its starting value."""
        if raw.name not in SERIES or raw.width != self.specification.horizon_months + 1:
            return ()
        if not is_yield(raw.name):
            return (*_OF_ALL, DESCRIPTIONS.get(self.fund_values, ""))
        starts_so = np.isclose(self.specification.curve, raw.values[0, 0], rtol=0, atol=1e-9).any()
        return (*_OF_ALL, *_OF_YIELDS) if starts_so else ()
