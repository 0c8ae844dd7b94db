"""A specification as a source of series."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from scenpick import progress
from scenpick.arrays import THREADS, Floats, Ints, on_two_cores, row_blocks
from scenpick.errors import InputError
from scenpick.generate.paths import GeneratedPaths
from scenpick.generate.shocks import AIRG_SCENARIOS, NUMPY_BLOCK
from scenpick.generate.specification import Specification
from scenpick.scenarios import SERIES, Origin, Series, is_yield

# Scenarios in one batch: enough to hide Python's cost for each month.
LARGEST_BATCH = 5_000
# Values of a series in one stretch of months. With fewer, the threads mostly wait for each other.
STRETCH_CELLS = 120_000
# No yield, and no month's factor, is taken seriously beyond this.
LARGEST_VALUE = 100


@dataclass(frozen=True, eq=False)
class Generator:
    """Generates series on demand, for all the scenarios or only for `numbers`, in that order.

    >>> from scenpick.generate import BUILT_IN
    >>> Generator(BUILT_IN, numbers=np.array([7])).read(["UST_20y"], 12)["UST_20y"].values.shape
    (1, 13)
    """

    specification: Specification
    label: str = "the generated set"
    numbers: Ints | None = None
    notes: tuple[str, ...] = ()

    @property
    def names(self) -> Sequence[str]:
        return tuple(SERIES)

    def read(self, names: Sequence[str], months: int | None) -> dict[str, Series]:
        spec = self.specification
        numbers = np.arange(1, spec.count + 1) if self.numbers is None else self.numbers
        if spec.seed is None and numbers.max() > AIRG_SCENARIOS:
            raise InputError(
                f"The AIRG's random numbers stop at scenario {AIRG_SCENARIOS:,}. "
                "Give a seed to generate more.",
                "seed",
            )
        months = spec.horizon_months if months is None else min(months, spec.horizon_months)
        values = {name: np.empty((len(numbers), months + 1)) for name in names}

        def fill(work: tuple[slice, GeneratedPaths]) -> int:
            rows, paths = work
            batch = numbers[rows]
            for name in names:
                values[name][rows, 0] = 1
            for stretch in paths.stretches(months, STRETCH_CELLS // max(len(batch), NUMPY_BLOCK)):
                for name in names:
                    with np.errstate(all="ignore"):  # the check below explains it
                        found = paths.yields(name) if is_yield(name) else paths.factors(name)
                    _check_sound(name, found, batch)
                    values[name][rows, stretch.stop - len(found) : stretch.stop] = found.T
            return int(rows.stop)

        # Set up here, so that the threads do not each build the tables of random numbers.
        batches = ((rows, GeneratedPaths(spec, numbers[rows])) for rows in _batches(len(numbers)))
        for done in on_two_cores(fill, batches):
            if self.numbers is None:
                progress.report(f"Generating {', '.join(names)}", done / len(numbers))
        origin = Origin(self.label, spec.describe())
        return {
            name: Series(
                name,
                "yields" if is_yield(name) else "factors",
                values[name],
                numbers,
                origins=(origin,),
                notes=self.notes,
                complete=months == spec.horizon_months,
            )
            for name in names
        }


def _batches(count: int) -> Iterator[slice]:
    """Of about equal size, as many for each thread, and in whole blocks of a seeded set."""
    batches = THREADS * -(-count // (THREADS * LARGEST_BATCH))
    return row_blocks(count, 1, NUMPY_BLOCK * -(-count // (batches * NUMPY_BLOCK)))


def _check_sound(name: str, batch: Floats, numbers: Ints) -> None:
    """Parameters that are each within their limits may still drive a scenario out of all reason."""
    if not (batch.min() > 0 and batch.max() < LARGEST_VALUE):
        broken = ~((batch > 0) & (batch < LARGEST_VALUE)).all(axis=0)
        what = "explodes" if is_yield(name) else "explodes or loses more than everything"
        raise InputError(
            f"{name} {what} in scenario {numbers[broken][0]}. Check the generator's parameters, "
            "above all its volatilities and durations."
        )
