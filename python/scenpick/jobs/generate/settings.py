"""What a generated set is to be, and which of its files to write."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

from scenpick.errors import InputError, about
from scenpick.generate import Specification
from scenpick.generate.presets import PRESET_NAMES
from scenpick.generate.settings import named_value, specify
from scenpick.inputs.curve import curve_of
from scenpick.inputs.generator_file import read_settings
from scenpick.inputs.parameters import correlations_of, parameters_of
from scenpick.inputs.picks import PickList, pick_list
from scenpick.jobs.options import folder_option, replace_option, table_parser
from scenpick.jobs.significance import FULL_YIELD_DECIMALS
from scenpick.jobs.source import generated
from scenpick.read.options import SYNONYMS
from scenpick.scenarios import Origin, ScenarioSet
from scenpick.values.option import (
    AS_GIVEN,
    FILE,
    NAME,
    NAMES,
    SWITCH,
    WHOLE_NUMBER,
    Option,
    Parser,
    Settings,
    one_of,
)
from scenpick.write.formats import FORMAT_CHOICES, LAYOUTS

# `specify` reads these, as it reads them in a settings file and in a source's text.
_RATE, _WHOLE = replace(AS_GIVEN, metavar="RATE"), replace(AS_GIVEN, metavar="N")


def _parameters(given: Any) -> dict[str, float]:
    if isinstance(given, list | tuple) and all(isinstance(text, str) for text in given):
        given = dict(map(named_value, given))
    return dict(parameters_of(given))


@dataclass(frozen=True)
class ModelSettings(Settings):
    """A preset or an earlier run's settings, and the changes to them."""

    preset: Annotated[
        str | None,
        Option(
            NAME,
            "Preset",
            "If not given, airg-2014-03, the built-in set; or with your own curve airg-2016, the "
            "AIRG's rule since April 2016. Others are airg-2013-12 and report-2007.",
            "GeneratorPreset",
            offers=PRESET_NAMES,
        ),
    ] = None
    curve: Annotated[
        object,
        Option(
            Parser(AS_GIVEN.read, "FILE|YIELDS", takes="table"),
            "Starting curve",
            "Your starting curve: a file, or the yields for 3 and 6 months and 1, 2, 3, 5, 7, 10, "
            "20 and 30 years between commas. Write 0.0331 or 3.31%.",
            "GeneratorCurve",
        ),
    ] = None
    curve_in_percent: Annotated[
        bool, Option(SWITCH, "Curve in percent", "The curve has 3.31 for 3.31%.")
    ] = False
    mean_reversion: Annotated[
        object,
        Option(
            _RATE,
            "Mean reversion point",
            "The 20-year yield's target. Needed with a curve.",
            number_format="0.00%",
        ),
    ] = None
    volatility: Annotated[
        object,
        Option(
            _RATE,
            "Starting volatility",
            "Of the log 20-year yield, at the start.",
            number_format="0.00%",
        ),
    ] = None
    count: Annotated[
        object,
        Option(
            _WHOLE,
            "Number of scenarios",
            "The set's size. If not given, 10,000.",
            flags="-n --count",
        ),
    ] = None
    years: Annotated[
        object,
        Option(
            _WHOLE,
            "Horizon in years",
            "The horizon, to 100. If not given, 30.",
            offers=(30, 50, 100),
        ),
    ] = None
    level_rates: Annotated[
        bool, Option(SWITCH, "Rates level after year 30", "Hold every yield level after year 30.")
    ] = False
    seed: Annotated[
        object,
        Option(
            _WHOLE,
            "Seed",
            "Use NumPy's random numbers, not the AIRG's. Above 10,000 scenarios it is 1 if not "
            "given.",
        ),
    ] = None
    parameters: Annotated[
        Mapping[str, float] | None,
        Option(
            Parser(_parameters, "NAME=VALUE", takes="values"),
            "Parameters",
            "As in US.drift_a=0.045. May be repeated.",
            "GeneratorParameters",
            "--parameter",
        ),
    ] = None
    correlations: Annotated[
        object,
        Option(
            Parser(AS_GIVEN.read, "FILE", takes="table"),
            "Correlations",
            "The funds' 11 by 11 correlation matrix.",
            "GeneratorCorrelations",
        ),
    ] = None
    settings: Annotated[
        Path | None,
        Option(
            FILE, "Earlier settings", "Start from an earlier run's generator.ini, not a preset."
        ),
    ] = None

    def check(self) -> None:
        if self.preset and self.settings:
            raise InputError("A settings file names its own preset. Give --preset or --settings.")

    def scenarios(self) -> ScenarioSet:
        """The set as a source, which repeats any note on the user's tables."""
        specification, tables = self.specified()
        return generated(specification, tuple(note for _, one in tables for note in one.notes))

    def specified(self) -> tuple[Specification, list[tuple[str, Origin]]]:
        """The set, and the user's tables that went into it."""
        values = [*(read_settings(self.settings) if self.settings else ()), ("preset", self.preset)]
        changes: list[tuple[str, object]] = [
            *((name, getattr(self, name)) for name in PLAIN_SETTINGS if name != "level_rates"),
            ("level_rates", self.level_rates or None),
        ]
        origins = []
        if self.curve is not None:
            with about("curve"):
                curve, origin = curve_of(self.curve, self.curve_in_percent)
            changes.append(("curve", curve))
            origins += [("Starting curve", origin)] if origin else []
        if self.correlations is not None:
            with about("correlations"):
                pairs, origin = correlations_of(self.correlations)
            changes += pairs
            origins.append(("Correlations", origin))
        specification = specify([*values, *changes, *(self.parameters or {}).items()])
        return specification, [pair for pair in origins if pair[1].sha256 or pair[1].notes]


# The Generator sheet has these in one row, and reads them by position: add to the end only.
PLAIN_SETTINGS = ("mean_reversion", "volatility", "count", "years", "level_rates", "seed")


@dataclass(frozen=True)
class GenerateSettings(Settings):
    folder: Annotated[
        Path,
        folder_option(
            "GenerateFolder",
            "Where to write the files; on the sheet, a blank writes none. All 19 series of 10,000 "
            "scenarios take about 750 MB.",
            "DIR",
        ),
    ]
    scenarios: Annotated[
        PickList | None,
        Option(
            table_parser(pick_list),
            "Only these scenarios",
            "A file with a pick table or a list of scenario numbers. If not given, all.",
            "GenerateScenarios",
        ),
    ] = None
    series: Annotated[
        tuple[str, ...],
        Option(
            NAMES, "Only these series", "As in US, UST_20y. If not given, all 19.", "GenerateSeries"
        ),
    ] = ()
    format: Annotated[
        str,
        Option(
            one_of(LAYOUTS),
            "Format",
            "2005 and airg have a file for each series; airg-ust has UST.csv.",
            "GenerateFormat",
        ),
    ] = "2005"
    values: Annotated[
        str,
        Option(
            one_of(FORMAT_CHOICES["values"], SYNONYMS),
            "Fund values",
            "What the funds' files hold. Usual is monthly factors for 2005, cumulative wealth for "
            "airg.",
            "GenerateValues",
            offers=("usual", "monthly", "cumulative"),
        ),
    ] = "usual"
    decimals: Annotated[
        int,
        Option(
            WHOLE_NUMBER,
            "Decimals",
            "The AIRG's usual is 5. Yields need 8 to give its picks.",
            "GenerateDecimals",
        ),
    ] = FULL_YIELD_DECIMALS
    overwrite: Annotated[bool, replace_option("GenerateOverwrite", "--replace --overwrite")] = False
