"""The AIRG's uniform random numbers: three congruential sequences and a 97-slot shuffle table.

As the AIRG runs it, from seed s: x = f(54773 - s), y = x mod 134456, x = f(x), z = x mod 243000.
The slots are filled in order with u(x, y), advancing x and y before each. A draw advances all
three, returns what lies in slot floor(97 z / 243000), and leaves u(x, y) there.

We get the same numbers without running it. Each sequence visits every residue in one cycle, so
its value at any step is a look-up; and a draw returns the u of the step that last used its slot,
which depends on z's place in its cycle alone. So any draw costs the same, and the draws of a
series that nobody asked for cost nothing.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from scenpick.arrays import Floats, Ints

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
