"""Write the picked scenarios of every series, for the user's model."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import numpy as np

from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.generate import Generator
from scenpick.inputs.picks import PickList, pick_list
from scenpick.jobs.options import RenumberOption, ReplaceOption, folder_option, table_parser
from scenpick.jobs.pick.provenance import provenance
from scenpick.jobs.pick.subset import WEIGHT
from scenpick.jobs.result import FilesResult, files_named
from scenpick.jobs.significance import SCENARIO, SignificanceSettings, rank_named
from scenpick.read.source import MAP_NAME, Files
from scenpick.scenarios import USUAL_SERIES, ScenarioSet, rows_among
from scenpick.tables import Column, Table
from scenpick.values.option import SWITCH, Option, Settings
from scenpick.words import counted
from scenpick.write import export as exporting
from scenpick.write.folders import (
    SUBSET_LIST_NAME,
    WARNING_NAME,
    leftovers,
    protect_source,
    write_map,
)
from scenpick.write.guard import writing
from scenpick.write.ownership.exports import date_alike, export_objection

EXPORTED_AS = Column("exported_as", "Number in the new files", decimals=0)
COLUMNS = (SCENARIO, EXPORTED_AS, WEIGHT)


@dataclass(frozen=True)
class ExportSettings(Settings):
    folder: Annotated[
        Path,
        folder_option(
            "ExportFolder", "It is created if need be. An earlier export in it is replaced."
        ),
    ]
    picks: Annotated[
        PickList | None,
        Option(
            table_parser(pick_list),
            "Pick list",
            "A pick table, a filled workbook or a file of scenario numbers. On the sheet, a blank "
            "picks with the Picker sheet's choices.",
            "ExportPicks",
        ),
    ] = None
    renumber: RenumberOption = False
    ranks: Annotated[
        bool,
        Option(
            SWITCH,
            "List all ranks",
            "Add every scenario's rank by the 20-year yield to the AIRG subset list.",
            "ExportRanks",
        ),
    ] = False
    replace: ReplaceOption = False
    new_only: Annotated[
        bool,
        Option(
            SWITCH,
            "Only the new ones",
            "For a pick that kept a list: write only the scenarios that were added to it.",
            "ExportNewOnly",
            since_layout=3,
        ),
    ] = False


def export(scenarios: ScenarioSet, settings: ExportSettings) -> FilesResult:
    """Write the picks in their order. The table is the map from their numbers to the new files'."""
    picks, folder = settings.picks, settings.folder
    if picks is None:
        raise InputError("There are no scenarios to export. Give a pick list.", "picks")
    provider, numbers = scenarios.provider, _new_ones(picks) if settings.new_only else picks.numbers
    catalog = provider.catalog if isinstance(provider, Files) else None
    with writing(folder, settings.replace, export_objection(folder, catalog)) as outputs:
        outputs.protect(*settings.files_read())
        protect_source(outputs, provider)
        outputs.enter(folder)
        for name in (MAP_NAME, SUBSET_LIST_NAME):
            outputs.reserve(folder / name)
        known = provenance(picks, scenarios)
        listed = exporting.subset_list(numbers, _ranks(scenarios) if settings.ranks else None)
        written = exporting.export(
            outputs, _only(scenarios, numbers), numbers, folder, settings.renumber, known.picked_on
        )
        write_map(outputs.add(folder / MAP_NAME), numbers, written.numbers)
        outputs.add(folder / SUBSET_LIST_NAME).write_bytes(listed)
        # Whoever is handed the folder has not seen the screen.
        if known.warning:
            outputs.add(folder / WARNING_NAME).write_bytes(f"{known.warning}\r\n".encode())
        else:
            outputs.remove(folder / WARNING_NAME)
        date_alike(outputs.files.values(), outputs.files[folder / MAP_NAME])
        notes = (*known.notes, *written.notes, *leftovers(folder, outputs.files), *outputs.notes())
    files = tuple(outputs.files)
    weights = np.full(len(numbers), 1 / len(numbers))
    return FilesResult(
        summary=f"Exported {counted(len(numbers), 'scenario')} to {files_named(files, folder)}",
        table=Table.of_columns({SCENARIO: numbers, EXPORTED_AS: written.numbers, WEIGHT: weights}),
        warning=known.warning,
        notes=notes,
        settings=(*picks.settings, *settings.record()),
        origins=(*written.origins, *picks.origins),
        files=files,
    )


def _new_ones(picks: PickList) -> Ints:
    if picks.is_new is None or not picks.is_new.any():
        raise InputError(
            "The list marks no scenario as new. Give the workbook or table of a pick that added to "
            "an earlier list, or export them all.",
            "new_only",
        )
    return picks.numbers[picks.is_new]


def _ranks(scenarios: ScenarioSet) -> tuple[Ints, Floats]:
    rate = scenarios.resolve(USUAL_SERIES["rate"], "ranks")
    _, ranking = rank_named(scenarios, SignificanceSettings(rate))
    return ranking.numbers, ranking.significance


def _only(scenarios: ScenarioSet, picks: Ints) -> ScenarioSet:
    """Of a generated set, only the picked scenarios need generating."""
    generator = scenarios.provider
    if not isinstance(generator, Generator) or generator.numbers is not None:
        return scenarios
    rows_among(np.arange(1, generator.specification.count + 1), picks, scenarios.label, "picks")
    return ScenarioSet(replace(generator, numbers=np.unique(picks)))
