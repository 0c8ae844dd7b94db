"""Where a generated set's yields go, to see before it is put to use."""

from dataclasses import replace

import numpy as np

from scenpick.generate import Specification
from scenpick.generate.cautions import generator_of
from scenpick.generate.shocks import AIRG_SCENARIOS
from scenpick.jobs.result import Result
from scenpick.jobs.source import generated
from scenpick.scenarios import Origin
from scenpick.tables import Column, Table
from scenpick.words import counted

_YIELDS = {"UST_20y": "20-year", "UST_1y": "1-year"}
_PERCENTILES = {5: "5th", 50: "median", 95: "95th"}
COLUMNS = (
    Column("year", "Year", 0),
    *(
        Column(f"{name}_{level}", f"{term} yield, {word}", 2, percent=True)
        for name, term in _YIELDS.items()
        for level, word in _PERCENTILES.items()
    ),
)


def preview(specification: Specification) -> Result:
    """Percentiles by year, of no more scenarios than the AIRG makes so that memory is bounded."""
    count, generator = min(specification.count, AIRG_SCENARIOS), generator_of(specification)
    columns = [
        column
        for series in generated(replace(specification, count=count)).get(*_YIELDS)
        for column in np.percentile(series.values[:, ::12], list(_PERCENTILES), axis=0)
    ]
    shown = f"The percentiles are those of the first {count:,} scenarios."
    return Result(
        summary=f"The set has {counted(specification.count, 'scenario')} over "
        f"{counted(len(columns[0]) - 1, 'year')}. No files were written.",
        table=Table.of_rows(COLUMNS, zip(range(len(columns[0])), *columns, strict=True)),
        notes=(*generator.notes, *([shown] if count < specification.count else [])),
        origins=(("Scenarios", Origin(generator.label, specification.describe())),),
    )
