"""The balanced pick: a subset whose tails match the full set's for hundreds of made-up liabilities.

This is scenpick's own method, not one of the Academy's. In the order of the work:

    paths      the scenarios on a yearly grid
    probes     the made-up liabilities
    features   each probe's excess over thresholds near VaR70, VaR90 and VaR98
    quotas     the calibration criteria, as counts that the subset must reach
    search     swaps that bring the subset's mean features to the full set's
"""

from scenpick.picking.balanced.pick import Balancer, could_be_picked

__all__ = ["Balancer", "could_be_picked"]
