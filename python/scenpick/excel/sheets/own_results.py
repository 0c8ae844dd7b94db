"""The My results sheet: the user's own results by scenario, to balance on or to measure on."""

from dataclasses import replace

from scenpick.excel.model.blocks import Heading, InputTable, Text
from scenpick.excel.model.description import Sheet, TaskInputs, input_for
from scenpick.inputs.results import OwnResults, results_of
from scenpick.inputs.table.header import body_of
from scenpick.inputs.table.making import table_of
from scenpick.jobs.pick.settings import PickSettings
from scenpick.read.layout.labels import is_scenario_label
from scenpick.tables import Column

FILE = input_for(PickSettings, "results")
PASTED = InputTable(
    "PastedResults",
    "My results",
    (Column("scenario", "Scenario"), *(Column(f"result_{k}", f"Result {k}") for k in range(1, 7))),
    open_to_the_right=True,
)


def results_in(inputs: TaskInputs) -> OwnResults | None:
    file, pasted = inputs[FILE], inputs[PASTED]
    if file and pasted:
        raise file.refusal("results are pasted below too. Clear the one that you do not want.")
    if file:
        return results_of(file.path())
    if not pasted:
        return None
    raw = pasted.table()
    if body_of(table_of(raw, ""), is_scenario_label).header is None:
        titles = [
            column.title if pasted.column(at) else None for at, column in enumerate(PASTED.columns)
        ]
        raw = replace(raw, rows=[(raw.rows[0][0] - 1, titles), *raw.rows], headed=True)
    return results_of(raw)


SHEET = Sheet(
    "My results",
    "Your own results by scenario",
    "For the Evidence sheet, give a representative portfolio's reserve in each scenario.",
    order=210,
    at_first=True,
    widths=(24, 28, 13, 13, 13, 13, 13),
    blocks=[
        Text(
            "Give a row for every scenario of the full set; a first row of text names the columns. "
            "Evidence and Sampling error measure on these results. To have the balanced method "
            "match some of them, name those on the Options sheet."
        ),
        Heading("From a file"),
        FILE,
        Heading("Or pasted"),
        PASTED,
    ],
)
