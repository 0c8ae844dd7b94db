"""The one parser of a typed list. What it must settle is which commas divide."""

import re
from collections.abc import Iterable

from scenpick.errors import InputError
from scenpick.values.numbers import level_of, number, whole_number
from scenpick.values.text import text_of, tidy

# For each kind of list, the text in which a comma belongs to a number.
_BLEND_WEIGHT = r"(?<![\w.])\d+,\d+\s*[%*]"
_THOUSANDS = r"(?<![\d.])\d,\d{3}\b|\d+,0\d\d\b"  # no one tries n = 1 beside n = 500
_LEVEL = r"(?<![\d.])0,\d+|\d+,[1-9]%?(?=[\s;]|$)"  # no one asks for CTE0 to CTE9 in a list
_DECIMAL = r"\d,\d"


def items(given: object, inner: str = "", spaces: bool = True) -> list[object]:
    """The items of a sequence, or of text divided by semicolons, commas and maybe spaces.

    A comma within a match of `inner` does not divide. An item that is missing stays, as "".

    >>> items("1, 2,,3;"), items("0,5 1", _DECIMAL), items(7)
    (['1', '2', '', '3'], ['0,5', '1'], [7])
    """
    if not isinstance(given, str):
        return list(given) if isinstance(given, Iterable) else [given]
    text = tidy(given).rstrip(",; ")
    if spaces:
        text = re.sub(r"\s+%", "%", text).strip("[]() ")
    if inner:
        text = re.sub(inner, lambda found: found[0].replace(",", "\0"), text)
    parts = re.split(r"\s*[,;]\s*|\s+" if spaces else r"\s*[,;]\s*", text) if text else []
    return [part.replace("\0", ",") for part in parts]


def names_of(given: object) -> tuple[str, ...]:
    """Names, which may have spaces or be blends.

    >>> names_of("INTL,60% US + 40% FIXED; 62,5% US + 37,5% FIXED")
    ('INTL', '60% US + 40% FIXED', '62,5% US + 37,5% FIXED')
    """
    return tuple(filter(None, map(text_of, items(given, _BLEND_WEIGHT, spaces=False))))


def sizes_of(given: object) -> tuple[int, ...]:
    """
    >>> sizes_of("200, 1,000; 50,100")
    (50, 100, 200, 1000)
    """
    return tuple(sorted({whole_number(size) for size in items(given, _THOUSANDS) if size != ""}))


def levels_of(given: object) -> tuple[float, ...]:
    """
    >>> levels_of("70, 90,98"), levels_of("0,7; CTE 99,5")
    ((0.7, 0.9, 0.98), (0.7, 0.995))
    """
    if isinstance(given, str):
        given = re.sub(r"(?i)(cte|var)\s*", "", given)
    levels = {level_of(item, None) for item in items(given, _LEVEL) if item != ""}
    if not levels:
        raise InputError("There is no level. Enter one or more, such as 70, 98.")
    return tuple(sorted(levels))


def decimals_in(given: object) -> list[object]:
    """The items of a list of fractions. Where no point shows and something else divides them,
    a comma between digits is a decimal comma.

    >>> decimals_in("1,0.6,0.3"), decimals_in("1; 0,6")
    (['1', '0.6', '0.3'], ['1', '0,6'])
    """
    text = tidy(given) if isinstance(given, str) else ""
    divided = ";" in text or ("." not in text and re.search(r"\s(?!\s*%)", text))
    return items(given, _DECIMAL if divided and not re.search(r"\.\d+,\d|\d,\d+\.", text) else "")


def numbers_of(given: object) -> tuple[float, ...]:
    return tuple(map(number, decimals_in(given)))
