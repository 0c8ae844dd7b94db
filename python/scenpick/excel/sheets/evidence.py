"""The Evidence sheet: the choices behind the exhibit, and all of its figures."""

from dataclasses import replace

from scenpick.excel.model.blocks import Heading, Output, Text
from scenpick.excel.model.description import (
    LAYOUT_VERSION,
    Sheet,
    Task,
    TaskInputs,
    TaskOutputs,
    inputs_for,
)
from scenpick.excel.sheets import exhibit
from scenpick.excel.sheets.own_results import results_in
from scenpick.excel.sheets.pick_inputs import PICK_INPUTS, pick_settings
from scenpick.excel.sheets.source import scenarios_of
from scenpick.inputs.picks import pick_list
from scenpick.jobs.calibrate.section import with_blanks_worded
from scenpick.jobs.calibrate.verdict import read_ahead
from scenpick.jobs.evidence.exhibit import Evidence, evidence
from scenpick.jobs.evidence.settings import EvidenceSettings
from scenpick.jobs.evidence.tables import COLUMNS, IDENTIFICATION
from scenpick.jobs.pick.picking import pick

CHOICES = inputs_for(EvidenceSettings, ["results"])
FIGURES = Output("EvidenceFigures", COLUMNS, header_lines=3, narrower=(2, 16))


def _run(inputs: TaskInputs) -> TaskOutputs:
    settings = inputs.settings(EvidenceSettings, results=results_in(inputs))
    scenarios, named = scenarios_of(inputs), pick_settings(inputs, every_method=True)
    if settings.picks is None:
        read_ahead(scenarios, named.fund, named.criteria_table)
        settings = replace(settings, picks=pick_list(pick(scenarios, pick_settings(inputs))))
    return _show(evidence(scenarios, settings, named), inputs.layout_version)


def _show(result: Evidence, layout_version: float = LAYOUT_VERSION) -> TaskOutputs:
    filled = exhibit.filled(result, layout_version)
    return TaskOutputs(result, {FIGURES: with_blanks_worded(result.table), **filled})


TASK = Task(
    "evidence",
    "Evidence",
    "Make the exhibit that supports running the subset, keyed to VM-31.",
    "FilePrepareMenu",
    inputs=(*PICK_INPUTS, *CHOICES),
    outputs=(*exhibit.OUTPUTS, FIGURES),
    run=_run,
    show=_show,
    companions=("My results",),
    exhibit=exhibit.SHEET.name,
)

SHEET = Sheet(
    "Evidence",
    "Evidence for the auditor",
    "Shows whether the subset understates your reserve. A run adds the Exhibit sheet, to print.",
    order=220,
    at_first=True,
    widths=(24, 22, 11, *[13] * 4, 15, *[12] * 6, 10, 6, 10, 12, 12, 14),
    form_columns=8,
    landscape=True,
    blocks=[
        Text("First give a representative portfolio's results in every scenario, on My results."),
        TASK,
        Heading("Your choices"),
        *(choice for choice in CHOICES if choice.setting not in IDENTIFICATION),
        Heading("For the head of the exhibit"),
        *(choice for choice in CHOICES if choice.setting in IDENTIFICATION),
        Heading("Every figure"),
        FIGURES,
    ],
)
