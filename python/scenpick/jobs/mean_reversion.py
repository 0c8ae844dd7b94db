"""The generator's mean reversion point and starting volatility, from a history of yields."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

from scenpick.arrays import Floats
from scenpick.errors import InputError
from scenpick.generate import history as rules
from scenpick.inputs.history import History, history_of
from scenpick.jobs.options import table_parser
from scenpick.jobs.result import Result
from scenpick.tables import Column, Table
from scenpick.values.dates import month_of, month_text
from scenpick.values.option import Option, Parser, Settings

# The last business day of a month is never before this.
EARLIEST_MONTH_END = 26
COLUMNS = (
    Column("measure", "Measure", text=True),
    Column("rule", "Rule", text=True),
    Column("value", "Value to use", 2, percent=True),
    Column("computed", "As computed", 3, percent=True),
    Column("through", "Through"),
)


@dataclass(frozen=True)
class Rule:
    measure: str
    source: str
    months: int
    compute: Callable[[Floats], float]
    settle: Callable[[float], float]
    to_december: bool = False  # through the December before the start, not the start's own month


_POINT, _MONTHS = "Mean reversion point", rules.MEAN_REVERSION_MONTHS
RULES = (
    Rule(_POINT, "VM-20", _MONTHS, rules.mean_reversion_vm20, rules.rounded_point, True),
    Rule(_POINT, "2007 report", _MONTHS, rules.mean_reversion_2007, rules.rounded_point),
    Rule(
        "Starting volatility",
        "2007 report",
        rules.VOLATILITY_MONTHS,
        rules.recent_volatility,
        rules.bounded_volatility,
    ),
)


def _history(given: object) -> History:
    return given if isinstance(given, History) else history_of(given)


@dataclass(frozen=True)
class MeanReversionSettings(Settings):
    history: Annotated[
        History,
        Option(
            table_parser(_history),
            "History file",
            "Dates and 20-year Treasury yields, monthly or daily.",
            "HistoryFile",
            argument="HISTORY",
        ),
    ]
    start: Annotated[
        str | None,
        Option(
            Parser(lambda typed: month_text(month_of(typed)), "YYYY-MM"),
            "Starting month",
            "The month of your starting curve, as in 2014-03. If not given, the history's last "
            "month.",
            "HistoryStart",
            number_format="yyyy-mm",
            recorded="Start",
        ),
    ] = None


def mean_reversion(settings: MeanReversionSettings) -> Result:
    """Each rule for scenarios that start in the month `start`, or else in the history's last."""
    history, start = settings.history, settings.start
    month = history.last.month if start is None else month_of(start)
    rows: list[tuple[object, ...]] = []
    found: dict[str, str] = {}
    notes = []
    for rule in RULES:
        through = month // 12 * 12 - 1 if rule.to_december else month
        name, value, computed = f"{rule.measure} ({rule.source})", None, None
        if why := history.why_missing(through, rule.months):
            notes.append(f"{name}: not found. {why}")
        else:
            computed = rule.compute(history.window(through, rule.months))
            value = rule.settle(computed)
            found[name] = f"{value:.2%}"
            if through == history.last.month and 0 < history.last.day < EARLIEST_MONTH_END:
                notes.append(
                    f"The history stops on day {history.last.day} of {month_text(through)}."
                )
        rows.append((rule.measure, rule.source, value, computed, month_text(through)))
    if not found:
        raise InputError(
            f"{history.origin.place} has too little for any rule. {notes[-1]}", "start"
        )
    headline = f"For a start in {month_text(month)}:"
    return Result(
        summary=" ".join([headline, *(f"{name} {value}." for name, value in found.items())]),
        answer=(headline, *(f"{name}: {value}" for name, value in found.items())),
        table=Table.of_rows(COLUMNS, rows),
        notes=tuple(dict.fromkeys(notes)),
        settings=settings.record(found={"start": month_text(month)}),
        origins=(("20-year yield", history.origin),),
    )
