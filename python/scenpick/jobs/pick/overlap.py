"""How much of a list that was picked elsewhere the Academy's two methods pick too."""

from contextlib import suppress

import numpy as np

from scenpick.errors import InputError
from scenpick.inputs.picks import PickList
from scenpick.jobs.pick.provenance import named_in
from scenpick.jobs.pick.run import pick
from scenpick.jobs.pick.settings import PickSettings
from scenpick.scenarios import ScenarioSet
from scenpick.words import counted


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
    return [f"Of its {counted(count, 'scenario')}, the list shares {' and '.join(shares)}."]
