"""The Files sheet: how to read the scenario files, and what was found in them."""

from scenpick.excel.model.blocks import Heading, Output
from scenpick.excel.model.description import Sheet, Task, TaskInputs, TaskOutputs
from scenpick.excel.sheets.source import READING_INPUTS, SOURCE_INPUTS, scenarios_of
from scenpick.jobs.inspect import COLUMNS, READING, inspect
from scenpick.jobs.result import Result

FOUND = Output("SeriesFound", COLUMNS, narrower=(1, COLUMNS.index(READING) + 1))


def _run(inputs: TaskInputs) -> TaskOutputs:
    return _show(inspect(scenarios_of(inputs)))


def _show(result: Result) -> TaskOutputs:
    return TaskOutputs(result, {FOUND: result.table})


TASK = Task(
    "inspect",
    "Inspect",
    "Show what the scenario files hold, and how each series will be read.",
    "ZoomPrintPreviewExcel",
    inputs=SOURCE_INPUTS,
    outputs=(FOUND,),
    run=_run,
    show=_show,
)

SHEET = Sheet(
    "Files",
    "Scenario files",
    "scenpick decides from the data how to read the Picker sheet's files, and asks where it "
    "cannot tell.",
    order=40,
    form_columns=7,
    widths=(24, 22, 9, 11, 12, 18, 62, 26, 10, 10, 10, 10, 10, 10),
    landscape=True,
    blocks=[
        Heading(
            "How to read them: leave these alone until a message asks. For one series, write as in "
            "US=returns"
        ),
        *READING_INPUTS,
        Heading("What was found"),
        TASK,
        FOUND,
    ],
)
