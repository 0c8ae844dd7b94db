"""The one parser of a word from a fixed list."""

from collections.abc import Mapping

from scenpick.errors import InputError
from scenpick.values.numbers import readings
from scenpick.values.text import key, text_of


def choice(
    value: object,
    options: Mapping[str, str],
    setting: str | None = None,
    synonyms: Mapping[str, str] | None = None,
) -> str:
    """The word that `value` stands for: the word itself, its label in `options`, or a synonym.

    >>> choice("Both at once", {"fund": "A fund", "2d": "Both at once"})
    '2d'
    >>> choice(0.015, {"e1": "1.50%"}), choice("Annual", {"yearly": ""}, None, {"annual": "yearly"})
    ('e1', 'yearly')
    """
    typed = text_of(value)
    spellings = [
        *((text, word) for text, word in (synonyms or {}).items() if word in options),
        *(
            (text, word)
            for word, label in options.items()
            for text in (word, label, f"{word} {label}")
        ),
    ]
    for text, word in spellings:
        if _same(typed, text):
            return word
    raise InputError(f"'{typed}' is not one of the choices: {', '.join(options)}.", setting)


def yes(value: object) -> bool:
    """Yes or No, TRUE or FALSE."""
    return choice(value, {"yes": "true", "no": "false"}, None, {"1": "yes", "0": "no"}) == "yes"


def _same(typed: str, text: str) -> bool:
    """Numbers go by their value, since 15.0% has the letters and digits of 1.50%."""
    wanted = set(readings(text).values())
    if not wanted:
        return key(typed) == key(text)
    given = [typed, f"{typed}%"] if text.endswith("%") else [typed]
    return any(wanted & set(readings(choice).values()) for choice in given)
