"""The Sampling error sheet: how near each method and size comes to the full set's CTE."""

from scenpick.excel.model.blocks import Axis, Chart, Heading, Output, Plot
from scenpick.excel.model.description import Sheet, Task, TaskInputs, TaskOutputs, inputs_for
from scenpick.excel.sheets.own_results import results_in
from scenpick.excel.sheets.pick_inputs import COUNT, METHOD, PICK_INPUTS, pick_settings
from scenpick.excel.sheets.source import scenarios_of
from scenpick.jobs.pick.settings import METHODS
from scenpick.jobs.sampling_error import (
    COLUMNS,
    LARGEST_COLUMNS,
    MOST_SIZES,
    SamplingError,
    SamplingSettings,
    sampling_error,
)

CHOICES = inputs_for(SamplingSettings, ["results"])
LARGEST = Output("LargestErrors", LARGEST_COLUMNS, rows=MOST_SIZES, header_lines=1, collapses=True)
ERRORS = Output("SamplingErrors", COLUMNS)


def _run(inputs: TaskInputs) -> TaskOutputs:
    settings = inputs.settings(SamplingSettings, results=results_in(inputs))
    picking = pick_settings(inputs, every_method=True)
    return _show(sampling_error(scenarios_of(inputs), picking, settings))


def _show(result: SamplingError) -> TaskOutputs:
    return TaskOutputs(result, {LARGEST: result.largest, ERRORS: result.table})


TASK = Task(
    "sampling-error",
    "Sampling error",
    "Compare each method's and size's CTE with the full set's.",
    "ChartErrorBars",
    inputs=(
        *(block for block in PICK_INPUTS if block not in (METHOD, COUNT)),
        *CHOICES,
    ),
    outputs=(LARGEST, ERRORS),
    run=_run,
    show=_show,
    companions=("My results",),
)

_CHART = Chart(
    "Largest error in any result",
    [
        *(
            Plot(LARGEST, "n", method, "marked line", at)
            for method, at in zip(METHODS, (0, 1, 4, 2), strict=True)
        ),
        Plot(LARGEST, "n", "tolerance", "dashed", 5),
    ],
    x=Axis("Scenarios in the subset", "#,##0", least=0),
    y=Axis("Error in the CTE", "0%", least=0),
)

SHEET = Sheet(
    "Sampling error",
    "Sampling error",
    "How near each subset's CTE is to the full set's, on My results or on sample liabilities.",
    order=200,
    widths=(24, 16, 11, 11, 19, 19, 11, 13, 13),
    blocks=[
        Heading("Your choices"),
        *CHOICES,
        Heading("Result"),
        TASK,
        _CHART,
        Heading("Largest error, by size and method"),
        LARGEST,
        Heading("Every result, method and size"),
        ERRORS,
    ],
)
