"""Simulated annealing: swap one scenario at a time to bring the subset's sums to their targets.

The loss is the sum over features of (subset's sum - target)^2. With K the matrix of products of
the candidates' features, the effect of every possible swap of one scenario is a row of K away.
Early swaps may raise the loss by chance, which lets the search leave a poor arrangement.
"""

from dataclasses import dataclass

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
        return cls(features, features.T @ features)

    def take(self, some: Ints) -> "Candidates":
        products = np.empty((len(some), len(some)), dtype=np.float32)
        for row, candidate in zip(products, some, strict=True):
            self.products[candidate].take(some, out=row, mode="clip")
        return Candidates(self.features.take(some, axis=1), products)


def search(
    pool: Candidates, targets: Floats, count: int, members: Flags, least: Ints, effort: float = 1
) -> Ints:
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
    sweeps = int(effort * min(SWAPS_TRIED // count, MOST_SWEEPS))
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
        self.cost = (np.einsum("f,fc->c", gaps, pool.features) + own).astype(np.float32)
        self.barred = np.zeros_like(self.cost)
        self.barred[:count] = np.inf
        self.members = members.astype(np.float32)
        # The members of a quota in a tail are quicker to visit than all the candidates.
        self.few = [one.nonzero()[0] if one.mean() < 0.2 else None for one in members]
        self.belongs = np.array(members.T, dtype=np.int64, order="C")
        self.spare = members[:, :count].sum(axis=1) - least
        # What a missing member costs. A quota's price rises for as long as it is not met.
        self.prices = np.full(len(least), SCALE / 64, dtype=np.float32)
        self.rewards = self.members * self.prices[:, None]

    @property
    def missed(self) -> int:
        return int((self.spare < 0).sum())

    def sweep(self, noise: Floats32, offsets: np.typing.NDArray[np.int32]) -> bool:
        """Offer each place in the subset to every candidate. Returns whether any changed hands."""
        swapped, rewards, prices = False, list(self.rewards), list(self.prices)
        cost, spare, barred = self.cost, self.spare, self.barred
        products, belongs, size = self.products, self.belongs, len(cost)
        without, score = np.empty_like(cost), np.empty_like(cost)
        for place, offset in enumerate(offsets.tolist()):
            old = self.taken[place]
            np.subtract(cost, products[old], without)
            np.add(without, noise[offset : offset + size], score)
            for quota in (spare < belongs[old]).nonzero()[0].tolist():
                if (few := self.few[quota]) is None:
                    score -= rewards[quota]
                else:
                    np.subtract.at(score, few, prices[quota])
            new, staying = int(score.argmin()), score[old]
            if new != old and barred[new]:  # seldom, so the bar is not applied beforehand
                score += barred
                new = int(score.argmin())
            if new != old and score[new] < staying:
                self.taken[place], swapped = new, True
                barred[old], barred[new] = 0, np.inf
                np.add(without, products[new], cost)
                spare += belongs[new] - belongs[old]
        unmet = spare < 0
        self.prices[unmet] *= 1.3
        self.prices.clip(max=EXACT * 4, out=self.prices)
        self.rewards[unmet] = self.members[unmet] * self.prices[unmet, None]
        return swapped


def _cap(features: Floats32) -> None:
    """Shrink the rare candidate whose sum of squares passes EXACT, 256 times the usual.

    No sum in K can then pass it either, so K is exact in whatever order, and on however many
    threads, the linear algebra library adds it up.
    """
    squares = np.einsum("fc,fc->c", features, features, dtype=np.float64)
    large = squares > EXACT
    features[:, large] = np.trunc(features[:, large] * np.sqrt((EXACT - 1) / squares[large]))
