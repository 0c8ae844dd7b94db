"""The balanced pick, with its calibration constraints and what the user should know of them."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import lcm

import numpy as np

from scenpick.arrays import Ints
from scenpick.calibration.rates import LONG_RATE, SHORT_RATE
from scenpick.errors import InputError
from scenpick.inputs.picks import PickList
from scenpick.jobs.belonging import stranger_warnings, strangers
from scenpick.jobs.pick import keeping
from scenpick.jobs.pick.settings import PickSettings, series_on_offer
from scenpick.jobs.pick.subset import Subset, check_count, check_kind, subset_of
from scenpick.jobs.result import notes_of, origins_of
from scenpick.jobs.significance import Ranking, rank_series
from scenpick.picking.balanced import Balancer
from scenpick.picking.balanced.quotas import Constraint, Quota, constraints_of
from scenpick.picking.significance import FUND_HORIZON_MONTHS, YIELD_HORIZON_MONTHS
from scenpick.scenarios import ScenarioSet, Series, is_yield
from scenpick.words import Caveat, counted, some_of

HORIZON_MONTHS = 360
# With fewer, the points cannot all be met, and trying fills the subset with extreme scenarios.
FEWEST_CALIBRATED = 20
MOST_OWN_RESULTS = 50

OUR_OWN = Caveat(
    "The balanced method is scenpick's own, and not the Academy's. The Valuation Manual of 2026 "
    "prescribes no picker, but asks for evidence that the subset does not understate the reserve."
)


@dataclass(frozen=True, eq=False)
class ProbeSeries:
    """The series that the probes are valued on: `yields` has the main one first."""

    funds: list[Series]
    yields: list[Series]
    read: dict[str, Series]  # these, and any that only the criteria need
    horizon_months: int
    left_out: list[str]  # the set's other funds

    @property
    def used(self) -> list[Series]:
        return [*self.funds, *self.yields]

    def left_out_notes(self) -> list[str]:
        if not (self.funds and self.left_out):
            return []
        return [
            f"The source has funds that were left out: {some_of(self.left_out, 8)}. Name any that "
            "your block holds as More funds (--more-funds): it can halve the error."
        ]


def probe_series_of(scenarios: ScenarioSet, settings: PickSettings) -> ProbeSeries:
    """The named funds and yield, and the 1-year yield too if the set has it."""
    main = series_on_offer(scenarios, settings)
    more = [scenarios.resolve(name, "more_funds") for name in settings.more_funds]
    fund_names = list(dict.fromkeys([main["fund"], *more] if "fund" in main else more))
    rate_name, asked = main.get("rate"), settings.horizon_months
    judged = [name for name in (LONG_RATE, SHORT_RATE) if rate_name and name in scenarios]
    names = list(dict.fromkeys([*fund_names, *([rate_name] if rate_name else []), *judged]))
    months = max(settings.criteria_table.last_month("equity", "rates"), asked or HORIZON_MONTHS)
    read = dict(zip(names, scenarios.get(*names, months=months), strict=True))
    funds = [read[name] for name in fund_names]
    yields = [
        read[name] for name in dict.fromkeys((rate_name, SHORT_RATE)) if name and name in read
    ]
    for fund in funds:
        check_kind(fund, "fund", "balanced", "fund" if fund is funds[0] else "more_funds")
    if yields:
        check_kind(yields[0], "rate", "balanced", "rate")
    held = {part for name in names for part in scenarios.parts_of(name)}
    others = [name for name in scenarios.names if name not in held and not is_yield(name)]
    return ProbeSeries(funds, yields, read, _horizon([*funds, *yields], asked), others)


class Balancing:
    """Balanced picks of any size with one choice of series and results. They share their work."""

    def __init__(self, scenarios: ScenarioSet, settings: PickSettings) -> None:
        self.scenarios, self.settings = scenarios, settings
        self.probed, self.own = probe_series_of(scenarios, settings), settings.to_balance_on()
        first = self.probed.used[0]
        self.results = self.own.for_each_scenario(scenarios, first) if self.own else {}
        if len(self.results) > MOST_OWN_RESULTS:
            raise InputError(
                f"That is {len(self.results):,} results to balance on, and {MOST_OWN_RESULTS} is "
                "the most. Add them up into groups, or name some of them.",
                "balance_on",
            )
        self._table = np.array(list(self.results.values())).reshape(-1, first.count)

    @cached_property
    def _balancer(self) -> Balancer:
        probed = self.probed
        return Balancer(probed.funds, probed.yields, probed.horizon_months, self._table)

    def pick(self, count: int, kept: PickList | None = None) -> Subset:
        probed, criteria = self.probed, self.settings.criteria_table
        check_count(count, probed.used[0].count)
        horizon, used = probed.horizon_months, tuple(series.name for series in probed.used)
        main = {"rate": probed.yields[:1], "fund": probed.funds[:1]}
        rankings = {
            role: _ranking(self.scenarios, series, horizon)
            for role in main
            for series in main[role]
        }
        digest = hashlib.sha256(self._table.tobytes()).digest()
        old = np.sort(probed.used[0].rows_of(kept.numbers, "keep")) if kept else None
        carried = keeping.carried_notes(kept, self.scenarios) if kept else []
        rows, points, missed, has_drifted = self.scenarios.derived(
            (
                "balanced",
                used,
                count,
                horizon,
                criteria,
                digest,
                None if old is None else old.tobytes(),
            ),
            lambda: self._search(count, old),
        )
        balanced_on = ", ".join([*used, *self.results])
        if len(rankings) == 1:
            rankings = {"": rankings.popitem()[1]}
        subset = subset_of(rows, rankings, f"balanced on {balanced_on}", strata=False)
        notes = [*_calibration_notes(missed, points, count), *self._cautions(), OUR_OWN]
        notes = [*[keeping.DRIFTED] * has_drifted, *carried, *notes]
        passed = f"{points - len(missed)} of the {points} that the set passes"
        theirs = self.own.origins if self.own else ()
        subset = replace(
            subset,
            notes=notes_of(probed.read.values(), *notes, *subset.notes),
            settings=(
                ("Balanced on", f"{balanced_on}, over {horizon} months"),
                ("Criteria", criteria.describe()),
                ("Calibration points kept", passed),
            ),
            origins=(*origins_of(probed.read.values()), *theirs, *criteria.origins),
        )
        return keeping.marked(subset, kept) if kept else subset

    def pick_again(self, count: int, seed: int) -> Ints:
        """The rows that would be picked if the scenarios came in another order."""
        return self._balancer.pick_rows(count, self._quotas(count), seed)

    def _search(self, count: int, kept: Ints | None) -> tuple[Ints, int, list[str], bool]:
        """The rows, the calibration points and those missed, and whether the list has drifted."""
        if kept is None:
            rows, has_drifted = self._balancer.pick_rows(count, self._quotas(count)), False
        else:
            rows, has_drifted = self._balancer.kept_rows(kept, count, self._quotas(count))
        missed = [point.label for point in self._constraints if not point.passes(rows)]
        return rows, len(self._constraints), missed, has_drifted

    @cached_property
    def _constraints(self) -> list[Constraint]:
        short, long = self.probed.read.get(SHORT_RATE), self.probed.read.get(LONG_RATE)
        return constraints_of(self.probed.funds, short, long, self.settings.criteria_table)

    def _quotas(self, count: int) -> list[Quota]:
        held = self._constraints if count >= FEWEST_CALIBRATED else []
        return [quota for constraint in held for quota in constraint.quotas]

    @cached_property
    def _stranger_warnings(self) -> list[str]:
        return stranger_warnings(strangers(self.scenarios, self.probed.used, self.results))

    def _cautions(self) -> Iterator[str]:
        probed = self.probed
        if not (probed.funds and probed.yields):
            absent, risk = ("yield", "interest rates") if probed.funds else ("fund", "fund returns")
            yield f"No {absent} was used, so the subset is not balanced on {risk}."
        yield from probed.left_out_notes()
        if (horizon := probed.horizon_months) < (self.settings.horizon_months or HORIZON_MONTHS):
            shortest = min(probed.used, key=lambda series: series.months)
            yield f"Balanced through month {horizon} only: {shortest.name} ends there."
        if self.results:
            yield from self._stranger_warnings
            yield (
                f"The subset was made to match {', '.join(self.results)}, so agreement there is no "
                "evidence of its accuracy."
            )


def _horizon(used: Sequence[Series], asked: int | None) -> int:
    step = lcm(*(series.step_months for series in used))
    shortest = min(used, key=lambda series: series.months)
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
