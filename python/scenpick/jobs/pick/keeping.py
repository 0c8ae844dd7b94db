"""What a list must be to be kept, and what the user is told of a pick that kept one."""

from dataclasses import replace

import numpy as np

from scenpick.arrays import Ints
from scenpick.errors import InputError
from scenpick.inputs.columns import repeats_in
from scenpick.inputs.picks import PickList
from scenpick.jobs.pick.provenance import provenance
from scenpick.jobs.pick.subset import Subset
from scenpick.scenarios import ScenarioSet
from scenpick.tables import Column, Table
from scenpick.words import counted, some_of

NEW = Column("new", "New", words=("", "New"))
KEPT, DROPPED = "Kept", "Dropped"  # lines of the record
MOST_NAMED = 30

NO_TELLING = (
    "The list to keep shows nothing of its own set, so there is no telling whether this one has "
    "the same random numbers. Give last time's workbook or pick table, and that is checked."
)
DRIFTED = (
    "Warning: the list is far from balanced on this set, and a fresh pick is clearly better. Pick "
    "without keeping it, and explain the change."
)


def check_list(kept: PickList, method: str, count: int) -> None:
    if method != "balanced":
        raise InputError(
            f"Only the method 'balanced' can keep a list, and not '{method}'. Change the method, "
            "or leave the list out.",
            "keep",
        )
    if repeats := repeats_in(kept.numbers):
        raise InputError(
            f"The list to keep has scenario {some_of(repeats, 5)} more than once, and a balanced "
            "pick has each once. Remove the repeats.",
            "keep",
        )
    if len(kept.numbers) > count:
        raise InputError(
            f"The list to keep has {len(kept.numbers):,} scenarios, which is more than the "
            f"{count:,} asked for. Ask for at least that many, or pick afresh.",
            "count",
        )


def carried_notes(kept: PickList, scenarios: ScenarioSet) -> list[str]:
    """Refuse a list whose numbers stand for unrelated scenarios here."""
    known = provenance(kept, scenarios)
    if known.carries_over is False:
        raise InputError(
            "The list cannot be kept. Its significances are unrelated to those of the same "
            f"scenarios in {scenarios.label}, so this set has other random numbers. Pick afresh.",
            "keep",
        )
    return [] if known.carries_over else [NO_TELLING]


def marked(subset: Subset, kept: PickList) -> Subset:
    """With what was kept in its summary, its table and its record."""
    is_new = ~np.isin(subset.scenarios, kept.numbers)
    dropped = np.setdiff1d(kept.numbers, subset.scenarios).tolist()
    share = f"{len(kept.numbers) - len(dropped):,} of {len(kept.numbers):,}"
    added = f", and added {is_new.sum():,}" if is_new.any() else ""
    rows = ((*row, new) for row, new in zip(subset.table.rows, is_new, strict=True))
    named = f"Dropped {counted(len(dropped), 'scenario')}: {some_of(dropped, MOST_NAMED)}."
    return replace(
        subset,
        summary=f"Kept {share}{added}. {subset.summary}",
        table=Table.of_rows((*subset.table.columns, NEW), rows),
        notes=(*([named] if dropped else []), *subset.notes),
        settings=(
            *subset.settings,
            (KEPT, share),
            (DROPPED, ", ".join(map(str, dropped)) or "None"),
        ),
        origins=(*subset.origins, *(("List kept", origin) for _, origin in kept.origins)),
    )


def list_kept_by(picks: PickList) -> PickList | None:
    """The list that a pick was asked to keep. Without its record, those dropped are not known."""
    if picks.is_new is None:
        return None
    named = dict(picks.record).get(DROPPED, "").split(", ")
    dropped: Ints = np.array([int(number) for number in named if number.isdecimal()], np.int64)
    return PickList(np.concatenate([picks.numbers[~picks.is_new], dropped]))
