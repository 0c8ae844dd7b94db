"""How the funds' shocks move together. Reference: the 2005 report, Table 9."""

from collections.abc import Sequence

import numpy as np

from scenpick.arrays import Floats
from scenpick.errors import InputError
from scenpick.words import some_of

SHOCKS = (
    *(
        f"{fund} {part}"
        for fund in ("US", "INTL", "SMALL", "AGGR")
        for part in ("volatility", "return")
    ),
    *(f"{fund} return" for fund in ("MONEY", "ITGVT", "LTCORP")),
)

CORRELATIONS = (
    (1, -0.249, 0.318, -0.082, 0.625, -0.169, 0.309, -0.183, 0.023, 0.075, 0.080),
    (-0.249, 1, -0.046, 0.630, -0.123, 0.829, -0.136, 0.665, -0.120, 0.192, 0.393),
    (0.318, -0.046, 1, -0.157, 0.259, -0.050, 0.236, -0.074, -0.066, 0.034, 0.044),
    (-0.082, 0.630, -0.157, 1, -0.063, 0.515, -0.098, 0.558, -0.105, 0.130, 0.234),
    (0.625, -0.123, 0.259, -0.063, 1, -0.276, 0.377, -0.180, 0.034, 0.028, 0.054),
    (-0.169, 0.829, -0.050, 0.515, -0.276, 1, -0.142, 0.649, -0.106, 0.067, 0.267),
    (0.309, -0.136, 0.236, -0.098, 0.377, -0.142, 1, -0.284, 0.026, 0.006, 0.045),
    (-0.183, 0.665, -0.074, 0.558, -0.180, 0.649, -0.284, 1, 0.034, -0.091, -0.002),
    (0.023, -0.120, -0.066, -0.105, 0.034, -0.106, 0.026, 0.034, 1, 0.047, -0.028),
    (0.075, 0.192, 0.034, 0.130, 0.028, 0.067, 0.006, -0.091, 0.047, 1, 0.697),
    (0.080, 0.393, 0.044, 0.234, 0.054, 0.267, 0.045, -0.002, -0.028, 0.697, 1),
)


def check_positive_definite(matrix: Floats, changed: Sequence[str]) -> None:
    """Refuse a matrix with no Cholesky factor, naming the first shock that cannot be drawn."""
    for size, shock in enumerate(SHOCKS, 1):
        if np.linalg.eigvalsh(matrix[:size, :size])[0] < 1e-12:
            suspects = some_of(changed, 5)
            raise InputError(
                f"The correlation matrix is not positive definite: the correlations of {shock} "
                "cannot hold together with those of the shocks before it. Move the changed ones "
                f"({suspects}) nearer to their standard values.",
                "correlations",
            )
