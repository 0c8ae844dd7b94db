"""Whether two series are one, and whether two yields are of one run."""

import math

import numpy as np

from scenpick.arrays import Floats
from scenpick.read import thresholds
from scenpick.read.layout.catalog import Catalog, ScenarioFile
from scenpick.read.layout.raw_series import decimals_of, sample_of
from scenpick.scenarios import MATURITY_YEARS


def are_alike(one: Floats, other: Floats) -> bool:
    """Whether two matrices agree to the decimals of the coarser, at the times that both hold."""
    width = min(one.shape[1], other.shape[1])
    places = min(decimals_of(sample_of(values)) or 12 for values in (one, other))
    gap = 0.51 * 10.0 ** -max(places, thresholds.FEWEST_COPIED_DECIMALS)
    return len(one) == len(other) and np.allclose(
        one[:, :width], other[:, :width], 0, gap, equal_nan=True
    )


def other_run(catalog: Catalog, name: str) -> tuple[str, ...]:
    """A warning if a yield's first scenarios do not move with those of the nearest maturity."""
    tables = {
        other: entry.table
        for other, (entry, *_) in catalog.entries.items()
        if other in MATURITY_YEARS and entry.table and entry.table.layout.is_matrix
    }
    own = tables.pop(name, None)
    if own is None or not tables:
        return ()
    nearest = tables[
        min(tables, key=lambda other: abs(math.log(MATURITY_YEARS[other] / MATURITY_YEARS[name])))
    ]
    (labels, changes), (other_labels, other_changes) = _changes(own), _changes(nearest)
    if (
        labels != other_labels
        or changes.shape != other_changes.shape
        or changes.size < thresholds.SAME_RUN_VALUES
    ):
        return ()
    if not np.sum(changes * other_changes) < thresholds.SAME_RUN * np.sqrt(
        np.sum(changes**2) * np.sum(other_changes**2)
    ):
        return ()
    first, second = sorted(table.member.label for table in (own, nearest))
    return (
        f"Warning: the yields of {first} and {second} do not move together, as those of one run "
        "do. Check that all the files are from the same run.",
    )


def _changes(table: ScenarioFile) -> tuple[list[tuple[str, ...]], Floats]:
    """The labels of the first rows, and their changes apart from the mean path."""
    layout, number = table.layout, table.grid.dialect.number
    rows = [
        row[: 2 * thresholds.CHECKED_STEPS] for row in table.sample if len(row) == len(layout.body)
    ]
    values = np.array([list(map(number, row)) for row in rows], ndmin=2)
    changes = np.diff(values.T if layout.across else values)
    labels = [line.cells[: len(rows)] for line in layout.lines if line.side == "rows"]
    return labels, changes - changes.mean(axis=0) if changes.size else changes
