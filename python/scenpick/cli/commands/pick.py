from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

from scenpick.cli.delivery import Delivery, deliver, series_cells, with_notes_of
from scenpick.cli.options import SourceArgument
from scenpick.errors import InputError
from scenpick.inputs.picks import pick_list
from scenpick.inputs.results import ALL
from scenpick.jobs.options import RenumberOption
from scenpick.jobs.pick.picking import pick
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.result import Result
from scenpick.jobs.source import load, locate
from scenpick.read.options import ReadOptions
from scenpick.values.option import FOLDER, Option


def command(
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

    def job() -> Result:
        scenarios = load(place, reading, recorded=False)
        subset = pick(scenarios, settings)
        exported = [export(scenarios, replace(one, picks=pick_list(subset))) for one in exporting]
        return with_notes_of(subset, exported)

    tasks = ["export", "pick"] if folder else ["pick"]
    cells = partial(series_cells, place, reading, settings)
    deliver(to, job, tasks, [settings, reading, *exporting], place, cells)
