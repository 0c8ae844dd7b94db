"""Another set, for rates to be judged against. The source's reading options may not suit it."""

from scenpick.calibration.criteria import Criteria
from scenpick.calibration.rates import LONG_RATE, SHORT_RATE
from scenpick.errors import InputError, about
from scenpick.jobs.calibrate.case import AvailableSeries, read_available
from scenpick.jobs.source import load
from scenpick.scenarios import ScenarioSet
from scenpick.values.text import typed_path


def load_reference(source: object) -> ScenarioSet | None:
    if source is None or isinstance(source, ScenarioSet):
        return source
    with about("reference"):
        return load(source if isinstance(source, str) else typed_path(source))


def reference_rates(scenarios: ScenarioSet, criteria: Criteria) -> AvailableSeries:
    try:
        available = read_available(scenarios, [LONG_RATE, SHORT_RATE], criteria.last_month("rates"))
    except InputError as error:
        cure = " The reading options are not applied to a reference: use scenpick convert on it."
        raise InputError(f"{error}{cure if error.setting else ''}", "reference") from None
    if not available.rates:
        raise InputError(
            f"The reference set, {scenarios.label}, has neither {SHORT_RATE} nor {LONG_RATE}. "
            "Name a set that has them.",
            "reference",
        )
    return available
