"""A set of scenarios, whose series are read or generated when first asked for."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Protocol, TypeVar, cast

from scenpick.errors import InputError
from scenpick.inputs.values.text import key
from scenpick.scenarios.blends import blend_name, blend_weights, blended
from scenpick.scenarios.names import canonical
from scenpick.scenarios.series import Series, check_aligned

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


class ScenarioSet:
    """Scenarios from one source. A job pays only for the series and months that it uses."""

    def __init__(self, provider: Provider) -> None:
        self.provider = provider
        self._series: dict[str, Series] = {}
        self._blends: dict[str, dict[str, float]] = {}
        self._derived: dict[Hashable, object] = {}

    def __repr__(self) -> str:
        return f"<ScenarioSet from {self.label}: {', '.join(self.names)}>"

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

    def derived(self, what: Hashable, compute: Callable[[], T]) -> T:
        """A small result of this set's values, such as significances, computed once."""
        if what not in self._derived:
            self._derived[what] = compute()
        return cast(T, self._derived[what])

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


def each_series(scenarios: ScenarioSet, names: Sequence[str]) -> Iterator[Series]:
    """The named series whole, without their piling up in the set's memory."""
    waiting, size = list(dict.fromkeys(names)), 1
    while waiting:
        group, waiting = waiting[:size], waiting[size:]
        for series in ScenarioSet(scenarios.provider).get(*group):
            size = max(1, GROUP_BYTES // series.values.nbytes)
            yield series
