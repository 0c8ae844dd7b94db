"""The sampling error of subsets."""

from collections.abc import Sequence
from typing import Any

from scenpick.api.loading import PicksLike, SourceLike, load
from scenpick.api.picking import pick_settings
from scenpick.inputs.picks import pick_list
from scenpick.inputs.results import results_of
from scenpick.inputs.table.making import TableLike
from scenpick.inputs.values.choices import choice
from scenpick.inputs.values.numbers import level_of
from scenpick.jobs.cte import estimate as estimating
from scenpick.jobs.sampling_error import run as sampling
from scenpick.jobs.sampling_error.settings import SamplingSettings
from scenpick.tail import WORST


def sampling_error(
    scenarios: SourceLike = None,
    results: TableLike | None = None,
    *,
    levels: float | Sequence[float] = 0.7,
    tolerance: float = 0.02,
    sizes: Sequence[int] | None = None,
    methods: Sequence[str] | None = None,
    worst: str = "high",
    **picking: Any,
) -> sampling.SamplingError:
    """Each method's and size's CTE beside the full set's, as `scenpick sampling-error` gives them.

    `results` has a value for every scenario: a file, a DataFrame, or arrays by name. Without it,
    the sample liabilities are used. `picking` takes the keyword arguments of `pick`.

    >>> sampling_error(load(), sizes=[200, 1000], methods=["2d"], tolerance=0.07).smallest
    {'2d': 1000}
    """
    for name in {"count", "method", "n"} & set(picking):
        raise TypeError(f"sampling_error() takes sizes and methods, not {name}.")
    settings = SamplingSettings.of(
        results=results,
        levels=levels,
        tolerance=tolerance,
        sizes=sizes,
        methods=methods,
        worst=worst,
    )
    return sampling.sampling_error(load(scenarios), pick_settings(**picking), settings)


def estimate_cte(
    scenarios: SourceLike,
    subset: PicksLike,
    results: TableLike,
    level: float | str,
    *,
    worst: str = "high",
    fund: str | None = None,
    rate: str | None = None,
    more_funds: str | Sequence[str] | None = None,
) -> estimating.CteEstimate:
    """Estimate the full set's CTE, with a 95% interval, from the subset's results alone."""
    return estimating.estimate_cte(
        load(scenarios),
        pick_list(subset),
        results_of(results),
        level_of(level),
        choice(worst, WORST, "worst"),
        pick_settings(fund=fund, rate=rate, more_funds=more_funds),
    )
