"""The Picker sheet: ivory cells in, scenario numbers out."""

from scenpick.errors import InputError
from scenpick.excel.model.blocks import ChartData, Line, Output
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.description import Sheet, Task, TaskInputs, TaskOutputs
from scenpick.excel.sheets import fan
from scenpick.excel.sheets.criteria import criteria_in
from scenpick.excel.sheets.pick_inputs import (
    COUNT,
    FUND,
    KEEP,
    METHOD,
    MORE_FUNDS,
    PICK_INPUTS,
    RATE,
    pick_settings,
)
from scenpick.excel.sheets.source import SOURCE, scenarios_of
from scenpick.jobs.calibrate.verdict import JudgedSubset, judged_pick
from scenpick.jobs.pick import subset
from scenpick.jobs.pick.picking import Picking
from scenpick.jobs.pick.provenance import recorded_series
from scenpick.tables import Column, Table

PICKED = Output("PickedScenarios", subset.COLUMNS, width=7)
VERDICT = Line("PickVerdict", "Does it meet the calibration criteria?", rows=7)
POINTS = ChartData(
    "PickPoints", (Column("x", "Percentile"), Column("y", "Significance")), until_layout=1
)
FAN = fan.data("PickFan", since_layout=2)


def _run(inputs: TaskInputs) -> TaskOutputs:
    settings, scenarios = pick_settings(inputs), scenarios_of(inputs)
    fund = inputs[FUND].optional(Cells.text)
    try:
        criteria = criteria_in(inputs)
    except InputError as error:
        picking = Picking(scenarios, settings)
        picked, why = picking.pick(settings.count), f"Not judged. {error}"
        return _show(JudgedSubset(**vars(picked), verdict=why, source=picking.scenarios))
    return _show(judged_pick(scenarios, settings, fund, criteria))


def _show(picked: JudgedSubset) -> TaskOutputs:
    table = picked.table
    return TaskOutputs(
        picked, {PICKED: table, POINTS: _points(table), FAN: _fan(picked), VERDICT: picked.verdict}
    )


def _fan(picked: JudgedSubset) -> Table:
    """Of the fund that was picked on, or else of the yield."""
    names, months = recorded_series(dict(picked.settings), picked.source)
    if not names:
        return Table(tuple(FAN.columns), ())
    (series,) = picked.source.get(names[0], months=months)
    return fan.table(series, series.rows_of(picked.scenarios), months)


def _points(table: Table) -> Table:
    """Significance against its percentile; with two series, one percentile against the other.

    This is what the first layout charts.
    """
    shares = [column for column in table.columns if column.key.endswith("percentile")]
    x = [100 * share for share in table[shares[0].key]]
    if len(shares) > 1:
        y_title, y = shares[1].title, [100 * share for share in table[shares[1].key]]
    else:
        column = next(column for column in table.columns if column.key.endswith("significance"))
        y_title, y = column.title, table[column.key]
    # A chart holds a limited number of points; a larger pick is shown evenly thinned.
    every = -(-len(x) // POINTS.rows)
    return Table.of_columns(
        {Column("x", shares[0].title): x[::every], Column("y", y_title): y[::every]}
    )


PICK = Task(
    "pick",
    "Pick",
    "Pick scenarios with the choices on the Picker sheet.",
    "MacroPlay",
    inputs=PICK_INPUTS,
    outputs=(PICKED, POINTS, FAN, VERDICT),
    run=_run,
    show=_show,
    always=True,
    notes_rows=30,
)

SHEET = Sheet(
    "Picker",
    "Scenario Picker",
    "Fill in the ivory cells and press Pick. For options and other jobs press All sheets, or "
    "right-click a tab and choose Unhide.",
    order=10,
    at_first=True,
    tight=True,
    widths=(21, 26, *[12.5] * 5),
    blocks=[SOURCE, METHOD, FUND, MORE_FUNDS, RATE, COUNT, KEEP, PICK, PICKED],
    side=[fan.chart(FAN, rows=10), VERDICT],
)
