"""Whether the first column is time zero. The formats have it, and some users remove it."""

from dataclasses import replace

import numpy as np

from scenpick.arrays import Flags
from scenpick.errors import InputError
from scenpick.read import thresholds
from scenpick.read.facts import CHOSEN, Fact, Reading
from scenpick.read.layout.names import PRICE_PLUS_INCOME
from scenpick.read.layout.raw_series import CURE, RawSeries
from scenpick.read.options import STEP_MONTHS, TIME_ZERO, ReadOptions


def _chosen(options: ReadOptions) -> Fact[bool] | None:
    return None if options.time_zero == "auto" else Fact(options.time_zero == "yes", CHOSEN)


def with_start(raw: RawSeries, options: ReadOptions) -> tuple[RawSeries, ReadOptions]:
    """With the level that the user gave for time zero put before the values."""
    if options.time_zero in ("auto", *TIME_ZERO):
        return raw, options
    values = np.pad(raw.values, ((0, 0), (1, 0)), constant_values=float(options.time_zero))
    started = replace(
        raw,
        values=values,
        width=raw.width + 1,
        cell=lambda scenario, step: raw.cell(scenario, max(0, step - 1)),
        times=raw.times and replace(raw.times, starts_at_zero=True),
        features=(*raw.features, f"a start of {options.time_zero}, as you gave it"),
    )
    return started, replace(options, time_zero="yes")


def _says_zero(raw: RawSeries) -> bool | None:
    return raw.times.starts_at_zero if raw.times else None


def _could_be_months(raw: RawSeries, options: ReadOptions) -> bool:
    headed = raw.times.step_months if raw.times else None
    return STEP_MONTHS.get(options.step, headed or 1) == 1 or _says_zero(raw) is None


def expects_time_zero(raw: RawSeries, options: ReadOptions) -> bool:
    """Whether the user or the labels say that it comes first."""
    return options.time_zero == "yes" or (options.time_zero == "auto" and bool(_says_zero(raw)))


def add_time_zero(reading: Reading, raw: RawSeries, fact: Fact[bool]) -> bool:
    words = "time zero first" if fact.value else "no time zero"
    taken = "time zero" if fact.value else "those of the first step"
    note = (
        f"The first values of {raw.name} were taken as {taken}, although {fact.against}. "
        "If that is wrong, say whether there is a time zero."
    )
    if fact.against:
        return reading.add(replace(fact, against=""), words, note=note, quiet=True)
    return reading.add(fact, words, "--time-zero", quiet=True)


def fund_time_zero(raw: RawSeries, options: ReadOptions, returns: bool) -> Fact[bool]:
    """At time zero a fund stands at 1, has a return of 0, or is left blank."""
    fact = _of_goes(raw, options) if raw.stated == PRICE_PLUS_INCOME else _chosen(options)
    fact = fact or _of_fund(raw, returns)
    if not fact.value:
        _refuse(raw, np.isnan(raw.values[:, 0]), f". {CURE}")
    return fact


def _of_goes(raw: RawSeries, options: ReadOptions) -> Fact[bool]:
    """Its row for time zero has the starting yields, whatever returns stand beside them."""
    if _says_zero(raw) is not False:
        return Fact(True, "as its format has it")
    return _chosen(options) or _of_fund(raw, returns=True)


def _of_fund(raw: RawSeries, returns: bool) -> Fact[bool]:
    first, says_zero = raw.values[:, 0], _says_zero(raw)
    neutral = (first == 1) | ((first == 0) & returns)
    whole_years = raw.width % 12 == 0  # of months, which leaves no room for time zero
    if returns and raw.long and says_zero:
        if not whole_years:
            return _returns_at_zero(raw)
        if np.ptp(first) > 0 and neutral.mean() < thresholds.MOST_AT_START:
            why = "they differ, and make whole years"
            return Fact(False, why, assumed=True, against="its times start at 0")
    if np.isnan(first).all():
        return Fact(returns or bool(says_zero), "its first values are blank")
    if neutral.all() or (neutral.mean() >= thresholds.MOST_AT_START and not whole_years):
        _refuse(raw, ~neutral, f" where the other scenarios have time zero's value. {CURE}")
        if says_zero is False and whole_years:
            doubt = "no scenario moves in it" if len(first) > 1 else ""
            return Fact(False, "its times start at 1", assumed=True, against=doubt)
        return Fact(True, "every scenario starts alike")
    if (raw.width % 12 == 1 and says_zero is not False) or (raw.long and says_zero):
        raise _question(raw, int(np.argmin(neutral)), returns)
    return Fact(False, "its first values are not a start")


def _returns_at_zero(raw: RawSeries) -> Fact[bool]:
    """Some generators fill time zero with a past return, and others count the first step as 0."""
    first = np.nan_to_num(raw.values[:, 0])
    if np.ptp(first) == 0:
        return Fact(True, "its times start at 0")
    if (raw.width - 1) % 12 and (raw.width - 1) % 10:
        raise _question(raw, int(np.argmax(first != 0)), returns=True)
    doubt = "they differ between scenarios, as the first step's returns would"
    return Fact(True, "its times start at 0", assumed=True, against=doubt)


def _question(raw: RawSeries, row: int, returns: bool) -> InputError:
    return InputError(
        f"{raw.place} has {raw.width} values for each scenario, as if time zero came first, "
        f"but {raw.cell(row, 0)} holds {raw.values[row, 0]:.12g} and not {0 if returns else 1}. "
        "Say whether the first value is time zero: yes or no.",
        "time_zero",
    )


def yield_time_zero(raw: RawSeries, options: ReadOptions) -> Fact[bool]:
    """At time zero all scenarios have the same yield, but made-up ones may not."""
    first, second = raw.values[:, 0], raw.values[:, min(1, raw.values.shape[1] - 1)]
    if chosen := _chosen(options):
        return chosen
    says_zero = _says_zero(raw)
    if np.ptp(first) == 0 and np.ptp(second) > 0:
        if says_zero is not False:
            return Fact(True, "scenarios share their start, and nothing after it")
        # The first step's rate may be known in advance, or time zero may be numbered 1.
        if _is_round(raw.width) and not _is_round(raw.width - 1):
            return Fact(False, "its times start at 1", True, "no scenario differs in it")
        return Fact(True, "scenarios share their start", True, "its times start at 1")
    if raw.long and says_zero:
        found = Fact(True, "its times start at 0")
    elif raw.width % 12 < 2 and _could_be_months(raw, options):
        found = Fact(raw.width % 12 == 1 and raw.width > 1, "that makes whole years of months")
    elif says_zero is not None:
        found = Fact(says_zero, "its times say so")
    else:
        # Paths that left a common start one step ago have spread by about one step's change.
        spreading = (
            np.ptp(first) > 0
            and thresholds.FIRST_SPREAD * first.var() < second.var()
            and first.var() < thresholds.FIRST_CHANGE * (second - first).var()
        )
        found = Fact(
            not spreading and raw.width % 10 != 0, "by their spread and number", assumed=True
        )
    if found.value and np.ptp(first) > 0:
        return replace(found, assumed=True, against="they are not all alike")
    return found


def _is_round(steps: int) -> bool:
    return steps % 12 == 0 or steps % 5 == 0


def _refuse(raw: RawSeries, bad_rows: Flags, complaint: str) -> None:
    if bad_rows.any():
        raw.refuse(np.pad(bad_rows[:, None], ((0, 0), (0, raw.values.shape[1] - 1))), complaint)
