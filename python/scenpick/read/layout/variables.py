"""Wide tables with a row for each scenario and variable, as Prophet and Moody's write them."""

import re
from collections import Counter

import numpy as np

from scenpick.errors import InputError
from scenpick.read.formats.members import SKIMMING_BYTES
from scenpick.read.layout.scenario_file import ScenarioFile
from scenpick.scenarios import SERIES, canonical
from scenpick.values.text import key
from scenpick.words import counted, some_of

_VARIABLE = re.compile(r"(variable|parameter|series|measure|fund|asset|class|output)(name)?")

Labels = tuple[str, ...]


def variables_of(table: ScenarioFile) -> dict[str, tuple[Labels, InputError | None]]:
    """Each variable's labels by its name, and its fault if any. Empty for a table of one series."""
    layout = table.layout
    if not layout.label_columns:
        return {}
    numbered = layout.scenario_column is not None
    columns = [*layout.label_columns, *([layout.scenario_column or 0] if numbered else [])]
    rows = [
        row
        for lines in table.data_rows(SKIMMING_BYTES, columns)
        for row in lines.texts(np.array(columns))
    ]
    groups = Counter(row[: len(layout.label_columns)] for row in rows)
    varying = [at for at, cells in enumerate(zip(*groups, strict=True)) if len(set(cells)) > 1]
    names = {" ".join(filter(None, (labels[at] for at in varying))): labels for labels in groups}
    if len(groups) < 2 or 2 * len(groups) > len(rows):
        return {}
    if numbered:
        count = len({row[-1] for row in rows})
        found = {
            name: (labels, _lacking(table, name, groups[labels], count))
            for name, labels in names.items()
        }
        return found if count < len(rows) else {}
    titles = (layout.header[layout.label_columns[at]] for at in varying) if layout.header else ()
    if all(canonical(name) in SERIES for name in names) or any(
        _VARIABLE.fullmatch(key(title)) for title in titles
    ):
        raise InputError(
            f"{table.place} has rows of {some_of(names, 3)}, but no scenario numbers to pair them "
            "by. Add a column headed Scenario, or give each series a file."
        )
    return {}


def _lacking(table: ScenarioFile, name: str, rows: int, scenarios: int) -> InputError | None:
    if rows >= scenarios:
        return None
    return InputError(
        f"{table.place} has {scenarios:,} scenarios, but {counted(rows, 'row')} of {name}. Add "
        "those "
        "that are missing, or label them all alike."
    )
