"""A few figures of a series as it was read, and whether any fund or yield could have them."""

import math
from dataclasses import dataclass, replace

import numpy as np

from scenpick.arrays import row_blocks
from scenpick.errors import InputError
from scenpick.read import thresholds
from scenpick.read.facts import Fact
from scenpick.read.layout.raw_series import RawSeries
from scenpick.read.meaning.kinds import is_growth
from scenpick.read.meaning.steps import longer_steps, step_question
from scenpick.read.neighbours import persistence
from scenpick.read.options import ReadOptions
from scenpick.scenarios import FUNDS, Series, is_yield

_MOST_SCENARIOS = 1000


@dataclass(frozen=True)
class Figures:
    """Over the first steps. Growth and volatility are logarithmic, for a year. NaN is none."""

    growth: float = math.nan  # of a fund's median scenario
    volatility: float = math.nan  # of a fund's returns, or of a yield's changes
    median_yield: float = math.nan
    highest_yield: float = math.nan
    along_time: float = math.nan  # the correlation of neighbours, in wealth or in yields
    across_scenarios: float = math.nan

    def is_plausible(self, scale: float = 1, longer: int = 1) -> bool:
        """As they are, or if the returns were scaled, or the steps so many times as long."""
        lowest, highest = thresholds.PLAUSIBLE_GROWTH
        is_calm = self.volatility * scale / longer**0.5 < thresholds.PLAUSIBLE_VOLATILITY
        return is_calm and lowest < self.growth * scale / longer < highest


def _start_of(series: Series) -> Series:
    return replace(
        series.take(slice(_MOST_SCENARIOS)),
        values=series.values[:_MOST_SCENARIOS, : thresholds.CHECKED_STEPS + 1],
    )


@np.errstate(all="ignore")
def figures_of(series: Series) -> Figures:
    """
    >>> steady = Series("US", "factors", np.array([[1, 1.01, 1.01]]), np.array([1]))
    >>> round(math.exp(figures_of(steady).growth), 4)
    1.1268
    """
    start, a_year = _start_of(series), 12 / series.step_months
    levels = start.values[:, 1:] if series.is_yield else start.wealth()[:, 1:]
    moves = np.diff(levels) if series.is_yield else np.log(start.factors()[:, 1:])
    spread = moves.var(axis=1, ddof=1).mean() if moves.shape[1] > 1 else math.nan
    along, across = persistence(levels)
    figures = Figures(
        volatility=math.sqrt(spread * a_year), along_time=along, across_scenarios=across
    )
    if series.is_yield:
        return replace(
            figures, median_yield=float(np.median(levels)), highest_yield=float(levels.max())
        )
    return replace(figures, growth=float(np.median(moves.mean(axis=1))) * a_year)


def economic_notes(
    raw: RawSeries, series: Series, options: ReadOptions, step: Fact[int]
) -> list[str]:
    """Ask about a reading that fails, where an option not yet given could mend it. Else warn."""
    start = _start_of(series)
    if (
        start.values.size < thresholds.MEASURED_VALUES
        or start.values.shape[1] <= thresholds.CHECKED_YEAR
    ):
        return []
    figures = figures_of(series)
    if series.is_yield:
        return _of_yields(start, figures, options)
    notes = _of_falling(start, options)
    if figures.is_plausible() or figures.volatility < thresholds.STEADY:
        return notes
    found = (
        f"growth of {np.expm1(figures.growth):.0%} and a volatility of {figures.volatility:.0%} a "
        "year"
    )
    total = (series.source_months or series.months) // series.step_months
    if step.assumed and any(figures.is_plausible(longer=months) for months in longer_steps(total)):
        raise step_question(raw.place, total, f"months would mean {found}")
    _ask_what_would_mend(raw, series, options, figures, found)
    return [
        *notes,
        f"Warning: {series.place} has {found} as it was read. Check its values, units and step.",
    ]


def _ask_what_would_mend(
    raw: RawSeries, series: Series, options: ReadOptions, figures: Figures, found: str
) -> None:
    """Ask for the units or the kind of values, if another answer would explain the `figures`."""
    were_returns = series.form == "factors" and not is_growth(raw.sample)
    if (
        were_returns
        and options.units == "auto"
        and not raw.percent_signs
        and figures.is_plausible(scale=0.01)
    ):
        raise InputError(
            f"{series.place} has {found} as it was read. Say which its units are: decimal or "
            "percent.",
            "units",
        )
    is_absurd = (
        abs(figures.growth) > thresholds.ABSURD_GROWTH
        or figures.volatility > thresholds.ABSURD_VOLATILITY
    )
    could_be_wealth = (
        series.form == "factors"
        and not were_returns
        and figures_of(replace(_start_of(series), form="wealth")).is_plausible()
    )
    if options.values == "auto" and (is_absurd or could_be_wealth):
        raise InputError(
            f"{series.place} has {found} as it was read, which no fund has. Say which its values "
            "are: monthly, cumulative, returns, log-returns, discount or yields.",
            "values",
        )


def stray_notes(raw: RawSeries, series: Series) -> list[str]:
    """A lone wrong value leaves the figures as they were, but moves its scenario to a tail."""
    most = thresholds.STRAY_FACTOR if series.step_months <= 3 else thresholds.STRAY_LONG_FACTOR
    for rows in () if series.is_yield else row_blocks(*series.values.shape):
        factors = series.take(rows).factors()
        if factors.max() > most or factors.min() < 1 / most:
            row, step = np.argwhere((factors > most) | (factors < 1 / most))[0].tolist()
            cell = raw.cell(rows.start + row, step + raw.values.shape[1] - factors.shape[1])
            return [
                f"Warning: {raw.place}, {cell} multiplies the fund by {factors[row, step]:.4g} in "
                "one step. Check its decimal point, and look for others like it."
            ]
    return []


def _of_falling(start: Series, options: ReadOptions) -> list[str]:
    falls = np.mean(start.factors()[:, 1:] < 1) > thresholds.ALWAYS_FALLING
    ends_lower = start.count >= thresholds.SURE_SCENARIOS and (start.wealth()[:, -1] < 1).all()
    if options.values != "auto" or not (falls or ends_lower):
        return []
    doubt = f"{start.place} loses value in nearly every scenario, as discount factors do."
    if start.name in FUNDS:
        return [f"{doubt} If that is what they are, say that its values are discount."]
    kind = "cumulative" if start.form == "wealth" else "monthly"
    raise InputError(f"{doubt} Say which its values are: discount or {kind}.", "values")


def _of_yields(start: Series, figures: Figures, options: ReadOptions) -> list[str]:
    scatters = is_yield(start.name) and figures.along_time < thresholds.INDEPENDENT
    if (
        scatters
        and np.mean(start.values < 0) > thresholds.RETURNS_BELOW_ZERO
        and options.values != "yields"
    ):
        raise InputError(
            f"{start.place} scatters about zero, as returns do and yields do not. Check the file; "
            f"if these are yields, say so, as in: {start.name}=yields.",
            "values",
        )
    if figures.median_yield * 100 > thresholds.HIGHEST_MEDIAN_PERCENT:
        return [
            f"Warning: {start.place} has a median of {figures.median_yield:.0%} as it was read. "
            "Check its units."
        ]
    return []
