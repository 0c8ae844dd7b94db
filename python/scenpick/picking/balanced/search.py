"""Simulated annealing: swap one scenario at a time to bring the subset's sums to their targets.

The loss is the sum over features of (subset's sum - target)^2. With K the matrix of products of
the candidates' features, the effect of every possible swap of one scenario is a row of K away.
Early swaps may raise the loss by chance, which lets the search leave a poor arrangement.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from scenpick.arrays import Flags, Floats, Ints
from scenpick.picking.balanced.features import SCALE
from scenpick.picking.balanced.paths import Floats32
from scenpick.progress import report

SWAPS_TRIED = 30_000
MOST_SWEEPS = 300
# The size of the chance element, in units of SCALE; it falls by one factor from sweep to sweep.
HOTTEST, COLDEST = 0.2, 0.004
SETTLING_SWEEPS = 40
# Extreme scenarios are the hardest to balance, so a plain search avoids them and understates
# tails. Forgiving this share of each scenario's own square cancels that.
FORGIVEN = 0.05
# Single precision holds whole numbers exactly up to here.
EXACT = 2**24
# The members that each quota has to spare lie side by side in one Python integer, which adds far
# faster than a short array. Each is held plus _MET, so its top bit says whether the quota is met.
_COUNT, _COUNT_BITS, _MET = "<u4", 32, 2**31


@dataclass(frozen=True, eq=False)
class Candidates:
    """`features` is features x candidates, whole numbers and about 0 on average; `products` is K.

    Searches for any number and any targets share them.
    """

    features: Floats32
    products: Floats32

    @classmethod
    def of(cls, features: Floats32) -> "Candidates":
        _cap(features)
        size = features.shape[1]
        return cls(features, np.matmul(features.T, features, out=_aligned(size, size)))

    def take(self, some: Ints) -> "Candidates":
        products = _aligned(len(some), len(some))
        for row, candidate in zip(products, some, strict=True):
            self.products[candidate].take(some, out=row, mode="clip")
        return Candidates(self.features.take(some, axis=1), products)


def search(pool: Candidates, targets: Floats, count: int, members: Flags, least: Ints) -> Ints:
    """Which `count` of the candidates to take, starting from the first `count`.

    `targets` are the features' wanted sums, in whole numbers. At least `least[q]` of those taken
    should be among `members[q]`.

    >>> pool = Candidates.of(np.array([[30, 20, -10, -20]], dtype=np.float32))
    >>> search(pool, np.zeros(1), 2, np.zeros((0, 4), bool), np.zeros(0, int))
    array([1, 3])
    """
    state = _State(pool, targets, count, members, least)
    candidates = len(pool.products)
    # RandomState's stream is frozen for good; the newer generators' may change.
    random = np.random.RandomState(0)
    noise = np.rint(-64 * random.gumbel(size=8 * candidates)).astype(np.float32) / 64
    sweeps = min(SWAPS_TRIED // count, MOST_SWEEPS)
    for sweep in range(sweeps):
        report("Balancing the subset", sweep / sweeps)
        heat = round(SCALE * HOTTEST * (COLDEST / HOTTEST) ** (sweep / sweeps))
        state.sweep(heat * noise, random.randint(7 * candidates, size=count, dtype=np.int32))
    best = (state.missed, list(state.taken))
    for _ in range(SETTLING_SWEEPS):
        swapped = state.sweep(np.zeros_like(noise), np.zeros(count, dtype=np.int32))
        if state.missed <= best[0]:
            best = (state.missed, list(state.taken))
        if not swapped and not state.missed:
            break
    return np.sort(best[1])


class _State:
    """The subset so far, and half of what adding each candidate would add to the loss."""

    def __init__(self, pool: Candidates, targets: Floats, count: int, members: Flags, least: Ints):
        self.products = list(pool.products)
        self.taken = list(range(count))
        gaps = pool.features[:, :count].sum(axis=1, dtype=np.float64) - targets
        own = (1 - FORGIVEN) / 2 * pool.products.diagonal()
        self.cost, self.barred, self.without, self.score = _aligned(4, len(own))
        self.cost[:] = np.einsum("f,fc->c", gaps, pool.features) + own
        self.barred[:count], self.barred[count:] = np.inf, 0
        self.members = members
        self.belongs = [_packed(row) for row in np.array(members.T, dtype=_COUNT, order="C")]
        self.met = _packed(np.full(len(least), _MET))
        self.spare = _packed(_MET + members[:, :count].sum(axis=1) - least)
        # What a missing member costs. A quota's price rises for as long as it is not met.
        self.prices = np.full(len(least), SCALE / 64, dtype=np.float32)
        self.rewards = list(
            np.multiply(members, self.prices[:, None], out=_aligned(*members.shape))
        )

    @property
    def missed(self) -> int:
        return (self.met & ~self.spare).bit_count()

    def sweep(self, noise: Floats32, offsets: np.typing.NDArray[np.int32]) -> bool:
        """Offer each place in the subset to every candidate. Returns whether any changed hands."""
        cost, barred, without, score = self.cost, self.barred, self.without, self.score
        products, rewards, size, swapped = self.products, self.rewards, len(cost), False
        for place, offset in enumerate(offsets.tolist()):
            old = self.taken[place]
            np.subtract(cost, products[old], without)
            np.add(without, noise[offset : offset + size], score)
            spare = self.spare - self.belongs[old]
            for quota in self._unmet(spare):
                np.subtract(score, rewards[quota], score)
            new, staying = int(score.argmin()), score.item(old)
            if new != old and barred.item(new):  # seldom, so the bar is not applied beforehand
                score += barred
                new = int(score.argmin())
            if new != old and score.item(new) < staying:
                self.taken[place], swapped = new, True
                barred[old], barred[new] = 0, np.inf
                np.add(without, products[new], cost)
                self.spare = spare + self.belongs[new]
        for quota in self._unmet(self.spare):
            self.prices[quota] = min(self.prices[quota] * np.float32(1.3), EXACT * 4)
            np.multiply(self.members[quota], self.prices[quota], rewards[quota])
        return swapped

    def _unmet(self, spare: int) -> list[int]:
        found, short = [], self.met & ~spare
        while short:
            top = short.bit_length() - 1
            found.append(top // _COUNT_BITS)
            short ^= 1 << top
        return found[::-1]


def _packed(counts: np.typing.NDArray[Any]) -> int:
    return int.from_bytes(counts.astype(_COUNT, copy=False).tobytes(), "little")


def _aligned(rows: int, columns: int) -> Floats32:
    """An empty array whose rows each start a cache line. A sweep then takes half the time."""
    width = -(-columns // 16) * 16
    room = np.empty(rows * width + 16, dtype=np.float32)
    start = -room.ctypes.data % 64 // 4
    return room[start : start + rows * width].reshape(rows, width)[:, :columns]


def _cap(features: Floats32) -> None:
    """Shrink the rare candidate whose sum of squares passes EXACT, 256 times the usual.

    No sum in K can then pass it either, so K is exact in whatever order, and on however many
    threads, the linear algebra library adds it up.
    """
    near = np.flatnonzero(np.einsum("fc,fc->c", features, features) > EXACT / 2)
    squares = np.square(features[:, near], dtype=np.float64).sum(axis=0)
    large, squares = near[squares > EXACT], squares[squares > EXACT]
    features[:, large] = np.trunc(features[:, large] * np.sqrt((EXACT - 1) / squares))
