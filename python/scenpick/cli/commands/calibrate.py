from scenpick.cli.console import explain, show
from scenpick.cli.delivery import Delivery, Done, deliver, series_cells
from scenpick.cli.options import SourceArgument
from scenpick.jobs.calibrate.calibration import Calibration, calibrate
from scenpick.jobs.calibrate.section import with_blanks_worded
from scenpick.jobs.calibrate.settings import (
    STATISTICS,
    TABLES,
    CalibrationSettings,
)
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.source import load, locate
from scenpick.read.options import ReadOptions
from scenpick.tables import Column, Table
from scenpick.values.option import SWITCH

_ON_SCREEN = ("equity", "equity-summary", "rates", "quadrants", "goes")
_TOO_WIDE = ("methods", "returns")


def command(
    source: SourceArgument = None,
    *,
    settings: CalibrationSettings,
    to: Delivery,
    reading: ReadOptions,
) -> None:
    """Show whether a subset, or the full set, meets the calibration criteria."""
    place = locate(source)
    if to.output is None:
        _show(calibrate(load(place, reading), settings), settings.main_table, to.verbose)
        return
    picking = PickSettings.of(
        count=settings.count, fund=settings.fund, criteria_table=settings.criteria_table
    )
    whole = settings.criteria is None
    describe = whole or any(part in STATISTICS for part in settings.parts)
    compare = whole or "methods" in settings.parts

    def job() -> Done:
        scenarios, asked = load(place, reading), settings
        if to.is_workbook:
            asked = settings.for_sheets(describe, picking if compare else None)
        cells = {
            **series_cells(scenarios, picking),
            "CalibrationSet": "subset" if settings.picks else "full set",
            "DescribeScenarios": SWITCH.write(describe),
            "CompareMethods": SWITCH.write(compare),
        }
        return Done({"calibrate": calibrate(scenarios, asked)}, cells)

    deliver(to, job, [settings, picking, reading], place)


def _show(result: Calibration, asked: str | None, verbose: bool) -> None:
    for name in [asked] if asked else _ON_SCREEN:
        table = result.tables.get(name)
        # Among other tables, rates of which none was judged would say no more than the summary.
        idle = name == "rates" and table and set(table["passed"]) == {None}
        if table and (table is result.table or not idle):
            show(
                _turned(table) if name in _TOO_WIDE else with_blanks_worded(table), TABLES[name][1]
            )
    explain(result, verbose=verbose)


def _turned(table: Table) -> Table:
    """A column for each row, which fits a screen."""
    labels = zip(*(table[column.key] for column in table.columns if column.text), strict=True)
    columns = [Column("", "", text=True), *(Column(name, name) for name in map(" ".join, labels))]
    rest = (column for column in table.columns if not column.text)
    return Table.of_rows(columns, ([c.title, *map(c.shown, table[c.key])] for c in rest))
