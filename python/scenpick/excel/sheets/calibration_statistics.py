"""The Statistics sheet, which the Calibrate button fills."""

from collections.abc import Mapping

from scenpick.calibration.rates import RATES
from scenpick.calibration.statistics import RATE_YEARS
from scenpick.excel.model.blocks import ChartData, Heading, Line, Output
from scenpick.excel.model.description import Sheet
from scenpick.jobs.calibrate import statistics
from scenpick.jobs.calibrate.settings import STATISTICS
from scenpick.jobs.calibrate.statistics import REPORTED_FUNDS
from scenpick.tables import Table

_FUNDS, _SETS = len(REPORTED_FUNDS) + 1, 2  # with the fund being judged; subset and full set

PARTS = STATISTICS
FINDING = Line("StatisticsFinding", "Finding", "Run Calibrate on the Calibration sheet.")
TABLES = {
    "returns": Output(
        "HoldingReturns", statistics.RETURN_COLUMNS, _SETS * _FUNDS, header_lines=3, collapses=True
    ),
    "correlations": Output(
        "FundCorrelations",
        statistics.correlation_columns(REPORTED_FUNDS),
        _SETS * _FUNDS,
        width=2 + _FUNDS,
        collapses=True,
    ),
    "rate-distributions": Output(
        "RateDistributions",
        statistics.DISTRIBUTION_COLUMNS,
        _SETS * len(RATES) * len(RATE_YEARS),
        header_lines=1,
        collapses=True,
    ),
    "rate-paths": Output(
        "RatePaths",
        statistics.PATH_COLUMNS,
        _SETS * len(RATE_YEARS),
        header_lines=3,
        collapses=True,
    ),
    "wealth": Output("WealthFactors", statistics.WEALTH_COLUMNS, header_lines=1),
}
OUTPUTS = tuple(TABLES.values())


def filled(tables: Mapping[str, Table]) -> dict[Output | ChartData, Table]:
    return {output: tables[name] for name, output in TABLES.items() if name in tables}


SHEET = Sheet(
    "Statistics",
    "Descriptive statistics",
    "The figures of the Academy's 2005 and 2007 reports.",
    order=140,
    widths=(13, 12, *[11.5] * 15),
    landscape=True,
    blocks=[
        FINDING,
        Heading("Annual returns and volatility (2005, Tables 16 to 18)"),
        TABLES["returns"],
        Heading("Correlations of monthly log returns (2005, Table 11)"),
        TABLES["correlations"],
        Heading("Distributions of rates (2007, Appendix II)", new_page=True),
        TABLES["rate-distributions"],
        Heading("Inversions and monthly changes of rates (2007, Appendix II)"),
        TABLES["rate-paths"],
        Heading("Wealth factors (2005, Tables 12 to 15)", new_page=True),
        TABLES["wealth"],
    ],
)
