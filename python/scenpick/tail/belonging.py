"""Whether results in every scenario are those of the scenarios that they stand beside.

Any reserve moves with something in the paths. Results that were sorted, moved by a row or run on
another set move with nothing. So each is compared with many plain measures of the paths, by ranks
alone, which no heavy tail can sway. Every finding must pass a bound on the chance of it, and is
given as a surprise: minus the natural logarithm of that bound.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from scenpick.arrays import Floats, Ints, row_blocks
from scenpick.picking.balanced import probes
from scenpick.picking.balanced.paths import Floats32, Sampler
from scenpick.scenarios import Series

# A bound of 1 in 9 million for each comparison, of which a set of 19 series has about 50,000. The
# bounds are loose and the comparisons alike, so the benchmark measures what that comes to.
SURPRISE = 16.0
CHANCE_OF_A_RUN = 1e-3  # at most, that some run of an honest result's rows is called unrelated
TIMES, STRETCHES = 30, 6  # at which a path is measured, and over which
TAIL_SHARES = (0.3, 0.1, 0.03, 0.01, 0.003, 0.001)
MOST_TERMS, ROWS_A_TERM = 12, 25  # of the regression
CLASSES = 8  # of results, and of their predictions


@dataclass(frozen=True)
class Misfit:
    """Why a result is not shown to belong. Rows count from 0."""

    kind: Literal["sorted", "unrelated", "shifted", "in part"]
    shift: int = 0  # by which the results stand too low
    rows: range = range(0)  # the part that is unrelated


def misfits(
    results: Mapping[str, Floats], used: Sequence[Series], others: Iterable[Series] = ()
) -> dict[str, Misfit]:
    """Those that vary and do not belong. Each of the `others` is asked for only if it is needed.

    >>> yields = np.random.RandomState(0).uniform(0, 0.1, (200, 2))
    >>> series, own = Series("UST_1y", "yields", yields, np.arange(200)), yields[:, 1] ** 2
    >>> misfits({"own": own, "late": np.roll(own, 1)}, [series])
    {'late': Misfit(kind='shifted', shift=1, rows=range(0, 0))}
    """
    varying = {name: values for name, values in results.items() if np.ptp(values)}
    found = {name: Misfit("sorted") for name, values in varying.items() if is_sorted(values)}
    waiting = [name for name in varying if name not in found]
    for measures in map(_Measures, _measured(used, others) if waiting else ()):
        for name in list(waiting):
            is_related, misfit = _compare(varying[name], measures)
            if is_related:
                waiting.remove(name)
            if misfit:
                found[name] = misfit
        if not waiting:
            break
    found |= {name: Misfit("unrelated") for name in waiting}
    return {name: found[name] for name in results if name in found}


def is_sorted(values: Floats) -> bool:
    steps = np.diff(values)
    return bool(steps.any() and ((steps >= 0).all() or (steps <= 0).all()))


def rank_score(first: Floats, second: Floats) -> float:
    """Spearman's correlation, in standard errors of one between unrelated results.

    >>> rank_score(np.arange(16.0), -np.arange(16.0) ** 2)
    -4.0
    """
    return float(_scores(first) @ _scores(second) / math.sqrt(len(first)))


def _measured(used: Sequence[Series], others: Iterable[Series]) -> Iterator[Floats32]:
    """The cheapest measures first. The balanced method's probes serve a mostly floored result."""
    yield np.concatenate([_measures_of(series) for series in used])
    funds, yields = (
        [series for series in used if series.is_yield == kind] for kind in (False, True)
    )
    months = min(series.months for series in used)
    if months >= math.lcm(*(series.step_months for series in used)):
        yield probes.evaluate(Sampler(funds, yields, months).paths(np.arange(used[0].count)))[0]
    yield from map(_measures_of, others)


def _measures_of(series: Series) -> Floats32:
    """Measures x scenarios: levels and their changes; then means, lows, highs and variability."""
    parts = []
    for rows in row_blocks(series.count, series.values.shape[1], cells=200_000):
        some = series.take(rows)
        with np.errstate(all="ignore"):
            path = np.nan_to_num(some.values if some.is_yield else np.log(some.wealth()))
        steps = path.shape[1] - 1
        levels = path[:, _spread(steps, TIMES)]
        ends = _spread(steps, STRETCHES)
        measures = [levels[:, 1:], np.diff(levels)]
        for combine, values in (
            (np.add, path[:, 1:]),
            (np.minimum, path[:, 1:]),
            (np.maximum, path[:, 1:]),
            (np.add, np.diff(path) ** 2),
        ):
            measures.append(combine.accumulate(combine.reduceat(values, ends[:-1], 1), 1))
        parts.append(np.hstack(measures).T.astype(np.float32))
    return np.hstack(parts)


def _spread(steps: int, most: int) -> Ints:
    """Time zero and evenly spread steps, through the last."""
    count = min(steps, most)
    return np.arange(count + 1, dtype=np.int64) * steps // count


class _Measures:
    """Each measure's ranks. Ties are broken by lot, or they would follow the rows' order."""

    def __init__(self, values: Floats32) -> None:
        count = values.shape[1]
        lot = np.random.RandomState(0).permutation(count)
        self.shares = np.empty_like(values)  # from 0 to 1
        for share, measure in zip(self.shares, values, strict=True):
            share[lot[measure[lot].argsort(kind="stable")]] = (np.arange(count) + 0.5) / count
        self.scores: Floats32 = (self.shares - 0.5) * math.sqrt(12)  # mean 0, variance 1
        self._spectra = np.fft.rfft(self.scores).conj()

    def surprise(self, values: Floats) -> float:
        """The greatest of any measure: for the ranks as a whole, or for either tail of them."""
        score = abs(self.scores @ _scores(values).astype(np.float32)).max()
        found, ordered = [float(score) ** 2 / len(values) / 2], np.sort(values)
        for share in TAIL_SHARES:
            size = min(math.ceil(share * len(values)), len(values) - 1)
            for tail in (values < ordered[size], values > ordered[-size - 1]):
                found.append(self._tail_surprise(self.shares[:, tail]) if tail.any() else 0)
        return max(found)

    @staticmethod
    def _tail_surprise(shares: Floats32) -> float:
        """By chance -ln(share) is exponential, and this is Chernoff's bound on a mean of such."""
        mean = max(1.0, *(float(-np.log(end).mean(axis=1).min()) for end in (shares, 1 - shares)))
        return len(shares.T) * (mean - 1 - math.log(mean))

    def best_shift(self, values: Floats) -> int:
        """Of all shifts of the rows but none, the one at which some measure agrees best."""
        count, spectrum = len(values), np.fft.rfft(_scores(values).astype(np.float32))
        agreement = abs(np.fft.irfft(self._spectra * spectrum, count)).max(axis=0)
        shift = int(agreement[1:].argmax()) + 1
        return shift if 2 * shift <= count else shift - count

    def predicted(self, values: Floats) -> Floats:
        """The results' scores, by a regression that adds the most useful measure in each step."""
        scores, chosen = _scores(values), []
        fitted = np.zeros(len(values))
        for _ in range(min(MOST_TERMS, 1 + len(values) // ROWS_A_TERM)):
            chosen.append(abs(self.scores @ (scores - fitted).astype(np.float32)).argmax())
            terms = self.scores[chosen].astype(np.float64)
            fitted = np.linalg.lstsq(terms @ terms.T, terms @ scores)[0] @ terms
        return fitted


def _compare(values: Floats, measures: _Measures) -> tuple[bool, Misfit | None]:
    """Whether these measures have anything to do with the result, and what is wrong if so."""
    count, shift = len(values), measures.best_shift(values)
    moved, predicted = np.roll(values, -shift), measures.predicted(values)
    # In an antithetic or a sorted set neighbours are alike, so the better of the two fits decides.
    if measures.surprise(moved) > SURPRISE + math.log(count):
        left, left_if_moved = (
            max(1 - fitted.var(), 1e-9) for fitted in (predicted, measures.predicted(moved))
        )
        if count / 2 * math.log(left / left_if_moved) > SURPRISE:
            return True, Misfit("shifted", shift)
    if measures.surprise(values) <= SURPRISE:
        return False, None
    rows = _unrelated_rows(values, predicted)
    return True, Misfit("in part", rows=rows) if rows else None


def _unrelated_rows(values: Floats, predicted: Floats) -> range:
    """The run of rows whose results are far likelier without their predictions than with them.

    This is Page's cumulative sum (Biometrika, 1954). The chance that a run starts at a given row
    and reaches a sum of s is at most exp(-s).
    """
    own, expected, run = _classes(values), _classes(predicted), range(0)
    for _ in range(2):  # an unrelated run blurs the counts, so they are taken again without it
        counts = np.full((CLASSES, CLASSES), 0.5)
        np.add.at(counts, (np.delete(expected, run), np.delete(own, run)), 1)
        given = counts / counts.sum(axis=1, keepdims=True)
        anyhow = counts.sum(axis=0) / counts.sum()
        sums = np.concatenate([[0], np.log(anyhow / given)[expected, own].cumsum()])
        stop = int((sums - np.minimum.accumulate(sums)).argmax())
        run = range(int(sums[: stop + 1].argmin()), stop)
    is_beyond_chance = sums[run.stop] - sums[run.start] > math.log(len(values) / CHANCE_OF_A_RUN)
    return run if is_beyond_chance else range(0)


def _shares(values: Floats) -> Floats:
    """Ranks from 0 to 1. Equal results share the middle of theirs."""
    _, own, times = np.unique(values, return_inverse=True, return_counts=True)
    shares: Floats = (times.cumsum() - times / 2)[own] / len(values)
    return shares


def _scores(values: Floats) -> Floats:
    centred = _shares(values) - 0.5
    scores: Floats = centred / (centred.std() or 1)
    return scores


def _classes(values: Floats) -> Ints:
    return (_shares(values) * CLASSES).astype(np.int64)
