"""The scenarios that the search may take, laid out so that it is both exact and quick."""

from dataclasses import dataclass

import numpy as np

from scenpick.arrays import Ints
from scenpick.picking.balanced.paths import Floats32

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
        size = features.shape[1]
        return cls(features, np.matmul(features.T, features, out=empty_rows(size, size)))

    def take(self, some: Ints) -> "Candidates":
        products = empty_rows(len(some), len(some))
        for row, candidate in zip(products, some, strict=True):
            self.products[candidate].take(some, out=row, mode="clip")
        return Candidates(self.features.take(some, axis=1), products)


def empty_rows(rows: int, columns: int) -> Floats32:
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
