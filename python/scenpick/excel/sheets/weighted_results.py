"""The Weighted results sheet: the model's result for each scenario in, reserve and margin out."""

from scenpick.excel.model.blocks import (
    Axis,
    Beside,
    Chart,
    ChartData,
    Heading,
    Line,
    Output,
    Plot,
    Text,
)
from scenpick.excel.model.description import (
    Sheet,
    Task,
    TaskInputs,
    TaskOutputs,
    inputs_for,
    table_for,
)
from scenpick.excel.sheets.weighted import BUILD_INPUTS
from scenpick.jobs.weighted import results
from scenpick.jobs.weighted.results import MEASURE_COLUMNS, MEASURES, WeightedResults, measure
from scenpick.jobs.weighted.scenarios import build
from scenpick.jobs.weighted.settings import (
    ADVERSE_COLUMNS,
    RESULT_COLUMNS,
    MarginSettings,
    WeightedSettings,
)
from scenpick.tables import Column, Table

CHOICES = inputs_for(MarginSettings, ["results", "run_off"])
RESULTS = table_for(MarginSettings, "results", RESULT_COLUMNS)
RUN_OFF = table_for(
    MarginSettings, "run_off", [Column("run_off", "Run-off, by year", decimals=1, percent=True)]
)

FIGURES = Output("WeightedMeasures", MEASURE_COLUMNS, rows=len(MEASURES))
LEVELS = Output("WeightedLevels", results.LEVEL_COLUMNS, rows=len(results.LEVELS) + 1)
CURVE = ChartData("WeightedCurve", results.CURVE_COLUMNS, rows=results.CURVE_POINTS)
ORDERED = Output("WeightedOrdered", results.EXHIBIT_COLUMNS, width=6)
ADVERSE = Output("WeightedAdverse", ADVERSE_COLUMNS)


def _run(inputs: TaskInputs) -> TaskOutputs:
    settings = inputs.settings(MarginSettings)
    return _show(measure(build(inputs.settings(WeightedSettings)), settings))


def _show(found: WeightedResults) -> TaskOutputs:
    tables: dict[Output | ChartData | Line, Table | None] = {
        FIGURES: found.measures_table,
        LEVELS: found.levels,
        CURVE: found.curve,
        ORDERED: found.table,
        ADVERSE: found.adverse,
    }
    return TaskOutputs(found, {output: table for output, table in tables.items() if table})


MEASURE = Task(
    "weighted-results",
    "Weighted results",
    "Turn your model's result for each weighted scenario into a CTE and a margin.",
    "AutoSum",
    inputs=(*BUILD_INPUTS, *CHOICES, RESULTS, RUN_OFF),
    outputs=(FIGURES, LEVELS, CURVE, ORDERED, ADVERSE),
    run=_run,
    show=_show,
)

SHEET = Sheet(
    "Weighted results",
    "Results of probability-weighted scenarios",
    "Paste your model's results at the foot of this sheet, and run. With none, the sample's "
    "factors get made-up results.",
    order=410,
    landscape=True,
    widths=(29, 23, 15, 2, 10, 2, 17, 15, 15, 15, 15, 13, 2, 10, 9),
    blocks=[
        Heading("Your choices"),
        *CHOICES,
        Heading("Result"),
        MEASURE,
        Beside([FIGURES, LEVELS], gap=4),
        Heading("Distribution of a grid's results", new_page=True),
        Chart(
            "Probability of a result no worse",
            [
                Plot(CURVE, "result", "scenarios", "line"),
                Plot(CURVE, "result", "fitted", "dashed", 1),
            ],
            y=Axis("Cumulative probability", "0%", least=0, most=1),
            rows=20,
        ),
        Heading("Your results, and the scenarios from mildest to worst"),
        Text(
            "Paste as values, in any order: each scenario's number and check, from the table that "
            "your model ran, and its result. A check that no longer fits the Weighted sheet stops "
            "the run. The run-off is the share of today's capital held in each year, from 100%."
        ),
        Beside([RESULTS, RUN_OFF, ORDERED, ADVERSE], gap=1),
    ],
)
