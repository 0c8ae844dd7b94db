"""Counts, lists and places, worded for a message."""

import re
from collections.abc import Iterable
from functools import cache

# How a message names an option. A workbook puts the cell in its place.
FLAG_IN_BRACKETS = re.compile(r" \((--[a-z-]+)\)")


class Caveat(str):
    """A note that calls for no action, such as a reason or a standing caveat.

    It is kept in the record and shown by `--verbose`, so that it cannot drown a warning.
    """


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "scenario"), counted(10000, "scenario")
    ('1 scenario', '10,000 scenarios')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


@cache
def column_letters(column: int) -> str:
    """A column, counted from 1, as Excel heads it.

    >>> column_letters(1), column_letters(28)
    ('A', 'AB')
    """
    rest, last = divmod(column - 1, 26)
    return (column_letters(rest) if rest else "") + chr(ord("A") + last)


def some_of(items: Iterable[object], most: int, between: str = ", ") -> str:
    """The first few items, and how many more there are.

    >>> some_of("abcd", 2), some_of("ab", 2)
    ('a, b and 2 more', 'a, b')
    """
    texts = list(map(str, items))
    shown = between.join(texts[:most])
    return f"{shown} and {len(texts) - most:,} more" if len(texts) > most else shown


def all_of(items: Iterable[object], last: str = "and") -> str:
    """
    >>> all_of("abc"), all_of("ab", "or"), all_of("a")
    ('a, b and c', 'a or b', 'a')
    """
    *others, final = map(str, items)
    return f"{', '.join(others)} {last} {final}" if others else final
