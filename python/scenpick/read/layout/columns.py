"""Which series the columns of a long table hold: by the user's word, or by their headers."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from scenpick.errors import InputError
from scenpick.read.layout import headers
from scenpick.read.layout.labels import (
    PRICE_PLUS_INCOME,
    TERM,
    Stated,
    is_another_series,
    split_name,
    stated,
    treasury_name,
)
from scenpick.read.layout.scenario_file import ScenarioFile
from scenpick.scenarios import SERIES, canonical, is_yield
from scenpick.values.text import key, tidy

# What divides comes before the next name and its =, and outside quotes: a header may hold it too.
_PAIRS = re.compile(r'(?:[;,](?=[^,;=]*=)|\n)(?=(?:[^"]*"[^"]*")*[^"]*$)')
_PART = re.compile(r"(.*?)[ _-]*(price|income)(?:[ _-]*returns?)?", re.IGNORECASE)
_KIND_WORDS = re.compile(
    r"(?<![a-z])(total|log|simple|nominal|returns?|accumulation|factors?|cumulative|wealth|"
    r"monthly|periodic|index|values?)(?![a-z])",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Naming:
    """The user's names for columns. `unit_months` is the unit that they gave the time column."""

    scenario: str = ""
    time: str = ""
    unit_months: int | None = None
    series: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class SeriesColumns:
    """A series in a long table: one column, or a price and an income column to add."""

    name: str
    positions: tuple[int, ...]
    stated: Stated
    problem: InputError | None = None


def naming(text: str) -> Naming:
    """Read the `columns` option.

    >>> naming("scenario=Trial; quarter=Step; us=Equity")
    Naming(scenario='Trial', time='Step', unit_months=3, series={'US': 'Equity'})
    """
    scenario, time, unit, series = "", "", None, {}
    for pair in filter(str.strip, _PAIRS.split(text.rstrip("; "))):
        role, _, header = map(tidy, pair.partition("="))
        if not (role and header):
            raise InputError(
                f"'{pair.strip()}' does not name a column. Write what it holds, = and its header, "
                "as in: scenario=Trial; month=Period; US=Equity.",
                "columns",
            )
        if headers.is_scenario_label(role):
            scenario = header
        elif headers.is_time_label(role):
            time, unit = header, headers.unit_months(role)
        else:
            series[canonical(role)] = header
    return Naming(scenario, time, unit, series)


def columns_of(table: ScenarioFile, named: Naming) -> list[SeriesColumns]:
    """The series of a long table. Its spot rates are left out if it has par yields too."""
    header, layout = table.layout.header, table.layout
    found = [_named(table, name, text) for name, text in named.series.items()]
    taken = {layout.scenario_column, layout.time_column}
    taken |= {position for column in found for position in column.positions}
    free = [
        position
        for position, cell in enumerate(header)
        if position not in taken and cell and not headers.is_time_label(cell)
        if not cell.startswith("Unnamed:") and _holds_numbers(table, position)
    ]
    parts: dict[str, dict[str, list[int]]] = {}
    spot: list[SeriesColumns] = []
    for position in free:
        cell = header[position]
        said = stated(f"{cell} {table.member.stem}", "its name")
        part = None if said.values == "bond-prices" else _PART.fullmatch(cell)
        if canonical(cell) not in SERIES and part and part[1]:
            pair = parts.setdefault(canonical(part[1]), {})
            pair.setdefault(part[2].lower(), []).append(position)
        elif (name := _series_name(cell, table, alone=len(free) == 1)) not in named.series:
            is_par = "spot" not in cell.lower() and said.values != "bond-prices"
            (found if is_par else spot).append(SeriesColumns(name, (position,), said))
    has_par = any(is_yield(column.name) for column in found)
    found += [
        one for one in spot if not has_par or (not is_yield(one.name) and not one.stated.is_spot)
    ]
    found += [
        _summed(table, name, pair) for name, pair in parts.items() if name not in named.series
    ]
    return found


def _holds_numbers(table: ScenarioFile, position: int) -> bool:
    cells = [row[position] for row in table.sample if position < len(row) and row[position]]
    return not cells or any(not math.isnan(table.dialect.number(cell)) for cell in cells)


def _series_name(cell: str, table: ScenarioFile, alone: bool) -> str:
    years, file = table.dialect.number(cell), table.member.sheet or table.member.stem
    if 0 < years <= 100:
        return treasury_name(years)  # the AIRG's UST.csv
    name = series_named(cell)
    if alone and name == cell and name not in SERIES and not is_yield(name):
        split = split_name(file)
        if split and not is_another_series(*split):
            return split[0]
        return file if cell == "0" else cell  # pandas' name for a Series that has none
    return name


def series_named(label: str) -> str:
    """The standard name of the series that a header or a row's label stands for, if any."""
    for text in (label, _KIND_WORDS.sub("", label)):
        if canonical(text) in SERIES:
            return canonical(text)
    lower = label.lower()
    term = TERM.search(lower)
    if term and re.search(
        r"treasury|(?<![a-z])(ust|tsy)(?![a-z])|^[\d.]+\W*[my]\w*\W*yield", lower
    ):
        return treasury_name(float(term[1]) / (12 if term[2].startswith("m") else 1))
    split = split_name(label)
    return split[0] if split and not split[1] else label


def _summed(table: ScenarioFile, name: str, pair: dict[str, list[int]]) -> SeriesColumns:
    positions = (*pair.get("price", ()), *pair.get("income", ()))
    if len(pair) == len(positions) == 2:
        return SeriesColumns(name, positions, PRICE_PLUS_INCOME)
    listed = " and ".join(f"'{table.layout.header[position]}'" for position in positions)
    problem = InputError(
        f"{table.place} has {listed}, but the return of {name} takes one price and one income "
        f"column. Add what is missing, or name the column of total returns, as in: {name}=Header.",
        "columns",
    )
    return SeriesColumns(name, positions, PRICE_PLUS_INCOME, problem)


def _named(table: ScenarioFile, name: str, text: str) -> SeriesColumns:
    keys = [key(cell) for cell in table.layout.header]
    whole = text in table.layout.header or ("+" not in text)
    positions = []
    for part in [text] if whole else map(tidy, text.split("+")):
        exact = [position for position, cell in enumerate(table.layout.header) if cell == part]
        alike = exact or [position for position, own in enumerate(keys) if own == key(part)]
        if len(alike) != 1:
            raise InputError(
                f"{table.place} has {len(alike) or 'no'} columns called '{part}'. Its header "
                f"starts: {', '.join(table.layout.header[:12])}. Name one of its columns.",
                "columns",
            )
        positions += alike
    said = PRICE_PLUS_INCOME if len(positions) > 1 else stated(text, "its name")
    return SeriesColumns(name, tuple(positions), said)


def unread_columns(table: ScenarioFile, columns: Iterable[SeriesColumns]) -> list[str]:
    """The headers of a long table that no series is read from."""
    layout = table.layout
    used = {layout.scenario_column, layout.time_column}
    used.update(position for column in columns for position in column.positions)
    return [cell for at, cell in enumerate(layout.header) if cell and at not in used]
