"""The Picker sheet: five ivory cells in, scenario numbers out."""

from scenpick.errors import InputError
from scenpick.excel.blocks import Axis, Chart, ChartData, Heading, Line, Output, Plot
from scenpick.excel.cells import Cells
from scenpick.excel.description import Sheet, Task, TaskInputs, TaskOutputs
from scenpick.excel.sheets.criteria import criteria_in
from scenpick.excel.sheets.pick_inputs import COUNT, FUND, METHOD, PICK_INPUTS, RATE, pick_settings
from scenpick.excel.sheets.source import SOURCE, scenarios_of
from scenpick.inputs.values.text import key
from scenpick.jobs.calibrate.verdict import read_ahead, verdict
from scenpick.jobs.pick import subset
from scenpick.jobs.pick.run import pick
from scenpick.jobs.pick.settings import NONE
from scenpick.tables import Column, Table

PICKED = Output("PickedScenarios", subset.COLUMNS, width=7)
VERDICT = Line("PickVerdict", "Calibration")
POINTS = ChartData("PickPoints", (Column("x", "Percentile"), Column("y", "Significance")))


def _run(inputs: TaskInputs) -> TaskOutputs:
    settings, scenarios = pick_settings(inputs), scenarios_of(inputs)
    try:
        criteria = criteria_in(inputs)
    except InputError as error:
        picked, judged = pick(scenarios, settings), f"Not judged. {error}"
    else:
        named = inputs[FUND].optional(Cells.text)
        fund = None if key(named or "") == NONE else named
        read_ahead(scenarios, fund, criteria)
        picked = pick(scenarios, settings)
        judged = verdict(scenarios, picked.scenarios, fund, criteria)
    return TaskOutputs(
        picked, {PICKED: picked.table, POINTS: _points(picked.table), VERDICT: judged}
    )


def _points(table: Table) -> Table:
    """Significance against its percentile; with two series, one percentile against the other."""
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
    outputs=(PICKED, POINTS, VERDICT),
    run=_run,
    always=True,
)

SHEET = Sheet(
    "Picker",
    "Scenario Picker",
    "Fill in the ivory cells and run. The green cells can be copied into your model.",
    order=10,
    blocks=[
        Heading("Your choices"),
        SOURCE,
        METHOD,
        FUND,
        RATE,
        COUNT,
        Heading("Result"),
        PICK,
        VERDICT,
        Chart("The picked scenarios", [Plot(POINTS, "x", "y")], x=Axis(least=0, most=100), rows=13),
        Heading("Picked scenarios"),
        PICKED,
    ],
)
