"""The one parser of a written number: plain, grouped, in percent, or in Accounting format."""

import math
import re
import unicodedata
from decimal import Decimal
from numbers import Integral, Real

from scenpick.errors import InputError
from scenpick.values.text import tidy

_MONEY = "[$\u20ac\u00a3\u00a5]"
_CURRENCY = re.compile(rf"(?<![\d.,\s])\s*{_MONEY}\s*|\s*{_MONEY}(?=\)?$)")
_PARTS = re.compile(r"([+-]?)\s*([\d.,][\d.,' ]*?)(?:[eEdD]([+-]?\d{1,4}))?\s*(%?)", re.ASCII)
_SIGNS = str.maketrans("\u2212\u2013\u2019", "--'")
# The digits of a number, for each decimal mark.
_DIGITS = {
    point: re.compile(
        rf"(?:\d+|[1-9]\d{{0,2}}([{other}' ])\d{{3}}(?:\1\d{{3}})*)(?:[{point}]\d*)?|[{point}]\d+"
    )
    for point, other in (".,", ",.")
}
# Most cells: a decimal point that cannot be a thousands mark.
_SURELY_POINTED = re.compile(r"-?\d{1,99}\.(?:\d\d?|\d{4,})", re.ASCII)


def readings(text: str) -> dict[str, float]:
    """The number in a text, for each decimal mark that it can have. Empty if it is no number.

    >>> readings("1,251"), readings("(4,25 %)"), readings(" $-   "), readings("1,200.5M")
    ({'.': 1251.0, ',': 1.251}, {',': -0.0425}, {'.': 0.0, ',': 0.0}, {})
    """
    if _SURELY_POINTED.fullmatch(text):
        return {".": float(text)}
    written = tidy(unicodedata.normalize("NFKC", text)).lstrip("'").translate(_SIGNS)
    parts = _PARTS.fullmatch(_without_accounting(written, text))
    if parts is None:
        return {}
    sign, digits, exponent, percent = parts.groups()
    # Shifting the exponent keeps 4.25% exactly 0.0425, which a division may not.
    power = int(exponent or 0) - (2 if percent else 0)
    found = {}
    for point, pattern in _DIGITS.items():
        if pattern.fullmatch(digits):
            plain = re.sub(rf"[^\d{point}]", "", digits).replace(",", ".")
            if math.isfinite(value := float(f"{sign}{plain}e{power}")):
                found[point] = value
    if is_ambiguous(found):
        if percent or exponent:
            return {point: found[point] for point in found if point in digits}
        if re.match(r"\W*[$\u00a3]", written) and "," in digits:
            return {".": found["."]}
    return found


def _without_accounting(written: str, untrimmed: str) -> str:
    """No currency, a minus for brackets, and 0 for a dash beside a currency or between spaces."""
    bare, symbols = _CURRENCY.subn("", written, count=1)
    if bare == "-" and (symbols or (untrimmed[0].isspace() and untrimmed[-1].isspace())):
        return "0"
    return f"-{bare[1:-1].strip()}" if bare.startswith("(") and bare.endswith(")") else bare


def is_ambiguous(found: dict[str, float]) -> bool:
    """Whether a text's `readings` differ, as those of 1,251 and 1.251 do."""
    return len(set(found.values())) > 1


def number(value: object, setting: str | None = None) -> float:
    """A finite number that stands alone, where a point is a decimal point.

    >>> number("4.25 %"), number("0,75"), number("1,000.5e3")
    (0.0425, 0.75, 1000500.0)
    """
    result = math.nan
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        result = float(value)
    elif isinstance(value, str) and (found := readings(value)):
        if is_ambiguous(found) and "," in value:
            raise InputError(
                f"'{tidy(value)}' may have a decimal comma or a thousands comma. Write it without "
                "one.",
                setting,
            )
        result = next(iter(found.values()))
    if not math.isfinite(result):
        raise InputError(f"'{value}' is not a number. Enter one, such as 0.05.", setting)
    return result


def whole_number(value: object, setting: str | None = None) -> int:
    """A whole number. Excel sends 200 as 200.0, which is accepted; 200.5 is never rounded.

    >>> whole_number(200.0), whole_number("1,000")
    (200, 1000)
    """
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    if isinstance(value, str) and is_ambiguous(found := readings(value)):
        result = found["."]
        if "." in value and result.is_integer():
            raise InputError(
                f"'{tidy(value)}' may be {result:.0f} or {found[',']:.0f}. Write it without the "
                "point.",
                setting,
            )
    else:
        try:
            result = number(value)
        except InputError:
            result = math.nan
    if not result.is_integer():
        raise InputError(f"'{value}' is not a whole number. Enter one with no fraction.", setting)
    return int(result)


def level_of(value: object, setting: str | None = "level") -> float:
    """A CTE's level as a fraction, however it is usually written.

    >>> level_of(70), level_of(0.7), level_of("70%"), level_of("CTE 99.5")
    (0.7, 0.7, 0.7, 0.995)
    """
    text = re.sub(r"(?i)^\s*(cte|var)", "", value) if isinstance(value, str) else value
    level = number(text, setting)
    if level > 1 and not str(text).strip().endswith("%"):
        level = number(f"{level!r}%")
    if not 0 <= level < 1:
        raise InputError(
            f"'{value}' is not a level below 100%. For CTE70, enter 70 or 0.7.", setting
        )
    return level


def in_percent(share: float) -> float:
    """0.7 as 70, with no stray last digit."""
    return round(100 * share, 10)
