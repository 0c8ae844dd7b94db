"""One economic variable over all the scenarios of a set."""

import warnings
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import TYPE_CHECKING, Literal, Self
from weakref import WeakValueDictionary

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.display import as_html
from scenpick.errors import InputError
from scenpick.tables import Column, Table

if TYPE_CHECKING:
    import pandas as pd

# A fund is held as it came, so that no digit changes on the way in.
#   factors: growth in each step; wealth: growth since time zero;
#   yields: bond-equivalent, in decimals.
ValueKind = Literal["factors", "wealth", "yields"]

_NUMBERS: WeakValueDictionary[int, Ints] = WeakValueDictionary()


@dataclass(frozen=True)
class Origin:
    """Where values came from and how they were read, for the record of a run."""

    place: str
    reading: str
    sha256: str | None = None
    notes: tuple[str, ...] = ()  # on what was left out or assumed; a result repeats them
    file: PathLike[str] | None = None  # of a user's table
    assumed: tuple[str, ...] = ()  # the parts of the reading that nothing in the source shows
    to_check: tuple[str, ...] = ()  # those of them that no note names, each with its option


@dataclass(frozen=True, eq=False)
class Series:
    """A row for each scenario, in ascending `numbers`; a column for each step, time zero first.

    A fund's column 0 is all ones. A yield's column 0 is NaN where the source has no time zero.
    """

    name: str
    form: ValueKind
    values: Floats = field(repr=False)
    numbers: Ints = field(repr=False)
    step_months: int = 1
    origins: tuple[Origin, ...] = ()
    notes: tuple[str, ...] = ()
    decimals: int | None = None  # as a decimal fraction in the source; None if not rounded
    complete: bool = True  # False where the source has later months than were asked for
    source_months: int | None = None  # how many it has, where that is known
    is_spot: bool = False  # a yield of zero-coupon bonds, where the official ones are at par

    def __repr__(self) -> str:
        steps = f"{self.months} months" + (
            f" in steps of {self.step_months}" if self.step_months > 1 else ""
        )
        return f"<Series {self.name}: {self.form} of {self.count:,} scenarios over {steps}>"

    def _repr_html_(self) -> str:
        months = range(0, self.months + 1, self.step_months)[:6]
        columns = (Column(str(month), f"Month {month}", decimals=5) for month in months)
        rows = zip(self.numbers, *self.values[:, : len(months)].T, strict=True)
        return as_html(
            repr(self)[1:-1], Table.of_rows((Column("scenario", "Scenario"), *columns), rows)
        )

    def __len__(self) -> int:
        return self.count

    @property
    def count(self) -> int:
        return len(self.numbers)

    @property
    def months(self) -> int:
        return int(self.values.shape[1] - 1) * self.step_months

    @property
    def is_yield(self) -> bool:
        return self.form == "yields"

    @property
    def place(self) -> str:
        """What to call this series in a message."""
        return f"{self.name} ({self.origins[0].place})" if self.origins else self.name

    def factors(self, months: int | None = None) -> Floats:
        """The accumulation factor of each step through `months`, with 1 at time zero.

        A bond-equivalent yield i earns (1 + i/2)^(1/6) in a month.
        """
        values = self.through(months)
        if self.form == "factors":
            return values
        factors = np.ones(values.shape)
        if self.form == "wealth":
            factors[:, 1:] = values[:, 1:] / values[:, :-1]
        else:
            factors[:, 1:] = (1 + values[:, 1:] / 2) ** (self.step_months / 6)
        return factors

    def wealth(self, months: int | None = None) -> Floats:
        """What 1 at time zero has grown to at each step through `months`."""
        if self.form == "wealth":
            return self.through(months)
        return self.factors(months).cumprod(axis=1)

    def through(self, months: int | None) -> Floats:
        """The values from time zero through `months`, or as many as there are."""
        return self.values if months is None else self.values[:, : months // self.step_months + 1]

    def rows_of(self, numbers: Ints, setting: str | None = None) -> Ints:
        """The row of each scenario number. An unknown number is refused."""
        return rows_among(self.numbers, numbers, self.place, setting)

    def take(self, rows: Ints | slice) -> Self:
        """The same series on some of its rows, counted from 0."""
        if _NUMBERS.get(id(rows)) is rows:
            warnings.warn(
                "take() counts rows from 0, but these are scenario numbers, so it gives other "
                "scenarios. Use scenarios.select(subset).",
                stacklevel=2,
            )
        return replace(self, values=self.values[rows], numbers=self.numbers[rows])

    def to_frame(self, values: Literal["factors", "wealth"] | None = None) -> "pd.DataFrame":
        """A row for each scenario number and a column for each month.

        It holds `.values`, unless `values` asks for each step's factors or for wealth.
        """
        import pandas as pd

        if values not in (None, "factors", "wealth"):
            raise InputError(f"'{values}' is not one of the choices: factors, wealth.", "values")
        held = self.values if values is None else getattr(self, values)()
        months = pd.RangeIndex(0, self.months + 1, self.step_months, name="month")
        frame = pd.DataFrame(held, pd.Index(self.numbers, name="scenario"), months, copy=True)
        frame.attrs["series"] = f"{self.name} {values}" if self.is_yield and values else self.name
        return frame


def mark_as_numbers(numbers: Ints) -> None:
    """So that `take` can tell if it is handed this very array."""
    _NUMBERS[id(numbers)] = numbers


def rows_among(own: Ints, numbers: Ints, place: str, setting: str | None = None) -> Ints:
    """The position of each of `numbers` among a source's `own` ascending ones."""
    rows = np.searchsorted(own, numbers).clip(max=len(own) - 1)
    # Not `np.unique`, whose first call loads `numpy.ma`.
    unknown = sorted(set(numbers[own[rows] != numbers].tolist()))
    if unknown:
        listed = ", ".join(map(str, unknown[:10])) + (", ..." if len(unknown) > 10 else "")
        raise InputError(
            f"{place} has no scenario {listed}: its {len(own):,} scenarios are numbered "
            f"{own[0]} to {own[-1]}. Check that the list belongs to this set.",
            setting,
        )
    return rows.astype(np.int64)


def check_aligned(place: str, numbers: Ints, other_place: str, other_numbers: Ints) -> None:
    """Refuse two series whose ascending scenario numbers differ."""
    if len(numbers) != len(other_numbers):
        fault = f"has {len(numbers):,} scenarios but {other_place} has {len(other_numbers):,}"
    elif not np.array_equal(numbers, other_numbers):
        fault = f"has scenario {np.setdiff1d(numbers, other_numbers)[0]} but {other_place} does not"
    else:
        return
    raise InputError(
        f"{place} {fault}. The series of a set must hold the same scenarios: take them all from "
        "one run."
    )
