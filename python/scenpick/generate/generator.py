"""A specification as a source of series."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from scenpick import progress
from scenpick.arrays import THREADS, Floats, Ints, on_two_cores, row_blocks
from scenpick.errors import InputError
from scenpick.generate.paths import GeneratedPaths
from scenpick.generate.shocks import AIRG_SCENARIOS
from scenpick.generate.specification import Specification
from scenpick.scenarios import SERIES, Origin, Series, is_yield

# Values of a series in one batch: enough to hide Python's cost per month, yet small in memory.
BATCH_CELLS = 720_000
SMALLEST_BATCH = 250  # scenarios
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

        def fill(rows: slice) -> int:
            paths = GeneratedPaths(spec, numbers[rows], months)
            for name in names:
                with np.errstate(all="ignore"):  # the check below explains it
                    batch = paths.yields(name) if is_yield(name) else paths.factors(name)
                _check_sound(name, batch, numbers[rows])
                values[name][rows, 0] = 1
                for part in row_blocks(*batch.T.shape):  # turned in the cache
                    values[name][rows][part, -len(batch) :] = batch.T[part]
            return int(rows.stop)

        for done in on_two_cores(fill, _batches(len(numbers), months, len(names))):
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


def _batches(count: int, months: int, series: int) -> Iterator[slice]:
    """Of equal size, and as many for each thread. Many series need smaller ones, for memory."""
    cells = BATCH_CELLS if series <= 4 else BATCH_CELLS // 2
    batches = THREADS * -(-count * months // (THREADS * cells))
    return row_blocks(count, 1, max(SMALLEST_BATCH, -(-count // batches)))


def _check_sound(name: str, batch: Floats, numbers: Ints) -> None:
    """Parameters that are each within their limits may still drive a scenario out of all reason."""
    if not (batch.min() > 0 and batch.max() < LARGEST_VALUE):
        broken = ~((batch > 0) & (batch < LARGEST_VALUE)).all(axis=0)
        what = "explodes" if is_yield(name) else "explodes or loses more than everything"
        raise InputError(
            f"{name} {what} in scenario {numbers[broken][0]}. Check the generator's parameters, "
            "above all its volatilities and durations."
        )
