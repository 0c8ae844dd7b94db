"""The equity criteria, as tables."""

from dataclasses import astuple

from scenpick.arrays import Ints
from scenpick.calibration.equity import EquityJudgement, EquitySummary, judge_equity
from scenpick.calibration.percentiles import wealth_at
from scenpick.inputs.criteria import PERCENTILE, YEARS, in_years
from scenpick.jobs.calibrate.data import FULL_SET, SUBSET, CalibrationData, why_no_value
from scenpick.jobs.calibrate.section import (
    FULL_PASSED,
    MONTH,
    PASS_RATE,
    PASSED,
    SET,
    Section,
    Tally,
)
from scenpick.scenarios import USUAL_SERIES
from scenpick.tables import Column, Table

CRITERION = Column("criterion", "Criterion", decimals=4)
VALUE = Column("value", "Wealth factor", decimals=4)
SHORTFALL = Column("shortfall", "Shortfall", decimals=2, percent=True)
MEAN_SHORTFALL = Column("mean_shortfall", "Mean shortfall", decimals=2, percent=True)
FULL_VALUE = Column("full_value", "Full set", decimals=4)

COLUMNS = (YEARS, PERCENTILE, CRITERION, VALUE, PASSED, SHORTFALL, MEAN_SHORTFALL, PASS_RATE)
FULL_COLUMNS = (FULL_VALUE, FULL_PASSED)
MONTH_COLUMNS = (MONTH, PERCENTILE, CRITERION, VALUE, PASSED, SHORTFALL)
SUMMARY_COLUMNS = (
    SET,
    Column("side", "Side", text=True),
    Column("judged", "Points judged", decimals=0),
    Column("failures", "Point failures", decimals=0),
    Column("failure_size", "Mean size", decimals=2, percent=True),
    Column("average_failures", "Average failures", decimals=0),
    Column("average_failure_size", "Mean size", decimals=2, percent=True),
    Column("low_pass_rates", "Pass rates under 50%", decimals=0),
    Column("mean_low_pass_rate", "Their mean", decimals=1, percent=True),
)


def judged_equity(data: CalibrationData, rows: Ints | None) -> EquityJudgement | None:
    """Some rows, or all for None, against the points. None if there is no fund."""
    if (fund := data.fund) is None:
        return None
    points, last = data.criteria.equity, data.criteria.last_month("equity")

    def judged(rows: Ints | slice = slice(None)) -> EquityJudgement:
        return judge_equity(fund.take(rows).wealth(last), points, fund.step_months)

    return data.available.derived((fund.name, points), judged) if rows is None else judged(rows)


def equity_tally(data: CalibrationData) -> Tally:
    """The points themselves, without the months between them."""
    points = data.criteria.equity
    if data.fund is None:
        return Tally([None] * len(points), [data.why_no_fund])
    fund = data.fund if data.rows is None else data.fund.take(data.rows)
    wealth = wealth_at(fund, (point.months for point in points))
    passes = [
        point.passes(point.value(wealth[point.months])) if point.months in wealth else None
        for point in points
    ]
    reasons = filter(None, (why_no_value(data.fund, point.months) for point in points))
    return Tally(passes, list(reasons))


def equity_sentence(data: CalibrationData, tally: Tally) -> str:
    name = ""
    if data.fund is not None:
        caveat = "; the points are for U.S. equity" if _is_other_fund(data) else ""
        name = f" ({data.fund_name}{caveat})"
    noun = "of your own points" if data.criteria.is_own("equity") else "points"
    return f"Equity{name}: {tally.words(noun)}."


def equity_section(data: CalibrationData) -> Section:
    own = judged_equity(data, data.rows)
    tally = equity_tally(data)
    if own is None:
        return Section(equity_sentence(data, tally), tally=tally)
    full = None if data.rows is None else judged_equity(data, None)
    notes = []
    if full and (failed := EquitySummary.of(full.findings).failures):
        notes.append(f"The full set itself fails {failed} of the equity points.")
    if _is_other_fund(data):
        notes.append(
            "The Academy's calibration points apply to U.S. diversified equity. For "
            f"{data.fund_name} they are only a yardstick, unless that is such a fund."
        )
    tables = {
        "equity": _points(own, full),
        "equity-summary": _summary({SUBSET: own, FULL_SET: full} if full else {FULL_SET: own}),
        "equity-months": _months(own, full),
    }
    return Section(equity_sentence(data, tally), tables, notes, tally)


def _is_other_fund(data: CalibrationData) -> bool:
    return data.fund_name != USUAL_SERIES["fund"] and not data.criteria.is_own("equity")


def _points(own: EquityJudgement, full: EquityJudgement | None) -> Table:
    rows = []
    for at, finding in enumerate(own.findings):
        point = in_years(finding.point.months), finding.point.percentile, finding.point.criterion
        found = (
            finding.value,
            finding.passed,
            finding.shortfall,
            finding.mean_shortfall,
            finding.pass_rate,
        )
        beside = (full.findings[at].value, full.findings[at].passed) if full else ()
        rows.append((*point, *found, *beside))
    return Table.of_rows(COLUMNS + FULL_COLUMNS if full else COLUMNS, rows)


def _summary(judgements: dict[str, EquityJudgement]) -> Table:
    rows = (
        (name, side, *astuple(EquitySummary.of(findings)))
        for name, judgement in judgements.items()
        for side, findings in (
            ("Total", judgement.findings),
            ("Low side", [finding for finding in judgement.findings if finding.point.low]),
        )
    )
    return Table.of_rows(SUMMARY_COLUMNS, rows)


def _months(own: EquityJudgement, full: EquityJudgement | None) -> Table:
    rows: list[tuple[object, ...]] = []
    for level, track in own.tracks.items():
        beside = (full.tracks[level].value, full.tracks[level].passed) if full else ()
        columns = track.criterion, track.value, track.passed, track.shortfall, *beside
        rows += ((month, level, *rest) for month, *rest in zip(track.months, *columns, strict=True))
    return Table.of_rows(MONTH_COLUMNS + FULL_COLUMNS if full else MONTH_COLUMNS, rows)
