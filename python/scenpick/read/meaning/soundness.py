"""Whether a reading holds together: a scenario a row, one process, and series of one run."""

import math
from collections.abc import Iterator

import numpy as np

from scenpick.arrays import Floats, Ints, row_blocks
from scenpick.errors import InputError
from scenpick.read import thresholds
from scenpick.read.facts import Fact
from scenpick.read.layout.catalog import Catalog, ScenarioFile
from scenpick.read.layout.orientation import STARTS_ALIKE, orientation_question
from scenpick.read.layout.raw_series import RawSeries, decimals_of, sample_of
from scenpick.read.neighbours import clustering
from scenpick.scenarios import MATURITY_YEARS

# Whether a whole matrix is what its first rows suggested: a scenario in each row, and no more.


def check_rows(raw: RawSeries) -> None:
    """Refuse rows that are no scenarios: curves stacked by time, and statistics at the foot."""
    values, count = raw.values, len(raw.values)
    if raw.scenarios_in is None or raw.scenarios_in.is_chosen:
        return
    if period := _stacked_every(values):
        raise _stacked(
            raw, f"row {period + 1} of its values and every {period} rows after it repeat the first"
        )
    could_be_stacked = (
        raw.scenarios_in.assumed
        and raw.width <= thresholds.MOST_MATURITIES
        and count >= thresholds.SURE_VALUES
    )
    if could_be_stacked and _wanders(values.mean(axis=1)):
        raise _stacked(raw, "each row follows on from the one above")
    for row in range(max(count - thresholds.FOOT_ROWS, thresholds.FEWEST_FOR_A_MEAN + 1), count):
        if not raw.is_numbered and _is_mean(
            values[row, -thresholds.CHECKED_STEPS :], values[:row, -thresholds.CHECKED_STEPS :]
        ):
            raise InputError(
                f"{raw.place} has the mean of the scenarios before it at {raw.cell(row, 0)}. "
                "Remove "
                "it; or if it is a scenario, say that the scenarios are in "
                f"{raw.scenarios_in.value}.",
                "scenarios_in",
            )


def _stacked(raw: RawSeries, why: str) -> InputError:
    return InputError(
        f"{raw.place} seems to have its scenarios one under another, with a row for each month: "
        f"{why}. Add a header, and columns headed Scenario and Month. If each row is a scenario "
        "after all, say that the scenarios are in rows.",
        "scenarios_in",
    )


def _stacked_every(values: Floats) -> int:
    """The rows from one starting curve to the next, where paths part after each; else 0."""
    if np.ptp(values[:, 0]) == 0:
        return 0
    for period in np.flatnonzero(values[:, -1] == values[0, -1]).tolist():
        is_whole = period >= thresholds.SHORTEST_STACK and len(values) % period == 0
        if is_whole and (values[::period] == values[0]).all():
            return 0 if np.array_equal(values[1], values[period + 1]) else int(period)
    return 0


def _wanders(path: Floats) -> bool:
    """Whether changes add up as a random walk's do, and not as those of sorted scenarios."""
    changes, later = np.diff(path), path[4:] - path[:-4]
    both_ways = min(np.mean(changes > 0), np.mean(changes < 0)) > 1 - thresholds.ALWAYS_FALLING
    return bool(
        both_ways
        and np.median(np.abs(later)) > thresholds.WANDERING * np.median(np.abs(changes))
        and np.corrcoef(path[1:], path[:-1])[0, 1] > thresholds.PERSISTENT
    )


def _is_mean(row: Floats, others: Floats) -> bool:
    rounding = 10.0 ** -(decimals_of(row) or 12)
    spread = others.std(axis=0)
    varies = spread > thresholds.SMOOTH * rounding * len(others) ** 0.5
    gaps = np.abs(row - others.mean(axis=0))
    return bool(
        varies.sum() > 2 and (gaps <= rounding + thresholds.OF_A_MEAN * spread)[varies].all()
    )


def _block(values: Floats) -> Floats:
    return values[: thresholds.COMPARED_BLOCK, 1 : thresholds.COMPARED_BLOCK]


def checked_orientation(raw: RawSeries, step_months: int) -> Fact[str] | None:
    """What the first rows showed, once the whole matrix has been held against it."""
    fact, count = raw.scenarios_in, len(raw.values)
    if (
        fact
        and fact.why == STARTS_ALIKE
        and count % 12 < 2
        and (raw.width - 1) % 12
        and (raw.width - 1) % 10
    ):
        raise orientation_question(
            raw.place, f"{fact.why}, but the first row could be a flat scenario"
        )
    if fact is None or not fact.assumed:
        return fact
    along, down = clustering(_block(raw.values))
    if along > thresholds.CLUSTERED and down < thresholds.UNCLUSTERED:
        return Fact("rows", "large moves follow each other along the rows")
    if down > thresholds.CLUSTERED and along < thresholds.UNCLUSTERED:
        raise orientation_question(raw.place, "large moves follow each other down the columns")
    months = raw.width * step_months
    is_odd = (months % 12 and count % 12 == 0) or months > 12 * thresholds.LONGEST_YEARS
    if is_odd and raw.width % thresholds.ROUND_COUNT == 0 and count % thresholds.ROUND_COUNT:
        raise orientation_question(raw.place, f"it has {count:,} rows of {raw.width:,} values")
    return fact


# Whether the scenarios of a series are draws from one process, judged by its numbers alone.
#
# This is a second net under the reading of labels. Two funds, or the maturities of a curve, that
# were read as one series take turns or come in blocks. They then differ in their starts or in how
# much they move, or else they move together. Antithetic pairs, sorted sets and repeats do none of
# that.


def check_draws(raw: RawSeries) -> None:
    if len(raw.values) < thresholds.FEWEST_DRAWS or raw.values.shape[1] < thresholds.CHECKED_YEAR:
        return
    # Any job has this many steps, so the answer does not depend on the job.
    if why := next(_signs_of_several(raw.values[:, : thresholds.CHECKED_STEPS + 1]), ""):
        side = raw.scenarios_in.value if raw.scenarios_in else "rows"
        raise InputError(
            f"{raw.place} may hold several series as {raw.name}: {why}. Add labels that name each "
            f"series. If they are all one series, say that the scenarios are in {side}.",
            "scenarios_in",
        )


def _signs_of_several(values: Floats) -> Iterator[str]:
    count = len(values)
    most = min(thresholds.MOST_KINDS, count // thresholds.FEWEST_OF_A_KIND)
    kinds = [number for number in range(2, most + 1) if count % number == 0]
    paths = _Paths(values)
    if not paths.are_random:
        return
    for number in kinds:
        turns = np.arange(number * min(count // number, thresholds.COMPARED_DRAWS)).reshape(
            -1, number
        )
        if _starts_repeat(values, values[:, 0].reshape(-1, number).T):
            yield f"its scenarios have {number} starts, which take turns"
        if _starts_repeat(values, values[:, 0].reshape(number, -1)):
            yield f"its scenarios have {number} starts, in equal blocks"
        if paths.move_together(turns[:, 0], turns[:, 1]) or _differ(paths.sizes[turns]):
            yield f"its scenarios are of {number} kinds, which take turns"
        first = np.arange(min(count // number, thresholds.COMPARED_DRAWS))
        if paths.move_together(first, first + count // number) or _jump(paths.sizes, number):
            yield f"its scenarios are of {number} kinds, in equal blocks"
    neighbours = np.arange(min(count - 1, thresholds.COMPARED_DRAWS))
    if paths.correlation(neighbours, neighbours + 1) > thresholds.AS_ONE:
        yield "each scenario moves almost as one with the next"


class _Paths:
    """The changes in a matrix of scenarios."""

    def __init__(self, values: Floats) -> None:
        self._values = values
        some = np.arange(0, len(values), max(1, len(values) // thresholds.COMPARED_DRAWS))
        self._is_positive = bool(values[some, 1:].min() > 0)
        self._usual = self._changes(some).mean(axis=0)
        blocks = (self._changes(rows).std(axis=1) for rows in row_blocks(*values.shape))
        self.sizes = np.log(np.concatenate(list(blocks)).clip(min=1e-12))  # of each one's changes
        # Made-up scenarios are straight lines, smooth curves, or one shape in several sizes.
        directions = self._directions(some[:60])
        strengths = np.linalg.svd(directions, compute_uv=False)
        smoothness = (directions[:, 1:] * directions[:, :-1]).sum(axis=1).mean()
        self.are_random = (
            bool(strengths[2] > 0.01 * strengths[0] > 0) and smoothness < thresholds.AS_ONE
        )

    def _changes(self, rows: Ints | slice) -> Floats:
        later = self._values[rows, 1:]
        return np.diff(np.log(later.clip(min=1e-12)) if self._is_positive else later)

    def _directions(self, rows: Ints) -> Floats:
        changes = np.nan_to_num(self._changes(rows) - self._usual, posinf=0, neginf=0)
        changes -= changes.mean(axis=1, keepdims=True)
        found: Floats = changes / np.linalg.norm(changes, axis=1, keepdims=True).clip(min=1e-9)
        return found

    def correlation(self, first: Ints, second: Ints) -> float:
        """The mean, of pairs that are not one scenario twice."""
        differ = (self._values[first, 1:] != self._values[second, 1:]).any(axis=1)
        each = (self._directions(first) * self._directions(second)).sum(axis=1)[differ]
        return float(each.mean()) if len(each) >= thresholds.FEWEST_OF_A_KIND else 0.0

    def move_together(self, first: Ints, second: Ints) -> bool:
        """Beyond the likeness of each to the next pair's, which a sorted set has too."""
        excess = self.correlation(first, second) - max(0, self.correlation(second[:-1], first[1:]))
        chance = 1 / math.sqrt(len(first) * len(self._usual))
        return excess > max(thresholds.TOGETHER, thresholds.APART * chance)


def _starts_repeat(values: Floats, starts: Floats) -> bool:
    """Whether each row of `starts` is one number, and they differ. The paths must then part."""
    parts = len(np.unique(values[:200, 1])) > 2 * len(starts)
    rounding = 1e-6 * abs(starts[0, 0])
    return bool(parts and np.ptp(starts, axis=1).max() <= rounding < np.ptp(starts[:, 0]))


def _differ(sizes: Floats) -> bool:
    """Whether the columns differ by more than chance, and than any trend down the rows."""
    centred = sizes - sizes.mean(axis=1, keepdims=True)
    means = centred.mean(axis=0)
    spread = max((centred - means).std() * math.sqrt(2), thresholds.VOLATILITY_NOISE)
    # A set that is sorted by volatility rises a little from each column to the next.
    trend = np.ptp(sizes.mean(axis=1)) / len(sizes)
    return bool(np.ptp(means) - 2 * trend > thresholds.APART * spread * math.sqrt(2 / len(sizes)))


def _jump(sizes: Floats, blocks: int) -> bool:
    """Whether volatility changes at once at the end of a block, and not as in a sorted set."""
    is_sorted = abs(np.sign(np.diff(sizes)).mean()) > 0.5
    if is_sorted or blocks > thresholds.MOST_BLOCKS:
        return False
    each = sizes.reshape(blocks, -1)
    reach = min(each.shape[1], thresholds.COMPARED_DRAWS)
    before, after = each[:-1, -reach:], each[1:, :reach]
    gaps = after.mean(axis=1) - before.mean(axis=1)
    spreads = np.sqrt((before.var(axis=1) + after.var(axis=1)) / 2)
    limits = thresholds.APART * spreads.clip(min=thresholds.VOLATILITY_NOISE)
    offsets = np.arange(-reach, reach)
    terms = np.column_stack([offsets >= 0, offsets / reach, np.ones(2 * reach)])
    for at in np.flatnonzero(abs(gaps) > limits * math.sqrt(2 / reach)):
        both = np.concatenate([before[at], after[at]])
        is_sudden = np.linalg.lstsq(terms, both)[0][0] / gaps[at] > 2 / 3
        # A scenario that is there twice is one draw.
        if is_sudden and abs(gaps[at]) > limits[at] * math.sqrt(4 / len(np.unique(both))):
            return True
    return False


# Whether two series are one, and whether two yields are of one run.


def are_alike(first: Floats, other: Floats) -> bool:
    """Whether two matrices agree to the decimals of the coarser, at the times that both hold."""
    width = min(first.shape[1], other.shape[1])
    places = min(decimals_of(sample_of(values)) or 12 for values in (first, other))
    gap = 0.51 * 10.0 ** -max(places, thresholds.FEWEST_COPIED_DECIMALS)
    return len(first) == len(other) and np.allclose(
        first[:, :width], other[:, :width], 0, gap, equal_nan=True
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
