"""The formats that scenpick writes: their file names and headers.

Whatever departs from a format's custom goes in a file's name or a column's header, as in
`US_quarterly_log_returns.csv`, so that people and the reader both know what it holds.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from scenpick.errors import InputError
from scenpick.read.options import RATES, STEP_MONTHS, STEP_NAMES, STEPS, SYNONYMS, VALUES
from scenpick.scenarios import MATURITY_YEARS, Series, is_yield
from scenpick.values.choices import choice
from scenpick.values.numbers import whole_number
from scenpick.write.formatting import MOST_DECIMALS

LAYOUTS = {
    "2005": "2005 pre-packaged files",
    "airg": "AIRG files by series",
    "airg-ust": "AIRG files with UST.csv",
    "goes": "One long GOES-style file",
}
FILE_TYPES = {"csv": "CSV", "xlsx": "Excel workbook", "parquet": "Parquet"}
FORMAT_CHOICES = {
    "layout": LAYOUTS,
    "values": {"usual": "As the format has them"} | VALUES,
    "step": {"same": "As the source"} | STEPS,
    "rates": RATES,
    "file_type": FILE_TYPES,
    "yields_at": {"average": "Average over the step", "end": "At the end of the step"},
}

_USUAL_VALUES = {
    "2005": "monthly",
    "airg": "cumulative",
    "airg-ust": "cumulative",
    "goes": "returns",
}
_VALUE_WORDS = {
    "monthly": "periodic factors",
    "cumulative": "cumulative",
    "returns": "simple returns",
    "log-returns": "log returns",
}
_AIRG_NAMES = {"INTL": "INT", "ITGVT": "INTGOV"}
_AIRG_STEPS = {1: "Month", 3: "Quarter", 6: "HalfYear", 12: "Year"}
_GOES_NAMES = {
    "US": "Large Cap",
    "INTL": "International Diversified Equity",
    "SMALL": "Small Cap",
    "AGGR": "Aggressive Equity",
    "MONEY": "Money Market",
    "ITGVT": "Int Govt Bonds",
    "LTCORP": "Long Inv Corp Bonds",
    "FIXED": "Diversified Fixed Income",
    "BALANCED": "Diversified Balanced Allocation",
}


@dataclass(frozen=True)
class Format:
    """How to write series. See `FORMAT_CHOICES` for the words. No `decimals` keeps every digit.

    >>> Format("AIRG").fund_values
    'cumulative'
    """

    layout: str = "2005"
    values: str = "usual"
    decimals: int | None = None
    step: str = "same"
    rates: str = "bond-equivalent"
    file_type: str = "csv"
    yields_at: str = "average"

    def __post_init__(self) -> None:
        for name, options in FORMAT_CHOICES.items():
            object.__setattr__(self, name, choice(getattr(self, name), options, name, SYNONYMS))
        if self.decimals is not None:
            object.__setattr__(self, "decimals", whole_number(self.decimals, "decimals"))
            if not 1 <= self.decimals <= MOST_DECIMALS:
                raise InputError(
                    f"{self.decimals} decimals cannot be written. Choose 1 to {MOST_DECIMALS}.",
                    "decimals",
                )

    @property
    def fund_values(self) -> str:
        return _USUAL_VALUES[self.layout] if self.values == "usual" else self.values

    def step_of(self, series: Series) -> int:
        return STEP_MONTHS.get(self.step, series.step_months)

    def is_long(self, series: Series) -> bool:
        return self.layout == "goes" or (
            self.layout == "airg-ust" and series.name in MATURITY_YEARS and not series.is_spot
        )

    def has_income(self, series: Series) -> bool:
        """Whether a fund gets GOES's two columns. Its whole return then stands under Price."""
        return self.layout == "goes" and self.fund_values == "returns" and not series.is_yield

    def file_name(self, series: Series) -> str:
        """The name of one series' file, without the extension."""
        name = _AIRG_NAMES.get(series.name, series.name) if self.layout != "2005" else series.name
        words = [STEP_NAMES[self.step_of(series)]] if self.step_of(series) > 1 else []
        if series.is_yield:
            words += self._rate_words(series.is_spot)
        elif self.fund_values.endswith("returns"):
            words.append(_VALUE_WORDS[self.fund_values])
        suffix = "".join(f"_{word}" for word in words).replace(" ", "_")
        return re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name) + suffix

    def long_name(self) -> str:
        if self.layout == "goes":
            return "scenarios"
        return "_".join(["UST", *self._rate_words(is_spot=False)])

    def long_header(self, members: Sequence[Series]) -> tuple[str, ...]:
        if self.layout == "airg-ust":
            terms = (f"{MATURITY_YEARS[series.name]:g}".lstrip("0") for series in members)
            return ("// Scenario", _AIRG_STEPS[self.step_of(members[0])], *terms)
        return ("Scen", "TIME", *(cell for series in members for cell in self._goes_cells(series)))

    def _rate_words(self, is_spot: bool) -> list[str]:
        return ["spot_rates"] * is_spot + [self.rates] * (self.rates != "bond-equivalent")

    def _goes_cells(self, series: Series) -> list[str]:
        name = _GOES_NAMES.get(series.name, series.name)
        if is_yield(name) and (term := re.fullmatch(r"UST_([\d.]+)([my])", name)):
            unit = "Month" if term[2] == "m" else "Year"
            kind = " ".join(self._rate_words(series.is_spot)).title() or "Coupon"
            return [f"US Treasury {term[1]} {unit} Yield - {kind}"]
        if series.is_yield:
            return [" ".join([name, *self._rate_words(series.is_spot)])]
        if self.has_income(series):
            return [f"{name} Price", f"{name} Income"]
        return [f"{name} {_VALUE_WORDS[self.fund_values]}"]
