"""Which series a table holds, and in which of its rows and columns."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from scenpick.errors import InputError
from scenpick.read.layout.model import LabelLine, TableLayout
from scenpick.read.layout.names import (
    PRICE_PLUS_INCOME,
    Naming,
    Stated,
    is_another_series,
    is_at,
    is_standard,
    series_named,
    split_name,
    stated,
    treasury_name,
)
from scenpick.read.options import ReadOptions
from scenpick.scenarios import SERIES, canonical, is_yield
from scenpick.values.text import key, tidy

_HALF = re.compile(r"(.+?)[ _-]*(price|income)(?:[ _-]*returns?)?", re.IGNORECASE)

Names = tuple[str, ...]  # a row's labels in the columns that name the series


@dataclass(frozen=True)
class Part:
    """The numbers under one label: in the rows that have these `names`, and in these columns."""

    label: str
    names: Names
    columns: tuple[int, ...]


@dataclass(frozen=True)
class Held:
    """A series: one part of the table, or a price and an income return to add."""

    name: str
    parts: tuple[Part, ...]
    stated: Stated
    problem: InputError | None = None  # which waits until it is read

    @property
    def label(self) -> str:
        return " + ".join(part.label for part in self.parts)

    @property
    def features(self) -> list[str]:
        return [f"labelled {' + '.join(repr(part.label) for part in self.parts)}"] * bool(
            self.label
        )


def parts_in(layout: TableLayout, down: Sequence[Names]) -> list[Part]:
    """`down` has the series that the rows name. A table of one series has one part."""
    row_lines, header_lines = (layout.of("series", side) for side in ("rows", "columns"))
    is_each_a_series = layout.is_long and not layout.across
    groups: dict[tuple[Names, int], list[int]] = defaultdict(list)
    for at, column in enumerate(layout.body):
        groups[tuple(line.cells[at] for line in header_lines), column * is_each_a_series].append(
            column
        )
    parts = []
    for names in down:
        for (across, _), columns in groups.items():
            words = [*map(_worded, row_lines, names), *map(_worded, header_lines, across)]
            if not header_lines and len(groups) > 1:
                words.append(f"column {columns[0] + 1}")
            parts.append(Part(" ".join(filter(None, words)), names, tuple(columns)))
    return parts


def _worded(line: LabelLine, label: str) -> str:
    """A bare number is a maturity, as in the AIRG's UST.csv, unless it counts something else."""
    is_count = (
        line.sorted_times == list(range(1, len(line.distinct) + 1)) and len(line.distinct) > 1
    )
    if line.shape == "#" and line.title and key(line.title) not in ("term", "tenor", "maturity"):
        return f"{line.title} {label}" if is_count else label
    return label


def held_in(
    parts: Sequence[Part], layout: TableLayout, naming: Naming, place: str, file: str
) -> list[Held]:
    """`file` is the name of the file or sheet."""
    found = named_by_user(parts, naming, place if layout.is_long else "")
    taken = {part for held in found for part in held.parts}
    free = [part for part in parts if part not in taken and (part.label or len(parts) == 1)]
    if not layout.is_long:
        return found + [
            Held(_name_of(part.label), (part,), stated(part.label, "its label")) for part in free
        ]
    return _held_in_long(found, free, layout, naming, place, file)


def _held_in_long(
    named: list[Held], free: list[Part], layout: TableLayout, naming: Naming, place: str, file: str
) -> list[Held]:
    """As GOES writes it: spot rates give way to par yields, and price and income are added."""
    found = list(named)
    halves: dict[str, list[Part]] = defaultdict(list)
    spot: list[Held] = []
    for part in free:
        title = layout.header[part.columns[0]] if part.names else ""  # such as `log_return`
        said, half = stated(f"{part.label} {title} {file}", "its name"), _HALF.fullmatch(part.label)
        name = _lone_name(part.label, file) if len(free) == 1 else _name_of(part.label)
        if half and canonical(part.label) not in SERIES and said.values != "bond-prices":
            halves[canonical(half[1])].append(part)
        elif name not in naming.series:
            is_par = "spot" not in part.label.lower() and said.values != "bond-prices"
            (found if is_par else spot).append(Held(name, (part,), said))
    has_par = any(is_yield(held.name) for held in found)
    found += [
        held for held in spot if not has_par or not (is_yield(held.name) or held.stated.is_spot)
    ]
    return found + [
        _summed(name, own, place) for name, own in halves.items() if name not in naming.series
    ]


def _name_of(label: str) -> str:
    is_number = re.fullmatch(r"\d*[.,]?\d+", label)
    years = float(label.replace(",", ".")) if is_number else 0
    return treasury_name(years) if 0 < years <= 100 else series_named(label)


def _lone_name(label: str, file: str) -> str:
    if is_standard(_name_of(label)):
        return _name_of(label)
    if (split := split_name(file)) and not is_another_series(*split):
        return split[0]
    return file if label in ("", "0") else label  # pandas' name for a Series that has none


def _summed(name: str, halves: Sequence[Part], place: str) -> Held:
    kinds = sorted(
        str(half and half[2]).lower() for half in (_HALF.fullmatch(p.label) for p in halves)
    )
    problem = InputError(
        f"{place} has {' and '.join(repr(part.label) for part in halves)}, but the return of "
        f"{name} takes one price and one income column. Add what is missing, or name the column of "
        f"total returns, as in: {name}=Header.",
        "columns",
    )
    return Held(
        name, tuple(halves), PRICE_PLUS_INCOME, None if kinds == ["income", "price"] else problem
    )


def named_by_user(parts: Sequence[Part], naming: Naming, place: str) -> list[Held]:
    """A label that the table lacks is refused, if the table's `place` is given."""
    found, labels = [], [part.label for part in parts]
    for name, text in naming.series.items():
        own = []
        for label in [text] if text in labels else map(tidy, text.split("+")):
            alike = [part for part in parts if part.label == label]
            alike = alike or [part for part in parts if key(part.label) == key(label)]
            if len(alike) != 1 and place:
                raise InputError(
                    f"{place} has {len(alike) or 'no'} columns called '{label}'. Its series start: "
                    f"{', '.join(labels[:12])}. Name one of those.",
                    "columns",
                )
            own += alike[:1]
        if own:
            said = PRICE_PLUS_INCOME if len(own) > 1 else stated(text, "its name")
            found.append(Held(name, tuple(own), said))
    return found


def idle_options(
    options: ReadOptions, layouts: Sequence[TableLayout], names: Sequence[str]
) -> list[str]:
    """Warnings of what the user said of the tables, and none of them had a place for."""
    naming, lines = Naming.read(options.columns), [line for own in layouts for line in own.lines]
    idle = [where for where in naming.roles if not any(is_at(line, where) for line in lines)]
    idle += [label for name, label in naming.series.items() if name not in names]
    notes = [
        f"Warning: no table has labels called '{where}', so naming them had no effect."
        for where in idle
    ]
    if options.scenarios_in == "columns" and all(own.is_long and not own.across for own in layouts):
        notes.append(
            "Warning: the choice of columns had no effect, since each row names its scenario."
        )
    return notes
