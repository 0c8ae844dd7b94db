"""What the name of a file, a sheet or a column says of its series, and the user's own names."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TypeVar

from scenpick.errors import InputError
from scenpick.read.layout import labels
from scenpick.read.layout.model import LabelLine, Role
from scenpick.read.thresholds import EQUITIES
from scenpick.scenarios import MATURITY_YEARS, SERIES, canonical, is_yield
from scenpick.values.text import key, tidy
from scenpick.words import column_letters

T = TypeVar("T")

_VALUES = {
    "log-returns": r"log ?returns?|log|ln",
    "returns": r"(simple|nominal|arithmetic)( ?returns?)?",
    "cumulative": r"cumulative|cum|wealth",
    "monthly": r"(monthly|periodic) factors?",
}
# These outrank the words above, as in `nominal deflator`.
_OTHER_VALUES = {
    "bond-prices": r"zcbp?|zc price|zero (coupon )?(bond )?prices?|(discount|zero coupon) bonds?",
    "discount": r"deflat(or|eur)s?|discount( factors?)?|discount curve",
}
_RATE_WORDS = r"rates?|yields?|spot|shortrate|coupon|zins|taux"
# After a series' name, these words make it another series.
_OTHER_SERIES = (
    r"inflation|cpi|vol|volatility|variance|spreads?|dividends?|fx|deflat(or|eur)s?|discount"
    r"|property|estate|reits?|tips|forwards?|fwd"
)
_OTHER_THAN_EQUITY = (
    r"bonds?|corp|corporates?|credit|cash|money|govt?|government|treasury|treasuries|fixed"
)
_OTHER_THAN_US = r"small|mid|smallcap|midcap|aggr|aggressive|balanced"
_STEPS = {
    6: r"half ?yearly|semi ?annual(?! bond| bey)",
    1: r"monthly",
    3: r"quarterly",
    12: r"(?<!half )yearly|(?<!semi )(?<!effective )annual(?! effective)",
}
_RATES = {"effective": r"effective", "continuous": r"continuous(ly)?"}
TERM = re.compile(r"(\d*\.?\d+)[ _-]*(m(?:o|onths?)?|y(?:rs?|ears?)?)(?![a-z])")
_TREASURY = re.compile(
    r"(?:ust|(?:u\.?s\.?[ _-]*)?treasury(?:[ _-]*yields?)?)[ _-]*(\d{1,3}(?:\.\d+)?|\.\d+)"
    r"(?:[ _-]?(months?|mo(?![a-z])|m(?![a-z]{3})|years?|yrs?|y)|(?!\d))",
    re.IGNORECASE,
)
_KIND_WORDS = re.compile(
    r"(?<![a-z])(total|log|simple|nominal|returns?|accumulation|factors?|cumulative|wealth|"
    r"monthly|periodic|index|values?)(?![a-z])",
    re.IGNORECASE,
)
# What divides comes before the next name and its =, and outside quotes: a header may hold it too.
_PAIRS = re.compile(r'(?:[;,](?=[^,;=]*=)|\n)(?=(?:[^"]*"[^"]*")*[^"]*$)')


@dataclass(frozen=True)
class Stated:
    """What a label states; None where it is silent. `by` names the label in a sentence."""

    by: str = ""
    values: str | None = None
    step_months: int | None = None
    rates: str | None = None
    units: str | None = None
    is_rate: bool = False  # it has a word such as `rate` or `yield`
    is_spot: bool = False


PRICE_PLUS_INCOME = Stated("price plus income", "returns")


def _words(label: str) -> str:
    spaced = re.sub("(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z])", " ", label)
    return " ".join(re.findall("[a-z]+", spaced.lower()))


def _has(words: str, pattern: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", words))


def _only(words: str, meanings: Mapping[T, str]) -> T | None:
    found = [meaning for meaning, pattern in meanings.items() if _has(words, pattern)]
    return found[0] if len(found) == 1 else None


def stated(label: str, by: str) -> Stated:
    """The kind of values, the step, the compounding and the units that a label names.

    >>> said = stated("US_quarterly_log_returns", "its name")
    >>> said.values, said.step_months, stated("NominalZCBP(Govt, 20, 3)", "").values
    ('log-returns', 3, 'bond-prices')
    """
    words = _words(label)
    is_rate = _has(words, _RATE_WORDS)
    prices = (kind for kind, pattern in _OTHER_VALUES.items() if _has(words, pattern))
    return Stated(
        by,
        (None if is_rate else next(prices, None)) or _only(words, _VALUES),
        _only(words, _STEPS),
        _only(words, _RATES) or ("bond-equivalent" if _has(words, "yield coupon|bey") else None),
        _only(words, {"basis-points": "bps?|basis points"}),
        is_rate,
        _has(words, "spot|zero (coupon )?(rates?|yields?)"),
    )


def is_another_series(name: str, suffix: str) -> bool:
    """Whether the words after a series' name say that it is not that series.

    >>> is_another_series("US", "_Bond"), is_another_series("ITGVT", "_Bond")
    (True, False)
    """
    patterns = [_OTHER_SERIES]
    if name in EQUITIES:
        patterns += [_OTHER_THAN_EQUITY, _RATE_WORDS]
    if name == "US":
        patterns.append(_OTHER_THAN_US)
    return any(_has(_words(suffix), pattern) for pattern in patterns)


def maturity_in(label: str) -> float | None:
    """The years to maturity that a name gives: those with a unit, or else its first number.

    >>> maturity_in("UST_6m"), maturity_in("NominalZCBP(Govt, 20, 3)"), maturity_in("ZCB")
    (0.5, 20.0, None)
    """
    found = TERM.search(label.lower()) or re.search(r"(?<![\d.])(\d*\.?\d+)()", label)
    years = float(found[1]) / (12 if found[2].startswith("m") else 1) if found else 0
    return years if 0 < years <= 100 else None


def treasury_name(years: float) -> str:
    """The name of the Treasury yield of any maturity.

    >>> treasury_name(0.25), treasury_name(1 / 12), treasury_name(15)
    ('UST_3m', 'UST_1m', 'UST_15y')
    """
    return f"UST_{round(years * 12, 1):g}m" if years < 1 else f"UST_{years:g}y"


def split_name(stem: str) -> tuple[str, str] | None:
    """The series that a file's name starts with, and the suffix. The longest known name wins.

    >>> split_name("ust_10y"), split_name("INTGOV201403"), split_name("UST_15"), split_name("x")
    (('UST_10y', ''), ('ITGVT', '201403'), ('UST_15y', ''), None)
    """
    stem = stem.strip()
    if canonical(stem) in SERIES:
        return canonical(stem), ""
    if match := _TREASURY.match(stem):
        years = float(match[1]) / (12 if (match[2] or "").lower().startswith("m") else 1)
        if 0 < years <= 100:
            return treasury_name(years), stem[match.end() :]
    for end in range(len(stem) - 1, 1, -1):
        name = canonical(stem[:end])
        if name in SERIES and stem[end - 1].isalnum():
            if name == "US" and stem[:3].upper() == "UST" and not stem[3:4].isalpha():
                return None
            # UST_201403 could be the 2-year, the 20-year or neither.
            if name in MATURITY_YEARS and stem[end - 1 : end + 1].isdigit():
                return None
            return name, stem[end:]
    return None


def runs_on(stem: str, suffix: str) -> bool:
    """Whether name and suffix make one word, as in `users`, so that it may be no suffix at all.

    >>> runs_on("users", "ers"), runs_on("USbase", "base"), runs_on("US_a", "_a")
    (True, False, False)
    """
    name = stem[: len(stem) - len(suffix)]
    if not (suffix[:1].isalpha() and name[-1].isalpha()) or is_yield(canonical(name)):
        return False
    return not (name.isupper() and not suffix.isupper())


@lru_cache(maxsize=4096)
def series_named(label: str) -> str:
    """The standard name of the series that a header or a row's label stands for, if any."""
    for text in (label, _KIND_WORDS.sub("", label)):
        if canonical(text) in SERIES:
            return canonical(text)
    lower = label.lower()
    term = TERM.search(lower)
    if term and re.search(
        r"treasury|(?<![a-z])(ust|tsy)(?![a-z])|^[\d.]+\W*[my]\w*\W*yield", lower
    ):
        return treasury_name(float(term[1]) / (12 if term[2].startswith("m") else 1))
    split = split_name(label)
    return split[0] if split and not split[1] else label


def is_standard(label: str) -> bool:
    """Whether a label is the name of one of the usual funds, or of a Treasury yield."""
    return series_named(label) in SERIES or is_yield(series_named(label))


@dataclass(frozen=True)
class Naming:
    """The `columns` option: `roles` by a line's title or place, and labels by `series`."""

    roles: dict[str, Role] = field(default_factory=dict)
    series: dict[str, str] = field(default_factory=dict)
    unit_months: int | None = None  # that the user gave the times

    @classmethod
    def read(cls, text: str) -> "Naming":
        """
        >>> Naming.read("scenario=Trial; quarter=row 2; us=Equity")
        Naming(roles={'Trial': 'scenario', 'row 2': 'time'}, series={'US': 'Equity'}, unit_months=3)
        """
        roles: dict[str, Role] = {}
        series, unit = {}, None
        for pair in filter(str.strip, _PAIRS.split(text.rstrip("; "))):
            word, _, where = map(tidy, pair.partition("="))
            if not (word and where):
                raise InputError(
                    f"'{pair.strip()}' does not name a column. Write what it holds, = and its "
                    "header, as in: scenario=Trial; month=Period; US=Equity.",
                    "columns",
                )
            if labels.is_scenario_label(word):
                roles[where] = "scenario"
            elif labels.is_time_label(word):
                roles[where], unit = "time", labels.unit_months(word)
            elif key(word) in ("series", "ignore"):
                roles[where] = "series" if key(word) == "series" else "remark"
            else:
                series[canonical(word)] = where
        return cls(roles, series, unit)

    def of(self, role: Role) -> str:
        return next((where for where, own in self.roles.items() if own == role), "")

    def role_of(self, line: LabelLine) -> Role | None:
        return next((role for where, role in self.roles.items() if is_at(line, where)), None)


def is_at(line: LabelLine, where: str) -> bool:
    """Whether words such as `Trial`, `row 2`, `column 3` or `column C` stand for a line."""
    if line.part:
        return key(where) == key(line.name)
    places = [f"row {line.at}"]
    if line.side == "rows":
        places = [f"column {line.at + 1}", f"column {column_letters(line.at + 1)}"]
    return bool(line.title and key(where) == key(line.title)) or where.lower() in map(
        str.lower, places
    )
