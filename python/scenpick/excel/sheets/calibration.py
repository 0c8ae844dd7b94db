"""The Calibration sheet: one button that fills it and the sheets after it."""

from dataclasses import replace

from scenpick.excel.model.blocks import ChartData, Heading, Input, Line, Output, Text
from scenpick.excel.model.description import (
    Sheet,
    Task,
    TaskInputs,
    TaskOutputs,
    input_for,
    inputs_for,
    table_for,
)
from scenpick.excel.sheets import (
    calibration_equity,
    calibration_goes,
    calibration_quadrants,
    calibration_rates,
    calibration_statistics,
)
from scenpick.excel.sheets.generator_inputs import model_settings
from scenpick.excel.sheets.pick_inputs import PICK_INPUTS, pick_settings
from scenpick.excel.sheets.source import scenarios_of, source_in
from scenpick.inputs.picks import pick_list
from scenpick.jobs.calibrate import methods
from scenpick.jobs.calibrate.calibration import Calibration, calibrate
from scenpick.jobs.calibrate.data import load_reference
from scenpick.jobs.calibrate.section import with_blanks_worded
from scenpick.jobs.calibrate.settings import (
    CalibrationSettings,
)
from scenpick.jobs.calibrate.verdict import read_ahead
from scenpick.jobs.pick.picking import pick
from scenpick.jobs.pick.settings import METHODS
from scenpick.jobs.significance import SCENARIO
from scenpick.jobs.source import is_sheet_set
from scenpick.tables import Table

_JUDGED = {"subset": "pick", "full set": "full"}
_NOT_ASKED = "Not among the choices on the Calibration sheet."
_PAGES = (
    calibration_equity,
    calibration_rates,
    calibration_quadrants,
    calibration_goes,
    calibration_statistics,
)

JUDGED = Input(
    "CalibrationSet",
    "What to judge",
    "The subset is the Picker sheet's pick, or your own list if you enter one below.",
    default="subset",
    choices=tuple(_JUDGED),
)
_OPTIONS = inputs_for(CalibrationSettings, ["picks", "fund", "criteria_table"])
REFERENCE = input_for(CalibrationSettings, "reference")
DESCRIBE = Input(
    "DescribeScenarios",
    "Statistics too",
    "Yes fills the Statistics sheet, which reads up to seven funds.",
    default="Yes",
    choices=("Yes", "No"),
)
COMPARE = Input(
    "CompareMethods",
    "Compare methods too",
    "Yes picks as many scenarios by every method, for the table below.",
    default="Yes",
    choices=("Yes", "No"),
)
OWN_LIST = replace(
    table_for(CalibrationSettings, "picks", (SCENARIO,)), example="One number in each row."
)
COMPARISON = Output("MethodComparison", methods.COLUMNS, rows=len(METHODS) + 2, header_lines=3)
_CHOICES = (JUDGED, *_OPTIONS, DESCRIBE, COMPARE)


def _reference(inputs: TaskInputs) -> object:
    if not inputs[REFERENCE]:
        return None
    if is_sheet_set(inputs[REFERENCE].text()):
        return model_settings(inputs).scenarios()
    return load_reference(source_in(inputs[REFERENCE]))


def _run(inputs: TaskInputs) -> TaskOutputs:
    of_subset = inputs[JUDGED].otherwise("subset").choice(_JUDGED) == "subset"
    describe, compare = (inputs[switch].otherwise("No").yes() for switch in (DESCRIBE, COMPARE))
    unlisted = {} if of_subset else {"picks": None}
    settings = inputs.settings(CalibrationSettings, reference=_reference(inputs), **unlisted)
    compared = pick_settings(inputs, every_method=True) if compare else None
    settings = settings.for_sheets(describe, compared)
    scenarios = scenarios_of(inputs)
    if of_subset and settings.picks is None:
        if settings.criteria is None:
            read_ahead(scenarios, settings.fund, settings.criteria_table)
        settings = replace(settings, picks=pick_list(pick(scenarios, pick_settings(inputs))))
    result = calibrate(scenarios, settings)
    if inputs[OWN_LIST] and not of_subset:
        unused = "Your own list was not used, since the full set was chosen."
        result = replace(result, notes=(unused, *result.notes))
    return _show(result)


def _show(result: Calibration) -> TaskOutputs:
    outputs: dict[Output | ChartData, Table] = {}
    for page in _PAGES:
        outputs |= page.filled(result.tables)
    if "methods" in result.tables:
        outputs[COMPARISON] = result.tables["methods"]
    findings: dict[Output | ChartData | Line, Table | str] = {
        page.FINDING: " ".join(filter(None, map(result.sentences.get, page.PARTS))) or _NOT_ASKED
        for page in _PAGES
    }
    return TaskOutputs(
        result,
        findings | {block: with_blanks_worded(content) for block, content in outputs.items()},
    )


TASK = Task(
    "calibrate",
    "Calibrate",
    "Show whether the subset, or the full set, meets the calibration criteria.",
    "AcceptInvitation",
    inputs=(*PICK_INPUTS, *_CHOICES, OWN_LIST),
    outputs=(COMPARISON, *(output for page in _PAGES for output in (page.FINDING, *page.OUTPUTS))),
    run=_run,
    show=_show,
    companions=("Criteria",),
)

SHEET = Sheet(
    "Calibration",
    "Calibration",
    "Whether the scenarios meet the criteria. A run adds sheets with the figures and charts.",
    order=100,
    at_first=True,
    widths=(25, 24, *[10.5] * 11),
    landscape=True,
    blocks=[
        TASK,
        Heading("Your choices"),
        *_CHOICES,
        Heading("Every method beside the full set"),
        COMPARISON,
        Text(
            "Sizes and gaps are differences in annualized return at the equity points. The last "
            "two shares are of the scenarios in each quadrant, and should be near the full set's. "
            "The balanced method aims at these criteria, so its passes do not prove its accuracy."
        ),
        Heading("Optional: a list that was picked elsewhere", new_page=True),
        Text(
            "To judge it in place of the Picker sheet's pick, paste its scenario numbers here. A "
            "number listed twice counts twice."
        ),
        OWN_LIST,
    ],
)
