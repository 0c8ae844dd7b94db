"""What has changed since the prior year-end, which VM-31 asks the actuary to explain."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from scenpick.inputs.records import PriorRecord
from scenpick.jobs.pick.provenance import named_in
from scenpick.scenarios import Origin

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


@dataclass(frozen=True)
class Changes:
    sentence: str
    missing: tuple[str, ...] = ()


def changes_since(
    prior: PriorRecord | None,
    now: Mapping[str, str],
    origins: Sequence[tuple[str, Origin]],
    reason: str | None,
) -> Changes:
    """`now` has the lines of this year's record, and `origins` what was read."""
    given = f" The actuary's reason: {reason}" if reason else ""
    if prior is None:
        wanted = "the prior year's workbook, or your statement of what has changed"
        return Changes(f"No prior workbook was given.{given}", () if reason else (wanted,))
    then = prior.lines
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
    old, new = _sources(then), {origin.sha256 or origin.reading for _, origin in origins}
    if old:
        said += f" The scenario set is {'the same' if old & new else 'a new one'}."
    return Changes(f"{said}{given}", tuple(missing))


def _sources(record: Mapping[str, str]) -> set[str]:
    """The SHA-256 of each scenario file in a record, or the description of its generated set."""
    picked_on = {
        name for item in ("Fund", "Rate", "Balanced on") for name in named_in(record, item)[0]
    }
    found = set()
    for item, value in record.items():
        names, _, what = item.rpartition(": ")
        is_series = names == "These series" or picked_on & set(names.split(", "))
        if is_series and (what == "SHA-256" or (what == "read as" and "starting curve" in value)):
            found.add(value)
    return found
