"""The kinds of probe that depend on a fund."""

import numpy as np

from scenpick.picking.balanced.paths import Floats32, running_maximum
from scenpick.picking.balanced.terms import Terms, positive, total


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
