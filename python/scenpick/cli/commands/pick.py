from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from scenpick.cli.delivery import Delivery, Done, deliver, series_cells
from scenpick.cli.options import SourceArgument
from scenpick.errors import InputError
from scenpick.inputs.picks import pick_list
from scenpick.inputs.results import ALL
from scenpick.jobs.options import RenumberOption
from scenpick.jobs.pick.picking import pick
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.pick.subset import Subset
from scenpick.jobs.result import Result
from scenpick.jobs.source import load, locate
from scenpick.read.options import ReadOptions
from scenpick.scenarios import ScenarioSet
from scenpick.values.option import FOLDER, Option

MORE_ACCURATE = "That is the original tool's method. --method balanced is more accurate."


def command(
    context: typer.Context,
    source: SourceArgument = None,
    *,
    settings: PickSettings,
    to: Delivery,
    folder: Annotated[
        Path | None,
        Option(FOLDER, "Export", "Write the picked scenarios' files here.", flags="--export"),
    ] = None,
    renumber: RenumberOption = False,
    reading: ReadOptions,
) -> None:
    """Pick a representative subset of scenarios.

    The method balanced matches all the results in --results, unless --balance-on names some.
    """
    if renumber and not folder:
        raise InputError("Only exported files can be renumbered. Name a folder for them.", "folder")
    if settings.results and not settings.balance_on and settings.method == "balanced":
        settings = replace(settings, balance_on=ALL)
    place, exporting = locate(source), []
    if folder:
        from scenpick.jobs.export import (  # a plain pick starts sooner without
            ExportSettings,
            export,
        )

        exporting = [ExportSettings(folder, renumber=renumber)]

    def job() -> Done:
        scenarios = load(place, reading, recorded=to.is_workbook)
        subset = _judged(scenarios, settings) if to.is_workbook else pick(scenarios, settings)
        results: dict[str, Result] = {}
        for wanted in exporting:
            results["export"] = export(scenarios, replace(wanted, picks=pick_list(subset)))
        return Done(results | {"pick": subset}, series_cells(scenarios, settings))

    advice = [MORE_ACCURATE] if context.params["method"] is None else []
    deliver(to, job, [settings, reading, *exporting], place, advice=advice)


def _judged(scenarios: ScenarioSet, settings: PickSettings) -> Subset:
    from scenpick.jobs.calibrate.verdict import judged_pick

    return judged_pick(scenarios, settings, settings.fund, settings.criteria_table)
