"""The balanced pick, with its calibration constraints and what the user should know of them."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from math import lcm

import numpy as np

from scenpick.arrays import Ints
from scenpick.calibration.criteria import Criteria
from scenpick.calibration.rates import LONG_RATE, SHORT_RATE
from scenpick.errors import InputError
from scenpick.inputs.results import OwnResults
from scenpick.jobs.pick.subset import Subset, check_count, check_kind, subset_of
from scenpick.jobs.result import notes_of, origins_of
from scenpick.jobs.significance import Ranking, rank_series
from scenpick.picking import balanced
from scenpick.picking.balanced.quotas import Constraint, equity_constraints, rate_constraints
from scenpick.picking.significance import FUND_HORIZON_MONTHS, YIELD_HORIZON_MONTHS
from scenpick.scenarios import ScenarioSet, Series
from scenpick.words import counted, some_of

HORIZON_MONTHS = 360
# With fewer, the points cannot all be met, and trying fills the subset with extreme scenarios.
FEWEST_CALIBRATED = 20
MOST_OWN_RESULTS = 50

NOT_PRESCRIBED = (
    "The balanced method is scenpick's own. It is not the Academy's picker, and does not stand in "
    "where a regulation prescribes that one."
)


def pick_balanced(
    scenarios: ScenarioSet,
    fund_names: Sequence[str],
    rate_name: str | None,
    count: int,
    horizon_months: int | None,
    criteria: Criteria,
    own: OwnResults | None,
) -> Subset:
    """Balance on the named series, on the 1-year yield too if the set has it, and on `own`."""
    judged = [name for name in (LONG_RATE, SHORT_RATE) if rate_name and name in scenarios]
    names = list(dict.fromkeys([*fund_names, *([rate_name] if rate_name else []), *judged]))
    months = max(criteria.last_month("equity", "rates"), horizon_months or HORIZON_MONTHS)
    read = dict(zip(names, scenarios.get(*names, months=months), strict=True))
    funds = [read[name] for name in fund_names]
    yields = [
        read[name] for name in dict.fromkeys((rate_name, SHORT_RATE)) if name and name in read
    ]
    used = [*funds, *yields]
    for fund in funds:
        check_kind(fund, "fund", "balanced", "fund" if fund is funds[0] else "more_funds")
    if yields:
        check_kind(yields[0], "rate", "balanced", "rate")
    check_count(count, used[0].count)
    horizon = _horizon(used, horizon_months)
    main = {"rate": yields[:1], "fund": funds[:1]}
    rankings = {role: _ranking(scenarios, one, horizon) for role in main for one in main[role]}
    results = own.for_each_scenario(scenarios, used[0]) if own else {}
    if len(results) > MOST_OWN_RESULTS:
        raise InputError(
            f"That is {len(results):,} results to balance on, and {MOST_OWN_RESULTS} is the most. "
            "Add them up into groups, or name some of them.",
            "balance_on",
        )
    table = np.array(list(results.values())).reshape(-1, used[0].count)

    def search() -> tuple[Ints, int, list[str]]:
        constraints: list[Constraint] = [
            *(one for fund in funds for one in equity_constraints(fund, criteria.equity, count)),
            *rate_constraints(read.get(SHORT_RATE), read.get(LONG_RATE), criteria.rates, count),
        ]
        quotas = [
            quota for one in constraints for quota in one.quotas if count >= FEWEST_CALIBRATED
        ]
        rows = balanced.pick_rows(funds, yields, count, horizon, quotas, table)
        return rows, len(constraints), [one.label for one in constraints if not one.passes(rows)]

    inputs = (*names, rate_name, count, horizon, criteria, hashlib.sha256(table.tobytes()).digest())
    rows, points, missed = scenarios.derived(("balanced", *inputs), search)
    balanced_on = ", ".join([*(one.name for one in used), *results])
    if len(rankings) == 1:
        rankings = {"": rankings.popitem()[1]}
    subset = subset_of(rows, rankings, f"balanced on {balanced_on}", strata=False)
    notes = [NOT_PRESCRIBED, *_calibration_notes(missed, points, count)]
    if not (funds and yields):
        absent, risk = ("yield", "interest rates") if funds else ("fund", "fund returns")
        notes.append(f"No {absent} was used, so the subset is not balanced on {risk}.")
    if horizon < (horizon_months or HORIZON_MONTHS):
        shortest = min(used, key=lambda one: one.months)
        notes.append(f"Balanced through month {horizon} only: {shortest.name} ends there.")
    if results:
        notes.append(
            f"The subset was made to match {', '.join(results)}, so agreement there is no evidence "
            "of its accuracy."
        )
    return replace(
        subset,
        notes=notes_of(read.values(), *notes, *subset.notes),
        settings=(
            ("Balanced on", f"{balanced_on}, over {horizon} months"),
            ("Criteria", criteria.describe()),
            (
                "Calibration points kept",
                f"{points - len(missed)} of the {points} that the set passes",
            ),
        ),
        origins=(*origins_of(read.values()), *(own.origins if own else ()), *criteria.origins),
    )


def _horizon(used: Sequence[Series], asked: int | None) -> int:
    step = lcm(*(one.step_months for one in used))
    shortest = min(used, key=lambda one: one.months)
    usual = min(HORIZON_MONTHS, shortest.months) // step * step
    if not (asked or usual) or (asked and (asked > shortest.months or asked % step)):
        raise InputError(
            f"{shortest.place} has {counted(shortest.months, 'month')}, and the series move "
            f"together every {counted(step, 'month')}: they cannot be balanced over "
            f"{asked or step}. Use a horizon of whole steps that all of them reach.",
            "horizon_months",
        )
    return asked or usual


def _ranking(scenarios: ScenarioSet, series: Series, horizon: int) -> Ranking:
    """Significances are listed for comparison only, so their cautions do not apply."""
    usual = YIELD_HORIZON_MONTHS if series.is_yield else FUND_HORIZON_MONTHS
    return replace(rank_series(scenarios, series, min(usual, horizon)), notes=())


def _calibration_notes(missed: Sequence[str], points: int, count: int, most: int = 6) -> list[str]:
    if not missed:
        passed = f"The subset passes all {points} calibration points that the full set passes."
        return [passed] if points else []
    why = (
        f"Fewer than {FEWEST_CALIBRATED} scenarios are too few to be held to them."
        if count < FEWEST_CALIBRATED
        else "The search found no subset of this size that passes them all."
    )
    shown = some_of(missed, most, "; ")
    return [
        f"Warning: the subset fails {len(missed)} of the {points} calibration points that the full "
        f"set passes ({shown}). {why} Pick more scenarios."
    ]
