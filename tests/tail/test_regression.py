import numpy as np
import pytest

from scenpick.tail import stand_in


@pytest.mark.parametrize("results", [5, 40], ids=["few results", "many"])
def test_both_ways_of_solving_agree_with_a_plain_inverse(results):
    random = np.random.default_rng(0)
    x, y = random.normal(size=(results, 10)), random.normal(size=results)
    prior, noise = random.uniform(0, 1, 10), random.uniform(0.5, 1, results)
    inverse = np.linalg.inv((x * prior) @ x.T + 1 + np.diag(noise))
    solved = stand_in._solve(x.astype(np.float32), y, prior, noise)
    assert solved.dual == pytest.approx(inverse @ y, abs=1e-4)
    assert solved.precision == pytest.approx(inverse.diagonal(), abs=1e-4)
    assert solved.known == pytest.approx(prior * (x.T @ inverse @ x).diagonal(), abs=1e-4)
