"""The Academy's picks from ranked scenarios, and the table that every pick is shown in."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.inputs.columns import repeats_in
from scenpick.jobs.result import Result
from scenpick.jobs.significance import PERCENTILE, SCENARIO, SIGNIFICANCE, Ranking
from scenpick.picking import one_dimensional, two_dimensional
from scenpick.scenarios import SERIES, Series
from scenpick.scenarios.series import mark_as_numbers
from scenpick.tables import Column, Table
from scenpick.words import Caveat, counted, some_of

# Both from the 2005 report: the original tool's least n, and its caution on sampling error.
USUAL_MINIMUM = 200
CAUTION_BELOW = 1_000

STRATUM = Column("stratum", "Stratum", decimals=0)
WEIGHT = Column("weight", "Weight", decimals=3, percent=True)
COLUMNS = (SCENARIO, STRATUM, SIGNIFICANCE, PERCENTILE, WEIGHT)


@dataclass(frozen=True, kw_only=True, eq=False)
class Subset(Result):
    """Picked scenarios in ascending number, a repeat listed twice. Each entry weighs 1/n."""

    scenarios: Ints = field(repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        mark_as_numbers(self.scenarios)

    def __len__(self) -> int:
        return len(self.scenarios)

    def __iter__(self) -> Iterator[int]:
        return map(int, self.scenarios)

    @property
    def weights(self) -> Floats:
        return np.full(len(self.scenarios), 1 / len(self.scenarios))

    @property
    def repeats(self) -> dict[int, int]:
        """How often each scenario was picked, for those picked more than once."""
        return repeats_in(self.scenarios)


def check_count(count: int, total: int | None = None) -> None:
    if count < 1:
        raise InputError(f"Cannot pick {count} scenarios. Ask for 1 or more, such as 200.", "count")
    if total is not None and count > total:
        raise InputError(
            f"Cannot pick {count:,} scenarios from a set of {total:,}. Ask for {total:,} or fewer.",
            "count",
        )


def check_base(base: int) -> None:
    if base < 2:
        raise InputError(f"The base of the sequence is {base}. Use 2 or more.", "base")


def check_kind(series: Series, role: str, method: str, setting: str) -> None:
    """Refuse a yield as the `fund`, or a fund as the `rate`."""
    if series.is_yield != (role == "rate"):
        has, needs = ("a yield", "a fund") if series.is_yield else ("a fund", "a yield")
        word = "cumulative" if series.is_yield else "yields"
        misread = f" If it was misread, say what its values are, as in: {series.name}={word}."
        raise InputError(
            f"{series.place} is {has}, and the method '{method}' needs {needs} here. "
            f"Name {needs}, or change the method.{misread * (series.name not in SERIES)}",
            setting,
        )


def pick_1d(ranking: Ranking, count: int) -> Subset:
    """The middle scenario of each of `count` strata."""
    check_count(count, len(ranking.numbers))
    rows = one_dimensional.pick_rows(ranking.rank, count)
    return subset_of(rows, {"": ranking}, f"by the significance of {ranking.name}")


def pick_2d(rate: Ranking, fund: Ranking, count: int, base: int, order: str) -> Subset:
    """The scenario nearest to each of `count` pairs of rate and fund percentiles."""
    if not np.array_equal(rate.numbers, fund.numbers):
        raise InputError(
            f"The rates ({counted(len(rate.numbers), 'scenario')}) and the fund "
            f"({len(fund.numbers):,}) do not hold the same scenarios. Take both from one set."
        )
    check_count(count, len(rate.numbers))
    check_base(base)
    rows = two_dimensional.pick_rows(rate.rank, fund.rank, count, base, order)
    how = f"by the significances of {rate.name} and {fund.name} together"
    return subset_of(rows, {"rate": rate, "fund": fund}, how)


def subset_of(rows: Ints, rankings: dict[str, Ranking], how: str, strata: bool = True) -> Subset:
    """Tabulate picked rows, given in the order of their strata.

    A ranking's key goes before its columns' names: none for a lone one, else `rate` or `fund`.
    """
    count, numbers = len(rows), next(iter(rankings.values())).numbers
    by_number = np.argsort(rows, kind="stable")
    rows = rows[by_number]
    data: dict[Column, NDArray[Any]] = {SCENARIO: numbers[rows]}
    if strata:
        data[STRATUM] = by_number + 1
    for role, ranking in rankings.items():
        data[_for(role, SIGNIFICANCE)] = ranking.significance[rows]
        data[_for(role, PERCENTILE)] = ranking.percentile[rows]
    data[WEIGHT] = np.full(count, 1 / count)
    return Subset(
        scenarios=numbers[rows],
        table=Table.of_columns({**data}),
        summary=f"Picked {count:,} of {counted(len(numbers), 'scenario')} {how}.",
        notes=(
            *(note for ranking in rankings.values() for note in ranking.notes),
            *_repeat_notes(numbers[rows]),
            *_size_notes(count),
        ),
    )


def _for(role: str, column: Column) -> Column:
    if not role:
        return column
    return replace(column, key=f"{role}_{column.key}", title=f"{role.title()} {column.key}")


def _repeat_notes(scenarios: Ints, most: int = 20) -> list[str]:
    repeats = [f"{number} ({times} times)" for number, times in repeats_in(scenarios).items()]
    if not repeats:
        return []
    rest = ", shown in the table" if len(repeats) > most else ""
    return [
        f"{counted(len(repeats), 'scenario')} came up more than once: "
        f"{some_of(repeats, most)}{rest}. Keep every repeat: each row carries its own weight."
    ]


def _size_notes(count: int) -> list[str]:
    notes = []
    if count < USUAL_MINIMUM:
        notes.append(
            f"Warning: {count} is below the minimum of {USUAL_MINIMUM} scenarios in the Academy's "
            "picking tool. A tail measure from so few is unreliable."
        )
    if count < CAUTION_BELOW:
        notes.append(
            Caveat(
                f"Caution: with fewer than {CAUTION_BELOW:,} scenarios, sampling error in a CTE "
                "can be large. Evidence measures it on your results."
            )
        )
    return notes
