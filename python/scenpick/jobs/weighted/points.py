"""How well each factor's five points stand for its distribution."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from scenpick.inputs.factors import FACTOR, SD, WEIGHTS
from scenpick.tables import Column, Table
from scenpick.weighted.chain import Chain, Factor
from scenpick.weighted.designs import Design, central_points
from scenpick.weighted.five_points import FivePoints
from scenpick.words import counted

_BASICS = (FACTOR, Column("level", "Level", decimals=0), Column("central", "Central estimate"), SD)
COLUMNS = (
    *_BASICS,
    Column("stretch", "Points stretched by", decimals=3),
    Column("mean_error", "Error in mean", decimals=1, percent=True),
    Column("sd_error", "Error in sd", decimals=1, percent=True),
    *(replace(column, decimals=4) for column in WEIGHTS),
)

# In standard deviations. A smaller error is in the table, and gets no note.
_NOTABLE_ERROR = 0.01


def points_table(chain: Chain, design: Design) -> Table:
    """Stretch and weights are those at the centre; errors are the largest along the chain."""
    rows = []
    for factor in chain.factors:
        row = [factor.name, chain.levels[factor.name], chain.central[factor.name], factor.sd]
        if sets := design.point_sets.get(factor.name):
            centre = central_points(chain, factor)
            row += [centre.stretch, *_errors(sets), *centre.weights]
        rows.append(row)
    return Table.of_rows(COLUMNS if design.point_sets else _BASICS, rows)


def point_notes(chain: Chain, design: Design) -> Iterator[str]:
    for factor, values in zip(chain.factors, design.values.T, strict=True):
        sets = design.point_sets.get(factor.name, [])
        # Rounding may leave a point that is really 0 a hair above it.
        impossible = int((values <= 1e-9 * factor.sd).sum())
        if factor.distribution != "normal" and impossible:
            yield (
                f"WARNING: {factor.name} is 0 or less in {counted(impossible, 'scenario')}, down "
                f"to {values.min():.4g}, which a {factor.distribution} factor cannot be. Check "
                "that your model can take it, or narrow the factor."
            )
        if any(map(_drops_a_point, sets)):
            yield (
                f"{factor.name} has a point at 0 or less, outside a {factor.distribution} "
                "distribution. It has probability 0, and its scenarios are left out."
            )
        if sets and max(map(abs, _errors(sets))) >= _NOTABLE_ERROR:
            yield _error_note(factor, sets)


def _drops_a_point(points: FivePoints) -> bool:
    return any(
        outside and not weight
        for outside, weight in zip(points.outside, points.weights, strict=True)
    )


def _errors(sets: Sequence[FivePoints]) -> tuple[float, float]:
    mean = max((one.mean_error for one in sets), key=abs)
    sd = max((one.sd_error for one in sets), key=abs)
    return round(mean, 12) + 0.0, round(sd, 12) + 0.0


def _error_note(factor: Factor, sets: Sequence[FivePoints]) -> str:
    mean, sd = _errors(sets)
    at_worst = ", at worst" if len(sets) > 1 else ""
    return (
        f"The points of {factor.name} have an error of {mean:.1%} in the mean and {sd:.1%} in the "
        f"standard deviation{at_worst}, as shares of the standard deviation."
    )
