"""Whether the first column is time zero. The formats have it, and some users remove it."""

import numpy as np

from scenpick.arrays import Flags
from scenpick.errors import InputError
from scenpick.files.read.layouts.labels import PRICE_PLUS_INCOME
from scenpick.files.read.layouts.raw_series import CURE, RawSeries
from scenpick.files.read.options import ReadOptions


def fund_has_time_zero(raw: RawSeries, options: ReadOptions, base: float, returns: bool) -> bool:
    """At time zero a fund stands at `base`, has a return of 0, or is left blank."""
    first = raw.values[:, 0]
    blank = np.isnan(first)
    neutral = (first == base) | ((first == 0) & returns)
    says_zero = raw.times.starts_at_zero if raw.times else None
    whole_years = raw.width % 12 == 0  # of months, which leaves no room for time zero
    if raw.stated == PRICE_PLUS_INCOME:
        present = says_zero is not False
    elif options.time_zero != "auto":
        present = options.time_zero == "yes"
    elif returns and raw.long and says_zero and not whole_years:
        present = True  # whatever return stands there
    elif blank.all():
        present = returns or bool(says_zero)
    elif neutral.all() or (neutral.mean() >= 0.5 and not whole_years):
        present = not (says_zero is False and whole_years)
        _refuse(raw, ~neutral, f" where the other scenarios have time zero's value. {CURE}")
    elif (raw.width % 12 == 1 and says_zero is not False) or (raw.long and says_zero):
        row = int(np.argmin(neutral))
        raise InputError(
            f"{raw.place} has {raw.width} values for each scenario, as if time zero came first, "
            f"but {raw.cell(row, 0)} holds {first[row]:.12g} and not {0 if returns else 1}. "
            "Say whether the first value is time zero: yes or no.",
            "time_zero",
        )
    else:
        present = False
    if not present:
        _refuse(raw, blank, f". {CURE}")
    return present


def yield_has_time_zero(raw: RawSeries, options: ReadOptions) -> bool:
    """At time zero all scenarios have the same yield, but made-up ones may not."""
    if options.time_zero != "auto":
        return options.time_zero == "yes"
    says_zero = raw.times.starts_at_zero if raw.times else None
    if raw.long and says_zero:
        return True
    first, second = raw.values[:, 0], raw.values[:, min(1, raw.values.shape[1] - 1)]
    if np.ptp(first) == 0 and np.ptp(second) > 0:
        return True  # scenarios share their start, and nothing after it
    if raw.width % 12 < 2:
        return raw.width % 12 == 1 and raw.width > 1  # whole years of months
    if says_zero is not None:
        return says_zero
    if np.ptp(first) == 0:
        return raw.width % 10 != 0
    # Paths that left a common start one step ago have spread by about one step's change.
    spreading = 1.3 * first.var() < second.var() and first.var() < 4 * (second - first).var()
    return not spreading and raw.width % 10 != 0


def _refuse(raw: RawSeries, bad_rows: Flags, complaint: str) -> None:
    if bad_rows.any():
        raw.refuse(np.pad(bad_rows[:, None], ((0, 0), (0, raw.values.shape[1] - 1))), complaint)
