"""What a yield's numbers are: decimals or percent, how compounded, with or without time zero."""

import numpy as np

from scenpick.errors import InputError
from scenpick.files.conversion import bond_equivalent
from scenpick.files.read.deciding.time_zero import yield_has_time_zero
from scenpick.files.read.layouts.raw_series import CURE, RawSeries, decimals_of
from scenpick.files.read.options import ReadOptions
from scenpick.scenarios import Series


def yield_reading(raw: RawSeries, options: ReadOptions) -> tuple[Series, list[str]]:
    """A series of bond-equivalent yields in decimals, and the decisions behind it."""
    raw.refuse(np.isnan(raw.values), f". {CURE}")
    percent, why = _in_percent(raw, options)
    raw.refuse(
        np.abs(raw.values) >= (100 if percent else 1),
        f", a yield of 100% or more as the file is in {'percent' if percent else 'decimals'}. "
        "Mend the value, or say what the units are.",
        "units",
    )
    values, decimals = raw.values, decimals_of(raw.sample)
    if percent:
        values = values / 100
        if decimals is not None:
            # Rounding again gives the very yield that a file of decimals would hold.
            decimals += 2
            values = np.where(
                np.abs(values.round(decimals) - values) < 1e-16, values.round(decimals), values
            )
    rates = options.rates if options.rates != "auto" else raw.stated.rates or "bond-equivalent"
    clause = f"{rates} yields in {'percent' if percent else 'decimals'} ({why})"
    notes = []
    if rates != "bond-equivalent":
        values = bond_equivalent(values, rates)
        by = "as you chose" if options.rates != "auto" else f"{raw.stated.by} says {rates}"
        clause += f", converted to bond-equivalent ({by})"
        notes.append(f"Yields were converted from {rates} rates to bond-equivalent ({by}).")
    has_zero = yield_has_time_zero(raw, options)
    if has_zero and options.time_zero == "auto" and not raw.long and np.ptp(values[:, 0]) > 0:
        notes.append("The first yields were taken as time zero, although they are not all alike.")
    if not has_zero:
        values = np.pad(values, ((0, 0), (1, 0)), constant_values=np.nan)
    series = Series(raw.name, "yields", values, raw.numbers, notes=tuple(notes), decimals=decimals)
    return series, [clause, "time zero first" if has_zero else "no time zero"]


def _in_percent(raw: RawSeries, options: ReadOptions) -> tuple[bool, str]:
    if raw.percent_signs:
        return False, "written with percent signs"
    if options.units != "auto":
        return options.units == "percent", "as you chose"
    sizes = np.sort(np.abs(raw.sample), axis=None)
    high = sizes[int(0.9 * (len(sizes) - 1))]
    if (raw.values[:, 0] == 1).all() and np.mean(np.diff(raw.sample[:, :13]) != 0) > 0.5:
        raise InputError(
            f"{raw.place} starts every scenario at 1, as a fund's file does, but should hold "
            f"{raw.name}. Check the file; if these are yields, say that they are in percent.",
            "units",
        )
    if high <= 0.25:
        return False, "too small for percent"
    if high >= 0.5:
        return True, "too large for decimals"
    raise InputError(
        f"{raw.place} has yields of about {high:.2g}, which may be {high:.0%} or {high:.2g}%. "
        "Say which its units are: decimal or percent.",
        "units",
    )
