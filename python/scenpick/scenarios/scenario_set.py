"""A set of scenarios, whose series are read or generated when first asked for."""

import math
import re
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol, TypeVar, cast

import numpy as np

from scenpick.arrays import Ints
from scenpick.display import as_html
from scenpick.errors import InputError
from scenpick.scenarios.names import SERIES, canonical
from scenpick.scenarios.series import Series, check_aligned
from scenpick.tables import Column, Table
from scenpick.values.numbers import number
from scenpick.values.text import key, tidy

if TYPE_CHECKING:
    import pandas as pd


# A fund that is the user's own mix of others, such as `60% US + 40% FIXED`.
#
# It is rebalanced at every step, so its factor is the weighted mean of the funds' factors.
#
# Reference: American Academy of Actuaries, C3 Phase II Risk-Based Capital for Variable Annuities:
# Pre-Packaged Scenarios, March 2005, "Model Descriptions and Notes".

_WEIGHT = r"(?P<weight>-?\d*[.,]?\d+\s*%?)"
_TIMES = r"\s*(?:[*\u00d7]|x\s|of\s)?\s*"
_TERMS = (
    re.compile(rf"{_WEIGHT}{_TIMES}(?P<name>[^\W\d].*)"),
    re.compile(rf"(?P<name>.*?\w)(?:\s*[*:=\u00d7]\s*|\s+){_WEIGHT}"),
)
_EXAMPLE = "as in 60% US + 40% FIXED"


def blend_weights(text: str, setting: str | None = None) -> list[tuple[str, float]] | None:
    """The funds and weights of a blend, or None if the text is no blend.

    >>> blend_weights("60% US + 0.4*FIXED"), blend_weights("US")
    ([('US', 0.6), ('FIXED', 0.4)], None)
    """
    text = tidy(text)
    parts = [part.strip() for part in re.split(r"[+;/&]|,(?!\d)|(?<!\d),|\band\b", text)]
    terms = [_TERMS[0].fullmatch(part) or _TERMS[1].fullmatch(part) for part in parts]
    if "%" not in text and "+" not in text and not (len(terms) > 1 and all(terms)):
        return None
    weights = []
    for part, term in zip(parts, terms, strict=True):
        if term is None:
            raise InputError(
                f"'{part}' in the blend '{text}' is not a weight and a fund. Write it {_EXAMPLE}.",
                setting,
            )
        weights.append((term["name"], number(term["weight"], setting)))
    total = math.fsum(weight for _, weight in weights)
    if abs(total - 100) < 1e-7 and "%" not in text:
        weights, total = [(name, weight / 100) for name, weight in weights], 1
    if abs(total - 1) > 1e-9 or min(weight for _, weight in weights) < 0:
        raise InputError(
            f"The weights of the blend '{text}' add up to {100 * total:.10g}%. They must add up "
            f"to 100% and none may be negative, {_EXAMPLE}.",
            setting,
        )
    return weights


def blend_name(weights: Mapping[str, float]) -> str:
    return " + ".join(f"{100 * weight:.12g}% {name}" for name, weight in weights.items())


def blended(name: str, funds: Sequence[Series], weights: Sequence[float]) -> Series:
    """The blend of aligned funds, through the last month that they all have."""
    first = funds[0]
    for fund in funds:
        if fund.is_yield:
            raise InputError(f"The blend {name} has the yield {fund.name}. Blend only funds.")
        if fund.step_months != first.step_months:
            raise InputError(
                f"{first.place} and {fund.place} have different time steps, so they cannot be "
                "blended. Convert them to one step."
            )
    months = min(fund.months for fund in funds)
    factors = np.zeros(first.through(months).shape)
    for fund, weight in zip(funds, weights, strict=True):
        factors += weight * fund.factors(months)
    factors[:, 0] = 1
    notes = [note for fund in funds for note in fund.notes]
    if first.step_months > 1:
        notes.append(f"The blend {name} is rebalanced every {first.step_months} months.")
    return Series(
        name,
        "factors",
        factors,
        first.numbers,
        first.step_months,
        origins=tuple(dict.fromkeys(origin for fund in funds for origin in fund.origins)),
        notes=tuple(dict.fromkeys(notes)),
        complete=any(fund.complete and fund.months == months for fund in funds),
    )


# The set.

T = TypeVar("T")

# Series are read in groups of about this size, since each group of a long file costs a pass.
GROUP_BYTES = 300_000_000


class Provider(Protocol):
    """Files, arrays or a generator: whatever can supply series."""

    @property
    def label(self) -> str:
        """What to call the source in a message: a path, or `the built-in set`."""

    @property
    def names(self) -> Sequence[str]:
        """The canonical names of the series on offer."""

    def read(self, names: Sequence[str], months: int | None) -> Mapping[str, Series]:
        """The named series, validated, through `months` at least, or whole if None."""


class Derived:
    """Small results of some scenarios' values, such as significances, each computed once."""

    def __init__(self) -> None:
        self._results: dict[Hashable, Any] = {}

    def __call__(self, what: Hashable, compute: Callable[[], T]) -> T:
        if what not in self._results:
            self._results[what] = compute()
        return cast(T, self._results[what])


class ScenarioSet:
    """Scenarios from one source. A job pays only for the series and months that it uses.

    As with a DataFrame, `len` counts the scenarios, and iterating gives the series' names.
    """

    def __init__(self, provider: Provider) -> None:
        self.provider = provider
        self._series: dict[str, Series] = {}
        self._blends: dict[str, dict[str, float]] = {}
        self.derived = Derived()

    def __repr__(self) -> str:
        return f"<ScenarioSet from {self.label}: {', '.join(self.names)}>"

    def _repr_html_(self) -> str:
        columns = Column("series", "Series"), Column("meaning", "Meaning")
        rows = ((name, SERIES.get(name, "")) for name in self.names)
        return as_html(f"Scenarios from {self.label}", Table.of_rows(columns, rows), most=30)

    def __len__(self) -> int:
        read = list(self._series.values()) or self.get(self.names[0], months=12)
        return read[0].count

    def __bool__(self) -> bool:
        return True  # without reading a file

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __contains__(self, name: str) -> bool:
        try:
            return bool(self.resolve(name))
        except InputError:
            return False

    def __getitem__(self, name: str) -> Series:
        return self.get(name)[0]

    @property
    def label(self) -> str:
        return self.provider.label

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.provider.names)

    @property
    def nbytes(self) -> int:
        """The memory that the series read so far take."""
        return sum(series.values.nbytes for series in self._series.values())

    def resolve(self, name: str, setting: str | None = None) -> str:
        """This set's own name for a series, or for a blend such as `60% US + 40% FIXED`.

        One that it lacks is refused.
        """
        found = name if name in self._blends else self._find(name)
        if found is not None:
            return found
        terms = blend_weights(name, setting)
        if terms is None:
            raise InputError(
                f"There is no series {canonical(name)} in {self.label}, which has "
                f"{', '.join(self.names)}. Choose one of those, or add the missing one.",
                setting,
            )
        weights: dict[str, float] = {}
        for fund, weight in terms:
            own = self.resolve(fund, setting)
            weights[own] = weights.get(own, 0) + weight
        self._blends[blend_name(weights)] = weights
        return blend_name(weights)

    def parts_of(self, name: str) -> list[str]:
        """The funds of a blend that `resolve` has named, or else the series itself."""
        return list(self._blends.get(name, [name]))

    def get(self, *names: str, months: int | None = None) -> tuple[Series, ...]:
        """The named series, read in one pass and checked to hold the same scenarios.

        Each runs through `months` at least, unless the source ends sooner.
        """
        own = [self.resolve(name) for name in names]
        parts = dict.fromkeys(part for name in own for part in self.parts_of(name))
        missing = [name for name in parts if not self._holds(name, months)]
        if missing:
            for name, series in self.provider.read(missing, months).items():
                self._keep(name, series)
        for name in own:
            if name in self._blends and not self._holds(name, months):
                weights = self._blends[name]
                funds = self.get(*weights, months=months)
                self._keep(name, blended(name, funds, list(weights.values())))
        found = tuple(self._series[name] for name in own)
        for other in found[1:]:
            check_aligned(found[0].place, found[0].numbers, other.place, other.numbers)
        return found

    def select(self, subset: Iterable[int]) -> "ScenarioSet":
        """The picked scenarios of every series, in ascending number. A repeat stays twice.

        `subset` is a pick's result, or scenario numbers as a pick lists them: from 1.
        """
        numbers = np.array([] if isinstance(subset, str) else list(subset))
        is_whole = numbers.dtype.kind in "iu" or (
            numbers.dtype.kind == "f" and not (numbers % 1).any()
        )
        if not (is_whole and numbers.ndim == 1 and numbers.size):
            raise InputError(
                "Give a pick's result, or a list of scenario numbers. Of a pick table, give the "
                'column "scenario".',
                "subset",
            )
        if (np.diff(numbers.astype(np.int64)) < 0).any():
            warnings.warn(
                "The scenarios come in ascending number, not in the list's order.", stacklevel=2
            )
        selected = ScenarioSet(_Selection(self, np.sort(numbers).astype(np.int64)))
        len(selected)  # refuses an unknown number now, and not at the first use
        return selected

    def to_frame(self, *names: str) -> "pd.DataFrame":
        """A row for each scenario and month, and a column for each series named, or for all.

        Funds are given as wealth.
        """
        import pandas as pd

        frames = {
            series.name: series.to_frame(None if series.is_yield else "wealth").stack(
                future_stack=True
            )
            for series in self.get(*(names or self.names))
        }
        return pd.DataFrame(frames)

    def _keep(self, name: str, series: Series) -> None:
        series.values.flags.writeable = False  # shared by every later job
        self._series[name] = series

    def _find(self, name: str) -> str | None:
        wanted = canonical(name)
        if wanted in self.names:
            return wanted
        alike = [own for own in self.names if key(own) == key(wanted)]
        return alike[0] if len(alike) == 1 and "." not in wanted + alike[0] else None

    def _holds(self, name: str, months: int | None) -> bool:
        series = self._series.get(name)
        if series is None:
            return False
        return series.complete or (months is not None and series.months >= months)


@dataclass(frozen=True, eq=False)
class _Selection:
    whole: ScenarioSet
    numbers: Ints

    @property
    def label(self) -> str:
        return f"{len(self.numbers):,} picks of {self.whole.label}"

    @property
    def names(self) -> Sequence[str]:
        return self.whole.names

    def read(self, names: Sequence[str], months: int | None) -> dict[str, Series]:
        read = zip(names, self.whole.get(*names, months=months), strict=True)
        return {name: series.take(series.rows_of(self.numbers, "subset")) for name, series in read}


def each_series(scenarios: ScenarioSet, names: Sequence[str]) -> Iterator[Series]:
    """The named series whole, without their piling up in the set's memory."""
    waiting, size = list(dict.fromkeys(names)), 1
    while waiting:
        group, waiting = waiting[:size], waiting[size:]
        for series in ScenarioSet(scenarios.provider).get(*group):
            size = max(1, GROUP_BYTES // series.values.nbytes)
            yield series


def readable_series(scenarios: ScenarioSet, names: Sequence[str]) -> Iterator[Series]:
    """As `each_series`, but passing over any that cannot be read."""
    waiting = list(names)
    while waiting:
        try:
            for series in each_series(scenarios, waiting):
                waiting.remove(series.name)
                yield series
        except InputError:
            waiting.pop(0)
