"""What has changed since the prior year-end, which VM-31 asks the actuary to explain."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from scenpick.errors import InputError
from scenpick.inputs.picks import PickList, pick_list
from scenpick.inputs.records import PriorRecord
from scenpick.jobs.pick.provenance import generated_set_in, named_in
from scenpick.jobs.result import origins_in, origins_of
from scenpick.scenarios import Origin, ScenarioSet
from scenpick.words import some_of

MOST_NAMED = 12

_ITEMS = {
    "Number of scenarios": "the number of scenarios",
    "Method": "the method",
    "Fund": "the fund",
    "Rate": "the yield",
    "Balanced on": "what is balanced",
    "Base": "the base",
    "Order": "the visiting order",
    "Criteria": "the criteria",
}

Origins = Sequence[tuple[str, Origin]]  # each with the name of what was read from it


@dataclass(frozen=True)
class Changes:
    sentence: str
    missing: tuple[str, ...] = ()


def changes_since(
    prior: PriorRecord | None,
    now: Mapping[str, str],
    scenarios: ScenarioSet,
    used: Origins,
    reason: str | None,
) -> Changes:
    """`now` has the lines of this year's record, and `used` the series that were read."""
    given = f" The actuary's reason: {reason}" if reason else ""
    if prior is None:
        wanted = "the prior year's workbook, or your statement of what has changed"
        return Changes(f"No prior workbook was given.{given}", () if reason else (wanted,))
    then = dict(prior.lines)
    same_method = then.get("Method") == now.get("Method")
    changed = [
        f"{words}, from {then[item]} to {now[item]}"
        for item, words in _ITEMS.items()
        if item in then and item in now and then[item] != now[item]
        if same_method or item in ("Number of scenarios", "Method")
    ]
    since = f"the run of {then.get('Run at', 'last year')[:10]}"
    missing = []
    if not ("Method" in then and "Method" in now):
        said = "The technique cannot be compared, since one of the two is not known."
        missing += [] if reason else ["whether the technique has changed"]
        said += "" if changed else f" The number of scenarios is as in {since}."
    else:
        said = "" if changed else f"The number and the technique are as in {since}."
    if changed:
        said = f"Changed since {since}: {'; '.join(changed)}. {said}".strip()
        missing += [] if reason else ["your reason for the change since the prior year"]
    return Changes(f"{said} {_set_since(prior, scenarios, used)}{given}", tuple(missing))


def overlap_with(prior: PriorRecord | None, picks: PickList) -> str:
    """For a list that kept an earlier one, if the prior workbook has its picks."""
    if prior is None or prior.origin.file is None or picks.is_new is None:
        return ""
    try:
        then = set(pick_list(prior.origin.file).numbers.tolist())
    except InputError:
        return ""
    now = set(picks.numbers.tolist())
    return (
        f"Of the prior workbook's {len(then):,} scenarios, {len(then & now):,} are still in the "
        f"list, with {len(now - then):,} that are new."
    )


def _set_since(prior: PriorRecord, scenarios: ScenarioSet, used: Origins) -> str:
    """It is the same set only if every series that either run used is shown to be."""
    answers = _same_by_series(prior, scenarios, used)
    changed, same, unknown = (
        some_of((name for name in answers if answers[name] is answer), MOST_NAMED)
        for answer in (False, True, None)
    )
    if not (changed or unknown):
        return "The scenario set is the same."
    said = [
        f"The scenario set is a new one. Its files or settings have changed for {changed}."
        if changed
        else "Whether the scenario set has changed is not known.",
        f"They have not changed for {same}." if same and changed else "",
        f"There is no change in {same}." if same and not changed else "",
        f"The two records cannot be compared for {unknown}." if unknown else "",
    ]
    return " ".join(filter(None, said))


def _same_by_series(
    prior: PriorRecord, scenarios: ScenarioSet, used: Origins
) -> dict[str, bool | None]:
    """None where the two records cannot show it."""
    then = dict(prior.lines)
    picked_on = [
        name for item in ("Fund", "Rate", "Balanced on") for name in named_in(then, item)[0]
    ]
    known = {*picked_on, *scenarios.names, *(name for name, _ in used)}
    old = _marks(
        (name, origin)
        for name, origin in origins_in(prior.lines)
        if name in known and not _is_of_results(origin)
    )
    new = _marks(used)
    for name in [name for name in old if name not in new and name in scenarios]:
        with suppress(InputError):
            new |= _marks((name, origin) for _, origin in origins_of(scenarios.get(name)))
    return {name: _is_same(name, old, new) for name in new | old}


def _is_same(name: str, old: Mapping[str, set[str]], new: Mapping[str, set[str]]) -> bool | None:
    """A series that was not read last time is the same if its file, or its generator, is."""
    if name not in new:
        return False
    if "" in new[name] | old.get(name, set()):
        return None
    if name in old:
        return old[name] == new[name]
    return new[name] <= set().union(*old.values()) or None


def _marks(origins: Iterable[tuple[str, Origin]]) -> dict[str, set[str]]:
    """By series: its files' SHA-256, or its generated set in words. Data in memory has neither."""
    marks: dict[str, set[str]] = {}
    for name, origin in origins:
        marks.setdefault(name, set()).add(origin.sha256 or generated_set_in(origin.reading))
    return marks


def _is_of_results(origin: Origin) -> bool:
    """A result may share its name with a fund, as FIXED does."""
    return bool(re.match(r"[\d,]+ rows?, (taken to be in the order|with scenario)", origin.reading))
