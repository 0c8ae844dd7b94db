"""Scenario sets, their series and the series' names."""

from scenpick.scenarios.names import (
    FUNDS,
    MATURITY_YEARS,
    SERIES,
    USUAL_SERIES,
    YIELDS,
    canonical,
    is_yield,
)
from scenpick.scenarios.scenario_set import Provider, ScenarioSet
from scenpick.scenarios.series import Origin, Series, ValueKind, check_aligned, rows_among

__all__ = [
    "FUNDS",
    "MATURITY_YEARS",
    "SERIES",
    "USUAL_SERIES",
    "YIELDS",
    "Origin",
    "Provider",
    "ScenarioSet",
    "Series",
    "ValueKind",
    "canonical",
    "check_aligned",
    "is_yield",
    "rows_among",
]
