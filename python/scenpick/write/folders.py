"""What every folder of scenarios that we write shares: its map of numbers, and its leftovers."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scenpick.arrays import Ints
from scenpick.read.formats.members import Member, candidate_files
from scenpick.read.layout.names import split_name
from scenpick.read.source import MAP_NAME, Files
from scenpick.scenarios import Origin, Provider
from scenpick.write.csv_table import write_rows
from scenpick.write.guard import Outputs
from scenpick.write.ownership.tables import table_objection

MAP_HEADER = ("scenario", "exported_as", "weight")
SUBSET_LIST_NAME = "ScenarioSubsets.txt"
WARNING_NAME = "pick_list_warning.txt"


@dataclass(frozen=True, eq=False)
class Written:
    """`numbers` are the scenarios' in the new files; `origins` go by the name of what was read."""

    files: tuple[Path, ...]
    numbers: Ints
    origins: tuple[tuple[str, Origin], ...]
    notes: tuple[str, ...]


def write_map(path: Path, originals: Ints, numbers: Ints) -> None:
    rows = ((*pair, 1 / len(numbers)) for pair in zip(originals, numbers, strict=True))
    write_rows(path, MAP_HEADER, rows)


def read_map(path: Path) -> tuple[list[int], list[int]] | None:
    """The original and the new numbers in a map, if it is there and as `write_map` left it."""
    if not path.is_file() or not path.stat().st_size or table_objection(path):
        return None
    header, *rows = (line.split(",") for line in path.read_text("utf-8-sig").splitlines())
    if tuple(header) != MAP_HEADER or not all(row[1].isdecimal() for row in rows):
        return None
    return [int(row[0]) for row in rows], [int(row[1]) for row in rows]


def renew_map(outputs: Outputs, folder: Path, originals: Ints | None) -> None:
    """Map scenarios 1, 2, ... to their `originals`. No earlier map or list outlives its files."""
    path = folder / MAP_NAME
    if originals is not None:
        write_map(outputs.add(path), originals, np.arange(1, len(originals) + 1))
    # A map of each number to itself is true of any set that keeps its numbers.
    elif (earlier := read_map(path)) is None or earlier[0] != earlier[1] or outputs.replace:
        outputs.remove(path)
    if path.exists() and outputs.replace:
        outputs.remove(folder / SUBSET_LIST_NAME)
        outputs.remove(folder / WARNING_NAME)


def protect_source(outputs: Outputs, provider: Provider) -> None:
    if isinstance(provider, Files):
        outputs.protect(provider.catalog.path)


def leftovers(folder: Path, written: Iterable[Path]) -> list[str]:
    """A warning of other scenario files in the folder, which a model might take for these."""
    ours = {path.name.lower() for path in written}
    others = [
        path.name
        for path in candidate_files(folder)
        if path.name.lower() not in ours and (split_name(Member(path).stem) or path.stem == "UST")
    ]
    if not others:
        return []
    return [
        f"{folder} also holds {', '.join(others)} from before. They were left as they are, and "
        "may not hold the same scenarios."
    ]
