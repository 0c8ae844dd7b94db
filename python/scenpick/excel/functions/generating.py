"""Worksheet functions for the generator."""

from typing import Annotated

from scenpick.errors import InputError
from scenpick.excel.functions.arguments import is_source
from scenpick.excel.functions.table import LONGEST_TEXT, OMITTED, Example, worksheet_function
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.description import settings_from
from scenpick.excel.sheets.generator_inputs import model_in
from scenpick.generate.settings import as_text
from scenpick.generate.specification import PRESET_NAMES
from scenpick.jobs.mean_reversion import MeanReversionSettings
from scenpick.jobs.mean_reversion import mean_reversion as from_history

_DECEMBER_2019 = (0.0155, 0.016, 0.0159, 0.0158, 0.0162, 0.0169, 0.0183, 0.0192, 0.0225, 0.0239)
_CURVE = [[value] for value in _DECEMBER_2019]
_YIELDS = (3.1, 3.2, 3.0, 3.1, 3.3, 3.2, 3.4, 3.3, 3.3, 3.5, 3.4, 3.6, 3.5, 3.4, 3.5)
_HISTORY = [(f"{2023 + at // 12}-{at % 12 + 1:02}", value) for at, value in enumerate(_YIELDS)]


@worksheet_function(
    "SP_GENERATOR",
    Example("A source of 1,000 scenarios from your own curve", [None, _CURVE, 0.035, None, 1000]),
)
def sp_generator(
    preset: Annotated[
        Cells,
        f"One of {', '.join(PRESET_NAMES)}. If omitted, the built-in set, or with a curve "
        "airg-2016.",
    ] = OMITTED,
    curve: Annotated[
        Cells,
        "Yields for 3 and 6 months and 1, 2, 3, 5, 7, 10, 20 and 30 years, in a row or a column; "
        "or a range of maturities and yields.",
    ] = OMITTED,
    mean_reversion: Annotated[Cells, "The 20-year yield's target. Needed with a curve."] = OMITTED,
    volatility: Annotated[Cells, "Of the log 20-year yield, at the start."] = OMITTED,
    count: Annotated[Cells, "The set's size. 10,000 if omitted."] = OMITTED,
    years: Annotated[Cells, "The horizon, to 100. 30 if omitted."] = OMITTED,
    level_rates: Annotated[Cells, "TRUE holds every yield level after year 30."] = OMITTED,
    seed: Annotated[Cells, "Takes NumPy's random numbers in place of the AIRG's."] = OMITTED,
    parameters: Annotated[Cells, "Two columns: names such as US.drift_a, and values."] = OMITTED,
    correlations: Annotated[Cells, "The funds' 11 by 11 correlation matrix."] = OMITTED,
) -> object:
    """Describes a generated set, as text that SP_PICK, SP_SERIES and the other functions take as
    their source. No files are needed."""
    text = as_text(model_in(locals()).specified()[0])  # the arguments are named as the options
    if len(text) > LONGEST_TEXT:
        raise InputError(
            "These changes are too many for a formula's text. Write the set with the Generator "
            "sheet, and give the path of its generator.ini as the source."
        )
    return text


@worksheet_function(
    "SP_MEAN_REVERSION",
    Example(
        "15 made-up months give a starting volatility; a mean reversion point takes 600",
        [_HISTORY],
        (3, 5),
    ),
)
def sp_mean_reversion(
    history: Annotated[Cells, "Dates and 20-year Treasury yields: a range, or a file's path."],
    start: Annotated[Cells, "The starting curve's month. The history's last if omitted."] = OMITTED,
) -> object:
    """The mean reversion point by VM-20 and by the 2007 report, and the starting volatility.
    Returns measure, rule, value to use, value as computed and last month used."""
    given = history.path() if is_source(history) else history.table()
    table = from_history(
        settings_from(MeanReversionSettings, {"start": start}, history=given)
    ).table
    # Text, since a formula that took a blank for 0% would go on unnoticed.
    return [["lacks history" if cell is None else cell for cell in row] for row in table.rows]
