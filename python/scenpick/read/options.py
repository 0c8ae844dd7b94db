"""How to read a source, for where its data cannot tell."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import partial
from typing import Annotated, Any

from scenpick.errors import InputError
from scenpick.scenarios import canonical
from scenpick.values.choices import choice
from scenpick.values.option import TEXT, Option, Parser, Settings, joined
from scenpick.values.text import text_of, tidy
from scenpick.words import some_of

FILES = ("files",)  # what the options are used by: a generated set has nothing to read
# A comma divides too, but not within a name such as ZCB(Govt, 20).
_BETWEEN_CHOICES = re.compile(r";|,(?![^(]*\))")
AUTO = {"auto": "Decide from the data"}
VALUES = {
    "monthly": "Factors for each step",
    "cumulative": "Cumulative wealth",
    "returns": "Simple returns",
    "log-returns": "Log returns",
}
STEPS = {
    "monthly": "Monthly",
    "quarterly": "Quarterly",
    "half-yearly": "Half-yearly",
    "yearly": "Yearly",
}
STEP_MONTHS = {"monthly": 1, "quarterly": 3, "half-yearly": 6, "yearly": 12}
STEP_NAMES = {months: word for word, months in STEP_MONTHS.items()}
RATES = {
    "bond-equivalent": "Bond-equivalent",
    "effective": "Annual effective",
    "continuous": "Continuous",
}
UNITS = {"decimal": "Decimals", "percent": "Percent", "basis-points": "Basis points"}
# What a source may hold, besides the `VALUES` that can also be written.
OTHER_VALUES = {
    "discount": "Discount factors",
    "yields": "Yields",
    "bond-prices": "Zero-coupon bond prices",
}
SCENARIOS_IN = {"rows": "A row for each scenario", "columns": "A column for each scenario"}
TIME_ZERO = {"yes": "First column is time zero", "no": "No time-zero column"}


SYNONYMS = {
    "": "auto",
    "factors": "monthly",
    "wealth": "cumulative",
    "simple": "returns",
    "nominal": "returns",
    "log": "log-returns",
    "annual": "yearly",
    "semiannual": "half-yearly",
    "bey": "bond-equivalent",
    "deflators": "discount",
    "bp": "basis-points",
    "bps": "basis-points",
    "true": "yes",
    "false": "no",
}


def _by_series(given: object, options: dict[str, str]) -> str:
    """A word for every series, words for some, or both, as in `returns; MONEY=cumulative`."""
    if isinstance(given, Mapping):
        given = [f"{name}={word}" for name, word in given.items()]
    text = joined(given) if isinstance(given, list | tuple) else text_of(given)
    chosen: dict[str, str] = {}
    for part in filter(str.strip, _BETWEEN_CHOICES.split(text)):
        name, _, word = map(tidy, part.rpartition("="))
        is_level = "yes" in options and word not in ("0", "1") and re.fullmatch(r"\d*\.?\d+", word)
        word = word if is_level else choice(word, options, None, SYNONYMS)
        if chosen.setdefault(name, word) != word:
            raise InputError(
                f"{name or 'Every series'} is given both {chosen[name]} and {word}. Keep one."
            )
    usual = chosen.pop("", "auto")
    named = [f"{name}={word}" for name, word in chosen.items()]
    return "; ".join(named if named and usual == "auto" else [usual, *named])


def _reading(
    options: dict[str, str], label: str, help: str, cell: str, since_layout: int = 1
) -> Option:
    """The record says how each series was read, and so has no line for these."""
    words = AUTO | options
    parser = Parser(partial(_by_series, options=words), "WORD", takes="values", words=tuple(words))
    return Option(
        parser, label, help, cell, used_by=FILES, since_layout=since_layout, recorded=False
    )


@dataclass(frozen=True)
class ReadOptions(Settings):
    """Every default leaves the decision to the data. A word may be for some series only.

    >>> ReadOptions(values="Cumulative wealth").values
    'cumulative'
    >>> ReadOptions(units="decimal; UST_*=percent").for_series("UST_1y").units
    'percent'
    """

    values: Annotated[
        str,
        _reading(
            VALUES | OTHER_VALUES,
            "Values",
            "What the numbers are. Choose monthly for a factor for each step, or yields for a "
            "rate with a name of your own.",
            "ReadValues",
        ),
    ] = "auto"
    step: Annotated[
        str, _reading(STEPS, "Step", "The time from one column to the next.", "ReadStep")
    ] = "auto"
    time_zero: Annotated[
        str,
        _reading(
            TIME_ZERO,
            "Time zero",
            "Whether the first value is time zero. If an index has none, enter its starting level.",
            "ReadTimeZero",
        ),
    ] = "auto"
    units: Annotated[
        str,
        _reading(UNITS, "Units", "Of yields and returns.", "ReadUnits"),
    ] = "auto"
    rates: Annotated[
        str,
        _reading(
            RATES,
            "Compounding",
            "How the yields are compounded. The usual is bond-equivalent.",
            "ReadRates",
        ),
    ] = "auto"
    scenarios_in: Annotated[
        str,
        _reading(
            SCENARIOS_IN,
            "Scenarios are in",
            "Whether each scenario is a row, or a column with time running down.",
            "ReadScenariosIn",
            2,
        ),
    ] = "auto"
    files: Annotated[
        str,
        Option(
            TEXT,
            "Only these files",
            "The files or sheets to read: a pattern such as *_2014.csv, or -US_old.csv for all but "
            "one.",
            "ReadFiles",
            used_by=FILES,
        ),
    ] = ""
    columns: Annotated[
        str,
        Option(
            TEXT,
            "Columns",
            "Where the labels are, by title or place: scenario=Trial; month=row 1; series=Fund; "
            "ignore=Batch. Also a series' label: US=Equity.",
            "ReadColumns",
            used_by=FILES,
        ),
    ] = ""

    def for_series(self, name: str) -> "ReadOptions":
        """The options with one word each: the series' own, or else that for every series."""
        words: dict[str, Any] = {}
        for option, chosen in self._choices().items():
            own = [word for pattern, word in chosen.items() if pattern and _is_named(name, pattern)]
            words[option] = own[-1] if own else chosen.get("", "auto")
        return replace(self, **words) if words else self

    def is_for_one(self, option: str, name: str) -> bool:
        """Whether an option names this series, and so surely means it."""
        return any(
            pattern and _is_named(name, pattern) for pattern in self._choices().get(option, ())
        )

    def check_names(self, names: Sequence[str], label: str) -> None:
        for option, chosen in self._choices().items():
            for pattern in filter(None, chosen):
                if not any(_is_named(name, pattern) for name in names):
                    raise InputError(
                        f"There is no series {pattern} in {label}, which has {some_of(names, 30)}. "
                        "Name one of those.",
                        option,
                    )

    def _choices(self) -> dict[str, dict[str, str]]:
        """For each option that names series, its word by name. The name of all is empty."""
        return {
            declared.name: dict(part.rpartition("=")[::2] for part in value.split("; "))
            for declared, value in self.options()
            if declared.option.parser.words and "=" in value
        }


def _is_named(name: str, pattern: str) -> bool:
    if "*" in pattern:
        return fnmatchcase(name.lower(), pattern.lower())
    return canonical(pattern).lower() == name.lower()
