"""Mend a list that is carried to a new set, with as few swaps as will do.

Every swap puts noise in the change of the reserve, the more so the less alike its two scenarios
are. So swaps are made first to meet the quotas, each time the one that costs least for each member
gained. After that a swap is made only if it takes away a good share of the imbalance. The loss is
that of `search`, and every sum is of whole numbers, so all machines agree.
"""

import numpy as np

from scenpick.arrays import Flags, Floats, Ints
from scenpick.picking.balanced.search import FORGIVEN

WORTH_A_SWAP = 0.06  # of the loss
MOST_FOR_BALANCE = 0.05  # the share of the list that is swapped for balance alone


def swapped(
    features: Floats, count: int, targets: Floats, members: Flags, least: Ints
) -> tuple[Ints, float]:
    """Which `count` columns of `features` to take, starting from the first; and their loss.

    `targets`, `members` and `least` are as for `search`.

    >>> features, members = np.array([[30.0, -30, -28, 5]]), np.array([[False, False, True, True]])
    >>> swapped(features, 2, np.zeros(1), members, np.array([1]))
    (array([0, 2]), 4.0)
    """
    taken, squares = np.arange(count), np.einsum("fc,fc->c", features, features)
    products, inside = features[:, :count].T @ features, members.astype(np.float32)
    for_balance = int(MOST_FOR_BALANCE * count)
    while True:
        gaps = features[:, taken].sum(axis=1) - targets
        loss, pull = float(gaps @ gaps), 2 * gaps @ features - np.rint(FORGIVEN * squares)
        distances = squares[taken, None] + squares - 2 * products
        changes = pull - pull[taken, None] + distances
        gains = _members_gained(inside, taken, least)
        gains[:, taken] = -1
        if gains.max() > 0:
            costs = changes + distances
            best = np.where(
                gains > 0, (costs - costs.min() + 1) / gains.clip(min=1), np.inf
            ).argmin()
        else:
            best = np.where(gains == 0, changes, np.inf).argmin()
            is_worth_it = gains.flat[best] == 0 and -changes.flat[best] > WORTH_A_SWAP * loss
            if not (for_balance and is_worth_it):
                return np.sort(taken), loss
            for_balance -= 1
        place, new = divmod(int(best), features.shape[1])
        taken[place], products[place] = new, features[:, new] @ features


def _members_gained(inside: np.typing.NDArray[np.float32], taken: Ints, least: Ints) -> Floats:
    """For each place and newcomer: by how many fewer members the quotas would fall short."""
    short = least - inside[:, taken].sum(axis=1)
    unmet, tight = inside[short > 0].sum(axis=0), inside[short == 0]
    gained: Floats = unmet - unmet[taken, None] - tight[:, taken].T @ (1 - tight)
    return gained
