"""Counts, lists and places, worded for a message."""

from collections.abc import Iterable
from functools import cache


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
