"""The columns that tables of CTEs share."""

import math
from collections.abc import Sequence

from scenpick.tables import Column

RESULT = Column("result", "Result", text=True)
LEVEL = Column("level", "CTE level")  # 70 for CTE70
CTE = Column("cte", "CTE", decimals=4, thousands=True)


def decimals_for(amounts: Sequence[float]) -> int:
    """So that the least of the CTEs shows about five digits.

    >>> decimals_for([1_250_000.0]), decimals_for([0.0, 23.4, 812.0])
    (0, 3)
    """
    least = min((abs(amount) for amount in amounts if amount), default=1)
    return min(6, max(0, 4 - math.floor(math.log10(least))))
