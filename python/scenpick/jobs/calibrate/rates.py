"""The rate criteria, as tables."""

from dataclasses import dataclass, replace

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.calibration.rates import (
    RATES,
    RateFinding,
    RatePoint,
    RateTrack,
    rate_finding,
    rate_track,
)
from scenpick.inputs.criteria import PERCENTILE, YEARS, in_years
from scenpick.jobs.calibrate.data import (
    SERIES_OF_RATES,
    AvailableSeries,
    CalibrationData,
    why_no_value,
)
from scenpick.jobs.calibrate.section import FULL_PASSED, MONTH, PASS_RATE, PASSED, Section, Tally
from scenpick.tables import Column, Table
from scenpick.words import Caveat

ITSELF = "a set cannot be judged against itself"
SAME_START = 0.0001  # starting yields closer than this differ only by rounding

RATE = Column("rate", "Rate", text=True)
_COMPARED = (
    PERCENTILE,
    Column("measure", "Measure"),
    Column("reference", "Reference", decimals=4),
    Column("value", "Statistic", decimals=4),
    Column("share", "Share of reference", decimals=1, percent=True),
    Column("tolerance", "Least share", decimals=1, percent=True),
    PASSED,
)
COLUMNS = (RATE, YEARS, *_COMPARED, PASS_RATE)
FULL_COLUMNS = (Column("full_share", "Full set's share", decimals=1, percent=True), FULL_PASSED)
MONTH_COLUMNS = (
    RATE,
    MONTH,
    *_COMPARED,
    Column("median", "Median", decimals=2, percent=True),
    Column("tail", "Tail", decimals=2, percent=True),
    Column("reference_median", "Reference's median", decimals=2, percent=True),
    Column("reference_tail", "Reference's tail", decimals=2, percent=True),
)


@dataclass(frozen=True, eq=False)
class RateJudgement:
    findings: list[RateFinding]
    tracks: dict[tuple[str, float], RateTrack]
    itself: set[str]  # the rates whose values are the reference's own


def judged_rates(data: CalibrationData, rows: Ints | None) -> RateJudgement:
    """Some rows, or all for None, against the reference."""
    available, reference, points = (
        data.available,
        data.reference or data.available,
        data.criteria.rates,
    )
    tails: dict[tuple[str, float], list[RatePoint]] = {}
    for point in points:
        tails.setdefault((point.rate, point.percentile), []).append(point)
    tracks: dict[tuple[str, float], RateTrack] = {}
    itself = set()
    for rate in RATES:
        levels = [level for name, level in tails if name == rate]
        if levels and rate in available.rates and rate in reference.rates:
            curves = available.curves(rate, levels, rows), reference.curves(rate, levels)
            tracks |= {(rate, level): rate_track(*curves, tails[rate, level]) for level in levels}
            if _is_itself(data, rate, rows):
                itself.add(rate)

    findings = []
    for point in points:
        tail = point.rate, point.percentile
        found = (
            rate_finding(tracks[tail], point, tails[tail]) if tail in tracks else RateFinding(point)
        )
        if found.passed is not None and point.rate in itself:
            found = replace(found, share=None, passed=None, pass_rate=None)
        findings.append(found)
    return RateJudgement(findings, tracks, itself)


def rates_tally(data: CalibrationData) -> Tally:
    """The tests themselves, without the months between them."""
    available, reference = data.available, data.reference or data.available
    itself = {
        rate
        for rate in available.rates
        if rate in reference.rates and _is_itself(data, rate, data.rows)
    }
    passes: list[bool | None] = []
    reasons = []
    for point in data.criteria.rates:
        theirs = [f"{why} in the reference set" for why in _why_not_judged(reference, point)]
        whys = _why_not_judged(available, point) or theirs
        whys += [ITSELF] if point.rate in itself and not whys else []
        reasons += whys
        if whys:
            passes.append(None)
            continue
        passes.append(point.passes(_pair(available, point, data.rows), _pair(reference, point)))
    return Tally(passes, reasons)


def _pair(available: AvailableSeries, point: RatePoint, rows: Ints | None = None) -> Floats:
    rate = available.rates[point.rate]
    if rows is None:
        return available.derived(point, lambda: point.pair(rate.at(point.months)))
    return point.pair(rate.at(point.months, rows))


def _is_itself(data: CalibrationData, rate: str, rows: Ints | None) -> bool:
    if rows is None and data.reference is None:
        return True
    own, other = data.available.rates[rate], (data.reference or data.available).rates[rate]
    if (own.series.count if rows is None else len(rows)) != other.series.count:
        return False
    chosen = slice(None) if rows is None else rows
    return np.array_equal(own.values(chosen)[:, 1:], other.values()[:, 1:])


def rates_sentence(data: CalibrationData, tally: Tally) -> str:
    other = "reference" if data.reference else "full"
    against = f" (against the {other} set)" if tally.judged else ""
    noun = "of your own tests" if data.criteria.is_own("rates") else "tests"
    return f"Rates{against}: {tally.words(noun)}."


def rates_section(data: CalibrationData) -> Section:
    own, tally = judged_rates(data, data.rows), rates_tally(data)
    sentence = rates_sentence(data, tally)
    if not data.available.rates:
        return Section(sentence, tally=tally)
    full = judged_rates(data, None) if data.reference and data.rows is not None else None
    notes = _start_notes(data)
    if own.itself:
        notes.append("To judge a full set's rates, name another set as the reference.")
    if any(finding.by_distance and finding.passed is not None for finding in own.findings):
        notes.append(
            Caveat(
                "Where a percentile is not positive, a ratio means nothing. Rows marked 'distance' "
                "compare the distance from the median instead, which is our reading."
            )
        )
    tables = {"rates": _points(own, full), "rates-months": _months(own)}
    return Section(sentence, tables, notes, tally)


def _why_not_judged(available: AvailableSeries, point: RatePoint) -> list[str]:
    names = SERIES_OF_RATES[point.rate]
    found = (
        available.absent.get(name) or why_no_value(available.series[name], point.months)
        for name in names
    )
    return [why for why in found if why]


def _start_notes(data: CalibrationData) -> list[str]:
    notes = []
    for name, theirs in data.reference.series.items() if data.reference else ():
        if name in data.available.series:
            own, other = data.available.series[name].values[0, 0], theirs.values[0, 0]
            if abs(own - other) > SAME_START:
                notes.append(
                    f"{name} starts at {own:.2%}, but in the reference set at {other:.2%}. The "
                    "tails depend on the start, so a reference from the same curve is fairer."
                )
    return notes


def _measure(by_distance: bool | None) -> str | None:
    return None if by_distance is None else "distance" if by_distance else "ratio"


def _points(own: RateJudgement, full: RateJudgement | None) -> Table:
    rows = []
    for at, finding in enumerate(own.findings):
        point = finding.point.rate, in_years(finding.point.months), finding.point.percentile
        found = _measure(finding.by_distance), finding.reference, finding.value, finding.share
        beside = (full.findings[at].share, full.findings[at].passed) if full else ()
        rows.append(
            (*point, *found, finding.point.tolerance, finding.passed, finding.pass_rate, *beside)
        )
    return Table.of_rows(COLUMNS + FULL_COLUMNS if full else COLUMNS, rows)


def _months(own: RateJudgement) -> Table:
    rows: list[tuple[object, ...]] = []
    for (rate, level), track in own.tracks.items():
        tails, judged, blank = track.tails, rate not in own.itself, [None] * len(track.months)
        columns = (
            map(_measure, tails.by_distance),
            tails.reference,
            tails.value,
            tails.share if judged else blank,
            track.tolerance,
            track.passed if judged else blank,
            *track.own,
            *track.reference,
        )
        lines = zip(track.months, *columns, strict=True)
        rows += ((rate, month, level, *rest) for month, *rest in lines)
    return Table.of_rows(MONTH_COLUMNS, rows)
