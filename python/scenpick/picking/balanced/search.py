"""Simulated annealing: swap one scenario at a time to bring the subset's sums to their targets.

The loss is the sum over features of (subset's sum - target)^2. With K the matrix of products of
the candidates' features, the effect of every possible swap of one scenario is a row of K away.
Early swaps may raise the loss by chance, which lets the search leave a poor arrangement.
"""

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


def search(features: Floats32, targets: Floats, count: int, members: Flags, least: Ints) -> Ints:
    """Which `count` of the candidates to take, starting from the first `count`.

    `features` is features x candidates, about 0 on average, and `targets` their wanted sums: all
    whole numbers. At least `least[q]` of those taken should be among `members[q]`.

    >>> features = np.array([[30, 20, -10, -20]], dtype=np.float32)
    >>> search(features, np.zeros(1), 2, np.zeros((0, 4), bool), np.zeros(0, int))
    array([1, 3])
    """
    state = _State(features, targets, count, members, least)
    candidates = features.shape[1]
    # RandomState's stream is frozen for good; the newer generators' may change.
    random = np.random.RandomState(0)
    noise = np.rint(-64 * random.gumbel(size=8 * candidates)).astype(np.float32) / 64
    sweeps = min(SWAPS_TRIED // count, MOST_SWEEPS)
    for sweep in range(sweeps):
        report("Balancing the subset", sweep / sweeps)
        heat = round(SCALE * HOTTEST * (COLDEST / HOTTEST) ** (sweep / sweeps))
        state.sweep(heat * noise, random.randint(7 * candidates, size=count, dtype=np.int32))
    best = (state.missed, state.taken.copy())
    for _ in range(SETTLING_SWEEPS):
        swapped = state.sweep(0 * noise, np.zeros(count, dtype=np.int32))
        if state.missed <= best[0]:
            best = (state.missed, state.taken.copy())
        if not swapped and not state.missed:
            break
    return np.sort(best[1])


class _State:
    """The subset so far, and half of what adding each candidate would add to the loss."""

    def __init__(
        self, features: Floats32, targets: Floats, count: int, members: Flags, least: Ints
    ):
        _cap(features)
        self.products = features.T @ features
        self.taken = np.arange(count)
        gaps = features[:, :count].sum(axis=1, dtype=np.float64) - targets
        own = (1 - FORGIVEN) / 2 * self.products.diagonal()
        self.cost = (np.einsum("f,fc->c", gaps, features) + own).astype(np.float32)
        self.barred = np.zeros_like(self.cost)
        self.barred[:count] = np.inf
        self.members, self.belongs = members.astype(np.float32), members.T.astype(np.int64)
        self.spare = members[:, :count].sum(axis=1) - least
        # What a missing member costs. A quota's price rises for as long as it is not met.
        self.prices = np.full(len(least), SCALE / 64, dtype=np.float32)

    @property
    def missed(self) -> int:
        return int((self.spare < 0).sum())

    def sweep(self, noise: Floats32, offsets: np.typing.NDArray[np.int32]) -> bool:
        """Offer each place in the subset to every candidate. Returns whether any changed hands."""
        swapped = False
        rewards = self.members * self.prices[:, None]
        for place, offset in enumerate(offsets.tolist()):
            old = self.taken[place]
            self.barred[old] = 0
            without = self.cost - self.products[old]
            spare = self.spare - self.belongs[old]
            score = without + noise[offset : offset + len(without)]
            score += self.barred
            for quota in (spare < 0).nonzero()[0].tolist():
                score -= rewards[quota]
            new = score.argmin()
            if score[new] < score[old]:
                self.taken[place], swapped = new, True
                self.cost, self.spare = without + self.products[new], spare + self.belongs[new]
            self.barred[self.taken[place]] = np.inf
        self.prices[self.spare < 0] *= 1.3
        self.prices.clip(max=EXACT * 4, out=self.prices)
        return swapped


def _cap(features: Floats32) -> None:
    """Shrink the rare candidate whose sum of squares passes EXACT, 256 times the usual.

    No sum in K can then pass it either, so K is exact in whatever order, and on however many
    threads, the linear algebra library adds it up.
    """
    squares = np.einsum("fc,fc->c", features, features, dtype=np.float64)
    large = squares > EXACT
    features[:, large] = np.trunc(features[:, large] * np.sqrt((EXACT - 1) / squares[large]))
