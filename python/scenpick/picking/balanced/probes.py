"""Probes: simple made-up liabilities, each worth one number in each scenario, high being bad.

A subset that has the right tail for hundreds of different probes has about the right tail for
a real block, which depends on the scenarios in the same few ways.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from random import Random
from typing import TypeVar

import numpy as np

from scenpick.picking.balanced.paths import Floats32, Fund, Paths, running_maximum

# The terms that all probes share: when they pay, and how that is discounted and added up.
#
# Terms are drawn from wide ranges with a fixed seed, so the probes are the same on every run.

T = TypeVar("T")

USUAL_TERMS_YEARS = (5, 7, 10, 10, 10, 15, 15, 20, 20)


class Terms:
    """Draws one probe's terms. What it draws never depends on which scenarios `paths` holds."""

    def __init__(self, paths: Paths, seed: int) -> None:
        self.paths = paths
        self.last = len(paths.years) - 1
        self.horizon_years = float(paths.years[-1, 0])
        # Python promises that random() repeats in every version; its other methods may change.
        self._uniform = Random(seed).random

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self._uniform()

    def chance(self, probability: float) -> bool:
        return self._uniform() < probability

    def one_of(self, options: Sequence[T]) -> T:
        return options[int(self.between(0, len(options)))]

    def period(self, low: float, high: float) -> int:
        """A period between two fractions of the horizon; never time zero."""
        return min(max(round(self.between(low, high) * self.last), 1), self.last)

    def fund(self) -> Fund:
        blend = self.paths.blend
        return blend if blend and self.chance(0.2) else self.one_of(self.paths.funds)

    def maturity(self) -> slice:
        """One period: half the time a usual term, if the set runs that long."""
        period = self.period(0.05, self.between(0.6, 1.1))
        usual = self.one_of(USUAL_TERMS_YEARS)
        if self.chance(0.5):
            period = min(int(self.paths.years[:, 0].searchsorted(usual)), self.last)
        return slice(period, period + 1)

    def window(self) -> slice:
        """A run of periods, most often from the start."""
        first = 1 if self.chance(0.6) else self.period(0, 0.5)
        final = self.last if self.chance(0.4) else self.period(first / self.last + 0.15, 1)
        return slice(first, max(first, final) + 1)

    def discount(self, when: slice, run_off: tuple[float, float] = (-0.02, 0.12)) -> Floats32:
        """Discount factors at the main yield, the shortest or a flat rate, times the in-force."""
        in_force = self.paths.growth(-self.between(*run_off))[when]
        in_force /= in_force[0].copy()
        if not self.paths.rates or self.chance(0.15):
            return in_force / self.paths.growth(0.035)[when]
        return in_force * self.paths.rates[0 if self.chance(0.65) else -1].discount[when]

    def reserve(
        self, claims: Floats32, fee: float, account: Floats32, discount: Floats32
    ) -> Floats32:
        """The present value of claims; or of claims less fees, at the end or at its greatest."""
        if len(claims) == 1 or self.chance(0.65):
            return total(claims * discount)
        flows = (claims - fee * account) * discount
        if self.chance(0.4):
            return total(flows)
        for period in range(1, len(flows)):
            flows[period] += flows[period - 1]
        greatest: Floats32 = flows.max(axis=0)
        return greatest


def total(flows: Floats32) -> Floats32:
    """The sum over periods, in their order. A matrix product would round by machine."""
    result: Floats32 = flows.sum(axis=0)
    return result


def positive(values: Floats32) -> Floats32:
    return np.maximum(values, _zeros(values.shape[-1]))


@lru_cache(maxsize=2)
def _zeros(count: int) -> Floats32:
    """NumPy compares with a row three times as fast as with one number."""
    return np.zeros(count, dtype=np.float32)


# The kinds of probe that depend on a fund.


def shortfall(terms: Terms) -> Floats32:
    """A guaranteed amount less the account, at a maturity or spread over years as deaths are."""
    paths, fund, at_maturity = terms.paths, terms.fund(), terms.chance(0.5)
    when = terms.maturity() if at_maturity else terms.window()
    after_fees = paths.growth(-terms.between(0.01, 0.035))
    account = (fund.end if at_maturity else fund.mean)[when] * after_fees[when]
    roll_up = max(0.0, terms.between(-0.02, 0.06))
    guarantee = terms.between(0.9, 1.3) * paths.growth(roll_up)[when]
    if terms.chance(0.35):
        highs = (fund.peak if terms.chance(0.3) else fund.end)[: when.stop]
        ratchet = running_maximum(highs * after_fees[: when.stop])[when]
        guarantee = np.maximum(terms.between(0.5, 1) * guarantee, ratchet)
    if paths.rates and terms.chance(0.25):  # paid as an annuity, which is dear when yields are low
        guarantee = guarantee * terms.between(1.05, 1.6) / (1 + 8 * paths.rates[0].end[when])
    discount = terms.discount(when)
    if terms.chance(0.15):  # more policies stay while the account is low
        usual = fund.mean[: when.stop].clip(0, 2).mean(axis=0)
        discount = discount / (1 + terms.between(0.3, 1.5) * usual)
    value = terms.reserve(positive(guarantee - account), terms.between(0, 0.05), account, discount)
    if at_maturity and terms.chance(0.25):  # less the fees until then
        before = slice(1, when.stop)
        fees = total(fund.mean[before] * after_fees[before] * terms.discount(before, (0, 0.03)))
        return value - terms.between(0.001, 0.006) * fees
    return value


def reset(terms: Terms) -> Floats32:
    """A guarantee that starts afresh from the account's value at a later date."""
    paths, when = terms.paths, terms.maturity() if terms.chance(0.7) else terms.window()
    wealth, after_fees = terms.fund().end, paths.growth(-terms.between(0.01, 0.035))
    start = int(terms.between(0.25, 0.75) * (when.stop - 1))
    when = slice(max(when.start, start + 1), when.stop)
    then = wealth[start] * after_fees[start]
    guarantee = np.maximum(then, terms.between(0.5, 1.2))
    value = total(positive(guarantee - wealth[when] * after_fees[when]) * terms.discount(when))
    if terms.chance(0.5):  # and the first guarantee is paid then
        value += total(positive(guarantee - then) * terms.discount(slice(start, start + 1)))
    return value


def savings(terms: Terms) -> Floats32:
    """A guaranteed return on regular premiums."""
    paths, fund, when = terms.paths, terms.fund(), terms.maturity()
    paying = slice(1, 2 + int(min(terms.between(0.4, 1.6), 1) * (when.start - 1)))
    after_fees = paths.growth(-terms.between(0.01, 0.03))
    promised = paths.growth(terms.between(0, 0.05))
    units = total(1 / (fund.mean[paying] * after_fees[paying]))
    account = units * fund.end[when] * after_fees[when]
    guarantee = total(np.reciprocal(promised[paying])) * promised[when]
    return total(positive(guarantee - account) * terms.discount(when))


def withdrawals(terms: Terms) -> Floats32:
    """Guaranteed withdrawals that go on after the account is empty."""
    paths, wealth = terms.paths, terms.fund().end
    pace = max(1.0, 20 / terms.horizon_years)  # so that accounts run out in a short set too
    rate, fee = terms.between(0.04, 0.08) * pace, terms.between(0.01, 0.035)
    waiting = 0 if terms.chance(0.5) else terms.period(0, 0.4)
    bonus, steps_up = max(0.0, terms.between(-0.04, 0.06)), terms.chance(0.5)
    final = terms.period(0.55, 1.3)
    account, base = wealth[0], wealth[0]
    spans = np.diff(paths.years[: final + 1, 0]).tolist()
    growths = wealth[1 : final + 1] / wealth[:final]
    growths *= np.array([[1 - fee * span] for span in spans], dtype=np.float32)
    left, accounts = np.empty((2, final, paths.count), dtype=np.float32)
    for period, (span, growth) in enumerate(zip(spans, growths, strict=True)):
        if period < waiting:
            left[period], base = account * growth, base * (1 + bonus * span)
        else:
            half = base * (rate * span / 2)
            left[period] = (account - half) * growth - half
        account = accounts[period] = positive(left[period])
        if steps_up:
            base = np.maximum(base, account)
    claims = accounts - left
    discount = terms.discount(slice(1, final + 1), run_off=(0, 0.06))
    return terms.reserve(claims, terms.between(0, 0.005), accounts, discount)


def account_value(terms: Terms) -> Floats32:
    """Fees lost or benefits that grow with the account, some only while yields are low."""
    when = terms.maturity() if terms.chance(0.4) else terms.window()
    flows = terms.fund().mean[when] * terms.discount(when, run_off=(0, 0.12))
    if terms.paths.rates and terms.chance(0.5):
        rate = terms.paths.rates[0]
        return total(
            flows * positive(rate.percentiles[int(terms.between(40, 95))] - rate.end[when])
        )
    return total(flows) * terms.one_of((-1, 1))


def renewing_put(terms: Terms) -> Floats32:
    """A floor on the return of each stretch of a few years."""
    wealth, length = terms.fund().end, terms.period(0, terms.between(0, 0.4))
    when = slice(length, max(length, terms.period(0.3, 1.2)) + 1, terms.one_of((1, length)))
    returns = wealth[when] / wealth[: when.stop - length : when.step]
    return total(positive(terms.between(0.85, 1.2) - returns) * terms.discount(when))


def fund_level(terms: Terms) -> Floats32:
    """Low or high wealth at one time, or growth between two."""
    wealth, period = terms.fund().end, terms.period(0, terms.between(0.3, 1.3))
    start = int(terms.between(0, period)) if terms.chance(0.3) else 0
    root: Floats32 = np.sqrt(np.sqrt(wealth[period] / wealth[start]))  # tames the long upper tail
    return root * terms.one_of((-1, 1))


# The kinds of probe that depend on yields alone.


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


# Drawing the probes, and valuing them.


def mixed_block(terms: Terms) -> Floats32:
    """A fund guarantee together with a rate option, or with another fund guarantee."""
    first = terms.one_of((shortfall, withdrawals))(terms)
    if terms.paths.rates and terms.chance(0.7):
        return first + terms.one_of((1, 3, 10)) * rate_option(terms)
    return first + shortfall(terms)


@dataclass(frozen=True)
class Family:
    """`count` probes of one kind. A probe's errors are multiplied by `weight`."""

    value: Callable[[Terms], Floats32]
    count: int
    weight: float = 1.0


FUND_FAMILIES = (
    Family(shortfall, 230),
    Family(reset, 50),
    Family(savings, 40),
    Family(withdrawals, 60, 0.8),
    Family(mixed_block, 30),
    Family(account_value, 36),
    Family(renewing_put, 20, 0.8),
    Family(fund_level, 30, 0.5),
)
RATE_FAMILIES = (Family(rate_option, 110), Family(rate_level, 36, 0.5))


def probes_for(paths: Paths) -> list[Family]:
    """The family of each probe that the paths allow. A probe's place here is its seed."""
    repeats = 2 if len(paths.funds) > 1 else 1
    families = [
        *(FUND_FAMILIES * repeats if paths.funds else ()),
        *(RATE_FAMILIES if paths.rates else ()),
    ]
    return [family for family in families for _ in range(family.count)]


def evaluate(paths: Paths) -> tuple[Floats32, Floats32]:
    """The value of each probe in each scenario, as probes x scenarios, and each probe's weight."""
    probes = probes_for(paths)
    values = np.empty((len(probes), paths.count), dtype=np.float32)
    for seed, probe in enumerate(probes):
        values[seed] = probe.value(Terms(paths, seed))
    return values, np.array([probe.weight for probe in probes], dtype=np.float32)
