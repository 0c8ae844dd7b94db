"""What a yield's numbers are: rates or bond prices, in which units, and how compounded."""

import numpy as np

from scenpick.arrays import Floats
from scenpick.errors import InputError
from scenpick.read import thresholds
from scenpick.read.conversion import bond_equivalent
from scenpick.read.facts import CHOSEN, Fact, Reading
from scenpick.read.layout.names import maturity_in
from scenpick.read.layout.raw_series import CURE, RawSeries, decimals_of
from scenpick.read.meaning.time_zero import add_time_zero, yield_time_zero
from scenpick.read.options import UNITS, ReadOptions
from scenpick.scenarios import Series

_PLACES = {"decimal": 0, "percent": 2, "basis-points": 4}


def yield_reading(raw: RawSeries, options: ReadOptions, reading: Reading) -> Series:
    """A series of bond-equivalent yields in decimals."""
    raw.refuse(np.isnan(raw.values), f". {CURE}")
    are_prices = (
        raw.stated.values if options.values == "auto" else options.values
    ) == "bond-prices"
    values, decimals = (_of_prices if are_prices else _of_rates)(raw, options, reading)
    if are_prices or raw.stated.is_spot:
        reading.notes.append(
            f"{raw.name} gives spot rates, and the official pick is on par yields. A pick on it is "
            "not the official one, and the criteria for yields were not made for it."
        )
    if not add_time_zero(reading, raw, yield_time_zero(raw, options)):
        values = np.pad(values, ((0, 0), (1, 0)), constant_values=np.nan)
    return Series(
        raw.name,
        "yields",
        values,
        raw.numbers,
        decimals=decimals,
        is_spot=are_prices or raw.stated.is_spot,
    )


def _of_prices(raw: RawSeries, options: ReadOptions, reading: Reading) -> tuple[Floats, None]:
    years = maturity_in(raw.name)
    if years is None:
        raise InputError(
            f"{raw.name} ({raw.place}) holds bond prices, but its name gives no maturity to make "
            "yields from. Put one in the name of its file or column, as in ZCB_20y."
        )
    raw.refuse(raw.values <= 0, f", but a price must be above zero. {CURE}")
    face = 100 if np.median(raw.sample) > thresholds.PRICE_PER_HUNDRED else 1
    why = CHOSEN if options.values == "bond-prices" else f"{raw.stated.by} says so"
    words = (
        f"prices of a zero-coupon bond that pays {face} after {years:g} years, converted to "
        "bond-equivalent spot rates"
    )
    reading.add(Fact(years, why), words)
    return bond_equivalent(-np.log(raw.values / face) / years, "continuous"), None


def _of_rates(raw: RawSeries, options: ReadOptions, reading: Reading) -> tuple[Floats, int | None]:
    units = _units(raw, options)
    places, named = _PLACES[units.value], UNITS[units.value].lower()
    raw.refuse(
        np.abs(raw.values) >= 10**places,
        f", a yield of 100% or more as the file is in {named}. Mend the value, or say what the "
        "units are.",
        "units",
    )
    values, decimals = raw.values, decimals_of(raw.sample)
    if places:
        values = values / 10**places
        if decimals is not None:
            # Rounding again gives the very yield that a file of decimals would hold.
            decimals += places
            rounded = values.round(decimals)
            values = np.where(np.abs(rounded - values) < 1e-16, rounded, values)
    rates = _compounding(raw, options)
    kind = "spot rates" if raw.stated.is_spot else "yields"
    note = (
        f"{raw.name} was taken to be in {named}, but {units.why}. If that is wrong, say what its "
        "units or values are."
    )
    reading.add(units, f"{rates.value} {kind} in {named}", "--units", note)
    if rates.value == "bond-equivalent":
        reading.add(rates, "compounded twice a year", "--rates", quiet=True)
    else:
        reading.add(rates, "converted to bond-equivalent")
        reading.notes.append(
            f"Yields were converted from {rates.value} rates to bond-equivalent ({rates.why})."
        )
    return bond_equivalent(values, rates.value), decimals


def _compounding(raw: RawSeries, options: ReadOptions) -> Fact[str]:
    if options.rates != "auto":
        return Fact(options.rates, CHOSEN)
    if raw.stated.rates:
        return Fact(raw.stated.rates, f"{raw.stated.by} says {raw.stated.rates}")
    return Fact("bond-equivalent", "as is usual", assumed=True)


def _units(raw: RawSeries, options: ReadOptions) -> Fact[str]:
    if raw.percent_signs:
        return Fact("decimal", "written with percent signs")
    if options.units != "auto":
        return Fact(options.units, CHOSEN)
    sizes = np.sort(np.abs(raw.sample), axis=None)
    middle, high = sizes[len(sizes) // 2], sizes[int(0.9 * (len(sizes) - 1))]
    if raw.stated.units and high >= thresholds.PERCENT_YIELD:
        return Fact(raw.stated.units, f"{raw.stated.by} says so")
    if (raw.values[:, 0] == 1).all() and np.mean(
        np.diff(raw.sample[:, :13]) != 0
    ) > thresholds.MOST_AT_START:
        raise InputError(
            f"{raw.place} starts every scenario at 1, as a fund's file does, but should hold "
            f"{raw.name}. Check the file; if these are yields, say that they are in percent.",
            "units",
        )
    if middle > thresholds.HIGHEST_MEDIAN_PERCENT:
        raise InputError(
            f"{raw.place} has yields of about {middle:.3g}, which may be {middle:.3g}% or "
            f"{middle / 100:.3g}%. Say which its units are: percent or basis-points. If they are "
            "prices, say that its values are bond-prices.",
            "units",
        )
    if high >= thresholds.PERCENT_YIELD:
        return _percent(raw, options)
    if high <= thresholds.DECIMAL_YIELD:
        if np.mean(sizes > thresholds.STRAY_YIELD) <= thresholds.STRAY_SHARE or sizes[-1] >= 1:
            if middle > thresholds.HIGH_MEDIAN_YIELD:
                return Fact(
                    "decimal", "they are high for decimals and low for percent", assumed=True
                )
            return Fact("decimal", "too small for percent")
        high = sizes[-1]
    raise InputError(
        f"{raw.place} has yields of about {high:.2g}, which may be {high:.0%} or {high:.2g}%. "
        "Say which its units are: decimal or percent. If they are prices, say that its values "
        "are bond-prices.",
        "units",
    )


def _percent(raw: RawSeries, options: ReadOptions) -> Fact[str]:
    """Values that all lie between 0 and 1 are as likely to be bond prices."""
    could_be_prices = raw.sample.min() > 0 and np.mean(raw.sample < 1) > thresholds.PRICES_UNDER_ONE
    if options.values == "yields" or raw.stated.is_rate or not could_be_prices:
        return Fact("percent", "too large for decimals")
    is_short = raw.width <= thresholds.PRICE_STEPS or raw.sample.size < thresholds.SURE_VALUES
    if is_short and raw.stated.values != "discount":
        return Fact("percent", "they lie between 0 and 1, as bond prices also do", assumed=True)
    raise InputError(
        f"The values of {raw.name} ({raw.place}) lie between 0 and 1, so they may be bond prices. "
        "Say which they are: bond-prices, or yields if they are yields in percent.",
        "values",
    )
