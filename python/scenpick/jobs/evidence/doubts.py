"""Results that could not have given the opposite verdict, and so earn none."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from scenpick.jobs.belonging import CURE, not_shown
from scenpick.tail.target import Target
from scenpick.words import some_of

# A tail that spans no more than this share of the results' range is one amount, as a model that
# works in single precision would write it.
FLAT = 1e-7
# Losses rest on 0 at their best end. This share of zeros at the worst end points to a wrong sign.
PILE = 0.05

CONFIRM = "Results confirmed (--results-confirmed)"


@dataclass(frozen=True)
class Doubt:
    cell: str  # for a table
    missing: str  # what the exhibit lacks because of it


STRANGER = Doubt("Results in doubt", "results that are shown to be of these scenarios")
FLAT_TAIL = Doubt("Tail never varies", "results whose tail varies, or the right worst end")
ZEROS_AT_WORST = Doubt("Worst end in doubt", "your word that the worst end is the right one")


def doubt_of(target: Target, strangers: Mapping[str, str], confirmed: bool) -> Doubt | None:
    """The user can vouch for the results, but cannot make a tail vary."""
    losses = np.sort(target.losses)
    # The result just outside counts too, since a subset's tail may reach it.
    tail = losses[-math.ceil(round(len(losses) * (1 - target.level), 6)) - 1 :]
    if np.ptp(tail) <= max(FLAT * np.ptp(losses), target.rounding):
        return FLAT_TAIL
    if confirmed:
        return None
    if target.name in strangers:
        return STRANGER
    zeros = np.count_nonzero(losses == 0)
    return ZEROS_AT_WORST if losses[-1] == 0 and zeros >= max(3, PILE * len(losses)) else None


def explained(doubted: Mapping[Doubt, Sequence[Target]], strangers: Mapping[str, str]) -> str:
    """Why there is no verdict, and what to do."""
    return " ".join(_explained(doubt, targets, strangers) for doubt, targets in doubted.items())


def _explained(doubt: Doubt, targets: Sequence[Target], strangers: Mapping[str, str]) -> str:
    names = dict.fromkeys(target.name for target in targets)
    if doubt is STRANGER:
        found = not_shown({name: strangers[name] for name in names})
        return f"{found} {CURE} If you have checked that they are, set {CONFIRM}."
    reversed_end = (
        f"The worst end (--worst) may be the wrong way round: {targets[0].worst} results were "
        "taken as the worst."
    )
    if doubt is FLAT_TAIL:
        labels = some_of((target.label for target in targets), 3, "; ")
        return (
            f"The tail never varies in {labels}. {reversed_end} If that is right, give results or "
            "levels whose tails vary."
        )
    return (
        f"In {some_of(names, 3)}, many of the worst results are exactly 0. {reversed_end} If that "
        f"is right, set {CONFIRM}."
    )
