"""The Convert sheet: a whole set in another format, step or kind of value."""

from scenpick.excel.model.blocks import Heading
from scenpick.excel.model.description import Sheet, Task, TaskInputs, TaskOutputs, inputs_for
from scenpick.excel.sheets.source import SOURCE_INPUTS, scenarios_of
from scenpick.jobs.convert import ConvertSettings, convert

CHOICES = inputs_for(ConvertSettings)


def _run(inputs: TaskInputs) -> TaskOutputs:
    settings = inputs.settings(ConvertSettings)
    return TaskOutputs(convert(scenarios_of(inputs), settings))


TASK = Task(
    "convert",
    "Convert",
    "Write the whole set in another format, time step, or kind of return or rate.",
    "ConvertTextToTable",
    inputs=(*SOURCE_INPUTS, *CHOICES),
    outputs=(),
    run=_run,
)

SHEET = Sheet(
    "Convert",
    "Convert scenario files",
    "Writes all the scenarios of the Picker sheet's files as your model needs them.",
    order=42,
    tab=291,
    widths=(24, 28, 28, 28),
    blocks=[
        Heading("Your choices"),
        *CHOICES,
        Heading("Result"),
        TASK,
    ],
)
