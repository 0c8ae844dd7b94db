"""One part of the evidence: its tables, and what they come to in words."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from scenpick.tables import Column, Table

VERDICT_WORDS = ("Fail", "Pass")
NOT_JUDGED = "Not judged"
OUTCOMES = {True: "Pass", False: "Fail", None: "Incomplete"}

SET = Column("set", "Set", text=True)
MONTH = Column("month", "Month", decimals=0)
PASSED = Column("passed", "Result", words=VERDICT_WORDS)
FULL_PASSED = Column("full_passed", "Full set's result", words=VERDICT_WORDS)
PASS_RATE = Column("pass_rate", "Months passed", decimals=0, percent=True)


@dataclass(frozen=True)
class Tally:
    """How a family of criteria came out. None marks one that was not judged."""

    passes: Sequence[bool | None]
    reasons: Sequence[str] = ()  # why some were not

    @property
    def judged(self) -> int:
        return len(self.passes) - self.passes.count(None)

    @property
    def failed(self) -> int:
        return self.passes.count(False)

    def words(self, noun: str) -> str:
        """
        >>> Tally([True, True, None], ["US ends at month 180"]).words("points")
        'passes 2 of 3 points, with 1 not judged (US ends at month 180)'
        """
        total, why = len(self.passes), "; ".join(dict.fromkeys(self.reasons))
        if not self.judged:
            return f"not judged ({why})"
        if self.failed:
            outcome = f"fails {self.failed} of {total} {noun}"
        elif self.judged == total:
            outcome = f"passes all {total} {noun}"
        else:
            outcome = f"passes {self.judged} of {total} {noun}"
        left = total - self.judged
        return f"{outcome}, with {left} not judged ({why})" if left else outcome


@dataclass(frozen=True)
class Section:
    """`tables` is empty where the set has none of the series that the section needs."""

    sentence: str
    tables: Mapping[str, Table] = field(default_factory=dict)
    notes: Sequence[str] = ()
    tally: Tally | None = None  # None where there is no pass mark


def overall(tallies: Iterable[Tally]) -> bool | None:
    """False for any failure. True only if every criterion was judged."""
    passes = [verdict for tally in tallies for verdict in tally.passes]
    if False in passes:
        return False
    return True if passes and None not in passes else None


def with_blanks_worded(table: Table) -> Table:
    """The table with words where a result is blank, which a reader might take for a pass."""
    verdicts = [column.words == VERDICT_WORDS for column in table.columns]
    rows = (
        [
            NOT_JUDGED if verdict and value is None else value
            for verdict, value in zip(verdicts, row, strict=True)
        ]
        for row in table.rows
    )
    return Table.of_rows(table.columns, rows)


# Tables of verdicts for pandas, whose `all()` would skip a criterion that was not judged.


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
