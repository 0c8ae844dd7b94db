"""What files and arrays share as providers of series."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from scenpick.errors import InputError
from scenpick.files.read.deciding.meaning import interpret
from scenpick.files.read.deciding.steps import EQUITIES, Step
from scenpick.files.read.layouts.raw_series import RawSeries
from scenpick.files.read.options import ReadOptions
from scenpick.scenarios import Series


class RawProvider(ABC):
    """Turns found into series. One that cannot show its step takes that of an equity fund."""

    def __init__(self, label: str, names: Sequence[str], options: ReadOptions) -> None:
        self.label = label
        self.names = tuple(names)
        self.options = options
        self._steps: dict[str, tuple[int, Step] | None] = {}

    @abstractmethod
    def raw_series(
        self, names: Sequence[str], months: int | None
    ) -> Iterator[tuple[RawSeries, str | None]]:
        """The numbers of each series, with the SHA-256 of its file."""

    def read(self, names: Sequence[str], months: int | None) -> dict[str, Series]:
        return {
            raw.name: self._series(raw, digest) for raw, digest in self.raw_series(names, months)
        }

    def survey(self) -> Iterator[tuple[str, Series | InputError]]:
        """Every series with its first values only, or what stops it from being read."""
        for names in self.groups():
            waiting = list(names)
            try:
                for raw, digest in self.raw_series(names, 1):
                    waiting.remove(raw.name)
                    try:
                        series = self._series(raw, digest)
                        yield raw.name, replace(series, values=series.values[:, :2].copy())
                    except InputError as problem:
                        yield raw.name, problem
            except InputError as problem:
                yield from ((name, problem) for name in waiting)

    def groups(self) -> list[list[str]]:
        """The names, with those together that one pass reads."""
        return [[name] for name in self.names]

    def _series(self, raw: RawSeries, digest: str | None) -> Series:
        series, _ = interpret(raw, self.options, self._neighbour)
        return replace(series, origins=(replace(series.origins[0], sha256=digest),))

    def _neighbour(self, steps: int) -> Step | None:
        for name in (name for name in EQUITIES if name in self.names):
            if name not in self._steps:
                self._steps[name] = None
                with suppress(InputError):  # its faults are for a job that uses it
                    for raw, _ in self.raw_series([name], None):
                        series, step = interpret(raw, self.options)
                        self._steps[name] = (series.values.shape[1] - 1, step)
            known = self._steps[name]
            if known and known[0] == steps and known[1].firm and known[1].months:
                return Step(known[1].months, f"as {name} has: {known[1].why}", firm=True)
        return None
