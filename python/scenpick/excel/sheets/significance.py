"""The Significance sheet: the measure behind a pick, for every scenario."""

from scenpick.excel.model.blocks import Heading, Output
from scenpick.excel.model.description import Sheet, Task, TaskInputs, TaskOutputs, inputs_for
from scenpick.excel.sheets.source import SOURCE_INPUTS, scenarios_of
from scenpick.jobs.result import Result
from scenpick.jobs.significance import COLUMNS, SignificanceSettings, significance

NAME, HORIZON = inputs_for(SignificanceSettings)
TABLE = Output("Significances", COLUMNS, header_lines=1)


def _run(inputs: TaskInputs) -> TaskOutputs:
    return _show(significance(scenarios_of(inputs), inputs.settings(SignificanceSettings)))


def _show(result: Result) -> TaskOutputs:
    return TaskOutputs(result, {TABLE: result.table})


TASK = Task(
    "significance",
    "Significance",
    "List the significance, rank and percentile of every scenario.",
    "SortAscendingExcel",
    inputs=(*SOURCE_INPUTS, NAME, HORIZON),
    outputs=(TABLE,),
    run=_run,
    show=_show,
)

SHEET = Sheet(
    "Significance",
    "Significance of every scenario",
    "The measure that the Academy's methods rank on. Rank 1 is the lowest: the fastest growth.",
    order=30,
    widths=(24, 28, 28, 28),
    blocks=[Heading("Your choices"), NAME, TASK, Heading("All scenarios"), TABLE],
)
