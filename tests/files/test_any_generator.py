"""Any mix of layout, kind, step and size gives the right picks, a question or an assumption."""

import pytest

from tests.files.any_generator import outcome


@pytest.mark.parametrize("seed", [*range(80), 313, 496, 1066, 2328])
def test_no_pick_is_silently_wrong_and_every_cure_works(tmp_path, seed):
    assert outcome(seed, tmp_path) in ("right", "question", "assumption")
