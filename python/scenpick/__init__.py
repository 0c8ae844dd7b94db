"""Pick a few hundred economic scenarios that stand for thousands.

The names in `__all__` are the public interface. Each is imported when first used, since every
command and every click in Excel pays for start-up.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from scenpick.errors import InputError
from scenpick.version import __version__

_HOMES = {
    "load": "api.loading",
    "pick": "api.picking",
    "significance": "api.picking",
    "calibrate": "api.calibrating",
    "inspect": "api.files",
    "export": "api.files",
    "convert": "api.files",
    "generator": "api.generating",
    "generate_files": "api.generating",
    "mean_reversion": "api.generating",
    "weighted_scenarios": "api.weighted",
    "weighted_results": "api.weighted",
    "sampling_error": "api.tail",
    "evidence": "api.tail",
    "estimate_cte": "api.tail",
    "cte": "api.measures",
    "value_at_risk": "api.measures",
    "standard_error": "api.measures",
    "adjusted_cte": "api.measures",
    # The types of the results, for annotations.
    "Result": "jobs.result",
    "ScenarioSet": "scenarios",
    "Series": "scenarios",
    "Subset": "jobs.pick.subset",
    "Calibration": "jobs.calibrate.calibration",
    "SamplingError": "jobs.sampling_error",
    "CteEstimate": "jobs.cte",
    "Evidence": "jobs.evidence.exhibit",
    "WeightedScenarios": "jobs.weighted.scenarios",
    "WeightedResults": "jobs.weighted.results",
    "FilesResult": "jobs.result",
    "Table": "tables",
}

__all__ = ["InputError", "__version__", *_HOMES]


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'scenpick' has no attribute '{name}'")
    return getattr(import_module(f"scenpick.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)


if TYPE_CHECKING:
    from scenpick.api.calibrating import calibrate as calibrate
    from scenpick.api.files import convert as convert
    from scenpick.api.files import export as export
    from scenpick.api.files import inspect as inspect
    from scenpick.api.generating import generate_files as generate_files
    from scenpick.api.generating import generator as generator
    from scenpick.api.generating import mean_reversion as mean_reversion
    from scenpick.api.loading import load as load
    from scenpick.api.measures import adjusted_cte as adjusted_cte
    from scenpick.api.measures import cte as cte
    from scenpick.api.measures import standard_error as standard_error
    from scenpick.api.measures import value_at_risk as value_at_risk
    from scenpick.api.picking import pick as pick
    from scenpick.api.picking import significance as significance
    from scenpick.api.tail import estimate_cte as estimate_cte
    from scenpick.api.tail import evidence as evidence
    from scenpick.api.tail import sampling_error as sampling_error
    from scenpick.api.weighted import weighted_results as weighted_results
    from scenpick.api.weighted import weighted_scenarios as weighted_scenarios
    from scenpick.jobs.calibrate.calibration import Calibration as Calibration
    from scenpick.jobs.cte import CteEstimate as CteEstimate
    from scenpick.jobs.evidence.exhibit import Evidence as Evidence
    from scenpick.jobs.pick.subset import Subset as Subset
    from scenpick.jobs.result import FilesResult as FilesResult
    from scenpick.jobs.result import Result as Result
    from scenpick.jobs.sampling_error import SamplingError as SamplingError
    from scenpick.jobs.weighted.results import WeightedResults as WeightedResults
    from scenpick.jobs.weighted.scenarios import WeightedScenarios as WeightedScenarios
    from scenpick.scenarios import ScenarioSet as ScenarioSet
    from scenpick.scenarios import Series as Series
    from scenpick.tables import Table as Table
