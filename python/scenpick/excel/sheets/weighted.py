"""The Weighted sheet: risk factors in, probability-weighted scenarios out."""

from scenpick.excel.model.blocks import Beside, Heading, Output, Text
from scenpick.excel.model.description import (
    Sheet,
    Task,
    TaskInputs,
    TaskOutputs,
    input_for,
    table_for,
)
from scenpick.inputs import factors
from scenpick.jobs.significance import SCENARIO
from scenpick.jobs.weighted import scenarios, settings
from scenpick.jobs.weighted.scenarios import PROBABILITY, WeightedScenarios, build
from scenpick.jobs.weighted.settings import ADVERSE_COLUMNS, CHECK, WeightedSettings
from scenpick.weighted.five_points import DISTRIBUTIONS

_MOST_FACTORS = 8

_CHOICES = {factors.DISTRIBUTION: DISTRIBUTIONS, factors.WEIGHTING: factors.WEIGHTINGS}
FACTORS = table_for(
    WeightedSettings,
    "factors",
    factors.COLUMNS,
    rows=16,
    default=settings.ROWS,
    choices=[tuple(_CHOICES.get(column, {}).values()) for column in factors.COLUMNS],
)
DESIGN = input_for(WeightedSettings, "design")
ONLY = table_for(WeightedSettings, "only", ADVERSE_COLUMNS)
POINTS = Output("WeightedPoints", scenarios.COLUMNS, rows=_MOST_FACTORS)
SCENARIOS = Output("WeightedScenarios", (SCENARIO, CHECK, PROBABILITY), width=3 + _MOST_FACTORS)
BUILD_INPUTS = (FACTORS, DESIGN, ONLY)


def _run(inputs: TaskInputs) -> TaskOutputs:
    return _show(build(inputs.settings(WeightedSettings)))


def _show(built: WeightedScenarios) -> TaskOutputs:
    return TaskOutputs(built, {POINTS: built.points, SCENARIOS: built.table})


BUILD = Task(
    "weighted-scenarios",
    "Weighted scenarios",
    "Build probability-weighted scenarios from the risk factors on the Weighted sheet.",
    "TableInsert",
    inputs=BUILD_INPUTS,
    outputs=(POINTS, SCENARIOS),
    run=_run,
    show=_show,
)

SHEET = Sheet(
    "Weighted",
    "Probability-weighted scenarios",
    "Five points for each risk factor and no random numbers, after E. Robbins, The Financial "
    "Reporter, December 2014.",
    order=400,
    landscape=True,
    widths=(24, 15, 12, 12, 23, 12, 12, 14, 12, 12, 12, 12, 12),
    blocks=[
        Heading("Risk factors"),
        Text(
            "The sample is the article's deferred annuity chain with illustrative figures: replace "
            "them with yours. If a factor follows another, its mean is its constant plus the "
            "coefficient times the other's value, and its standard deviation is multiplied by "
            "(the other's value / its central estimate) to the exponent. To follow a further "
            "factor, repeat the name on a new row. The five points are the mean, and 1 and 3 "
            "standard deviations on each side. Alternative 1 weights them by density and stretches "
            "them; Alternative 2 weights them by intervals."
        ),
        FACTORS,
        Heading("Build"),
        DESIGN,
        BUILD,
        Heading("Each factor's five points", new_page=True),
        Text(
            "Weights and stretch are those at the central estimates. Errors are the largest along "
            "the chain, as a share of the standard deviation."
        ),
        POINTS,
        Heading("Scenarios to run"),
        Text(
            "Keep each scenario's number and check with its result, for the Weighted results "
            "sheet. Leave the ivory columns empty for the whole grid; for a later run of its "
            "adverse part, paste the list that the results sheet gives."
        ),
        Beside([ONLY, SCENARIOS]),
    ],
)
