"""How near a subset's CTE is to the full set's."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

from scenpick.api.loading import PicksLike, SourceLike, load
from scenpick.api.picking import pick_settings
from scenpick.inputs.picks import pick_list
from scenpick.inputs.results import results_of
from scenpick.inputs.table.making import TableLike
from scenpick.jobs import cte as estimating
from scenpick.jobs import sampling_error as sampling
from scenpick.jobs.evidence import exhibit as exhibiting
from scenpick.jobs.evidence.settings import EvidenceSettings
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.sampling_error import SamplingSettings
from scenpick.scenarios import ScenarioSet
from scenpick.tail import WORST
from scenpick.values.choices import choice
from scenpick.values.numbers import level_of
from scenpick.values.text import typed_path
from scenpick.write.csv_table import write_rows
from scenpick.write.folders import protect_source
from scenpick.write.results import writing_results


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
    """Compare each method's and size's CTE with the full set's.

    Parameters
    ----------
    scenarios : ScenarioSet, path or None
        What `load` returns, or anything that it takes. None is the built-in set.
    results : path, DataFrame or dict of arrays, optional
        Your results in every scenario. Without them, the sample liabilities.
    levels : float or list of float
        The CTE levels, such as 70 or 0.7.
    tolerance : float
        The largest relative error that you accept, either way.
    sizes : list of int, optional
        100, 200, 500 and 1,000 if not given.
    methods : list of str, optional
        All that the set allows if not given.
    worst : {"high", "low"}
        High for reserves and losses, low for surplus and profits.
    **picking
        The keyword arguments of `pick`, such as `fund` or `more_funds`.

    Returns
    -------
    SamplingError
        Its `smallest` has each method's least size within the tolerance.

    Examples
    --------
    >>> sampling_error(load(), sizes=[200, 1000], methods=["2d"], tolerance=0.07).smallest
    {'2d': 1000}
    """
    for name in {"count", "method", "n", "keep"} & set(picking):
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
    portfolio: TableLike | None = None,
) -> estimating.CteEstimate:
    """Estimate the full set's CTE, with a 95% interval, from the subset's results.

    The results are regressed on simple guarantees that can be valued in every scenario. The gap
    that the fit shows between the full set and the subset is added to the subset's CTE.

    Parameters
    ----------
    scenarios : ScenarioSet, path or None
        What `load` returns, or anything that it takes. None is the built-in set.
    subset : Subset, list of int, DataFrame or path
        The scenarios that the model ran on; 20 or more.
    results : array_like, Series, DataFrame or path
        One for each pick, in the subset's order or beside its scenario number.
    level : float or str
        70, 0.7 or "70%" for CTE70.
    worst : {"high", "low"}
        High for reserves and losses, low for surplus and profits.
    fund : str, optional
        The main fund. If not given, the one that was picked on, or else US.
    rate : str, optional
        The main yield. If not given, the one that was picked on, or else UST_20y.
    more_funds : str or list of str, optional
        Funds that the block holds, besides those that were picked on.
    portfolio : array_like, DataFrame, dict of arrays or path, optional
        A representative portfolio's results in every scenario, in one column or several and of any
        size. The regression uses them as far as they help.

    Returns
    -------
    CteEstimate
        `value`, `low` and `high` are the estimate and its interval, and `plain` the subset's own
        CTE. If `poor_fit` or `uncertain_tail` is true, `warning` says why. The interval cannot see
        a kind of loss that the subset lacks.

    Examples
    --------
    >>> import scenpick
    >>> scenarios = scenpick.generator(count=1000, years=15)
    >>> claims = (1.5 - scenarios["US"].wealth()[:, 120]).clip(min=0)
    >>> subset = scenpick.pick(scenarios, 100, "2d")
    >>> found = estimate_cte(scenarios, subset, claims[subset.scenarios - 1], 90)
    >>> found.low < scenpick.cte(claims, 90) < found.high
    True
    """
    return estimating.estimate_cte(
        load(scenarios),
        pick_list(subset),
        results_of(results),
        level_of(level),
        choice(worst, WORST, "worst"),
        pick_settings(fund=fund, rate=rate, more_funds=more_funds),
        None if portfolio is None else results_of(portfolio, "the portfolio"),
    )


def evidence(
    scenarios: SourceLike,
    picks: PicksLike,
    results: TableLike | None = None,
    *,
    levels: float | Sequence[float] = (0.7, 0.98),
    materiality: float | None = None,
    scale: float = 1.0,
    worst: str = "high",
    block: TableLike | None = None,
    prior: str | PathLike[str] | None = None,
    reason: str | None = None,
    method: str | None = None,
    repeats: int | None = None,
    margin: float | None = None,
    results_confirmed: bool = False,
    company: str | None = None,
    block_name: str | None = None,
    valuation_date: str | date | None = None,
    preparer: str | None = None,
    output: str | PathLike[str] | None = None,
    replace: bool = False,
    **picking: Any,
) -> exhibiting.Evidence:
    """Gather the evidence, keyed to VM-31, that a subset does not understate the reserve.

    Parameters
    ----------
    scenarios : ScenarioSet, path or None
        What `load` returns, or anything that it takes. None is the built-in set.
    picks : Subset, list of int, DataFrame or path
        A pick's result, scenario numbers, or a table, file or workbook of them.
    results : path, DataFrame or dict of arrays, optional
        A representative portfolio's results in every scenario. Without them, no conclusion is
        drawn.
    levels : float or list of float
        The CTE levels, such as 70 or 0.7.
    materiality : float, optional
        The largest understatement of the block's CTE that you accept, in money.
    scale : float
        The block's size over the portfolio's.
    worst : {"high", "low"}
        High for reserves and losses, low for surplus and profits.
    block : path, DataFrame or dict of arrays, optional
        The whole block's results on the subset, for an estimate of its CTE on the full set.
    prior : path, optional
        The scenpick workbook of the last year-end.
    reason : str, optional
        Why the number or the technique has changed.
    method : str, optional
        The method of a list that scenpick cannot reproduce.
    repeats : int, optional
        How many picks test the expected value. If not given, as many as the materiality calls
        for.
    margin : float, optional
        What the company adds to each of the block's CTEs for running a subset, in money.
    results_confirmed : bool
        Your word, for results that scenpick doubts, that they are of these scenarios and that
        `worst` is right. The exhibit records it.
    company : str, optional
        The company's name. It and the next three head the exhibit.
    block_name : str, optional
        The business that is valued.
    valuation_date : date or str, optional
        Such as "2026-12-31".
    preparer : str, optional
        Who made the exhibit.
    output : path, optional
        A .xlsx to write the exhibit to, or a .csv for its figures.
    replace : bool
        Whether to replace files that may hold your work. An input is never replaced.
    **picking
        The keyword arguments that `pick` had, for a list that does not record them.

    Returns
    -------
    Evidence
        Its `findings` are the exhibit's sentences, `missing` what it still lacks, and `to_frame()`
        a row for each result and level.

    Examples
    --------
    >>> import scenpick
    >>> scenarios = scenpick.generator(count=1000, years=15)
    >>> claims = {"GMAB": 1e6 * (1.5 - scenarios["US"].wealth()[:, 120]).clip(min=0)}
    >>> found = evidence(scenarios, scenpick.pick(scenarios, 100), claims, materiality=1e6)
    >>> found.table["within_materiality"]
    [True, True]
    """
    for name in {"count", "n"} & set(picking):
        raise TypeError(f"evidence() takes the number of scenarios from the picks, not {name}.")
    settings = EvidenceSettings.of(
        picks=picks,
        results=results,
        levels=levels,
        materiality=materiality,
        scale=scale,
        worst=worst,
        block=block,
        prior=prior,
        reason=reason,
        technique=method,
        repeats=repeats,
        margin=margin,
        results_confirmed=results_confirmed,
        company=company,
        block_name=block_name,
        valuation_date=valuation_date,
        preparer=preparer,
    )
    loaded, named = load(scenarios), pick_settings(**picking)
    if output is None:
        return exhibiting.evidence(loaded, settings, named)
    return _written(typed_path(output), replace, loaded, settings, named)


def _written(
    path: Path,
    replace: bool,
    scenarios: ScenarioSet,
    settings: EvidenceSettings,
    named: PickSettings,
) -> exhibiting.Evidence:
    with writing_results([path], replace, [*settings.files_read(), *named.files_read()]) as outputs:
        protect_source(outputs, scenarios.provider)
        result = exhibiting.evidence(scenarios, settings, named)
        if path.suffix.lower() == ".csv":
            write_rows(outputs.add(path), result.table.keys, result.table.rows)
        else:
            from scenpick.excel.xlsx.headless import write_workbook

            cells = {"Source": scenarios.label}
            write_workbook(outputs, path, {"evidence": result}, [settings, named], cells)
    return result
