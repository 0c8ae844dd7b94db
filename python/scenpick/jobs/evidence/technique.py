"""How a list was picked. It is shown by picking again and getting the same list.

A pick table does not say which settings made it, so the likely ones are tried in turn.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.inputs.picks import PickList
from scenpick.inputs.results import ALL, OwnResults
from scenpick.jobs.pick.keeping import KEPT, list_kept_by
from scenpick.jobs.pick.picking import Picking
from scenpick.jobs.pick.provenance import named_in
from scenpick.jobs.pick.settings import METHODS, NONE, PickSettings, by_role, ranked
from scenpick.picking import one_dimensional, two_dimensional
from scenpick.picking.balanced import could_be_picked
from scenpick.picking.significance import ranks
from scenpick.scenarios import Origin, ScenarioSet, Series

MOST_SUSPECTS = 2  # of the results, tried as balanced on; and then all of them


@dataclass(frozen=True, eq=False)
class Technique:
    """`picking` repeats the method, and is None where that is unknown."""

    picking: Picking | None
    settings: tuple[tuple[str, str], ...]  # as a pick records them
    is_reproduced: bool = False
    shared: int = 0  # of the list's scenarios, with the pick that was made here
    balanced_on: tuple[str, ...] = ()  # the names of results
    origins: tuple[tuple[str, Origin], ...] = ()

    @property
    def has_kept(self) -> bool:
        return KEPT in dict(self.settings)

    def repeated(self, count: int, seeds: range) -> Iterator[tuple[Ints, Ints]]:
        """For each seed: the rows of a set like this one, and those that the method picks there.

        The Academy's methods ignore the order of the scenarios, so their sets are drawn with
        replacement. The balanced search would make use of the copies in such a set, and does depend
        on the order. So it gets this very set, shuffled.
        """
        if self.picking is None:
            return
        scenarios, settings = self.picking.scenarios, self.picking.settings
        if settings.method == "balanced":
            balancing = self.picking.balancing
            every = np.arange(balancing.probed.used[0].count)
            yield from ((every, balancing.pick_again(count, seed)) for seed in seeds)
            return
        roles = ("rate", "fund") if settings.method == "2d" else (settings.method,)
        values = [
            ranking.significance for _, ranking in ranked(scenarios, settings, *roles).values()
        ]
        for seed in seeds:
            drawn = np.random.RandomState(seed).randint(len(values[0]), size=len(values[0]))
            ranking = [ranks(significances[drawn]) for significances in values]
            if settings.method == "2d":
                rows = two_dimensional.pick_rows(
                    ranking[0], ranking[1], count, settings.base, settings.order
                )
            else:
                rows = one_dimensional.pick_rows(ranking[0], count)
            yield drawn, drawn[rows]


def technique_of(
    scenarios: ScenarioSet,
    series: Series,
    picks: PickList,
    named: PickSettings,
    stated: str | None,
    results: OwnResults | None,
) -> Technique:
    """By the list's own record, else by the `stated` method, else by whichever reproduces it."""
    record, numbers = dict(picks.record), np.sort(picks.numbers)
    matched = [name for name in named_in(record, "Balanced on")[0] if name not in scenarios]
    if record.get("Method") in METHODS:
        if stated not in (None, record["Method"]):
            raise InputError(
                f"The list's record says that it was picked by {record['Method']}, not {stated}. "
                "Leave the method out.",
                "technique",
            )
        stated, named = record["Method"], _recorded(scenarios, record, named)
    kept = list_kept_by(picks) if KEPT in record else named.keep or list_kept_by(picks)
    named, stated = replace(named, count=len(numbers), keep=kept), "balanced" if kept else stated
    first: Technique | None = None
    may_be_own = bool(matched) or "Method" not in record
    for settings in _trials(scenarios, series, numbers, named, stated, results, may_be_own):
        with suppress(*([] if stated and not first else [InputError])):
            picking = Picking(scenarios, settings)
            subset = picking.pick(len(numbers))
            if np.array_equal(subset.scenarios, numbers):
                names = _names(settings) if settings.method == "balanced" else ()
                return Technique(
                    picking, subset.settings, True, len(numbers), names, subset.origins
                )
            shared = len(np.intersect1d(subset.scenarios, numbers))
            # Without its measurements, which would stay in memory through the other trials.
            first = first or Technique(Picking(scenarios, settings), subset.settings, False, shared)
    if stated and first:
        return replace(first, balanced_on=(*matched, *_names(named)))
    size = (("Number of scenarios", str(len(numbers))),)
    return Technique(None, size, balanced_on=_names(named))


def _names(settings: PickSettings) -> tuple[str, ...]:
    own = settings.to_balance_on()
    return tuple(own.columns if own else ())


def _recorded(
    scenarios: ScenarioSet, record: Mapping[str, str], named: PickSettings
) -> PickSettings:
    """The settings of a recorded pick. Its results and criteria are not in the record."""
    (fund, fund_months), (rate, rate_months), (balanced, months) = (
        named_in(record, item) for item in ("Fund", "Rate", "Balanced on")
    )
    if balanced:
        found = by_role(scenarios, (name for name in balanced if name in scenarios))
        fund, rate = (names or [NONE] for names in found.values())
    return replace(
        named,
        fund=next(iter(fund), None),
        rate=next(iter(rate), None),
        more_funds=tuple(fund[1:]),
        horizon_months=months or fund_months,
        rate_horizon_months=rate_months,
        base=int(record.get("Base", named.base)),
        order=record.get("Order", named.order),
    )


def _trials(
    scenarios: ScenarioSet,
    series: Series,
    numbers: Ints,
    named: PickSettings,
    stated: str | None,
    results: OwnResults | None,
    may_be_own: bool,
) -> Iterator[PickSettings]:
    for method in [stated] if stated else ["rate", "fund", "2d"]:
        yield replace(named, method=method)
    if stated in (None, "2d"):
        yield from (replace(named, method="2d", order=order) for order in two_dimensional.ORDERS)
    rows = series.rows_of(numbers, "picks")
    if stated not in (None, "balanced") or not (named.keep or could_be_picked(rows, series.count)):
        return
    balanced = replace(named, method="balanced")
    if not stated:
        yield balanced
    if results and may_be_own and not named.balance_on:
        columns = results.for_each_scenario(scenarios, series)
        suspects = sorted(columns, key=lambda name: _mismatch(columns[name], rows))
        groups = [suspects[: most + 1] for most in range(min(MOST_SUSPECTS, len(suspects) - 1))]
        for names in (suspects, *groups):
            some = {name: column for name, column in results.columns.items() if name in names}
            yield replace(balanced, results=replace(results, columns=some), balance_on=ALL)


def _mismatch(values: Floats, rows: Ints) -> float:
    """The subset's error in a result's mean excess at both ends, in its standard deviations."""
    ends = np.array([values, -values])
    excess = np.maximum(ends, np.quantile(ends, [0.5, 0.7, 0.9, 0.98], axis=1, keepdims=True))
    deviations = excess.std(axis=-1)
    errors = (excess[..., rows].mean(axis=-1) - excess.mean(axis=-1))[deviations > 0]
    return float(np.square(errors / deviations[deviations > 0]).sum() / max(1, errors.size))
