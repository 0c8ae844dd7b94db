"""The Mean reversion sheet: the generator's starting point, from the user's history of yields."""

from scenpick.excel.model.blocks import Heading, InputTable, Output
from scenpick.excel.model.description import Sheet, Task, TaskInputs, TaskOutputs, inputs_for
from scenpick.jobs.mean_reversion import COLUMNS, RULES, MeanReversionSettings, mean_reversion
from scenpick.jobs.result import Result
from scenpick.tables import Column

FILE, START = inputs_for(MeanReversionSettings)
PASTED = InputTable(
    "HistoryYields",
    "History",
    (Column("date", "Date"), Column("yield", "20-year yield")),
    example="For example, 2014-03-31 and 3.31%.",
)
FOUND = Output("MeanReversion", COLUMNS, rows=len(RULES), header_lines=1)


def _run(inputs: TaskInputs) -> TaskOutputs:
    if bool(inputs[FILE]) == bool(inputs[PASTED]):
        raise inputs[FILE].refusal(
            "name a history of yields here, or paste one below, but not both."
        )
    history = inputs[FILE].path() if inputs[FILE] else inputs[PASTED].table()
    return _show(mean_reversion(inputs.settings(MeanReversionSettings, history=history)))


def _show(result: Result) -> TaskOutputs:
    return TaskOutputs(result, {FOUND: result.table})


TASK = Task(
    "mean-reversion",
    "Mean reversion",
    "Find the mean reversion point and the starting volatility from a history of yields.",
    "ChartTrendline",
    inputs=(FILE, START, PASTED),
    outputs=(FOUND,),
    run=_run,
    show=_show,
)

SHEET = Sheet(
    "Mean reversion",
    "Mean reversion point and starting volatility",
    "For the Generator sheet. The AIRG takes the VM-20 point, and a volatility of 2.87%.",
    order=320,
    widths=(24, 28, 18, 18, 18),
    blocks=[
        Heading("Your choices"),
        FILE,
        START,
        Heading("Result"),
        TASK,
        FOUND,
        Heading("If you have no file, paste at least 600 months of history here"),
        PASTED,
    ],
)
