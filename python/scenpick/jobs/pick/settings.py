"""What a pick is asked."""

from dataclasses import dataclass, replace
from typing import Annotated

from scenpick.calibration.criteria import ACADEMY
from scenpick.errors import InputError
from scenpick.inputs.picks import PickList, pick_list
from scenpick.inputs.results import ALL, OwnResults
from scenpick.jobs.options import (
    CriteriaOption,
    FundOption,
    HorizonOption,
    ResultsOption,
    horizon_option,
    table_parser,
)
from scenpick.jobs.pick.subset import check_base, check_count
from scenpick.picking.two_dimensional import ORDERS
from scenpick.scenarios import FUNDS, USUAL_SERIES, YIELDS
from scenpick.values.option import NAME, NAMES, WHOLE_NUMBER, Option, Settings, one_of

METHODS = {"fund": "Fund", "rate": "Interest rate", "2d": "Two-dimensional", "balanced": "Balanced"}
NONE = "none"  # as the fund or the rate of a balanced pick: leave it out

_BALANCED, _2D = ("balanced",), ("2d",)


@dataclass(frozen=True)
class PickSettings(Settings):
    """No `fund` or `rate` means the usual one, or the series of a source that is a single file."""

    method: Annotated[
        str,
        Option(
            one_of(METHODS),
            "Method",
            "Rank on a fund as the original tool does, on a rate or on both (2d). Balanced is our "
            "own, and the most accurate.",
            "Method",
            required=True,
        ),
    ] = "fund"
    count: Annotated[
        int,
        Option(
            WHOLE_NUMBER,
            "Number of scenarios",
            "Any whole number up to the size of the set; usually 200 or more.",
            "ScenarioCount",
            "-n --count",
            offers=(50, 200, 500, 1000),
            required=True,
        ),
    ] = 200
    fund: FundOption = None
    rate: Annotated[
        str | None,
        Option(
            NAME,
            "Interest rate",
            "Your main Treasury yield. If not given, the Academy's: UST_20y.",
            "Rate",
            offers=tuple(YIELDS),
            prefilled=USUAL_SERIES["rate"],
            used_by=("rate", "2d", "balanced"),
            recorded="Rate",
        ),
    ] = None
    horizon_months: HorizonOption = None
    rate_horizon_months: Annotated[
        int | None,
        horizon_option(
            "Yield's own horizon",
            "Only where the yield's horizon should differ from the other.",
            "RateHorizon",
            "--rate-horizon",
            ("rate", "2d"),
        ),
    ] = None
    base: Annotated[
        int,
        Option(
            WHOLE_NUMBER,
            "Base",
            "For 2d: of the van der Corput sequence that spreads the targets. The 2023 paper "
            "chooses 2.",
            "SequenceBase",
            offers=(2, 3, 5),
            used_by=_2D,
        ),
    ] = 2
    order: Annotated[
        str,
        Option(
            one_of(ORDERS),
            "Visiting order",
            "For 2d: which targets claim their percentile first. Tails favours the extremes, for a "
            "CTE.",
            "VisitingOrder",
            used_by=_2D,
            recorded="Order",
        ),
    ] = "quarters"
    more_funds: Annotated[
        tuple[str, ...],
        Option(
            NAMES,
            "More funds",
            "Other funds that your block holds, as in INTL; SMALL. Balanced matches them too.",
            "MoreFunds",
            offers=tuple(FUNDS),
            used_by=_BALANCED,
        ),
    ] = ()
    results: ResultsOption = None
    balance_on: Annotated[
        str | None,
        Option(
            replace(NAME, metavar="NAMES"),
            "Results to balance on",
            "For balanced: which of your results to match, by name, or all. They are then no "
            "evidence.",
            "BalanceOn",
            offers=(ALL,),
            used_by=_BALANCED,
        ),
    ] = None
    criteria_table: CriteriaOption = ACADEMY
    keep: Annotated[
        PickList | None,
        Option(
            table_parser(pick_list),
            "List to keep",
            "For balanced: last quarter's workbook, or a list to add to.",
            "KeepList",
            used_by=_BALANCED,
            since_layout=3,
        ),
    ] = None

    def check(self) -> None:
        check_count(self.count)
        check_base(self.base)
        self.to_balance_on()

    def to_balance_on(self) -> OwnResults | None:
        """The results that `balance_on` names, if it names any."""
        if not self.balance_on:
            return None
        if self.results is None:
            raise InputError(
                f"There are no results of yours to find '{self.balance_on}' in. Give them.",
                "results",
            )
        return self.results.only(self.balance_on, "balance_on")
