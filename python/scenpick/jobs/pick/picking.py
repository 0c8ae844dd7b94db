"""Pick a subset of a scenario set, by the method that the settings name."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from scenpick.errors import InputError
from scenpick.inputs.picks import PickList
from scenpick.jobs.pick.keeping import check_list
from scenpick.jobs.pick.provenance import named_in
from scenpick.jobs.pick.settings import PickSettings, as_named, ranked
from scenpick.jobs.pick.subset import Subset, pick_1d, pick_2d
from scenpick.jobs.result import notes_of, origins_of
from scenpick.jobs.significance import Ranking
from scenpick.scenarios import ScenarioSet, Series
from scenpick.words import Caveat, counted

if TYPE_CHECKING:
    from scenpick.jobs.pick.balanced import Balancing


class Picking:
    """Picks of any size by one choice of method and series. Balanced ones share their work."""

    def __init__(self, scenarios: ScenarioSet, settings: PickSettings) -> None:
        self.scenarios, self.settings = as_named(scenarios, settings), settings

    @cached_property
    def balancing(self) -> "Balancing":
        from scenpick.jobs.pick.balanced import Balancing  # the others start faster without it

        return Balancing(self.scenarios, self.settings)

    def pick(self, count: int) -> Subset:
        """A list to keep bears only on the size that the settings ask for."""
        kept = self.settings.keep if count == self.settings.count else None
        settings = replace(self.settings, count=count)
        if kept:
            check_list(kept, settings.method, count)
        if settings.method == "balanced":
            subset = self.balancing.pick(count, kept)
        else:
            subset = (_by_two if settings.method == "2d" else _by_one)(self.scenarios, settings)
        # What a method made of an option, such as the fund's horizon, takes that option's line.
        lines = dict(settings.record([settings.method])) | dict(subset.settings)
        unused = settings.unused(f"The method '{settings.method}'", [settings.method])
        return replace(subset, settings=tuple(lines.items()), notes=(*subset.notes, *unused))


def pick(scenarios: ScenarioSet, settings: PickSettings) -> Subset:
    """Pick `settings.count` scenarios, reading only the series that the method uses."""
    return Picking(scenarios, settings).pick(settings.count)


def _by_one(scenarios: ScenarioSet, settings: PickSettings) -> Subset:
    used = ranked(scenarios, settings, settings.method)
    return _recorded(pick_1d(used[settings.method][1], settings.count), used)


def _by_two(scenarios: ScenarioSet, settings: PickSettings) -> Subset:
    used = ranked(scenarios, settings, "rate", "fund")
    subset = pick_2d(
        used["rate"][1], used["fund"][1], settings.count, settings.base, settings.order
    )
    return _recorded(subset, used)


def _recorded(subset: Subset, used: dict[str, tuple[Series, Ranking]]) -> Subset:
    series = [series for series, _ in used.values()]
    chosen = (
        (role.title(), f"{ranking.name}, over {ranking.horizon_months} months")
        for role, (_, ranking) in used.items()
    )
    return replace(
        subset,
        notes=notes_of(series, *subset.notes),
        settings=tuple(chosen),
        origins=origins_of(series),
    )


# How much of a list that was picked elsewhere the Academy's two methods pick too.


def shared_with_official(
    scenarios: ScenarioSet, picks: PickList, fund: str | None = None
) -> list[str]:
    """A note, unless the list has the record of its pick, or the set allows neither method."""
    count, shares = len(picks.numbers), []
    for method in () if picks.record else ("rate", "fund"):
        with suppress(InputError):
            subset = pick(scenarios, PickSettings(method, count, fund))
            shared = len(np.intersect1d(subset.scenarios, picks.numbers))
            series = ", ".join(named_in(dict(subset.settings), method.title())[0])
            shares.append(f"{shared:,} with the method '{method}' on {series}")
    if not shares:
        return []
    note = f"Of its {counted(count, 'scenario')}, the list shares {' and '.join(shares)}."
    return [Caveat(note) if picks.significances else note]  # it matters for a list from elsewhere
