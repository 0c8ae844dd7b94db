"""The Options sheet: the pick's settings that no other sheet has, which most users never change."""

from collections.abc import Iterator

from scenpick.excel.model.blocks import Heading, Input
from scenpick.excel.model.description import Sheet, inputs_for
from scenpick.jobs.pick.settings import PickSettings
from scenpick.values.option import options_of

_ELSEWHERE = ("method", "fund", "more_funds", "rate", "count", "results", "criteria_table", "keep")
_GROUPS: dict[tuple[str, ...], str] = {
    ("2d",): "The two-dimensional method",
    ("balanced",): "The balanced method",
}


def _blocks() -> Iterator[Heading | Input]:
    """Each option stands under the one method that uses it, or else under Significance."""
    groups: dict[str, list[Input]] = {"Significance": []}
    for block in inputs_for(PickSettings, _ELSEWHERE):
        used_by = options_of(PickSettings)[str(block.setting)].option.used_by
        groups.setdefault(_GROUPS.get(tuple(used_by), "Significance"), []).append(block)
    for heading, blocks in groups.items():
        yield Heading(heading)
        yield from blocks


SHEET = Sheet(
    "Options",
    "Options for the pick",
    "Leave these as they are to match the Academy's tools.",
    order=20,
    blocks=list(_blocks()),
)
