"""Tables of verdicts for pandas, whose `all()` would skip a criterion that was not judged."""

from typing import Any

import pandas as pd

from scenpick.jobs.calibrate.section import VERDICT_WORDS
from scenpick.tables import Table


class VerdictSeries(pd.Series):
    """A missing verdict stays None, and is no pass."""

    @property
    def _constructor(self) -> Any:
        return VerdictSeries

    def all(self, *arguments: Any, **options: Any) -> Any:
        return bool(self.notna().to_numpy().all()) and super().all(*arguments, **options)


class VerdictFrame(pd.DataFrame):
    _constructor_sliced = VerdictSeries

    @property
    def _constructor(self) -> Any:
        return VerdictFrame


def with_verdicts(table: Table) -> pd.DataFrame:
    verdicts = (table[column.key] for column in table.columns if column.words == VERDICT_WORDS)
    frame = table.to_frame()
    return VerdictFrame(frame) if any(None in column for column in verdicts) else frame
