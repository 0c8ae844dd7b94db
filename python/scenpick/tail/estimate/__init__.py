"""The full set's CTE, estimated from the results of a subset alone.

This is scenpick's own method. The subset's results y are regressed on made-up liabilities whose
values are known in every scenario, which gives a stand-in P for the block. The 2005 report's
footnote 11 then applies, with P as the representative portfolio:

    estimate = CTE(y) + CTE(P, full set) - CTE(P, subset)

    dictionary   the made-up liabilities
    regression   the few of them that explain the results
    stand_in     P, and how far it misses results that it was not shown
    interval     the estimate and its 95% interval
"""

from scenpick.tail.estimate.interval import Estimate, estimate, has_uncertain_tail
from scenpick.tail.estimate.stand_in import FEWEST_RESULTS, StandIn, stand_ins

__all__ = ["FEWEST_RESULTS", "Estimate", "StandIn", "estimate", "has_uncertain_tail", "stand_ins"]
