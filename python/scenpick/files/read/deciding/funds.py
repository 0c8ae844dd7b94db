"""What a fund's numbers are: factors, wealth or returns, with or without time zero."""

import numpy as np

from scenpick.arrays import Floats
from scenpick.errors import InputError
from scenpick.files.read.deciding.growth import IMPLAUSIBLE_GROWTH, monthly_or_cumulative
from scenpick.files.read.deciding.time_zero import fund_has_time_zero
from scenpick.files.read.layouts.labels import PRICE_PLUS_INCOME
from scenpick.files.read.layouts.raw_series import CURE, RawSeries, decimals_of, sample_of
from scenpick.files.read.options import ReadOptions
from scenpick.scenarios import Series

DESCRIPTIONS = {
    "monthly": "accumulation factors for each step",
    "cumulative": "cumulative wealth",
    "returns": "simple returns",
    "log-returns": "log returns",
}


def is_growth(values: Floats) -> bool:
    """Whether the first values lie about 1, as factors and wealth do, and not about 0."""
    early = values[:, 1:13] if values.shape[1] > 1 else values
    if (values[:, 0] == 1).mean() > 0.5:
        return bool(np.median(early) > 0.25)
    if (values[:, 0] == 0).all():
        return bool(np.mean(np.abs(early - 1) < 0.2) > 0.8)
    return bool(np.mean(np.abs(early - 1) < 0.4) > 0.6 or early.min() > 0.4)


def fund_reading(raw: RawSeries, options: ReadOptions) -> tuple[Series, list[str]]:
    """A fund's series with time zero first, and the decisions behind it."""
    summed = raw.stated == PRICE_PLUS_INCOME
    base = 1.0 if summed or options.values.endswith("returns") else _index_base(raw)
    kind, why = _given_kind(raw, options, base != 1 or is_growth(raw.sample))
    has_zero = fund_has_time_zero(raw, options, base, kind.endswith("returns"))
    body = raw.values[:, int(has_zero) :]
    decimals = decimals_of(raw.sample[:, int(has_zero) :])
    notes: list[str] = []
    if kind.endswith("returns"):
        body, decimals, unit = _factors_of_returns(raw, body, kind, decimals, options)
        why += unit
    else:
        raw.refuse(body <= 0, f", but a factor must be above zero. {CURE}")
        if base != 1:
            body, decimals = body / base, None
        kind, why, notes = _monthly_or_cumulative(raw, body, kind, why, options)
    values = raw.values
    if not (has_zero and body.base is values and (values[:, 0] == 1).all()):
        values = np.pad(body, ((0, 0), (1, 0)), constant_values=1)
    series = Series(
        raw.name,
        "wealth" if kind == "cumulative" else "factors",
        values,
        raw.numbers,
        notes=tuple(notes),
        decimals=decimals,
    )
    clauses = [f"{DESCRIPTIONS[kind]} ({why})", "time zero first" if has_zero else "no time zero"]
    return series, clauses if base == 1 else [*clauses, f"an index that starts at {base:g}"]


def _given_kind(raw: RawSeries, options: ReadOptions, growth: bool) -> tuple[str, str]:
    """The kind of values that the user or a label gives, and why; `auto` leaves it to the data."""
    kind, why, said = options.values, "as you chose", raw.stated
    if said == PRICE_PLUS_INCOME:
        kind, why = "returns", said.by
    # On a file of factors, `nominal` or `log` in the name is about something else.
    elif kind == "auto" and said.values and said.values.endswith("returns") != growth:
        kind, why = said.values, f"{said.by} says so"
    if kind.endswith("returns") and growth and options.units != "percent":
        cure, setting = "Say what they are, or that they are in percent.", "values"
        if said == PRICE_PLUS_INCOME:
            cure, setting = f"Name a column of total growth, as in: {raw.name}=Header.", "columns"
        raise InputError(
            f"{raw.place} was to hold {DESCRIPTIONS[kind]} of {raw.name} ({why}), but its values "
            f"are of the size of factors or prices. {cure}",
            setting,
        )
    if kind == "auto" and not growth:
        raise InputError(
            f"{raw.place} holds returns for {raw.name}, and numbers cannot show whether those "
            "are simple or logarithmic. Say which its values are: returns or log-returns.",
            "values",
        )
    return kind, why


def _monthly_or_cumulative(
    raw: RawSeries, body: Floats, kind: str, why: str, options: ReadOptions
) -> tuple[str, str, list[str]]:
    """The kind of values, the reason, and notes. A `kind` given is checked against the data."""
    found = monthly_or_cumulative(sample_of(body), raw.name)
    if kind == "auto":
        if found is None:
            raise InputError(
                f"The values of {raw.name} ({raw.place}) cannot show whether they are a factor "
                "for each month, as in the 2005 files, or cumulative wealth, as in the AIRG's. "
                "Say which they are: monthly or cumulative.",
                "values",
            )
        note = (
            f"{raw.name} has few values to judge by, and was read as "
            f"{DESCRIPTIONS[found.values]}. If that is wrong, say what the values are."
        )
        return found.values, found.why, [] if found.sure else [note]
    if not found or not found.sure or found.values == kind or body.shape[1] < 3:
        return kind, why, []
    looks = f"{raw.name} ({raw.place}) looks like {DESCRIPTIONS[found.values]}"
    if options.values == "auto":
        raise InputError(
            f"{looks}, but {raw.stated.by} says {DESCRIPTIONS[kind]}. Say which its values are: "
            "monthly or cumulative.",
            "values",
        )
    return kind, why, [f"{looks}, but was read as {DESCRIPTIONS[kind]}, as you chose."]


def _index_base(raw: RawSeries) -> float:
    """The common starting value of an index, such as 100; otherwise 1."""
    first, second = raw.sample[:, 0], raw.sample[:, min(1, raw.values.shape[1] - 1)]
    if first[0] >= 10 and np.ptp(raw.values[:, 0]) == 0 and 0.5 < np.median(second) / first[0] < 2:
        return float(first[0])
    return 1.0


def _factors_of_returns(
    raw: RawSeries, body: Floats, kind: str, decimals: int | None, options: ReadOptions
) -> tuple[Floats, int | None, str]:
    sample = sample_of(body)
    size = np.median(np.abs(sample)) if sample.size else 0
    percent = options.units == "percent" or (options.units == "auto" and size > 0.4)
    if raw.percent_signs:
        percent = False
    elif options.units == "auto" and not percent and sample.size:
        total = abs(sample.mean()) * raw.width
        if size > 0.22 or total > IMPLAUSIBLE_GROWTH / 2:
            raise InputError(
                f"{raw.place} has returns of about {size:.2g} a step for {raw.name}, which is "
                "much as a decimal and little as a percentage. Say which: decimal or percent.",
                "units",
            )
    if percent:
        body, decimals = body / 100, None if decimals is None else decimals + 2
    if kind == "log-returns":
        raw.refuse(np.abs(body) > 20, f", which no log return can be. {CURE}")
        return np.exp(body), None, ", in percent" if percent else ""
    raw.refuse(body <= -1, f", but a return must be above -100%. {CURE}")
    # Rounding again gives the very factor that a file of factors would hold.
    factors = 1 + body if decimals is None else (1 + body).round(decimals)
    return factors, decimals, ", in percent" if percent else ""
