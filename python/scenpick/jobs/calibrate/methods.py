"""Every way of picking, side by side with the full set."""

from dataclasses import replace

import numpy as np

from scenpick import progress
from scenpick.calibration.equity import EquityJudgement, EquitySummary
from scenpick.calibration.quadrants import CORNERS, FREQUENCY, Horizon
from scenpick.errors import InputError
from scenpick.inputs.criteria import in_years
from scenpick.jobs.calibrate.data import FULL_SET, CalibrationData
from scenpick.jobs.calibrate.equity import equity_tally, judged_equity
from scenpick.jobs.calibrate.quadrants import horizons_of
from scenpick.jobs.calibrate.rates import ITSELF, rates_tally
from scenpick.jobs.calibrate.section import Section
from scenpick.jobs.pick.picking import pick
from scenpick.jobs.pick.settings import METHODS, PickSettings
from scenpick.scenarios import ScenarioSet
from scenpick.tables import Column, Table
from scenpick.words import Caveat, counted

OWN_LIST = "Your list"

COLUMNS = (
    Column("method", "Method", text=True),
    Column("equity_judged", "Equity points judged", decimals=0),
    Column("equity_failures", "Equity failures", decimals=0),
    Column("low_side_failures", "On the low side", decimals=0),
    Column("failure_size", "Mean size of failure", decimals=2, percent=True),
    Column("average_failures", "Average failures", decimals=0),
    Column("low_pass_rates", "Pass rates under 50%", decimals=0),
    Column("gap_to_full_set", "Mean gap to full set", decimals=2, percent=True),
    Column("rates_judged", "Rate tests judged", decimals=0),
    Column("rate_failures", "Rate failures", decimals=0),
    Column("low_low_frequency", "Low yield, low equity", decimals=2, percent=True),
    Column("high_low_frequency", "High yield, low equity", decimals=2, percent=True),
    Column("left_out", "Left out"),
)


def methods_section(
    data: CalibrationData, scenarios: ScenarioSet, settings: PickSettings, is_picked: bool
) -> Section:
    """`settings` serve every method. A method that the set cannot serve is shown as left out.

    The subset has a row of its own, unless it `is_picked` just as one of the methods is.
    """
    subsets: dict[str, CalibrationData | None] = {FULL_SET: data.on(None)}
    notes = []
    for at, method in enumerate(METHODS):
        progress.report(f"Picking by {method}", at / len(METHODS))
        try:
            subsets[method] = data.on(
                pick(scenarios, replace(settings, method=method, keep=None)).scenarios
            )
        except InputError as error:
            subsets[method] = None
            notes.append(f"The method {method} is left out of the comparison. {error}")
    if subsets.get("balanced"):
        notes.append(
            Caveat(
                "The balanced method aims at the calibration points, so its passes are by design "
                "and no proof of its accuracy."
            )
        )
    compared = [
        picked.rows.tolist() for picked in subsets.values() if picked and picked.rows is not None
    ]
    if data.rows is not None and not (is_picked and data.rows.tolist() in compared):
        subsets[OWN_LIST] = data

    full = judged_equity(data, None)
    horizon = next(
        (horizon for horizon in horizons_of(data) if None not in _corners(horizon, data)), None
    )
    rows = [
        (name, *_equity(picked, full), *_rates(picked), *_corners(horizon, picked), False)
        if picked
        else (name, *[None] * (len(COLUMNS) - 2), True)
        for name, picked in subsets.items()
    ]
    columns = [
        replace(column, title=f"{column.title}, {in_years(horizon.months):g} years")
        if horizon and column.key.endswith(FREQUENCY)
        else column
        for column in COLUMNS
    ]
    reasons = [*equity_tally(data).reasons, *rates_tally(data).reasons]
    if left := [why for why in dict.fromkeys(reasons) if why != ITSELF]:
        notes.append(f"The comparison lacks some criteria: {'; '.join(left)}.")
    sentence = f"Methods: compared at {counted(settings.count, 'scenario')}."
    return Section(sentence, {"methods": Table.of_rows(columns, rows)}, notes)


def _equity(data: CalibrationData, full: EquityJudgement | None) -> tuple[object, ...]:
    own = full if data.rows is None else judged_equity(data, data.rows)
    if own is None or full is None or not (total := EquitySummary.of(own.findings)).judged:
        return 0, *[None] * 6
    low_side = EquitySummary.of([finding for finding in own.findings if finding.point.low])
    gaps = [
        abs(ours.shortfall - theirs.shortfall)
        for ours, theirs in zip(own.findings, full.findings, strict=True)
        if ours.shortfall is not None and theirs.shortfall is not None
    ]
    return (
        total.judged,
        total.failures,
        low_side.failures,
        total.failure_size,
        total.average_failures,
        total.low_pass_rates,
        np.mean(gaps),
    )


def _rates(data: CalibrationData) -> tuple[int, int | None]:
    tally = rates_tally(data)
    return tally.judged, tally.failed if tally.judged else None


def _corners(horizon: Horizon | None, data: CalibrationData) -> list[float | None]:
    figures = horizon.figures(next(iter(data.samples.values()))) if horizon else []
    shares = {figure.region: figure.value for figure in figures if figure.statistic == FREQUENCY}
    return [shares.get(corner) for corner in CORNERS.values()]
