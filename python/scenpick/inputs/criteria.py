"""Criteria as one table, which a user can edit in a workbook or a file."""

from dataclasses import replace
from typing import Any

from scenpick.calibration.criteria import Criteria
from scenpick.calibration.equity import EquityPoint
from scenpick.calibration.goes import GOES_TESTS, GoesPoint
from scenpick.calibration.percentiles import MEDIAN
from scenpick.calibration.quadrants import LOW_BOUND, ReturnBound, YieldBound
from scenpick.calibration.rates import RATES, RatePoint
from scenpick.errors import InputError
from scenpick.inputs.table.header import NamedRow, NamedRows, named_rows
from scenpick.inputs.table.making import table_of
from scenpick.inputs.table.model import UserTable
from scenpick.tables import Column, Table
from scenpick.values.text import key
from scenpick.words import counted

VERSION = 1
TESTS = {
    "equity": "Wealth factor",
    **RATES,
    "average yield": "T5",
    "average return": "Equity bound",
    **{test: test for test in GOES_TESTS},
}

YEARS = Column("years", "Years")
PERCENTILE = Column("percentile", "Percentile")
TEST = Column("test", "Test", text=True)
CRITERION = Column("criterion", "Criterion")
STARTING_YIELD = Column("starting_yield", "Starting yield", decimals=2, percent=True)
COLUMNS = (TEST, YEARS, PERCENTILE, CRITERION, STARTING_YIELD)
_MONTHS, _VERSION = Column("months", "Months"), Column("version", "Version")
_OTHER_TITLES = {
    "rate": TEST.key,
    **dict.fromkeys(("year", "horizon", "horizonyears"), YEARS.key),
    **dict.fromkeys(("month", "horizonmonths"), _MONTHS.key),
    **dict.fromkeys(("percentiles", "quantile"), PERCENTILE.key),
    **dict.fromkeys(("criteria", "tolerance", "calibrationpoint", "wealthfactor"), CRITERION.key),
}

# No tail of any fund gets near this factor, grown at these rates a year on the low and the high
# side. The Academy's points all do once they are written in percent, as 84 for 0.84.
LARGEST_FACTOR, LOW_SIDE_GROWTH, HIGH_SIDE_GROWTH = 8, 1.08, 1.16
LARGEST_RATE = 0.25  # above this, a yield or a return was surely meant in percent


def in_years(months: int) -> float:
    """A whole number where it is one, so that CSV shows 5 and not 5.0."""
    return months / 12 if months % 12 else months // 12


def criteria_rows(criteria: Criteria) -> list[tuple[Any, ...]]:
    """The rows under `COLUMNS` that give these criteria back."""
    rows = [
        *(("equity", p.months, p.percentile, p.criterion, None) for p in criteria.equity),
        *((p.rate, p.months, p.percentile, p.tolerance, None) for p in criteria.rates),
        *(
            ("average return", b.months, LOW_BOUND, b.average_return, None)
            for b in criteria.return_bounds
        ),
        *(
            ("average yield", b.months, b.percentile, b.average_yield, b.starting_yield)
            for b in criteria.yield_bounds
        ),
        *((p.test, p.months, p.percentile, p.criterion, None) for p in criteria.goes),
    ]
    return [(test, in_years(months), *rest) for test, months, *rest in rows]


def criteria_table(criteria: Criteria, with_goes: bool = False) -> Table:
    """For a file, which also states the version of its layout.

    Programs that read it may not know the GOES rows, so those come when asked for or changed.
    """
    listed = criteria if with_goes or criteria.is_own("goes") else replace(criteria, goes=())
    rows = ((*row, VERSION) for row in criteria_rows(listed))
    return Table.of_rows((*COLUMNS, _VERSION), rows)


def criteria_of(given: object) -> Criteria:
    """From any table. A kind of criteria that it does not mention stays the Academy's."""
    if isinstance(given, Criteria):
        return given
    lines = _lines(table_of(given, "criteria_table", "rates"))
    stated = [line.number(PERCENTILE) for line in lines.rows]
    # Cells formatted as percentages hold 0.025 for 2.5%. Alone, 0.5 cannot mean the median.
    scale = 100 if max(stated) < 1 and set(stated) != {0.5} else 1
    kinds: dict[str, list[Any]] = {}
    seen: dict[tuple[object, ...], str] = {}
    for line, percentile in zip(lines.rows, stated, strict=True):
        if line.value(_VERSION) not in (None, VERSION):
            raise line.refusal(_VERSION, f"this scenpick reads version {VERSION}. Update it.")
        test = line.choice(TEST, TESTS) if TEST.key in line.positions else "equity"
        at = _months(line), _percentile(line, test, round(scale * percentile, 10))
        kind, criterion = _criterion(test, *at, line)
        identity = test, *at, getattr(criterion, "starting_yield", None)
        if identity in seen:
            raise line.refusal(
                CRITERION,
                f"the same point is given at {seen[identity]}. Remove one of the two rows.",
            )
        seen[identity] = line.where(CRITERION)
        kinds.setdefault(kind, []).append(criterion)
    origin = lines.account(counted(len(stated), "point"))
    found: dict[str, Any] = {kind: tuple(points) for kind, points in kinds.items()}
    return Criteria(**found, origin=origin)


def _lines(table: UserTable) -> NamedRows:
    """Without a header, the columns are those of `COLUMNS`, with or without the first."""
    has_tests = bool(table.rows) and isinstance(table.rows[0].cells[0], str)
    lines = named_rows(
        table,
        (PERCENTILE, *COLUMNS, _MONTHS, _VERSION),
        lambda title: _OTHER_TITLES.get(key(title)),
        unheaded=COLUMNS if has_tests else COLUMNS[1:4],
    )
    named, body = lines.positions, lines.body
    if not {PERCENTILE.key, CRITERION.key} <= set(named) or ("years" in named) == (
        "months" in named
    ):
        raise InputError(
            f"{table.place} needs a row for each point, under the headers years, percentile and "
            "criterion; and test, for criteria other than equity."
        )
    if not body.rows:
        raise InputError(
            f"{table.place} has no criteria under its header. Add a row for each point."
        )
    # Under a header of the user's own, the tests' words must not be passed over.
    tests = {key(word) for pair in TESTS.items() for word in pair}
    for at in set(range(table.width)) - set(named.values()):
        if TEST.key not in named and any(key(str(cell)) in tests for cell in body.filled(at)):
            return replace(lines, positions={**named, TEST.key: at})
    return lines


def _between(line: NamedRow, column: Column, above: float, most: float, what: str) -> float:
    value = line.number(column)
    if not above < value <= most:
        raise line.refusal(column, f"{value:g} is not {what}.")
    return value


def _months(line: NamedRow) -> int:
    column, scale = (YEARS, 12) if YEARS.key in line.positions else (_MONTHS, 1)
    given = _between(line, column, 0.5 / scale, 1200 / scale, "a horizon of 1 month to 100 years")
    if abs(scale * given - round(scale * given)) > 0.01:
        raise line.refusal(column, f"{given:g} does not come to a whole number of months.")
    return round(scale * given)


def _percentile(line: NamedRow, test: str, percentile: float) -> float:
    if test in GOES_TESTS and percentile in (0, MEDIAN, 100):
        return percentile
    if percentile == MEDIAN:
        raise line.refusal(
            PERCENTILE, "the median is in neither tail, so it has no side to fail. Remove it."
        )
    if not 0.5 <= percentile < 100:
        raise line.refusal(
            PERCENTILE,
            f"{percentile:g} is not a percentile from 0.5 to under 100. Write 2.5 for 2.5%, in "
            "every row alike.",
        )
    return percentile


def _criterion(test: str, months: int, percentile: float, line: NamedRow) -> tuple[str, object]:
    """The field of `Criteria` that a row belongs to, and the row as a member of it."""
    if test != "average yield" and line.has(STARTING_YIELD):
        raise line.refusal(
            STARTING_YIELD, "only an average yield depends on the starting yield. Clear this."
        )
    if test == "equity":
        growth = LOW_SIDE_GROWTH if percentile < MEDIAN else HIGH_SIDE_GROWTH
        most = LARGEST_FACTOR * growth ** (months / 12)
        what = "a wealth factor for that horizon. Write 0.78 for 78%, which is a loss of 22%"
        return "equity", EquityPoint(months, percentile, _between(line, CRITERION, 0, most, what))
    if test in RATES:
        tolerance = _between(line, CRITERION, 0, 2, "a tolerance, such as 0.9 or 90%")
        return "rates", RatePoint(test, months, percentile, tolerance)
    limits = -LARGEST_RATE, LARGEST_RATE, "a likely annual rate. Write 1.5% or 0.015"
    if test in GOES_TESTS:
        return "goes", GoesPoint(test, months, percentile, _between(line, CRITERION, *limits))
    if test == "average return":
        if percentile != LOW_BOUND:
            raise line.refusal(PERCENTILE, "the bound on returns is the 10th percentile: use 10.")
        return "return_bounds", ReturnBound(months, _between(line, CRITERION, *limits))
    if STARTING_YIELD.key not in line.positions:
        raise line.refusal(
            CRITERION, "an average yield needs a column headed starting_yield. Add one."
        )
    rates = (_between(line, column, *limits) for column in (CRITERION, STARTING_YIELD))
    return "yield_bounds", YieldBound(months, percentile, *rates)
