"""Independent standard normal shocks, from the AIRG's random numbers or from NumPy's.

Either way a scenario depends on its number alone, not on which others, which series or how many
months are generated with it.
"""

from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.generate.normals import inverse_normal
from scenpick.generate.uniforms import Uniforms

# Beyond this the AIRG's fund seeds would repeat its rate seeds.
AIRG_SCENARIOS = 10_000
# Scenarios that share a NumPy stream. Changing it would change every seeded set.
NUMPY_BLOCK = 250


@dataclass(frozen=True)
class Stream:
    """The shocks of one model: scenario k has the AIRG seed k + `seed_offset`."""

    seed_offset: int
    draws_a_month: int


RATE_STREAM = Stream(seed_offset=199, draws_a_month=3)
FUND_STREAM = Stream(seed_offset=10_199, draws_a_month=11)


class Shocks:
    """A model's shocks for some scenarios. No seed means the AIRG's numbers."""

    def __init__(self, stream: Stream, numbers: Ints, seed: int | None) -> None:
        self._stream, self._seed = stream, seed
        self._months_drawn = [0] * stream.draws_a_month
        if seed is None:
            self._uniforms = Uniforms(numbers + stream.seed_offset)
        else:
            blocks, self._columns = np.divmod(numbers - 1, NUMPY_BLOCK)
            self._wanted = {one: np.flatnonzero(blocks == one) for one in set(blocks.tolist())}
            self._generators: dict[int, list[np.random.Generator]] = {}

    def next(self, draw: int, months: int) -> Floats:
        """Draw number `draw` of each of the next months, as months x scenarios."""
        stream, first = self._stream, self._months_drawn[draw]
        self._months_drawn[draw] += months
        if self._seed is None:
            draws = draw + stream.draws_a_month * np.arange(first, first + months, dtype=np.int64)
            return inverse_normal(self._uniforms.at(draws))
        if draw not in self._generators:
            keys = ((stream.seed_offset, draw, block) for block in self._wanted)
            sequences = (np.random.SeedSequence(self._seed, spawn_key=key) for key in keys)
            self._generators[draw] = [np.random.Generator(np.random.PCG64(s)) for s in sequences]
        # A block at a time: a scattered list has nearly as many blocks as scenarios.
        result = np.empty((months, len(self._columns)))
        for generator, wanted in zip(self._generators[draw], self._wanted.values(), strict=True):
            normals = generator.standard_normal((months, NUMPY_BLOCK))
            result[:, wanted] = normals[:, self._columns[wanted]]
        return result
