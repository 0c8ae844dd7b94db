"""One DataFrame as a set of scenarios: a long table of several series, or a single series."""

from typing import Any

import numpy as np

from scenpick.errors import InputError
from scenpick.read.in_memory import from_arrays
from scenpick.read.layout import headers
from scenpick.read.options import ReadOptions
from scenpick.scenarios import ScenarioSet

UNNAMED = "the frame"


def from_frame(frame: Any, options: ReadOptions) -> ScenarioSet:
    """It is long if it has a column or an index of scenarios and another of times."""
    labels = [*filter(None, frame.index.names), *frame.columns]
    scenario = [label for label in labels if headers.is_scenario_label(str(label))]
    time = [label for label in labels if headers.is_time_label(str(label))]
    if not (scenario and time):
        return from_arrays({frame.attrs.get("series", UNNAMED): frame}, options, is_lone=True)
    if len(scenario) > 1 or len(time) > 1:
        raise InputError(
            f"The frame has {', '.join(map(str, [*scenario, *time]))}. Keep one column of scenario "
            "numbers and one of times.",
            "source",
        )
    table = frame.reset_index(drop=not any(frame.index.names)).set_index([*scenario, *time])
    for number, when in table.index[table.index.duplicated()][:1]:
        raise InputError(
            f"The frame has scenario {number} twice at {time[0]} {when}. Give one row for each "
            "scenario and time, and a column for each series.",
            "source",
        )
    wide = {name: table[name].unstack() for name in table.columns}
    for name, values in wide.items():
        for row, column in np.argwhere(values.isna().to_numpy())[:1]:
            raise InputError(
                f"The frame has no {name} for scenario {values.index[row]} at {time[0]} "
                f"{values.columns[column]}. Add it, or leave out that column.",
                "source",
            )
    return from_arrays(wide, options)
