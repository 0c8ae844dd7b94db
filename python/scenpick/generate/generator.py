"""A specification as a source of series."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from scenpick import progress
from scenpick.arrays import THREADS, Floats, Ints, on_two_cores, row_blocks
from scenpick.errors import InputError
from scenpick.generate import rates
from scenpick.generate.bonds import BONDS, bond_factors
from scenpick.generate.correlations import SHOCKS
from scenpick.generate.equities import equity_factors, log_volatilities
from scenpick.generate.rates import RatePaths, RateStart
from scenpick.generate.shocks import AIRG_SCENARIOS, FUND_STREAM, NUMPY_BLOCK, RATE_STREAM, Shocks
from scenpick.generate.specification import LEVEL_AFTER_MONTHS, Specification
from scenpick.scenarios import MATURITY_YEARS, SERIES, Origin, Series, is_yield

# The series of a batch of scenarios, each computed once and only if something needs it.

# Rebalanced monthly (the 2005 report, Table 2).
BLENDS = {"FIXED": {"ITGVT": 0.65, "LTCORP": 0.35}, "BALANCED": {"US": 0.6, "FIXED": 0.4}}


class GeneratedPaths:
    """Goes through time a stretch of months at once, so that its arrays stay in the CPU's cache.

    They are months x scenarios. Ask for the same series in every stretch.
    """

    def __init__(self, specification: Specification, numbers: Ints) -> None:
        self._specification, self._parameters = specification, specification.parameters
        self._curve = dict(zip(MATURITY_YEARS, specification.curve, strict=True))
        self._cholesky = np.linalg.cholesky(self._parameters.correlations)
        self._rate_shocks = Shocks(RATE_STREAM, numbers, specification.seed)
        self._fund_shocks = Shocks(FUND_STREAM, numbers, specification.seed)
        start = RateStart(
            short=self._curve["UST_1y"],
            long=self._curve["UST_20y"],
            volatility=specification.starting_volatility,
            mean_reversion_point=specification.mean_reversion_point,
        )
        self._rates = RatePaths(self._parameters.rates, start, specification.cap_rule, len(numbers))
        self._months = range(0)
        # Each replaces its own of the stretch before. Freed all at once, their memory would go back
        # to the system, and be slow to get again.
        self._latest: dict[str, Floats] = {}
        self._done: set[str] = set()  # in this stretch

    def stretches(self, months: int, length: int) -> Iterator[range]:
        """Move to each stretch in turn, and give its months. The first has the curve's fading."""
        length = max(length, rates.FADE_MONTHS)
        for first in range(1, months + 1, length):
            self._months = range(first, min(first + length, months + 1))
            self._done.clear()
            yield self._months

    def yields(self, name: str) -> Floats:
        """A Treasury yield, the month before the stretch first."""
        maturity, (short, long) = MATURITY_YEARS[name], self._short_and_long()
        if self._months[0] == 1:
            return rates.yields(maturity, self._curve[name], short, long)
        return rates.floored(rates.through(maturity, short, long))

    def factors(self, name: str) -> Floats:
        """A fund's monthly accumulation factors."""
        return self._once(name, lambda: self._compute_factors(name))

    def volatilities(self, name: str) -> Floats:
        """An equity fund's annualized volatility."""
        shock, model = f"{name} volatility", self._parameters.equity(name)
        before = None if self._months[0] == 1 else self._latest[shock][-1]
        return np.exp(
            self._once(shock, lambda: log_volatilities(model, self._correlated(shock), before))
        )

    def _once(self, name: str, compute: Callable[[], Floats]) -> Floats:
        if name not in self._done:
            self._latest[name] = compute()
            self._done.add(name)
        return self._latest[name]

    def _compute_factors(self, name: str) -> Floats:
        if name in BLENDS:
            return np.asarray(
                sum(share * self.factors(part) for part, share in BLENDS[name].items())
            )
        return_shocks = self._correlated(f"{name} return")
        if name in BONDS:
            model = self._parameters.bond(name)
            return bond_factors(model, self.yields(model.reference_yield), return_shocks)
        return equity_factors(self._parameters.equity(name), self.volatilities(name), return_shocks)

    def _short_and_long(self) -> tuple[Floats, Floats]:
        if "rates" not in self._done:
            shocks = (self._rate_shocks.next(draw, len(self._months)) for draw in range(3))
            first = self._months[0]
            for rate, path in zip(("short", "long"), self._rates.next(*shocks), strict=True):
                if first > 1:
                    path[0] = self._latest[rate][-1]
                if self._specification.level_rates:
                    moving = max(1, LEVEL_AFTER_MONTHS + 2 - first)
                    path[moving:] = path[:moving][-1]
                self._latest[rate] = path
            self._done.add("rates")
        return self._latest["short"], self._latest["long"]

    def _correlated(self, shock: str) -> Floats:
        row = SHOCKS.index(shock)
        # The factor is lower triangular: a shock needs no later draw.
        total: Floats = self._cholesky[row, 0] * self._draw(0)
        for draw in range(1, row + 1):
            total += self._cholesky[row, draw] * self._draw(draw)
        return total

    def _draw(self, draw: int) -> Floats:
        return self._once(f"draw {draw}", lambda: self._fund_shocks.next(draw, len(self._months)))


# The provider of series.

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
