"""The same scenarios and settings give the same picks for ever. Never change a digest."""

import hashlib

import numpy as np
import pytest

import scenpick

# Of the lists that the Academy Interest Rate Generator 7.1.201406 stores.
OFFICIAL = {200: "4b1e35ecfbcb90fc", 50: "53a3f1d02f8f963f"}

SMALL = "airg-2013-12; count=400"
# Of what commit c6faa8d picked.
RELEASED = {
    "a8c993d9a4bbf87a": (None, 200, "fund", {}),
    "4b43d5cf6b99d5ff": (None, 200, "2d", {}),
    "15f58da7e4e66d63": (None, 200, "balanced", {}),
    "362ca450bccf0376": (SMALL, 40, "balanced", {"more_funds": "INTL; FIXED"}),
    "de2fb6038d373471": (SMALL, 40, "balanced", {"rate": "none", "horizon_months": 120}),
    "1fc98dc81e712894": (SMALL, 15, "balanced", {"fund": "none"}),
    "1466a0a2fa929dc7": (SMALL, 40, "balanced", {"balance_on": np.arange(400.0) ** 2 % 97}),
}


def digest(numbers):
    return hashlib.sha256(",".join(map(str, numbers)).encode()).hexdigest()[:16]


@pytest.mark.parametrize("size", OFFICIAL)
def test_the_official_subsets_without_their_files(size):
    assert digest(scenpick.pick(None, size, "rate").scenarios) == OFFICIAL[size]


@pytest.mark.parametrize("size", OFFICIAL)
def test_the_digests_are_those_of_the_official_files(official_subset, size):
    assert digest(official_subset(size)) == OFFICIAL[size]


@pytest.mark.parametrize("expected", RELEASED)
def test_a_released_pick(expected):
    *arguments, options = RELEASED[expected]
    assert digest(scenpick.pick(*arguments, **options).scenarios) == expected
