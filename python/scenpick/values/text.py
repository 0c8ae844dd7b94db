"""Names, paths and blanks, as they come when they are typed or pasted."""

import os
import re
from pathlib import Path
from urllib.parse import unquote

from scenpick.errors import InputError

_QUOTES = "\"'\u201c\u201d\u2018\u2019"
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\ufeff]")

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


class CellError(str):
    """An error value such as #N/A, as opposed to text that looks like one."""


def tidy(text: str) -> str:
    """Drop the spaces, quotes and invisible marks that come with pasted text.

    >>> tidy(' "C:/My scenarios" ')
    'C:/My scenarios'
    """
    text = _INVISIBLE.sub("", text).strip()
    if len(text) > 1 and text[0] in _QUOTES and text[-1] in _QUOTES:
        return text[1:-1].strip()
    return text


def path_text(text: str) -> str:
    """A pasted path, also one copied as a `file:` link.

    >>> path_text("file:///C:/My%20scenarios")
    'C:/My scenarios'
    """
    text = tidy(text)
    if text.lower().startswith("file://"):
        return re.sub(r"^///(?=[A-Za-z]:)|^//(?=/)", "", unquote(text[len("file:") :]))
    return text


def key(text: str) -> str:
    """What is left of a name when case, spaces and punctuation do not count.

    >>> key("U.S. Equity") == key("us_equity")
    True
    """
    return re.sub(r"[\W_]+", "", text.casefold())


def text_of(value: object) -> str:
    """A cell's or an argument's value as text. Excel sends 2005 as 2005.0.

    >>> text_of(2005.0), text_of(" US ")
    ('2005', 'US')
    """
    return tidy(f"{value:.15g}" if isinstance(value, float) else str(value))


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not tidy(value))


def typed_path(given: object, setting: str | None = None) -> Path:
    """A path as it was typed or pasted, with or without quotes."""
    if not isinstance(given, str | os.PathLike):
        raise InputError(
            f"Give the name of a file or folder, not a {type(given).__name__}.", setting
        )
    path = path_text(given) if isinstance(given, str) else os.fspath(given)
    if not path:
        raise InputError("The name of the file or folder is empty. Give one.", setting)
    return Path(path).expanduser()


def guarded(text: str) -> str:
    """Text for a CSV file, which Excel must not take for a formula.

    >>> guarded("=1+1"), unguarded(guarded("=1+1"))
    ("'=1+1", '=1+1')
    """
    return f"'{text}" if text.lstrip(" ").startswith(_FORMULA_STARTS) else text


def unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and guarded(text[1:]) == text else text
