"""Any arrangement, kind, step and size gives the right values, a question or an assumption."""

import pytest

from tests.read import any_arrangement
from tests.read.any_generator import outcome


@pytest.mark.parametrize("seed", [*range(80), 313, 496, 1066, 2328])
def test_no_pick_is_silently_wrong_and_every_cure_works(tmp_path, seed):
    assert outcome(seed, tmp_path) in ("right", "question", "assumption")


@pytest.mark.parametrize("seed", [*range(100), 148, 153, 207, 219, 380, 550])
def test_any_placement_of_the_three_roles_is_read_and_exported(tmp_path, seed):
    found, is_labelled, _ = any_arrangement.outcome(seed, tmp_path)
    assert found == "right" or not is_labelled
