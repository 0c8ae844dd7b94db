"""What the exhibit is asked to show."""

import math
from dataclasses import dataclass, replace
from typing import Annotated

from scenpick.errors import InputError
from scenpick.inputs.picks import PickList, pick_list
from scenpick.inputs.records import PriorRecord, prior_record
from scenpick.inputs.results import OwnResults, results_of
from scenpick.jobs.options import LEVELS, WORST_END, ResultsOption, table_parser
from scenpick.jobs.pick.settings import METHODS
from scenpick.tail.measures import check_scale
from scenpick.values.dates import date_text
from scenpick.values.numbers import number
from scenpick.values.option import (
    NAME,
    NUMBER,
    SWITCH,
    TEXT,
    WHOLE_NUMBER,
    Option,
    Parser,
    Settings,
    one_of,
)

FEWEST_REPEATS, MOST_REPEATS = 5, 10_000


def _amount(given: object) -> float:
    if "%" in str(given):
        raise InputError(f"'{given}' is a percentage. Enter an amount of money, such as 250000.")
    return number(given)


def _heading(label: str, what: str, parser: Parser = NAME) -> Option:
    cell = f"Evidence{label.title().replace(' ', '')}"
    help = f"{what}, for the head of the exhibit."
    return Option(parser, label, help, cell, since_layout=3)


@dataclass(frozen=True)
class EvidenceSettings(Settings):
    picks: Annotated[
        PickList | None,
        Option(
            table_parser(pick_list),
            "Pick list",
            "The subset that you ran: a filled workbook, a pick table or a file of numbers. On the "
            "sheet, a blank takes the Picker sheet's pick.",
            "EvidencePicks",
        ),
    ] = None
    results: ResultsOption = None
    scale: Annotated[
        float,
        Option(NUMBER, "Scale", "Your block's size over the portfolio's.", "EvidenceScale"),
    ] = 1.0
    materiality: Annotated[
        float | None,
        Option(
            Parser(_amount, "AMOUNT"),
            "Materiality",
            "The largest understatement of the block's CTE that you accept, in money.",
            "EvidenceMateriality",
            number_format="#,##0.00",
        ),
    ] = None
    levels: Annotated[
        tuple[float, ...],
        Option(
            LEVELS,
            "CTE levels",
            "70 for the reserve, and 98 for C-3.",
            "EvidenceLevels",
            "--level",
            offers=(70, 98, "70; 98"),
        ),
    ] = (0.7, 0.98)
    worst: Annotated[
        str,
        Option(
            WORST_END,
            "Your worst results are",
            "High for reserves and losses, low for surplus.",
            "EvidenceWorst",
            recorded="Worst results",
        ),
    ] = "high"
    block: Annotated[
        OwnResults | None,
        Option(
            table_parser(results_of),
            "Block's results",
            "A file of the whole block's results on the subset, to estimate its full-set CTE from.",
            "EvidenceBlock",
        ),
    ] = None
    prior: Annotated[
        PriorRecord | None,
        Option(
            replace(table_parser(prior_record), metavar="WORKBOOK"),
            "Prior year's workbook",
            "The scenpick workbook of the last year-end, to show what has changed.",
            "EvidencePrior",
        ),
    ] = None
    reason: Annotated[
        str | None,
        Option(
            TEXT,
            "Reason for any change",
            "Why the number or the technique differs from last year's, in your words.",
            "EvidenceReason",
        ),
    ] = None
    technique: Annotated[
        str | None,
        Option(
            one_of(METHODS),
            "Method of your list",
            "The method that picked the list. Give it only if scenpick cannot reproduce the list.",
            "EvidenceMethod",
            "--method",
            recorded=False,
        ),
    ] = None
    repeats: Annotated[
        int | None,
        Option(
            WHOLE_NUMBER,
            "Repeated picks",
            "How often to repeat the pick, for the test of expected value. If not given, scenpick "
            "sets it from your materiality.",
            "EvidenceRepeats",
            recorded=False,
        ),
    ] = None
    margin: Annotated[
        float | None,
        Option(
            Parser(_amount, "AMOUNT"),
            "Margin held",
            "What the company adds to each of the block's CTEs for running a subset, in money.",
            "EvidenceMargin",
            number_format="#,##0.00",
            since_layout=3,
        ),
    ] = None
    results_confirmed: Annotated[
        bool,
        Option(
            SWITCH,
            "Results confirmed",
            "If scenpick doubts the results, confirm that they are of these scenarios and that "
            "you chose the right worst end. The exhibit records that you did.",
            "EvidenceResultsConfirmed",
            since_layout=3,
        ),
    ] = False
    company: Annotated[str | None, _heading("Company", "The company's name")] = None
    block_name: Annotated[str | None, _heading("Block name", "The business that is valued")] = None
    valuation_date: Annotated[
        str | None,
        _heading(
            "Valuation date", "A date such as 2026-12-31", Parser(date_text, "DATE", is_text=True)
        ),
    ] = None
    preparer: Annotated[str | None, _heading("Preparer", "Who made the exhibit")] = None

    def subset(self) -> PickList:
        if self.picks is None:
            raise InputError("There is no subset to give evidence on. Give a pick list.", "picks")
        return self.picks

    def check(self) -> None:
        check_scale(self.scale)
        for name, amount in (("materiality", self.materiality), ("margin", self.margin)):
            if amount is not None and not 0 <= amount < math.inf:
                raise InputError(f"The {name} is {amount:g}. Enter an amount of 0 or more.", name)
        if self.repeats is not None and not FEWEST_REPEATS <= self.repeats <= MOST_REPEATS:
            raise InputError(
                f"Cannot repeat the pick {self.repeats:,} times. Enter {FEWEST_REPEATS} to "
                f"{MOST_REPEATS:,}.",
                "repeats",
            )
