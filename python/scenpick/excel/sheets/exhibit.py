"""The Exhibit sheet, which the Evidence button fills: a page of conclusions, then the support."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from pathlib import PureWindowsPath

import numpy as np

from scenpick.arrays import Floats
from scenpick.excel.model.blocks import (
    SPACE,
    Axis,
    Beside,
    Chart,
    ChartData,
    Heading,
    Line,
    Output,
    Plot,
    Signature,
)
from scenpick.excel.model.description import Block, Sheet
from scenpick.excel.model.placement import text_height
from scenpick.excel.sheets import fan
from scenpick.jobs.calibrate.section import with_blanks_worded
from scenpick.jobs.calibrate.verdict import SCORE_COLUMNS
from scenpick.jobs.evidence import tables
from scenpick.jobs.evidence.comparisons import Comparison
from scenpick.jobs.evidence.exhibit import NO_APPROVAL, Evidence
from scenpick.jobs.result import assumptions_of
from scenpick.tables import Column, Table
from scenpick.tail.liabilities import HORIZON_MONTHS
from scenpick.words import some_of

# The exhibit's three charts. Two are of the result that the subset understates most.

MOST_POINTS = 200
_MONEY = Axis("", "[>=1000]#,##0;[<=-1000]-#,##0;General")

FAN = fan.data("ExhibitFan", since_layout=3)
RESULTS = ChartData(
    "ExhibitResults",
    (
        *(Column("full_share", "Percentile"), Column("full", "Full set")),
        *(Column("own_share", "Percentile"), Column("own", "Subset")),
        *(Column("tail", "Percentile"), Column("full_cte", "Full set's CTE")),
        *(Column("own_cte", "Subset's CTE"), Column("subject", "Results")),
    ),
    rows=MOST_POINTS,
    since_layout=3,
)
GROWTH = ChartData(
    "ExhibitGrowthCurve",
    (
        *(Column("size", "Scenarios"), Column("own", "Subset"), Column("full", "Full set")),
        *(Column("limit", "Limit of materiality"), Column("subject", "CTE")),
    ),
    rows=8,
)
DATA = (FAN, RESULTS, GROWTH)

_DISTRIBUTIONS = Chart(
    "{}",
    [
        Plot(RESULTS, "full_share", "full", "line", colour=1),
        Plot(RESULTS, "own_share", "own", marker_size=3),
        Plot(RESULTS, "tail", "full_cte", "line", colour=5),
        Plot(RESULTS, "tail", "own_cte", "dashed", colour=0),
    ],
    Axis("Percentile, with the worst at the right", "0", least=0, most=100),
    _MONEY,
    rows=22,
    subject="subject",
)
SUBSET_CHARTS = Beside([fan.chart(FAN, _DISTRIBUTIONS.rows, width=3), _DISTRIBUTIONS])
GROWTH_CHART = Chart(
    "{}, by the number of scenarios",
    [
        Plot(GROWTH, "size", "own", "marked line"),
        Plot(GROWTH, "size", "full", "line", colour=5),
        Plot(GROWTH, "size", "limit", "dashed", colour=3),
    ],
    Axis("Number of scenarios", "#,##0"),
    _MONEY,
    rows=16,
    subject="subject",
)


def _chart_data(result: Evidence) -> dict[ChartData, Table]:
    charted = result.charted
    return {
        FAN: fan.table(result.main_series, charted.rows, HORIZON_MONTHS),
        RESULTS: _distributions(charted, sorted(set(result.table["level"]))),
        GROWTH: _growth(charted),
    }


def _distributions(charted: Comparison, levels: list[float]) -> Table:
    """Each CTE is a level line across the chart."""
    target, marks = charted.target, list[tuple[float | None, ...]]()
    for level in levels:
        at_level = replace(charted, target=replace(target, level=level / 100))
        ctes = at_level.full, at_level.subset
        marks += [(0, *ctes), (100, *ctes), (None, None, None)]
    full, own = (
        _percentiles(losses, target.sign * charted.scale)
        for losses in (target.losses, target.losses[charted.rows])
    )
    marked = some_of((f"CTE{level:g}" for level in levels), 4, " and " if len(levels) < 3 else ", ")
    subject = Column("subject", f"{target.name} by scenario, with {marked}")
    rows = zip_longest(*full, *own, *zip(*marks, strict=True), [])
    return Table.of_rows([*RESULTS.columns[:-1], subject], rows)


def _percentiles(losses: Floats, factor: float) -> tuple[Floats, Floats]:
    count = min(len(losses), MOST_POINTS)
    shares = (np.arange(count) + 0.5) / count
    return 100 * shares, factor * np.sort(losses)[(shares * len(losses)).astype(int)]


def _growth(charted: Comparison) -> Table:
    """As differences from the full set's CTE, so that the axis spans them alone."""
    limit = None if charted.is_within is None else -charted.sign * (charted.materiality or 0)
    *columns, limits, subject = GROWTH.columns
    columns += [limits if limit is not None else replace(limits, title="No limit")]
    rows = ((size, charted.growth[size] - charted.full, 0, limit, None) for size in charted.by_size)
    subject = replace(subject, title=f"{charted.label}, less the full set's")
    return Table.of_rows([*columns, subject], rows)


# The sheet itself.

MOST_HEIGHT_POINTS = 270  # of height, for the sources and for the notes
MOST_FILES = 16


def _name(words: str) -> str:
    return "Exhibit" + words.title().replace(" ", "").replace("-", "")


HEAD = {
    name: Line(_name(label), label, since_layout=3) for name, label in tables.IDENTIFICATION.items()
}
LINES = {
    name: Line(f"{_name(name)}Finding", label)
    for section in tables.SECTIONS
    for name, label in section.findings.items()
}
TABLES = {
    name: Output(_name(name), columns, tables.MOST_SHOWN, narrower=narrower, collapses=True)
    for name, columns, narrower in (
        ("understatement", tables.UNDERSTATEMENT_COLUMNS, (2, 6)),
        ("expected-value", tables.EXPECTED_COLUMNS, (2, 5)),
        ("growth", tables.GROWTH_COLUMNS, None),
        ("estimates", tables.BLOCK_COLUMNS, None),
        ("calibration", SCORE_COLUMNS, None),
    )
}
_FILE, _SERIES, _DIGEST = (
    Column(title, title, text=True) for title in ("File", "Series", "SHA-256")
)
FILES = Output(
    "ExhibitFiles",
    (_FILE, _SERIES, SPACE, _DIGEST, SPACE, SPACE, SPACE),
    MOST_FILES,
    header_lines=1,
    since_layout=3,
    collapses=True,
)
RUN, SOURCES, NOTES = (Line(_name(label), label) for label in ("Run", "Sources", "Notes"))
OUTPUTS: tuple[Output | ChartData | Line, ...] = (
    *HEAD.values(),
    *LINES.values(),
    *TABLES.values(),
    *(RUN, SOURCES, FILES, NOTES),
    *DATA,
)


def filled(result: Evidence, layout_version: float) -> dict[Output | ChartData | Line, Table | str]:
    record = dict(result.record())
    # The exhibit has the rest in its own places.
    said = " ".join([NO_APPROVAL, *result.findings.values()]).lower()
    notes = [
        note
        for note in result.notes
        if note.removeprefix("Warning: ").lower() not in said
        and not note.startswith("Still missing")
    ]
    settings = "; ".join(
        f"{item}: {value}" for item, value in result.settings if item != "Reason for any change"
    )
    return {
        **{line: result.findings[name] for name, line in (HEAD | LINES).items()},
        **{
            TABLES[name]: _one_line_a_row(with_blanks_worded(table))
            for name, table in result.tables.items()
        },
        **dict(_chart_data(result).items()),
        RUN: f"{record['Version']}, at {record['Run at']}, on {record['Run on']}. {settings}.",
        SOURCES: _sources(result, has_table=layout_version >= FILES.since_layout),
        FILES: _files(result),
        NOTES: _within_room([*notes, *assumptions_of(result)]) or "None.",
    }


def _sources(result: Evidence, has_table: bool) -> str:
    """What the table of files does not have."""
    names = result.names_by_origin()
    lines = [
        f"{some_of(read.split(', '), 5)}: {origin.place}. "
        + (f"SHA-256 {origin.sha256}" if origin.sha256 else origin.reading)
        for origin, read in names.items()
        if not (has_table and origin.sha256)
    ]
    if has_table and (files := sum(bool(origin.sha256) for origin in names)):
        which = "The files" if files <= MOST_FILES else f"The first {MOST_FILES} of {files} files"
        lines.append(
            f"{which} are below. The Record sheet has their folders and how each was read."
        )
    return _within_room(lines)


def _files(result: Evidence) -> Table:
    rows = [
        (PureWindowsPath(origin.place).name, _few(read), None, origin.sha256, None, None, None)
        for origin, read in result.names_by_origin().items()
        if origin.sha256
    ]
    return Table.of_rows(FILES.columns, rows[:MOST_FILES])


def _few(names: str) -> str:
    """As many of the series as their two columns hold."""
    room, listed = int(sum(SHEET.widths[1:3])), names.split(", ")
    shorter = (some_of(listed, most) for most in range(len(listed), 0, -1))
    return next((text for text in shorter if len(text) <= room), f"{names[: room - 3]}...")


def _one_line_a_row(table: Table) -> Table:
    """A long name loses its middle, so that each page holds its tables."""
    half = int(SHEET.widths[0]) // 2 - 3

    def short(label: str) -> str:
        return label if len(label) <= 2 * half + 3 else f"{label[:half]}...{label[-half:]}"

    return Table.of_rows(table.columns, ((short(str(row[0])), *row[1:]) for row in table.rows))


def _within_room(lines: list[str]) -> str:
    """As many as leave the last page room for the rest."""
    width = sum(SHEET.widths[1:])
    for shown in range(len(lines), 0, -1):
        rest = [f"The Record sheet has {len(lines) - shown} more."] if shown < len(lines) else []
        if text_height(text := "\n".join([*lines[:shown], *rest]), width) <= MOST_HEIGHT_POINTS:
            return text
    return "The Record sheet has them." if lines else ""


def _blocks() -> Iterator[Block]:
    yield from HEAD.values()
    for section in tables.SECTIONS:
        if section.heading:
            yield Heading(section.heading, new_page=section in (tables.SUPPORT, tables.CHECKS))
        yield from (LINES[name] for name in section.findings)
        if section.table:
            yield TABLES[section.table]
        if section is tables.SIGN_OFF:
            yield from (Signature("Signed by the actuary"), Signature("Reviewed by"))
        elif section is tables.SUPPORT:
            yield SUBSET_CHARTS
        elif section is tables.GROWTH:
            yield GROWTH_CHART
    yield from (Heading("8. Record"), RUN, SOURCES, FILES, NOTES)


SHEET = Sheet(
    "Exhibit",
    "Support for a reduced set of scenarios",
    "References are to the Valuation Manual of 1 January 2026, or for VM-20 2.G and VM-21 3.H to "
    f"that of 2024. {NO_APPROVAL}",
    order=230,
    widths=(32, *[15.5] * 5, 23),
    tight=True,
    blocks=list(_blocks()),
)
