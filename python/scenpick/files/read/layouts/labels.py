"""What the name of a file, a sheet or a column says about the series in it."""

import re
from dataclasses import dataclass

from scenpick.scenarios import MATURITY_YEARS, SERIES, canonical, is_yield

_VALUES = {
    "log-returns": r"log ?returns?|log|ln",
    "returns": r"(simple|nominal|arithmetic)( ?returns?)?",
    "cumulative": r"cumulative|cum|wealth",
    "monthly": r"(monthly|periodic) factors?",
}
_STEPS = {
    6: r"half ?yearly|semi ?annual(?! bond| bey)",
    1: r"monthly",
    3: r"quarterly",
    12: r"(?<!half )yearly|(?<!semi )(?<!effective )annual(?! effective)",
}
_RATES = {"effective": r"effective", "continuous": r"continuous(ly)?"}
_TREASURY = re.compile(
    r"(?:ust|(?:u\.?s\.?[ _-]*)?treasury(?:[ _-]*yields?)?)[ _-]*(\d{1,3}(?:\.\d+)?|\.\d+)"
    r"(?:[ _-]?(months?|mo(?![a-z])|m(?![a-z]{3})|years?|yrs?|y)|(?!\d))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Stated:
    """What a label states; None where it is silent. `by` names the label in a sentence."""

    by: str = ""
    values: str | None = None
    step_months: int | None = None
    rates: str | None = None


PRICE_PLUS_INCOME = Stated("price plus income", "returns")


def stated(label: str, by: str) -> Stated:
    """The kind of values, the step and the compounding that a label names.

    >>> stated("US_quarterly_log_returns", "its name")
    Stated(by='its name', values='log-returns', step_months=3, rates=None)
    """
    words = " ".join(re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", label).lower()))
    values, step, rates = (
        [meaning for meaning, pattern in table.items() if re.search(rf"\b(?:{pattern})\b", words)]
        for table in (_VALUES, _STEPS, _RATES)
    )
    return Stated(
        by,
        str(values[0]) if len(values) == 1 else None,
        int(str(step[0])) if len(step) == 1 else None,
        str(rates[0]) if len(rates) == 1 else None,
    )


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
