"""What a fund's numbers are: factors, wealth, prices, discount factors or returns."""

from dataclasses import replace

import numpy as np

from scenpick.arrays import Floats
from scenpick.errors import InputError
from scenpick.read import thresholds
from scenpick.read.facts import CHOSEN, Fact, Reading
from scenpick.read.layout.names import PRICE_PLUS_INCOME
from scenpick.read.layout.raw_series import CURE, RawSeries, decimals_of, sample_of
from scenpick.read.meaning.kinds import is_growth
from scenpick.read.meaning.steps import longer_steps, step_question
from scenpick.read.meaning.time_zero import add_time_zero, expects_time_zero, fund_time_zero
from scenpick.read.options import ReadOptions
from scenpick.scenarios import FUNDS, Series

# Whether a fund's numbers are factors for each step or cumulative wealth.
#
# The 2005 files hold the one and the AIRG's the other, under the same names and in the same shape.
# In logarithms, factors scatter about a level, while wealth wanders off from zero in small steps.

_TINY = 1e-30


def monthly_or_cumulative(values: Floats, name: str = "") -> Fact[str] | None:
    """What values after time zero are, or None where they cannot tell. A few give an assumption.

    >>> monthly_or_cumulative(np.array([[1.01, 1.01, 1.01]])).value
    'monthly'
    >>> monthly_or_cumulative(np.array([[1.01, 1.0201, 1.0303]])).value
    'cumulative'
    """
    levels = np.log(values)
    changes = np.diff(levels, axis=1, prepend=0)
    later = changes[:, 1:]
    if not later.any() or np.mean(later == 0) > thresholds.MOSTLY:
        return Fact("monthly", "they repeat from step to step, as wealth would not")
    jumps = _size(changes[:, 0]) > thresholds.FIRST_STEP_JUMP * (1 + 1 / len(levels)) * _size(later)
    odds = _likelihood(levels) - _likelihood(changes)
    absurd = np.median(np.abs(levels.sum(axis=1))) > thresholds.LARGEST_LOG_RETURN
    if absurd and not jumps and odds < thresholds.ODDS_BEYOND_DOUBT:
        return Fact("cumulative", "they drift far from 1")

    # Changes in factors reverse, with a correlation of -1/2; returns do not.
    centred = changes - changes.mean()
    reversal = -np.mean(centred[:, 1:] * centred[:, :-1]) / (centred.var() + _TINY)
    reversal_odds = later.size * (reversal / 2 - 1 / 8)
    reverses = reversal_odds > thresholds.ODDS_BEYOND_DOUBT
    if odds > thresholds.ODDS_FOR_FACTORS or (reverses and later.shape[1] > 1):
        is_sure = odds > thresholds.ODDS_BEYOND_DOUBT or reverses
        return Fact("monthly", "they scatter about a level and do not build up", not is_sure)
    if jumps and later.size >= thresholds.FEWEST_CHANGES:
        is_sure = len(levels) > thresholds.SURE_SCENARIOS or _size(
            levels
        ) > thresholds.SMOOTH * _size(later)
        return Fact(
            "monthly", "they stay near the first step's value and do not build up", not is_sure
        )
    builds = odds < -thresholds.ODDS_FOR_WEALTH and reversal_odds < thresholds.ODDS_FOR_WEALTH
    wealth = Fact(
        "cumulative", "each builds on the one before", odds >= -thresholds.ODDS_BEYOND_DOUBT
    )
    return _when_smooth(levels, changes, name, wealth if builds else None)


def _when_smooth(
    levels: Floats, changes: Floats, name: str, wealth: Fact[str] | None
) -> Fact[str] | None:
    """What moves smoothly is wealth, or the factors of a fund that earns a short rate."""
    count, steps = levels.shape
    late, later_values = slice(steps // 2, None), count * (steps - 1)
    if (
        name == "MONEY"
        and steps >= thresholds.FEWEST_MONEY_STEPS
        and np.mean(changes[:, late] < 0) > thresholds.MONEY_FALLS
        and np.mean(levels[:, late] > 0) > thresholds.MONEY_ABOVE_ONE
    ):
        return Fact(
            "monthly", "they often fall, yet stay above 1", later_values <= thresholds.SURE_VALUES
        )
    drift, is_long = _size(levels[:, -1]) / steps, steps >= thresholds.DRIFT_STEPS
    if is_long and drift < thresholds.NO_DRIFT:
        return Fact("monthly", "they stay next to 1 for years")
    quarter = steps // 4
    if quarter >= thresholds.FEWEST_CHANGES and _size(
        levels[:, -quarter:]
    ) < thresholds.SPREADING * _size(levels[:, :quarter]):
        # Wealth spreads out with time. One path may not, by chance.
        is_level = count >= thresholds.SURE_SCENARIOS and _size(levels) < thresholds.LEVEL_FACTORS
        return Fact("monthly", "they do not spread out with time") if is_level else None
    if drift < thresholds.LEAST_DRIFT and (is_long or later_values < thresholds.MEASURED_VALUES):
        return None
    return wealth


def _likelihood(returns: Floats) -> float:
    """The log likelihood of returns that are independent and normal, up to a constant."""
    variance = returns.var() + _TINY
    scale = thresholds.RETURN_SCALE**2 + variance / returns.size
    prior = -np.log(scale) / 2 - np.log1p((returns.mean() - thresholds.USUAL_RETURN) ** 2 / scale)
    return float(prior - (returns.size - 1) / 2 * np.log(variance))


def _size(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


# Reading a fund.

DESCRIPTIONS = {
    "monthly": "accumulation factors for each step",
    "cumulative": "cumulative wealth",
    "returns": "simple returns",
    "log-returns": "log returns",
    "discount": "discount factors",
}
_ABOVE_ZERO = f", but a factor must be above zero. {CURE}"


def fund_reading(raw: RawSeries, options: ReadOptions, reading: Reading) -> Series:
    """A fund's series with time zero first."""
    is_index = _is_index(raw, options)
    starts = raw.values[:, :1]
    if is_index:
        raw.refuse(raw.values <= 0, _ABOVE_ZERO)
        raw = replace(raw, values=raw.values / starts)
    kind = _given_kind(raw, options, is_index or is_growth(raw.sample))
    returns = kind.value.endswith("returns")
    if not (is_index or returns):
        _ask_for_the_start(raw)
    time_zero = fund_time_zero(raw, options, returns)
    body = raw.values[:, int(time_zero.value) :]
    decimals = None if is_index else decimals_of(raw.sample[:, int(time_zero.value) :])
    if returns:
        in_percent = _in_percent(raw, body, options)
        body, decimals = _factors_of_returns(raw, body, kind.value, decimals, in_percent)
        reading.add(
            replace(kind, why=kind.why + ", in percent" * in_percent), DESCRIPTIONS[kind.value]
        )
        is_wealth = False
    else:
        raw.refuse(body <= 0, _ABOVE_ZERO)
        if kind.value == "discount":
            body, decimals = 1 / body, None
            is_wealth = _discounts_to_start(raw, body, kind, reading)
        else:
            is_wealth = _monthly_or_cumulative(raw, body, kind, reading) == "cumulative"
    values = raw.values
    if not (
        add_time_zero(reading, raw, time_zero)
        and np.may_share_memory(body, values)
        and (values[:, 0] == 1).all()
    ):
        values = np.pad(body, ((0, 0), (1, 0)), constant_values=1)
    if is_index and np.ptp(starts) and raw.times and raw.times.starts_at_zero is False:
        reading.notes.append(
            f"Warning: the times of {raw.name} start after zero, so taking its first values as "
            "time zero loses a step. Give its level at time zero instead."
        )
    if is_index:
        start = f"{starts[0, 0]:g}" if np.ptp(starts) == 0 else "each scenario's own price"
        reading.clauses.append(f"an index that starts at {start}")
    return Series(
        raw.name, "wealth" if is_wealth else "factors", values, raw.numbers, decimals=decimals
    )


def _is_index(raw: RawSeries, options: ReadOptions) -> bool:
    """Whether the first values are starting prices, by which the rest are to be divided."""
    first, second = raw.values[:, 0], raw.values[:, min(1, raw.values.shape[1] - 1)]
    if raw.stated == PRICE_PLUS_INCOME or options.values.endswith("returns"):
        return False
    if not (first > 0).all() or (first == 1).mean() >= thresholds.MOST_AT_START:
        return False
    if (
        not 1 / thresholds.INDEX_FIRST_STEP
        < np.median(second / first)
        < thresholds.INDEX_FIRST_STEP
    ):
        return False
    is_common, is_wealth = np.ptp(first) == 0, options.values in ("cumulative", "discount")
    if is_common and first[0] >= thresholds.PLAIN_INDEX_START:
        return True
    if options.time_zero == "no" or options.values == "monthly":
        return False
    is_expected = expects_time_zero(raw, options)
    if not is_common:
        is_large = np.median(first) > thresholds.INDEX_FIRST_STEP
        return bool(is_wealth or is_large) and options.time_zero == "yes"
    return _is_small_common_start(raw, is_wealth, is_expected)


def _is_small_common_start(raw: RawSeries, is_wealth: bool, is_expected: bool) -> bool:
    """Whether a first value that all share, and too small to be plainly an index, is a price."""
    first, second = raw.values[:, 0], raw.values[:, min(1, raw.values.shape[1] - 1)]
    if first[0] < thresholds.LOWEST_INDEX_START and not is_wealth:
        return False
    if abs(np.log(first[0])) > np.log(thresholds.NEAR_ONE) and np.ptp(second) > 0:
        return True
    if not is_expected or is_wealth:
        return is_expected
    later = raw.sample[:, 1:] / first[0]
    found = monthly_or_cumulative(later, raw.name) if later.min() > 0 else None
    return bool(found and found.value == "cumulative")


def _ask_for_the_start(raw: RawSeries) -> None:
    """One step after a start of 1, no fund stands at 4,200."""
    level = float(np.median(raw.sample[:, 0]))
    if level > thresholds.INDEX_FIRST_STEP:
        raise InputError(
            f"{raw.name} ({raw.place}) is an index that stands near {level:,.0f} in its first "
            "values, which differ. Give its level at time zero. "
            "If those values are each scenario's own start, say yes.",
            "time_zero",
        )


def _given_kind(raw: RawSeries, options: ReadOptions, growth: bool) -> Fact[str]:
    """The kind of values that the user or a label gives; `auto` leaves it to the data."""
    kind, said = Fact(options.values, CHOSEN), raw.stated
    if said == PRICE_PLUS_INCOME:
        kind = Fact("returns", said.by)
    # On a file of factors, `nominal` or `log` in the name is about something else.
    elif (
        kind.value == "auto"
        and said.values in DESCRIPTIONS
        and said.values.endswith("returns") != growth
    ):
        kind = Fact(said.values, f"{said.by} says so")
    if kind.value.endswith("returns") and growth and options.units != "percent":
        cure, setting = "Say what they are, or that they are in percent.", "values"
        if said == PRICE_PLUS_INCOME:
            cure, setting = f"Name a column of total growth, as in: {raw.name}=Header.", "columns"
        raise InputError(
            f"{raw.place} was to hold {DESCRIPTIONS[kind.value]} of {raw.name} ({kind.why}), but "
            "its values "
            f"are of the size of factors or prices. {cure}",
            setting,
        )
    if kind.value == "auto" and not growth:
        others = "" if raw.name in FUNDS else " If it is a rate, say yields."
        if raw.sample.min() > 0:
            others += " If it is a price, say cumulative."
        raise InputError(
            f"{raw.place} holds returns for {raw.name}, and numbers cannot show whether those "
            f"are simple or logarithmic. Say which its values are: returns or log-returns.{others}",
            "values",
        )
    return kind


def _discounts_to_start(raw: RawSeries, wealth: Floats, kind: Fact[str], reading: Reading) -> bool:
    """Whether discount factors go back to time zero, and not by one step each."""
    sample = sample_of(wealth)
    if not kind.is_chosen and np.median(sample) < 1:
        raise InputError(
            f"{raw.name} ({raw.place}) is named as discount factors, but its values are mostly "
            "above 1. Say which they are: discount, cumulative or monthly.",
            "values",
        )
    found = monthly_or_cumulative(sample) or Fact("cumulative", "as is usual", assumed=True)
    reading.add(kind, "discount factors, inverted to give wealth")
    words = "each back to time zero" if found.value == "cumulative" else "each over one step"
    return reading.add(found, words, "--values", quiet=True) == "cumulative"


def _monthly_or_cumulative(raw: RawSeries, body: Floats, given: Fact[str], reading: Reading) -> str:
    """A kind that is `given` is checked against the data."""
    found = monthly_or_cumulative(sample_of(body), raw.name)
    if given.value == "auto":
        if found is None:
            raise InputError(
                f"The values of {raw.name} ({raw.place}) cannot show whether they are a factor "
                "for each month, as in the 2005 files, or cumulative wealth, as in the AIRG's. "
                "Say which they are: monthly or cumulative.",
                "values",
            )
        note = (
            f"{raw.name} has few values to judge by, and was read as "
            f"{DESCRIPTIONS[found.value]}. If that is wrong, say what the values are."
        )
        return reading.add(found, DESCRIPTIONS[found.value], "--values", note)
    words = DESCRIPTIONS[given.value]
    if found and not found.assumed and found.value != given.value and body.shape[1] > 2:
        looks = f"{raw.name} ({raw.place}) looks like {DESCRIPTIONS[found.value]}"
        if not given.is_chosen:
            raise InputError(
                f"{looks}, but {raw.stated.by} says {words}. Say which its values are: monthly or "
                "cumulative.",
                "values",
            )
        reading.notes.append(f"{looks}, but was read as {words}, as you chose.")
    return reading.add(given, words)


def _in_percent(raw: RawSeries, body: Floats, options: ReadOptions) -> bool:
    sample = sample_of(body)
    if options.units == "basis-points":
        raise InputError(
            f"Basis points are for yields, and {raw.name} ({raw.place}) holds returns. Give them "
            "for the yields alone, as in UST_*=basis-points.",
            "units",
        )
    if raw.percent_signs or options.units != "auto" or not sample.size:
        return options.units == "percent" and not raw.percent_signs
    size, total = np.median(np.abs(sample)), abs(sample.mean()) * raw.width
    if size > thresholds.PERCENT_RETURN:
        return True
    if size > thresholds.DECIMAL_RETURN or total > thresholds.LARGEST_LOG_RETURN / 2:
        is_stated = raw.stated.step_months or (raw.times and raw.times.step_months)
        if options.step == "auto" and not is_stated and longer_steps(body.shape[1]):
            raise step_question(
                raw.place, body.shape[1], f"its returns are about {size:.2g} a step"
            )
        raise InputError(
            f"{raw.place} has returns of about {size:.2g} a step for {raw.name}, which is "
            "much as a decimal and little as a percentage. Say which: decimal or percent.",
            "units",
        )
    return False


def _factors_of_returns(
    raw: RawSeries, body: Floats, kind: str, decimals: int | None, in_percent: bool
) -> tuple[Floats, int | None]:
    if in_percent:
        body, decimals = body / 100, None if decimals is None else decimals + 2
    if kind == "log-returns":
        raw.refuse(
            np.abs(body) > thresholds.LARGEST_LOG_RETURN, f", which no log return can be. {CURE}"
        )
        return np.exp(body), None
    raw.refuse(body <= -1, f", but a return must be above -100%. {CURE}")
    # Rounding again gives the very factor that a file of factors would hold.
    return (1 + body if decimals is None else (1 + body).round(decimals)), decimals
