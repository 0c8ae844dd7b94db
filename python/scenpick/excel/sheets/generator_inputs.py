"""The inputs that decide the workbook's generated set. Every task with a source reads them.

Each block costs calls to Excel at every click, which is why most of them are tables.
"""

from collections.abc import Mapping

from scenpick.errors import InputError
from scenpick.excel.model.blocks import InputTable
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.description import TaskInputs, input_for, settings_from, table_for
from scenpick.generate.correlations import CORRELATIONS, SHOCKS
from scenpick.generate.parameters import MODEL_PARAMETERS
from scenpick.generate.starting_curve import TERMS, checked_curve
from scenpick.jobs.generate import PLAIN_SETTINGS, ModelSettings
from scenpick.tables import Column
from scenpick.values.option import options_of

PRESET = input_for(ModelSettings, "preset")
_PLAIN = {name: options_of(ModelSettings)[name].option for name in PLAIN_SETTINGS}
SETTINGS = InputTable(
    "GeneratorSettings",
    "Changes to the preset",
    [
        Column(name, plain_input.label, 2, percent=True)
        if plain_input.number_format.endswith("%")
        else Column(name, plain_input.label)
        for name, plain_input in _PLAIN.items()
    ],
    rows=1,
    choices=[
        [*map(str, plain_input.offers or plain_input.parser.words)]
        for plain_input in _PLAIN.values()
    ],
)
CURVE = table_for(
    ModelSettings,
    "curve",
    (Column("maturity", "Maturity"), Column("yield", "Bond-equivalent yield", 2, percent=True)),
    rows=len(TERMS),
    default=[[term] for term in TERMS.values()],
)
PARAMETERS = table_for(
    ModelSettings,
    "parameters",
    (Column("parameter", "Parameter", text=True), Column("value", "Value")),
    rows=len(MODEL_PARAMETERS),
    default=[
        [f"{parameter.name}: {parameter.meaning}", parameter.standard]
        for parameter in MODEL_PARAMETERS
    ],
)
MATRIX = table_for(
    ModelSettings,
    "correlations",
    (Column("shock", "Shock", text=True), *(Column(shock, shock, 3) for shock in SHOCKS)),
    rows=len(SHOCKS),
    default=[[shock, *CORRELATIONS[at][: at + 1]] for at, shock in enumerate(SHOCKS)],
)

GENERATOR_INPUTS = (PRESET, SETTINGS, CURVE, PARAMETERS, MATRIX)


def model_settings(inputs: TaskInputs) -> ModelSettings:
    """The set that the Generator and Model sheets describe."""
    given = {str(block.setting): inputs[block] for block in (PRESET, PARAMETERS, MATRIX)}
    row, curve = inputs[SETTINGS], inputs[CURVE]
    # Tables come without their blank rows.
    row = row if row else Cells([[None] * len(SETTINGS.columns)], row.label, row.area)
    for at, column in enumerate(SETTINGS.columns):
        given[column.key] = Cells([[row.rows[0][at]]], column.title, row.cell(0, at).area)
    # Maturities with no yields beside them are no curve.
    given["curve"] = curve if curve and curve.column(1) else Cells([], curve.label, curve.area)
    return model_in(given)


def model_in(given: Mapping[str, Cells]) -> ModelSettings:
    """From cells by the name of their option. A refusal names the cell."""
    curve = given["curve"]
    typed = {"curve": curve.read(checked_curve)} if curve and curve.shape == (1, 1) else {}
    cells = {name: entered for name, entered in given.items() if name not in typed}
    try:
        model = settings_from(
            ModelSettings, cells, ("curve", "parameters", "correlations"), **typed
        )
        model.specified()
    except InputError as error:
        at_fault = given.get(error.setting or "")
        # A table's refusal has its place already.
        if at_fault is None or f"({at_fault.label})" in str(error):
            raise InputError(str(error)) from None
        raise at_fault.refusal(str(error)) from None
    return model
