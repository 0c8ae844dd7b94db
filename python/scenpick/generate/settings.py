"""A specification from settings as people give them, and back again.

Options, cells, arguments, a settings file and a source's text all come here as names and values.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from scenpick.errors import InputError, about
from scenpick.generate.parameters import PARAMETERS, Parameters
from scenpick.generate.shocks import AIRG_SCENARIOS
from scenpick.generate.specification import (
    BUILT_IN,
    BUILT_IN_PRESET,
    OWN_CURVE_PRESET,
    PRESET_NAMES,
    PRESETS,
    Specification,
    percent,
)
from scenpick.generate.starting_curve import HIGHEST_YIELD, checked_curve
from scenpick.values.choices import yes
from scenpick.values.numbers import number, whole_number
from scenpick.values.text import key, tidy

NamedValues = Iterable[tuple[str, object]]

MOST_SCENARIOS = 1_000_000
MOST_YEARS = 100
USUAL_SEED = 1  # for a set too large for the AIRG's random numbers
_PRESET_NAMES = {key(name): name for name in PRESET_NAMES}
_PRESET_NAMES |= dict.fromkeys(("builtin", "builtinset"), BUILT_IN_PRESET)


def _rate(label: str, least: float, most: float) -> Callable[[object], float]:
    def read(typed: object) -> float:
        value = number(typed)
        if not least <= value <= most:
            raise InputError(
                f"The {label} is {100 * value:.6g}%, outside {percent(least)} to {percent(most)}. "
                "Write it as a decimal (0.035) or with its percent sign (3.5%)."
            )
        return value

    return read


def _whole(label: str, least: int, most: int) -> Callable[[object], int]:
    def read(typed: object) -> int:
        value = whole_number(typed)
        if not least <= value <= most:
            raise InputError(f"The {label} is {value:,}. It must be from {least} to {most:,}.")
        return value

    return read


_years = _whole("horizon in years", 1, MOST_YEARS)
# For each setting: the specification's field, how to read it, and how to write it.
_FIELDS: dict[str, tuple[str, Callable[[object], Any], Callable[[Any], str]]] = {
    "curve": ("curve", checked_curve, lambda curve: " ".join(map(percent, curve))),
    "mean_reversion": (
        "mean_reversion_point",
        _rate("mean reversion point", 0.0025, HIGHEST_YIELD),
        percent,
    ),
    "volatility": ("starting_volatility", _rate("starting volatility", 0.001, 0.3), percent),
    "count": ("count", _whole("number of scenarios", 1, MOST_SCENARIOS), str),
    "years": ("horizon_months", lambda typed: 12 * _years(typed), lambda months: str(months // 12)),
    "level_rates": (
        "level_rates",
        yes,
        lambda level: "yes" if level else "no",
    ),
    # A cell holds 15 digits exactly.
    "seed": ("seed", _whole("seed", 0, 10**15 - 1), lambda seed: "" if seed is None else str(seed)),
}
_NAMES = {key(name): name for name in ("preset", *_FIELDS)}


def specify(settings: NamedValues) -> Specification:
    """A preset with changes. None or blank changes nothing; of two values the later holds.

    >>> specify([("preset", "report-2007"), ("years", 50)]).horizon_months
    600
    """
    given, parameters = {}, []
    for name, value in settings:
        if value is None or (isinstance(value, str) and not tidy(value)):
            continue
        if key(name) in _NAMES:
            given[_NAMES[key(name)]] = value
        else:
            parameters.append((name, value))
    usual = OWN_CURVE_PRESET if "curve" in given else BUILT_IN_PRESET
    typed = str(given.pop("preset", usual))
    preset = _PRESET_NAMES.get(key(typed))
    if preset is None:
        raise InputError(
            f"'{typed}' is not one of the presets: {', '.join(PRESET_NAMES)}.", "preset"
        )
    changes = {_FIELDS[name][0]: _read(name, value) for name, value in given.items()}
    specification = replace(_base(preset, changes), **changes, parameters=Parameters.of(parameters))
    if specification.seed is None and specification.count > AIRG_SCENARIOS:
        return replace(specification, seed=USUAL_SEED)
    return specification


def _read(name: str, value: object) -> Any:
    with about(name):
        return _FIELDS[name][1](value)


def _base(preset: str, changes: dict[str, Any]) -> Specification:
    base = PRESETS.get(preset)
    if base is None and "curve" not in changes:
        raise InputError(f"The preset {preset} starts from your own curve. Give one.", "curve")
    own_curve = base is None or changes.get("curve", base.curve) != base.curve
    if own_curve and "mean_reversion_point" not in changes:
        raise InputError(
            "Your own curve needs the mean reversion point of its date, such as 3.5%. The Mean "
            "reversion sheet and scenpick mean-reversion work it out from a history of yields.",
            "mean_reversion",
        )
    return base or Specification(changes["curve"], changes["mean_reversion_point"])


def all_settings(specification: Specification) -> dict[str, str]:
    """Every setting and parameter, as text that `specify` reads back exactly."""
    return {
        "preset": specification.preset,
        **{
            name: write(getattr(specification, field))
            for name, (field, _, write) in _FIELDS.items()
        },
        **{name: repr(specification.parameters[name]) for name in PARAMETERS},
    }


def as_text(specification: Specification) -> str:
    """The preset's name and the changes to it: a source that needs no files.

    >>> as_text(from_text("AIRG 2013-12; Count = 1,000; US.drift_a=4.5%"))
    'airg-2013-12; count=1000; US.drift_a=0.045'
    """
    own, usual = (
        all_settings(specification),
        all_settings(PRESETS.get(specification.preset, BUILT_IN)),
    )
    if specification.preset not in PRESETS or own["curve"] != usual["curve"]:
        usual |= {"curve": "", "mean_reversion": ""}
    preset = own.pop("preset")
    return "; ".join(
        [preset, *(f"{name}={text}" for name, text in own.items() if text != usual[name])]
    )


def from_text(text: str) -> Specification:
    return specify(settings_in(text))


def settings_in(text: str) -> list[tuple[str, str]]:
    """The names and values of text such as `airg-2013-12; count=500`."""
    # Only a semicolon before a name divides, since a curve may hold them too.
    first, *rest = re.split(r"\s*;\s*(?=[^\W\d])", tidy(text).rstrip("; "))
    return [named_value(part) for part in (first if "=" in first else f"preset={first}", *rest)]


def named_value(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"'{text}' needs a name and a value, as in count=500.", "parameters")
    return tidy(name), tidy(value)


def is_set_text(text: str) -> bool:
    """Whether text starts with a preset or a setting, and so is no path.

    >>> is_set_text("Built in"), is_set_text("seed=7"), is_set_text("./airg-2013-12")
    (True, True, False)
    """
    start, equals, _ = tidy(text).partition(";")[0].partition("=")
    return key(start) in (_NAMES if equals else _PRESET_NAMES) and not set(start) & set("/\\.")
