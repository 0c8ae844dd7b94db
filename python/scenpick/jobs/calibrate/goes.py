"""The GOES acceptance criteria, as a table. A subset answers only for those that its set passes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from scenpick.calibration.goes import GOES_TESTS
from scenpick.calibration.quadrants import TAILS
from scenpick.calibration.rates import RATES
from scenpick.inputs.criteria import YEARS, in_years
from scenpick.jobs.calibrate.data import SERIES_OF_RATES, CalibrationData, why_no_value
from scenpick.jobs.calibrate.quadrants import horizons_of
from scenpick.jobs.calibrate.section import FULL_PASSED, PASSED, Section, Tally
from scenpick.tables import Column, Table
from scenpick.words import Caveat

SECOND_HAND = Caveat(
    "The GOES criteria are second-hand, from notes on the release of 30 September 2026. They judge "
    "a generator, and GOES itself fails T4 and part of T5."
)

_VALUE = Column("value", "Value", decimals=2, percent=True)
COLUMNS = (
    Column("test", "Test", text=True),
    Column("rate", "Yield", text=True),
    YEARS,
    Column("statistic", "Statistic", text=True),
    Column("side", "Must be"),
    replace(_VALUE, key="criterion", title="Criterion"),
    _VALUE,
    PASSED,
)
FULL_COLUMNS = (replace(_VALUE, key="full_value", title="Full set"), FULL_PASSED)


@dataclass(frozen=True)
class _Judged:
    """`found` has the value and the verdict of what is judged, and last of the full set."""

    test: str
    rate: str
    months: int
    statistic: str
    is_least: bool
    limit: float
    found: list[tuple[float | None, bool | None]]
    why_not: str | None = None


def goes_section(data: CalibrationData, has_pass_mark: bool = True) -> Section:
    """Beside the older criteria these are reported, and leave the overall outcome as it is."""
    lines = sorted([*_points(data), *_long_runs(data)], key=lambda line: line.test)
    sentence, own = _verdict(data, lines)
    tally = own if has_pass_mark else None
    if not data.available.yields:
        return Section(sentence, tally=tally)
    rows = (
        (
            *(line.test, RATES[line.rate], in_years(line.months), line.statistic),
            *("at least" if line.is_least else "at most", line.limit),
            *(cell for pair in line.found for cell in pair),
        )
        for line in lines
    )
    table = Table.of_rows(COLUMNS if data.rows is None else COLUMNS + FULL_COLUMNS, rows)
    return Section(sentence, {"goes": table}, [SECOND_HAND], tally)


def _verdict(data: CalibrationData, lines: list[_Judged]) -> tuple[str, Tally]:
    reasons = [line.why_not for line in lines if line.why_not]
    full = Tally([line.found[-1][1] for line in lines], reasons)
    own = Tally([line.found[0][1] for line in lines if line.found[-1][1] is not False], reasons)
    subject = "GOES (your own figures)" if data.criteria.is_own("goes") else "GOES"
    sentence = f"{subject}: {full.words('criteria')}."
    is_subset = data.rows is not None and any(
        len(data.rows) != series.count for series in data.available.yields.values()
    )
    if is_subset and full.judged:
        noun = "of the others" if full.failed else "criteria"
        kept = f"; the subset {own.words(noun)}" if own.judged else ""
        sentence = f"{subject}: the full set {full.words('criteria')}{kept}."
    return sentence, own if is_subset else full


def goes_tallies(data: CalibrationData) -> tuple[Tally, Tally]:
    """The subset's verdicts, and the full set's."""
    lines = [*_points(data), *_long_runs(data)]
    own, full = (Tally([line.found[at][1] for line in lines]) for at in (0, -1))
    return own, full


def _points(data: CalibrationData) -> Iterator[_Judged]:
    for point in data.criteria.goes:
        test = GOES_TESTS[point.test]
        series = data.available.yields.get(test.rate)
        values = [
            point.value(series.values[rows], series.step_months) if series else None
            for rows in data.samples.values()
        ]
        absent = data.available.absent.get(SERIES_OF_RATES[test.rate][0])
        words = test.words.format(percentile=point.percentile, criterion=point.criterion)
        yield _Judged(
            point.test[:2],
            test.rate,
            point.months,
            words.replace("percentile 0", "yield").replace("Percentile 50", "Median"),
            test.is_least,
            point.limit,
            [(value, None if value is None else point.passes(value)) for value in values],
            why_no_value(series, point.months) if series else absent,
        )


def _long_runs(data: CalibrationData) -> Iterator[_Judged]:
    """T5, which the quadrants' table has too. Without a starting yield it has no bounds."""
    for horizon in horizons_of(data):
        samples = (horizon.long_runs(rows) for rows in data.samples.values())
        for figures in zip(*samples, strict=True):
            first = figures[0]
            words = f"{first.statistic.removeprefix('T5 ').capitalize()} of the average"
            found: list[tuple[float | None, bool | None]] = [
                (figure.value, figure.reached) for figure in figures
            ]
            is_least = first.region == TAILS[False]
            yield _Judged(
                "T5", "long", horizon.months, words, is_least, first.yield_bound or 0, found
            )
