"""Simulated annealing: swap one scenario at a time to bring the subset's sums to their targets.

The loss is the sum over features of (subset's sum - target)^2. With K the matrix of products of
the candidates' features, the effect of every possible swap of one scenario is a row of K away.
Early swaps may raise the loss by chance, which lets the search leave a poor arrangement.
"""

import numpy as np

from scenpick.arrays import Flags, Floats, Ints
from scenpick.picking.balanced.candidates import EXACT, Candidates, empty_rows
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
# What a missing member of a quota costs. The price rises at each sweep that leaves the quota unmet.
FIRST_PRICE, PRICE_RISE, HIGHEST_PRICE = SCALE / 64, np.float32(1.3), EXACT * 4


def search(pool: Candidates, targets: Floats, count: int, members: Flags, least: Ints) -> Ints:
    """Which `count` of the candidates to take, starting from the first `count`.

    `targets` are the features' wanted sums, in whole numbers. At least `least[q]` of those taken
    should be among `members[q]`.

    >>> pool = Candidates.of(np.array([[30, 20, -10, -20]], dtype=np.float32))
    >>> search(pool, np.zeros(1), 2, np.zeros((0, 4), bool), np.zeros(0, int))
    array([1, 3])
    """
    subset = _Subset(pool, targets, count, members, least)
    candidates = len(pool.products)
    # RandomState's stream is frozen for good; the newer generators' may change.
    random = np.random.RandomState(0)
    noise = np.rint(-64 * random.gumbel(size=8 * candidates)).astype(np.float32) / 64
    sweeps = min(SWAPS_TRIED // count, MOST_SWEEPS)
    for sweep in range(sweeps):
        report("Balancing the subset", sweep / sweeps)
        heat = round(SCALE * HOTTEST * (COLDEST / HOTTEST) ** (sweep / sweeps))
        subset.sweep(heat * noise, random.randint(7 * candidates, size=count, dtype=np.int32))
    best = (subset.missed, list(subset.taken))
    for _ in range(SETTLING_SWEEPS):
        swapped = subset.sweep(np.zeros_like(noise), np.zeros(count, dtype=np.int32))
        if subset.missed <= best[0]:
            best = (subset.missed, list(subset.taken))
        if not swapped and not subset.missed:
            break
    return np.sort(best[1])


class _Subset:
    """The candidates taken so far, and how far they are from the targets and the quotas."""

    def __init__(self, pool: Candidates, targets: Floats, count: int, members: Flags, least: Ints):
        self.products = pool.products
        self.taken = list(range(count))
        self.is_taken = np.arange(len(pool.products)) < count
        # Half of what adding each candidate would add to the loss, and room to work in.
        self.cost, self.without, self.score = empty_rows(3, len(pool.products))
        gaps = pool.features[:, :count].sum(axis=1, dtype=np.float64) - targets
        own = (1 - FORGIVEN) / 2 * pool.products.diagonal()
        self.cost[:] = np.einsum("f,fc->c", gaps, pool.features) + own

        self.members = members
        self.quotas_of = np.array(members.T, dtype=np.int64, order="C")
        self.spare = members[:, :count].sum(axis=1) - least  # below 0 where a quota is not met
        self.prices = np.full(len(least), FIRST_PRICE, dtype=np.float32)
        self.rewards = np.multiply(members, self.prices[:, None], out=empty_rows(*members.shape))

    @property
    def missed(self) -> int:
        return int(np.count_nonzero(self.spare < 0))

    def sweep(self, noise: Floats32, offsets: np.typing.NDArray[np.int32]) -> bool:
        """Offer each place in the subset to every candidate. Returns whether any changed hands."""
        before = list(self.taken)
        for place, offset in enumerate(offsets.tolist()):
            self._offer(place, noise[offset : offset + len(self.cost)])
        for quota in np.flatnonzero(self.spare < 0):
            self.prices[quota] = min(self.prices[quota] * PRICE_RISE, HIGHEST_PRICE)
            self.rewards[quota] = self.members[quota] * self.prices[quota]
        return self.taken != before

    def _offer(self, place: int, noise: Floats32) -> None:
        """Take out the place's holder, and put in whoever scores lowest."""
        old = self.taken[place]
        without = np.subtract(self.cost, self.products[old], out=self.without)
        score = np.add(without, noise, out=self.score)
        spare = self.spare - self.quotas_of[old]
        for quota in (spare < 0).nonzero()[0].tolist():
            score -= self.rewards[quota]

        new, staying = int(score.argmin()), score.item(old)
        if new != old and self.is_taken[new]:  # seldom, so these are not ruled out beforehand
            score[self.is_taken] = np.inf
            new = int(score.argmin())
        if new != old and score.item(new) < staying:
            self.taken[place] = new
            self.is_taken[old], self.is_taken[new] = False, True
            np.add(without, self.products[new], out=self.cost)
            self.spare = spare + self.quotas_of[new]
