"""The pick's inputs, which several sheets' tasks read."""

from collections.abc import Sequence
from dataclasses import replace

from scenpick.excel.model.blocks import Input, InputTable
from scenpick.excel.model.description import TaskInputs, input_for, inputs_for
from scenpick.excel.sheets.criteria import CRITERIA, criteria_in
from scenpick.excel.sheets.own_results import PASTED, results_in
from scenpick.excel.sheets.source import SOURCE_INPUTS
from scenpick.jobs.pick.settings import PickSettings

METHOD, FUND, MORE_FUNDS, RATE, COUNT = (
    input_for(PickSettings, name) for name in ("method", "fund", "more_funds", "rate", "count")
)
KEEP = input_for(PickSettings, "keep")
_BALANCE_ON = input_for(PickSettings, "balance_on")

# What a task that calls `pick_settings` and `scenarios_of` lists among its inputs.
PICK_INPUTS: Sequence[Input | InputTable] = (
    *SOURCE_INPUTS,
    *inputs_for(PickSettings, ["criteria_table"]),
    PASTED,
    CRITERIA,
)


def pick_settings(inputs: TaskInputs, every_method: bool = False) -> PickSettings:
    """For the chosen method, or for work that tries `every_method`."""
    # The user's results and criteria serve other jobs too, and a slip there must not stop a pick
    # that does not read them.
    results = results_in(inputs) if inputs[_BALANCE_ON] else None
    settings = inputs.settings(PickSettings, results=results, criteria_table=None)
    if every_method or settings.method == "balanced":
        return replace(settings, criteria_table=criteria_in(inputs))
    # What a new workbook holds is no choice of the user's, so it needs no note that it went unused.
    idle = {
        declared.name: None
        for declared, value in settings.options()
        if value == declared.option.prefilled and not declared.is_used([settings.method])
    }
    return replace(settings, **idle)  # type: ignore[arg-type]
