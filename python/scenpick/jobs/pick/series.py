"""Which of a set's series a pick's settings stand for."""

from collections.abc import Iterable
from dataclasses import replace

from scenpick.errors import InputError
from scenpick.jobs.pick.settings import NONE, PickSettings
from scenpick.jobs.pick.subset import check_kind
from scenpick.jobs.significance import Ranking, rank_series
from scenpick.jobs.source import lone_series
from scenpick.picking.significance import FUND_HORIZON_MONTHS, YIELD_HORIZON_MONTHS
from scenpick.read.meaning.provider import with_roles
from scenpick.scenarios import FUNDS, MATURITY_YEARS, USUAL_SERIES, ScenarioSet, Series, is_yield
from scenpick.values.text import key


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
    if lone := lone_series(scenarios):  # a single file's name need not say what it holds
        (series,) = scenarios.get(lone, months=YIELD_HORIZON_MONTHS)
        kinds = {lone: series.is_yield}
    else:
        rate = settings.rate or NONE
        named = scenarios.resolve(rate) if key(rate) != NONE and rate in scenarios else None
        kinds = {
            name: is_yield(name) or (name == named and name not in FUNDS)
            for name in scenarios.names
        }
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
