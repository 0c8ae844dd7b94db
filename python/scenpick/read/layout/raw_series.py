"""Numbers as they stand in a source, before anything is decided about them."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from scenpick.arrays import Flags, Floats, Ints
from scenpick.errors import InputError
from scenpick.read.facts import Fact
from scenpick.read.layout.labels import Times
from scenpick.read.layout.names import Stated

CURE = "Enter the value, or get the file again from its source."
SAMPLE_VALUES = 100_000


@dataclass(frozen=True, eq=False)
class RawSeries:
    """A row for each scenario and a column for each time. Only column 0 may hold NaN, a blank."""

    name: str
    place: str
    values: Floats
    numbers: Ints
    cell: Callable[[int, int], str]  # where a value stands in the source, in words
    width: int  # in the source; `values` may stop sooner
    stated: Stated = field(default_factory=Stated)
    times: Times | None = None
    long: bool = False
    percent_signs: bool = False
    features: tuple[str, ...] = ()  # of the file, for the record
    scenarios_in: Fact[str] | None = None  # of a wide table
    is_numbered: bool = True  # whether the source labels each scenario
    notes: tuple[str, ...] = ()
    assumed_name: str = ""  # a note, where the file's name leaves a doubt which series it is
    as_written: tuple[str, ...] = ()  # what is known of a file that scenpick generated

    @property
    def sample(self) -> Floats:
        return sample_of(self.values)

    def refuse(self, bad: Flags, complaint: str, setting: str | None = None) -> None:
        """Stop at the first value marked `bad`, which covers the raw series' last columns."""
        if bad.any():
            row, column = np.unravel_index(np.argmax(bad), bad.shape)
            column += self.values.shape[1] - bad.shape[1]
            value = self.values[row, column]
            found = "is blank or NaN" if np.isnan(value) else f"holds {value:.12g}"
            raise InputError(
                f"{self.place}, {self.cell(int(row), int(column))} {found}{complaint}", setting
            )


def sample_of(values: Floats) -> Floats:
    """Rows from all through a matrix: enough to decide on, and quick."""
    return values[:: max(1, values.size // SAMPLE_VALUES)]


def decimals_of(values: Floats) -> int | None:
    """The decimal places that values were rounded to, or None if more than 12.

    >>> decimals_of(np.array([0.98402, 1.0])), decimals_of(np.array([1 / 3]))
    (5, None)
    """
    values = values[np.abs(values) < 1e3]
    for places in range(13):
        if np.array_equal(values[:50].round(places), values[:50]) and np.array_equal(
            values.round(places), values
        ):
            return places
    return None
