"""Arguments that several functions share: scenario data, as a range or as a source."""

import re
from dataclasses import fields
from typing import Annotated, Any

from scenpick.excel.model.cells import Cells
from scenpick.excel.sheets.source import source_in
from scenpick.jobs.pick.settings import series_name
from scenpick.jobs.source import load
from scenpick.read.in_memory import from_arrays
from scenpick.read.options import ReadOptions
from scenpick.scenarios import USUAL_SERIES, ScenarioSet, canonical
from scenpick.values.choices import choice
from scenpick.values.text import tidy

Data = Annotated[
    Cells,
    'A folder or file of scenarios; "built-in" for the March 2014 set, whose numbers apply to no '
    "other; SP_GENERATOR's text; or a range with a row for each scenario and time zero first.",
]
SeriesName = Annotated[Cells, "A fund or yield, such as US or UST_20y. US if omitted."]
Horizon = Annotated[Cells, "Months. If omitted, 180 for a fund and 360 for a yield."]
Reading = Annotated[
    Cells,
    'How to read the data where it cannot be told, such as "values=cumulative; step=yearly". '
    "The words are those of the command line's reading options.",
]


def is_source(data: Cells) -> bool:
    return data.shape == (1, 1) and isinstance(data.value(), str)


def read_options(reading: Cells) -> ReadOptions:
    """Options from text such as `values=cumulative; step=yearly`."""
    names = {field.name: field.name for field in fields(ReadOptions)}
    # A value may hold semicolons too, so only one before an option's name divides.
    divider = rf";(?=\s*(?:{'|'.join(names).replace('_', '.?')})\s*=)"
    chosen: dict[str, Any] = {}
    for part in re.split(divider, reading.text().rstrip(";"), flags=re.I) if reading else ():
        name, equals, value = part.partition("=")
        if not equals:
            raise reading.refusal(f"'{part}' needs a name and a value, as in values=cumulative.")
        chosen[choice(name, names, "reading")] = tidy(value)
    return ReadOptions(**chosen)


def series_in(
    data: Cells, series: Cells, reading: Cells, role: str = "fund"
) -> tuple[ScenarioSet, str]:
    """The set that `data` gives, and the name in it of the series to use."""
    name = series.optional(Cells.text)
    if is_source(data):
        scenarios = load(source_in(data), read_options(reading))
        return scenarios, series_name(scenarios, role, name)
    name = canonical(name or USUAL_SERIES[role])
    return from_arrays({name: data.matrix()}, read_options(reading)), name
