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
def _cycle(sequence: Congruence) -> tuple[Ints, Ints]:
    """The values in the order visited, and the place of each value in that order."""
    values = np.zeros(1, dtype=np.int64)
    while len(values) < sequence.modulus:
        # `sequence` jumps len(values) steps; doing it twice gives the next jump.
        values = np.concatenate([values, sequence.after(values)])
        a, c, m = sequence.multiplier, sequence.increment, sequence.modulus
        sequence = Congruence(a * a % m, (a * c + c) % m, m)
    values = values[: sequence.modulus]
    places = np.empty_like(values)
    places[values] = np.arange(sequence.modulus)
    return values, places


@cache
def _scaled(sequence: Congruence, scale: float) -> Floats:
    return np.asarray(_cycle(sequence)[0] * scale, dtype=np.float64)


@cache
def _slot_history() -> tuple[Ints, Ints]:
    """For each place in z's cycle: its slot, and how many steps ago that slot was last used."""
    slots = SLOTS * _cycle(H)[0] // H.modulus
    by_slot = np.argsort(slots.astype(np.uint8), kind="stable")
    gaps = np.empty_like(slots)
    for places in np.split(by_slot, np.cumsum(np.bincount(slots))[:-1]):
        gaps[places] = (places - np.roll(places, 1)) % H.modulus
    return slots, gaps


def uniforms(seeds: Ints, draws: Ints) -> Floats:
    """The draws numbered `draws` (from 0) of each seed's stream, a row for each seed.

    >>> uniforms(np.array([200]), np.arange(3)).round(8)
    array([[0.36369832, 0.0936393 , 0.75247398]])
    """
    x_place, y_place, z_place = (_cycle(sequence)[1] for sequence in (F, G, H))
    slots, gaps = _slot_history()
    first = F.after(F.increment - seeds[:, None])
    x, y = F.after(first), first % G.modulus

    z_at = z_place[x % H.modulus] + (draws + 1)
    # Steps of x and y since the start: 1..97 filled the table, and draw d is step 98 + d.
    stored_at = (draws + SLOTS + 1) - gaps.take(z_at, mode="wrap")
    from_fill = np.flatnonzero(stored_at <= SLOTS)
    stored_at.put(from_fill, slots.take(z_at.take(from_fill), mode="wrap") + 1)

    u = _scaled(G, Y_SCALE).take(y_place[y] + stored_at, mode="wrap")
    u += _scaled(F, 1.0).take(x_place[x] + stored_at, mode="wrap")
    u *= X_SCALE
    # The rounded scales let u pass 1 by a hair; the AIRG folds it back.
    if u.min() <= 0 or u.max() >= 1:
        outside = (u <= 0) | (u >= 1)
        u[outside] = 1 + np.floor(u[outside]) - u[outside]
    return u
