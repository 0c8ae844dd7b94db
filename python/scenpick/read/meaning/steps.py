"""The time step of a series. 121 columns may be 10 years, or 30."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats
from scenpick.errors import InputError
from scenpick.read import thresholds
from scenpick.read.facts import CHOSEN, Fact
from scenpick.read.layout.names import PRICE_PLUS_INCOME
from scenpick.read.layout.raw_series import RawSeries
from scenpick.read.options import STEP_MONTHS, STEP_NAMES, ReadOptions
from scenpick.read.thresholds import EQUITIES, VOLATILITY
from scenpick.scenarios import MATURITY_YEARS, Series

# The step of another series of the source that has this many steps, if one shows it.
Neighbour = Callable[[int], Fact[int] | None]

_NO_SIGN = Fact(1, "nothing in the values points to a longer one", assumed=True)


@dataclass(frozen=True)
class _Doubt:
    """Why months do not fit the values, which show no other step for sure."""

    why: str
    is_measured: bool = False  # by an equity fund's volatility, which no other series outranks


def step_of(
    raw: RawSeries, series: Series, total: int, options: ReadOptions, neighbour: Neighbour | None
) -> Fact[int]:
    """The months in each of the source's `total` steps, of which `series` may have fewer."""
    if given := _given(raw, options):
        return given
    found, named = _by_values(series, total), raw.stated.step_months
    if named:
        if _fits(named, total, found):
            return Fact(named, f"{raw.stated.by} says so")
        found = _Doubt(f"{raw.stated.by} says {STEP_NAMES[named]}, against its values")
    elif found == _NO_SIGN and raw.stated == PRICE_PLUS_INCOME:
        return Fact(1, "as its format has them")
    elif found == _NO_SIGN or (isinstance(found, _Doubt) and not found.is_measured):
        if neighbour and (other := neighbour(total)):
            return other
        if raw.times and (found == _NO_SIGN or total % 12 == 0):
            return Fact(1, f"{_labels_of(raw)} counts them one by one", assumed=True)
    if isinstance(found, _Doubt):
        raise step_question(raw.place, total, found.why, named or 3)
    return found


def _labels_of(raw: RawSeries) -> str:
    return "its time column" if raw.long else "its header"


def _given(raw: RawSeries, options: ReadOptions) -> Fact[int] | None:
    """The step that the user gives, or else the labels of the times."""
    by = _labels_of(raw)
    if headed := raw.times and raw.times.step_months:
        if options.step in ("auto", STEP_NAMES[headed]):
            return Fact(headed, f"{by} says so" if options.step == "auto" else CHOSEN)
        return Fact(STEP_MONTHS[options.step], CHOSEN, against=f"{by} says {STEP_NAMES[headed]}")
    if options.step != "auto":
        return Fact(STEP_MONTHS[options.step], CHOSEN)
    return None


def _fits(named: int, total: int, found: Fact[int] | _Doubt) -> bool:
    """A word such as `annual` in a name may be about something else, so it must fit the data."""
    unlikely = named > 1 and (
        total == thresholds.STANDARD_STEPS or total * named > 12 * thresholds.LONGEST_YEARS
    )
    differs = isinstance(found, Fact) and not found.assumed and found.value != named
    return not (unlikely or (differs and longer_steps(total)))


def step_question(place: str, total: int, why: str, other: int = 3) -> InputError:
    horizons = " or ".join(
        f"{total * months / 12:.3g} years if {STEP_NAMES[months]}"
        for months in [1, *(longer_steps(total) or [other])]
    )
    return InputError(
        f"{place} has {total} time steps, which is {horizons}, and {why}. "
        "Say which step it has: monthly, quarterly, half-yearly or yearly.",
        "step",
    )


def longer_steps(steps: int) -> list[int]:
    """The steps besides a month that would make a usual horizon, of whole years.

    >>> longer_steps(120), longer_steps(30), longer_steps(360)
    ([3, 6], [6, 12], [])
    """
    return [
        months
        for months in (3, 6, 12)
        if steps != thresholds.STANDARD_STEPS
        and steps * months % 12 == 0
        and thresholds.SHORTEST_YEARS <= steps * months / 12 <= thresholds.LONGEST_YEARS
    ]


def _by_values(series: Series, steps: int) -> Fact[int] | _Doubt:
    if not longer_steps(steps):
        return Fact(1, f"as is usual for {steps:,}", assumed=steps % 12 > 0)
    sample = series.take(slice(None, None, max(1, series.count // 500)))
    if series.is_yield:
        return _of_yield(series.name, sample.values[:, 1:], steps)
    return _of_fund(series.name, np.log(sample.factors()[:, 1:]), steps)


def _of_fund(name: str, returns: Floats, steps: int) -> Fact[int] | _Doubt:
    spread = float(np.sqrt(returns.var(axis=1, ddof=1).mean()))
    drift = float(returns.mean())
    usual = VOLATILITY.get(name, VOLATILITY["AGGR"]) / 12**0.5
    shown = f"a volatility of {spread:.1%} a step"
    if name in EQUITIES and returns.size >= thresholds.MEASURED_VALUES:
        if _within(spread / usual, thresholds.MONTHLY_VOLATILITY):
            return Fact(1, f"{shown} is a month's for {name}")
        for months in longer_steps(steps):
            if _within(spread / usual / months**0.5, thresholds.LONGER_VOLATILITY) and _within(
                drift / months, thresholds.EQUITY_DRIFT
            ):
                why = f"{shown} and the mean return are those of {months} months for {name}"
                return Fact(months, why) if _is_doubtful(steps) else _Doubt(why, is_measured=True)
    if _is_too_much_for_a_month(name, returns, steps, spread, usual):
        return _Doubt(f"{shown} with a mean return of {drift:.1%} does not settle it")
    return _NO_SIGN


def _is_too_much_for_a_month(
    name: str, returns: Floats, steps: int, spread: float, usual: float
) -> bool:
    """`spread` is the volatility of a step, and `usual` that of a month for such a fund."""
    drift = float(returns.mean())
    most = thresholds.MONTHLY_MONEY_RETURN if name == "MONEY" else thresholds.MONTHLY_RETURN
    other_slack = thresholds.BROKEN_YEARS_SLACK if steps % 12 else thresholds.OTHER_SLACK
    slack = thresholds.EQUITY_SLACK if name in EQUITIES else other_slack
    volatile = returns.size >= thresholds.SUGGESTIVE_VALUES and spread > slack * usual
    if name == "MONEY" and np.diff(returns).std() < spread:  # it follows rates, as a real one does
        volatile |= spread > thresholds.MONTHLY_MONEY_SPREAD * (1 + drift / most)
    noise = spread / returns.size**0.5
    suspect = spread > thresholds.STEADY and (volatile or drift - 2 * noise > most)
    plainly = (
        volatile
        and spread > thresholds.PLAINLY_TOO_VOLATILE * usual
        and steps < thresholds.LONG_FILE_STEPS
    )
    return suspect and (_is_doubtful(steps) or plainly)


def _of_yield(name: str, yields: Floats, steps: int) -> Fact[int] | _Doubt:
    changes = np.diff(yields, axis=1)
    spread = float(changes.std())
    wanders = np.mean(changes[:, 1:] * changes[:, :-1]) > thresholds.SCATTER * np.mean(changes**2)
    # Short yields move more than long ones, and all move more when they are high.
    term = MATURITY_YEARS.get(name, 20) / thresholds.SHORT_YIELD_YEARS
    short = 1 + thresholds.SHORT_YIELD_EXTRA / (1 + term**2)
    most = (
        thresholds.MONTHLY_LONG_YIELD_CHANGE
        * short
        * max(np.mean(yields) / thresholds.USUAL_YIELD, short / 2)
    )
    slack = 1 if _is_doubtful(steps) else thresholds.UNROUND_HORIZON_SLACK
    if wanders and changes.size >= thresholds.SUGGESTIVE_VALUES and spread > most * slack:
        return _Doubt(f"changes of {spread * 1e4:.0f} basis points a step do not settle it")
    return _NO_SIGN


def _is_doubtful(steps: int) -> bool:
    """Whether a longer step would make a round horizon, of 5, 10, 15... years, as often as not."""
    if steps >= thresholds.LONG_FILE_STEPS and steps % 12 == 0:
        return False
    return any(steps * months % 60 == 0 for months in longer_steps(steps))


def _within(value: float, bounds: tuple[float, float]) -> bool:
    return bounds[0] < value < bounds[1]
