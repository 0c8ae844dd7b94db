"""The kinds of probe that depend on yields alone."""

import numpy as np

from scenpick.picking.balanced.paths import Floats32
from scenpick.picking.balanced.terms import Terms, positive, total


def rate_option(terms: Terms) -> Floats32:
    """A floor or a cap on a yield, or the cost of its lead over a lagging portfolio yield."""
    main, shortest = terms.paths.rates[0], terms.paths.rates[-1]
    share = min(max(terms.between(-0.6, 1.3), 0), 1)
    strikes = (1 - share) * main.percentiles + share * shortest.percentiles
    when = terms.maturity() if terms.chance(0.1) else terms.window()
    rate = (shortest if share else main).mean[: when.stop]
    if 0 < share < 1:
        rate = (1 - share) * main.mean[: when.stop] + share * rate
    if terms.chance(0.3):
        cost = positive(strikes[int(terms.between(10, 70))] - rate[when])
    elif terms.chance(0.3):
        cost = positive(rate[when] - strikes[int(terms.between(30, 90))])
    else:
        portfolio, turnover = rate.copy(), 1 / terms.between(2, 10)
        for period, span in enumerate(np.diff(terms.paths.years[: when.stop, 0]).tolist()):
            before = portfolio[period]
            portfolio[period + 1] = before + span * turnover * (rate[period + 1] - before)
        if terms.chance(0.3):
            cost = positive(strikes[int(terms.between(15, 70))] - portfolio[when])
        else:
            cost = positive(rate[when] - portfolio[when] - terms.between(0, 0.01))
            if terms.chance(0.4):  # more policies leave, and each at a greater loss
                cost *= cost
    flows = cost * terms.discount(when)
    value: Floats32 = flows.max(axis=0) if terms.chance(0.15) else total(flows)
    return value


def rate_level(terms: Terms) -> Floats32:
    """A low or high yield, slope or discount factor at one time, or its change between two."""
    main, shortest = terms.paths.rates[0], terms.paths.rates[-1]
    path = terms.one_of((main.end, main.end, shortest.end, main.discount, main.end - shortest.end))
    period = terms.period(0, terms.between(0.3, 1.3))
    start = int(terms.between(0, period)) if terms.chance(0.3) else 0
    change: Floats32 = path[period] - path[start]
    return change * terms.one_of((-1, 1))
