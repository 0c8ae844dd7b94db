"""Independent standard normal shocks, from the AIRG's random numbers or from NumPy's.

Either way a scenario depends on its number alone, not on which others, which series or how many
months are generated with it.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Floats, Ints

# The AIRG's uniform random numbers: three congruential sequences and a 97-slot shuffle table.
#
# As the AIRG runs it, from seed s: x = f(54773 - s), y = x mod 134456, x = f(x), z = x mod 243000.
# The slots are filled in order with u(x, y), advancing x and y before each. A draw advances all
# three, returns what lies in slot floor(97 z / 243000), and leaves u(x, y) there.
#
# We get the same numbers without running it. Each sequence visits every residue in one cycle, so
# its value at any step is a look-up; and a draw returns the u of the step that last used its slot,
# which depends on z's place in its cycle alone. So any draw costs the same, and the draws of a
# series that nobody asked for cost nothing.

SLOTS = 97
Y_SCALE = 0.0000074373773
X_SCALE = 0.0000038580247


@dataclass(frozen=True)
class Congruence:
    """next = (multiplier * value + increment) mod modulus."""

    multiplier: int
    increment: int
    modulus: int

    def after(self, value: Ints) -> Ints:
        return (self.multiplier * value + self.increment) % self.modulus


F = Congruence(7141, 54773, 259200)
G = Congruence(8121, 28411, 134456)
H = Congruence(4561, 51349, 243000)


@cache
def _cycle(sequence: Congruence) -> tuple[NDArray[np.float32], NDArray[np.int32]]:
    """The values in the order visited, and the place of each value in that order.

    Small types hold them exactly, and look-ups then find more of them in the CPU's cache.
    """
    values = np.zeros(1, dtype=np.int64)
    while len(values) < sequence.modulus:
        # `sequence` jumps len(values) steps; doing it twice gives the next jump.
        a, c, m = sequence.multiplier, sequence.increment, sequence.modulus
        values = np.concatenate([values, sequence.after(values[: m - len(values)])])
        sequence = Congruence(a * a % m, (a * c + c) % m, m)
    places = np.empty(len(values), dtype=np.int32)
    places[values] = np.arange(len(values), dtype=np.int32)
    return values.astype(np.float32), places


@cache
def _slot_history() -> tuple[NDArray[np.uint8], NDArray[np.int16]]:
    """For each place in z's cycle: its slot, and how many steps ago that slot was last used."""
    slots = (SLOTS * _cycle(H)[0].astype(np.int32) // H.modulus).astype(np.uint8)
    gaps = np.empty(len(slots), dtype=np.int16)
    for places in np.split(np.argsort(slots, kind="stable"), np.cumsum(np.bincount(slots))[:-1]):
        gaps[places] = np.diff(places, prepend=places[-1] - H.modulus)
    return slots, gaps


class Uniforms:
    """The streams of some seeds.

    >>> Uniforms(np.array([200])).at(np.arange(3)).T.round(8)
    array([[0.36369832, 0.0936393 , 0.75247398]])
    """

    def __init__(self, seeds: Ints) -> None:
        first = F.after(F.increment - seeds)
        x, y = F.after(first), first % G.modulus
        starts = _cycle(F)[1][x], _cycle(G)[1][y], _cycle(H)[1][x % H.modulus]
        self._x, self._y, self._z = np.array(starts, dtype=np.int64)
        self._history = _slot_history()

    def at(self, draws: Ints) -> Floats:
        """A row for each of the draws, which count from 0, and a column for each seed."""
        slots, gaps = self._history
        at = self._z + (draws[:, None] + 1)
        # Steps of x and y since the start: 1..97 filled the table, and draw d is step 98 + d.
        stored_at = (draws[:, None] + SLOTS + 1).astype(np.int32) - gaps.take(at, mode="wrap")
        if stored_at.min() <= SLOTS:
            from_fill = np.flatnonzero(stored_at <= SLOTS)
            stored_at.put(from_fill, slots.take(at.take(from_fill), mode="wrap") + 1)

        at[:] = stored_at
        at += self._y
        u: Floats = _cycle(G)[0].take(at, mode="wrap").astype(np.float64)
        u *= Y_SCALE
        at += self._x - self._y
        u += _cycle(F)[0].take(at, mode="wrap")
        u *= X_SCALE
        # The rounded scales let u pass 1 by a hair; the AIRG folds it back.
        if u.min() <= 0 or u.max() >= 1:
            outside = (u <= 0) | (u >= 1)
            u[outside] = 1 + np.floor(u[outside]) - u[outside]
        return u


# P. J. Acklam's rational approximation of the inverse normal distribution, as the AIRG has it.
#
# There is no refinement step: an exact inverse would change the last digits of the AIRG's files.

BREAK_POINT = 0.02425

# fmt: off
A = (-39.6968302866538, 220.946098424521, -275.928510446969, 138.357751867269,
     -30.6647980661472, 2.50662827745924)
B = (-54.4760987982241, 161.585836858041, -155.698979859887, 66.8013118877197,
     -13.2806815528857, 1.0)
C = (-7.78489400243029e-03, -0.322396458041136, -2.40075827716184, -2.54973253934373,
     4.37466414146497, 2.93816398269878)
D = (7.78469570904146e-03, 0.32246712907004, 2.445134137143, 3.75440866190742, 1.0)
# fmt: on


def inverse_normal(p: Floats) -> Floats:
    """The standard normal quantile of each probability, to a relative error of 1.2e-9.

    >>> inverse_normal(np.array([0.01, 0.5, 0.975])).round(6)
    array([-2.326348,  0.      ,  1.959964])
    """
    q = p - 0.5
    square = q * q
    z = _polynomial(A, square)
    z *= q
    z /= _polynomial(B, square)

    tails = np.flatnonzero((p < BREAK_POINT) | (p > 1 - BREAK_POINT))
    far = p.take(tails)
    t = np.sqrt(-2 * np.log(np.minimum(far, 1 - far)))
    z.put(tails, np.sign(0.5 - far) * _polynomial(C, t) / _polynomial(D, t))
    return z


def _polynomial(coefficients: tuple[float, ...], x: Floats) -> Floats:
    """Horner's rule, highest power first, in place: `np.polyval` allocates at every term."""
    value = coefficients[0] * x
    for coefficient in coefficients[1:-1]:
        value += coefficient
        value *= x
    value += coefficients[-1]
    return value


# The shocks of a set, from either source.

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
            self._wanted = {
                block: np.flatnonzero(blocks == block) for block in set(blocks.tolist())
            }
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
