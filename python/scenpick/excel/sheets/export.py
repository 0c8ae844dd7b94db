"""The Export sheet: the picked scenarios of every series, as files for the user's model."""

from dataclasses import replace

from scenpick.excel.model.blocks import Heading, Output
from scenpick.excel.model.description import Sheet, Task, TaskInputs, TaskOutputs, inputs_for
from scenpick.excel.sheets.pick_inputs import PICK_INPUTS, pick_settings
from scenpick.excel.sheets.source import scenarios_of
from scenpick.inputs.picks import pick_list
from scenpick.jobs.calibrate.verdict import read_ahead
from scenpick.jobs.export import COLUMNS, ExportSettings, export
from scenpick.jobs.pick.picking import pick
from scenpick.jobs.result import Result

CHOICES = inputs_for(ExportSettings)
MAP = Output("ExportMap", COLUMNS, header_lines=1)


def _run(inputs: TaskInputs) -> TaskOutputs:
    settings, scenarios = inputs.settings(ExportSettings), scenarios_of(inputs)
    if settings.picks is None:
        # Picked afresh, so that the files can never hold a stale pick.
        picking = pick_settings(inputs)
        read_ahead(scenarios, picking.fund, picking.criteria_table)
        settings = replace(settings, picks=pick_list(pick(scenarios, picking)))
    return _show(export(scenarios, settings))


def _show(result: Result) -> TaskOutputs:
    return TaskOutputs(result, {MAP: result.table})


TASK = Task(
    "export",
    "Export",
    "Write the picked scenarios of every series as files for your model.",
    "ExportTextFile",
    inputs=(*PICK_INPUTS, *CHOICES),
    outputs=(MAP,),
    run=_run,
    show=_show,
)

SHEET = Sheet(
    "Export",
    "Export the picked scenarios",
    "Every series, aligned, in the format and with the file names of your scenario files.",
    order=41,
    tab=290,
    at_first=True,
    widths=(24, 28, 28, 28),
    blocks=[
        Heading("Your choices"),
        *CHOICES,
        Heading("Result"),
        TASK,
        Heading("Map to the original numbers"),
        MAP,
    ],
)
