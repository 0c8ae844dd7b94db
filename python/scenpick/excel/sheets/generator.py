"""The Generator sheet, and the Model sheet with its parameters."""

from dataclasses import replace

from scenpick.excel.model.blocks import Axis, Chart, Heading, Line, Output, Plot, Text
from scenpick.excel.model.description import (
    Sheet,
    Task,
    TaskInputs,
    TaskOutputs,
    input_for,
    inputs_for,
)
from scenpick.excel.sheets.generator_inputs import (
    CURVE,
    GENERATOR_INPUTS,
    MATRIX,
    PARAMETERS,
    PRESET,
    SETTINGS,
    model_settings,
)
from scenpick.generate.settings import as_text
from scenpick.jobs.generate import PREVIEW_COLUMNS, GenerateSettings, generate, preview
from scenpick.jobs.source import SHEET_SET_NAME

FILE_INPUTS = inputs_for(GenerateSettings)
FOLDER = input_for(GenerateSettings, "folder")

AS_SOURCE = Line("GeneratedSet", "The set as a source")
YIELDS = Output("GeneratedYields", PREVIEW_COLUMNS)


def _run(inputs: TaskInputs) -> TaskOutputs:
    specification, tables = model_settings(inputs).specified()
    settings = inputs.settings(GenerateSettings) if inputs[FOLDER] else None
    shown = preview(specification)
    result = replace(shown, origins=(*shown.origins, *tables))
    if settings:
        result = generate(specification, settings, tables)
        result = replace(result, notes=shown.notes + result.notes)
    return TaskOutputs(result, {AS_SOURCE: as_text(specification), YIELDS: shown.table})


TASK = Task(
    "generate",
    "Generate",
    "Generate the set of the Generator sheet, show its yields, and write its files if asked.",
    "ChartTypeLineInsertGallery",
    inputs=(*GENERATOR_INPUTS, *FILE_INPUTS),
    outputs=(AS_SOURCE, YIELDS),
    run=_run,
    companions=("Model",),
)

FAN = Chart(
    "The 20-year yield",
    [
        Plot(YIELDS, "year", "UST_20y_95", "dashed", colour=1),
        Plot(YIELDS, "year", "UST_20y_50", "line"),
        Plot(YIELDS, "year", "UST_20y_5", "dashed", colour=2),
    ],
    x=Axis(least=0),
    y=Axis("Yield", "0%", least=0),
    rows=14,
)

SHEET = Sheet(
    "Generator",
    "Generate scenarios",
    f"To use this set without files, choose {SHEET_SET_NAME} as the Picker sheet's scenario files.",
    order=300,
    blocks=[
        Heading("The set"),
        PRESET,
        Text(
            "A blank cell keeps the preset's value. A seed, or more than 10,000 scenarios, takes "
            "NumPy's random numbers in place of the AIRG's. The Model sheet has the parameters."
        ),
        SETTINGS,
        Heading("Your own starting curve"),
        Text(
            "Give all ten yields or none. With them, give the mean reversion point of their date: "
            "the Mean reversion sheet works it out."
        ),
        CURVE,
        Heading("Files, if you want them"),
        *FILE_INPUTS,
        Heading("Result", new_page=True),
        TASK,
        AS_SOURCE,
        FAN,
        Heading("Percentiles of the yields"),
        YIELDS,
    ],
)

MODEL_SHEET = Sheet(
    "Model",
    "The generator's model",
    "Leave these as they are to match the Academy's generator.",
    order=310,
    widths=(72, *[10] * (len(MATRIX.columns) - 1)),
    landscape=True,
    blocks=[
        Heading("Correlations of the funds' shocks"),
        Text("The 2005 report's Table 9. Fill in one half of the matrix, or both alike."),
        MATRIX,
        Heading("Parameters"),
        Text(
            "The 2007 report's Appendix II, and the 2005 report's Tables 4 and 6. Empty a value to "
            "have the standard one back. The Record sheet lists those that you changed."
        ),
        PARAMETERS,
    ],
)
