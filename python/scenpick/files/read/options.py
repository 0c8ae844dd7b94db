"""How to read a source, for where its data cannot tell."""

from dataclasses import dataclass
from typing import Annotated

from scenpick.inputs.values.option import TEXT, Option, Settings, one_of

FILES = ("files",)  # what the options are used by: a generated set has nothing to read
AUTO = {"auto": "Decide from the data"}
VALUES = {
    "monthly": "Factors for each step",
    "cumulative": "Cumulative wealth",
    "returns": "Simple returns",
    "log-returns": "Log returns",
}
STEPS = {
    "monthly": "Monthly",
    "quarterly": "Quarterly",
    "half-yearly": "Half-yearly",
    "yearly": "Yearly",
}
STEP_MONTHS = {"monthly": 1, "quarterly": 3, "half-yearly": 6, "yearly": 12}
STEP_NAMES = {months: word for word, months in STEP_MONTHS.items()}
RATES = {
    "bond-equivalent": "Bond-equivalent",
    "effective": "Annual effective",
    "continuous": "Continuous",
}
UNITS = {"decimal": "Decimals", "percent": "Percent"}
TIME_ZERO = {"yes": "First column is time zero", "no": "No time-zero column"}


SYNONYMS = {
    "": "auto",
    "factors": "monthly",
    "wealth": "cumulative",
    "simple": "returns",
    "nominal": "returns",
    "log": "log-returns",
    "annual": "yearly",
    "semiannual": "half-yearly",
    "bey": "bond-equivalent",
    "true": "yes",
    "false": "no",
}


def _reading(options: dict[str, str], label: str, help: str, cell: str) -> Option:
    """The record says how each series was read, and so has no line for these."""
    return Option(
        one_of(AUTO | options, SYNONYMS), label, help, cell, recorded=False, used_by=FILES
    )


@dataclass(frozen=True)
class ReadOptions(Settings):
    """Every default leaves the decision to the data.

    >>> ReadOptions(values="Cumulative wealth").values
    'cumulative'
    """

    values: Annotated[
        str,
        _reading(
            VALUES,
            "Fund values",
            "What a fund's numbers are. Monthly is a factor for each step.",
            "ReadValues",
        ),
    ] = "auto"
    step: Annotated[
        str, _reading(STEPS, "Step", "The time from one column to the next.", "ReadStep")
    ] = "auto"
    time_zero: Annotated[
        str,
        _reading(TIME_ZERO, "Time zero", "Whether the first column is time zero.", "ReadTimeZero"),
    ] = "auto"
    units: Annotated[
        str,
        _reading(
            UNITS, "Units", "Whether yields and returns are decimals or percent.", "ReadUnits"
        ),
    ] = "auto"
    rates: Annotated[
        str,
        _reading(
            RATES,
            "Compounding",
            "Of yields. Bond-equivalent, unless a file's name says otherwise.",
            "ReadRates",
        ),
    ] = "auto"
    files: Annotated[
        str,
        Option(
            TEXT,
            "Only these files",
            "The files or sheets to read, where two hold one series: a pattern such as *_2014.csv.",
            "ReadFiles",
            used_by=FILES,
        ),
    ] = ""
    columns: Annotated[
        str,
        Option(
            TEXT,
            "Columns",
            "A long table's headers, as in scenario=Trial; month=Period; US=Equity.",
            "ReadColumns",
            used_by=FILES,
        ),
    ] = ""
