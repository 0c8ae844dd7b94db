"""The Source input, which every sheet that works on scenarios shares."""

from collections.abc import Sequence

from scenpick.excel.model.blocks import Input, InputTable
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.description import TaskInputs, inputs_for
from scenpick.excel.sheets.generator_inputs import GENERATOR_INPUTS, model_settings
from scenpick.generate.specification import BUILT_IN_PRESET, PRESETS
from scenpick.jobs.source import (
    BUILT_IN_NAME,
    SHEET_SET_NAME,
    Source,
    is_named_set,
    is_sheet_set,
    load,
    refuse_namesake,
)
from scenpick.read.options import ReadOptions
from scenpick.scenarios import ScenarioSet

READING_INPUTS = inputs_for(ReadOptions)
SOURCE = Input(
    "Source",
    "Scenario files",
    "The folder or file that holds your scenarios. Built-in, or blank, is the Academy "
    "generator's 10,000 for March 2014.",
    default=BUILT_IN_NAME,
    setting="source",
    choices=(BUILT_IN_NAME, SHEET_SET_NAME, *(name for name in PRESETS if name != BUILT_IN_PRESET)),
    is_path=True,
)

# What a task that calls `scenarios_of` lists among its inputs.
SOURCE_INPUTS: Sequence[Input | InputTable] = (SOURCE, *READING_INPUTS, *GENERATOR_INPUTS)


def source_in(cells: Cells) -> Source:
    text = cells.text()
    if is_sheet_set(text):
        raise cells.refusal(
            "a formula cannot see the Generator sheet. Describe the set with SP_GENERATOR."
        )
    if not is_named_set(text):
        return cells.path()
    refuse_namesake(text, cells.folder)
    return text


def scenarios_of(inputs: TaskInputs) -> ScenarioSet:
    source = inputs[SOURCE].otherwise(BUILT_IN_NAME)
    if is_sheet_set(source.text()):
        return model_settings(inputs).scenarios()
    return load(source_in(source), inputs.settings(ReadOptions))
