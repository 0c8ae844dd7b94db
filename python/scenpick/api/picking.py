"""Pick scenarios and measure their significance."""

from collections.abc import Sequence

from scenpick.api.loading import SourceLike, load
from scenpick.inputs.results import ALL
from scenpick.inputs.table.making import TableLike
from scenpick.jobs import significance as ranking
from scenpick.jobs.pick import run as picking
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.pick.subset import Subset
from scenpick.jobs.result import Result
from scenpick.jobs.significance import SignificanceSettings


def pick(
    scenarios: SourceLike = None,
    n: int = 200,
    method: str = "fund",
    *,
    fund: str | None = None,
    rate: str | None = None,
    horizon_months: int | None = None,
    rate_horizon_months: int | None = None,
    base: int = 2,
    order: str = "quarters",
    more_funds: str | Sequence[str] | None = None,
    balance_on: TableLike | None = None,
    criteria_table: TableLike | None = None,
) -> Subset:
    """Pick `n` equally weighted scenarios, as `scenpick pick` does.

    `method` is `fund`, `rate`, `2d` or `balanced`; `fund` and `rate` name the series, US and
    UST_20y if not given. Read the result's `notes`: they carry the warnings.

    The balanced method also takes `more_funds`, and your own results to `balance_on`: a file, a
    DataFrame or arrays by name, with a value for every scenario. It is held to the Academy's
    calibration criteria, or to those in `criteria_table`, a file or a DataFrame.

    >>> pick(load(), 50, method="rate").scenarios[:3]
    array([ 17, 253, 590])
    """
    settings = pick_settings(
        count=n,
        method=method,
        fund=fund,
        rate=rate,
        horizon_months=horizon_months,
        rate_horizon_months=rate_horizon_months,
        base=base,
        order=order,
        more_funds=more_funds,
        balance_on=balance_on,
        criteria_table=criteria_table,
    )
    return picking.pick(load(scenarios), settings)


def significance(
    scenarios: SourceLike, series: str, *, horizon_months: int | None = None
) -> Result:
    """Every scenario's significance, rank and percentile, as `scenpick significance` lists them.

    >>> round(significance(load(), "UST_20y").table["significance"][0], 6)
    12.426984
    """
    settings = SignificanceSettings.of(series=series, horizon_months=horizon_months)
    return ranking.significance(load(scenarios), settings)


def pick_settings(balance_on: TableLike | None = None, **options: object) -> PickSettings:
    """In Python, `balance_on` is the results themselves and not their names."""
    if balance_on is None:
        return PickSettings.of(**options)
    return PickSettings.of(**options, results=balance_on, balance_on=ALL)
