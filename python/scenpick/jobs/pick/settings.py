"""What a pick is asked."""

from collections.abc import Iterable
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
from scenpick.jobs.pick.subset import check_base, check_count, check_kind
from scenpick.jobs.significance import Ranking, rank_series
from scenpick.jobs.source import lone_series
from scenpick.picking.significance import FUND_HORIZON_MONTHS, YIELD_HORIZON_MONTHS
from scenpick.picking.two_dimensional import ORDERS
from scenpick.read.meaning.provider import with_roles
from scenpick.scenarios import (
    FUNDS,
    MATURITY_YEARS,
    USUAL_SERIES,
    YIELDS,
    ScenarioSet,
    Series,
    is_yield,
)
from scenpick.values.option import NAME, NAMES, WHOLE_NUMBER, Option, Settings, one_of
from scenpick.values.text import key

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
            "Give this only if the yield needs another horizon than the fund.",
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
            "For 2d: the base of the sequence that spreads the targets. The 2023 paper uses 2.",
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
            "For 2d: the order in which the targets are placed. Choose tails to place the extreme "
            "ones first.",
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
            "For balanced: the names of your results that the subset should match, or all. A "
            "result that is matched cannot also test the subset.",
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


# Which of a set's series a pick's settings stand for.


def as_named(scenarios: ScenarioSet, settings: PickSettings) -> ScenarioSet:
    rate = settings.rate or (lone_series(scenarios) if settings.method == "rate" else None)
    return with_roles(scenarios, [settings.fund, *settings.more_funds], rate)


def series_name(scenarios: ScenarioSet, role: str, given: str | None) -> str:
    """The set's name for the series chosen as its `fund` or its `rate`."""
    return scenarios.resolve(given or lone_series(scenarios) or USUAL_SERIES[role], role)


def ranked(
    scenarios: ScenarioSet, settings: PickSettings, *roles: str
) -> dict[str, tuple[Series, Ranking]]:
    """The `rate`, the `fund` or both, read in one pass and ranked."""
    horizons = {
        role: ("rate_horizon_months", settings.rate_horizon_months)
        if role == "rate" and settings.rate_horizon_months
        else ("horizon_months", settings.horizon_months)
        for role in roles
    }
    names = [series_name(scenarios, role, getattr(settings, role)) for role in roles]
    months = max(
        horizon or (YIELD_HORIZON_MONTHS if role == "rate" else FUND_HORIZON_MONTHS)
        for role, (_, horizon) in horizons.items()
    )
    found = {}
    for role, series in zip(roles, scenarios.get(*names, months=months), strict=True):
        check_kind(series, role, settings.method, role)
        setting, horizon = horizons[role]
        found[role] = series, rank_series(scenarios, series, horizon, setting)
    return found


def series_on_offer(scenarios: ScenarioSet, settings: PickSettings) -> dict[str, str]:
    """The names of the `fund` and the `rate`, for work that makes do with either alone.

    Where none is named and the set lacks the usual one, its only fund stands in, or its yield
    nearest to 20 years. A name other than the usual one must be in the set.
    """
    kinds = _which_are_yields(scenarios, settings)
    found = {}
    for role, usual in USUAL_SERIES.items():
        given = getattr(settings, role)
        offered = [name for name in kinds if kinds[name] == (role == "rate")]
        if key(given or "") == NONE or (not offered and given in (None, usual)):
            continue
        if not given and usual not in offered and (role == "rate" or len(offered) == 1):
            given = min(offered, key=lambda name: abs(MATURITY_YEARS.get(name, 0) - 20))
        found[role] = scenarios.resolve(given or usual, role)
    if not found:
        raise InputError(
            f"That leaves no fund and no yield to work on. Name one of {', '.join(kinds)}.", "fund"
        )
    return found


def _which_are_yields(scenarios: ScenarioSet, settings: PickSettings) -> dict[str, bool]:
    if lone := lone_series(scenarios):  # a single file's name need not say what it holds
        (series,) = scenarios.get(lone, months=YIELD_HORIZON_MONTHS)
        return {lone: series.is_yield}
    rate = settings.rate or NONE
    named = scenarios.resolve(rate) if key(rate) != NONE and rate in scenarios else None
    return {
        name: is_yield(name) or (name == named and name not in FUNDS) for name in scenarios.names
    }


def by_role(scenarios: ScenarioSet, names: Iterable[str]) -> dict[str, list[str]]:
    """Those of some series that are a `fund`, and those that are a `rate`, in their order."""
    found: dict[str, list[str]] = {"fund": [], "rate": []}
    for name in names:
        is_rate = is_yield(name) or (
            name not in FUNDS and scenarios.get(name, months=12)[0].is_yield
        )
        found["rate" if is_rate else "fund"].append(name)
    return found


def with_series(
    scenarios: ScenarioSet, settings: PickSettings, names: Iterable[str]
) -> PickSettings:
    """The settings with the first fund and yield of some series, where they name none."""
    funds, rates = by_role(as_named(scenarios, settings), names).values()
    return replace(
        settings,
        fund=settings.fund or next(iter(funds), None),
        rate=settings.rate or next(iter(rates), None),
    )
