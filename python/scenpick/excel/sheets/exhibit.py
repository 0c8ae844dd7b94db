"""The Exhibit sheet, which the Evidence button fills. It prints on three pages at most."""

from collections.abc import Iterator
from dataclasses import replace

from scenpick.excel.blocks import Axis, Chart, ChartData, Heading, Line, Output, Plot
from scenpick.excel.description import Block, Sheet
from scenpick.excel.layout import text_height
from scenpick.jobs.calibrate.section import for_the_eye
from scenpick.jobs.calibrate.verdict import SCORE_COLUMNS
from scenpick.jobs.evidence import tables
from scenpick.jobs.evidence.run import NO_APPROVAL, Evidence
from scenpick.jobs.evidence.sections import SECTIONS
from scenpick.jobs.result import assumptions_of
from scenpick.tables import Column, Table
from scenpick.words import some_of

MOST_POINTS = 270  # of height, for the sources and for the notes


def _name(words: str) -> str:
    return "Exhibit" + words.title().replace(" ", "").replace("-", "")


LINES = {
    name: Line(f"{_name(name)}Finding", label)
    for section in SECTIONS
    for name, label in section.findings.items()
}
TABLES = {
    name: Output(_name(name), columns, tables.MOST_SHOWN, collapses=True)
    for name, columns in {
        "understatement": tables.UNDERSTATEMENT_COLUMNS,
        "expected-value": tables.EXPECTED_COLUMNS,
        "growth": tables.GROWTH_COLUMNS,
        "estimates": tables.BLOCK_COLUMNS,
        "calibration": SCORE_COLUMNS,
    }.items()
}
RUN, SOURCES, NOTES = (Line(_name(label), label) for label in ("Run", "Sources", "Notes"))
_GROWTH_COLUMNS = (
    Column("size", "Scenarios"),
    Column("own", "Subset"),
    Column("full", "Full set"),
    Column("limit", "Limit of materiality"),
    Column("subject", "CTE"),
)
GROWTH = ChartData("ExhibitGrowthCurve", _GROWTH_COLUMNS, rows=8)
OUTPUTS: tuple[Output | ChartData | Line, ...] = (
    *LINES.values(),
    *TABLES.values(),
    RUN,
    SOURCES,
    NOTES,
    GROWTH,
)


def filled(result: Evidence) -> dict[Output | ChartData | Line, Table | str]:
    record = dict(result.record())
    sources = [
        f"{some_of(names.split(', '), 5)}: {origin.place}. "
        + (f"SHA-256 {origin.sha256}" if origin.sha256 else origin.reading)
        for origin, names in result.names_by_origin().items()
    ]
    # The exhibit has the rest in its own places.
    said = " ".join([NO_APPROVAL, *result.findings.values()])
    notes = [
        note for note in result.notes if note not in said and not note.startswith("Still missing")
    ]
    settings = "; ".join(
        f"{item}: {value}" for item, value in result.settings if item != "Reason for any change"
    )
    return {
        **{line: result.findings[name] for name, line in LINES.items()},
        **{
            TABLES[name]: _one_line_a_row(for_the_eye(table))
            for name, table in result.tables.items()
        },
        RUN: f"{record['Version']}, at {record['Run at']}, on {record['Run on']}. {settings}.",
        SOURCES: _within_room(sources),
        NOTES: _within_room([*notes, *assumptions_of(result)]) or "None.",
        GROWTH: _growth(result),
    }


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
        if text_height(text := "\n".join([*lines[:shown], *rest]), width) <= MOST_POINTS:
            return text
    return "The Record sheet has them." if lines else ""


def _growth(result: Evidence) -> Table:
    """Of the result that the subset understates most."""
    one = result.charted
    limit = None if one.is_within is None else one.full - one.sign * (one.materiality or 0)
    *columns, limits, subject = _GROWTH_COLUMNS
    columns += [limits if limit is not None else replace(limits, title="No limit")]
    rows = ((size, cte, one.full, limit, None) for size, cte in one.growth.items())
    return Table.of_rows([*columns, replace(subject, title=one.label)], rows)


def _blocks() -> Iterator[Block]:
    for section in SECTIONS:
        yield Heading(section.heading, new_page=section.table in ("expected-value", "calibration"))
        yield from (LINES[name] for name in section.findings)
        if section.table:
            yield TABLES[section.table]
        if section.table == "growth":
            plots = [
                Plot(GROWTH, "size", "own", "marked line"),
                Plot(GROWTH, "size", "full", "line", colour=5),
                Plot(GROWTH, "size", "limit", "dashed", colour=3),
            ]
            x = Axis("Number of scenarios", "#,##0", least=10, logarithmic=True)
            y = Axis("", "[>=1000]#,##0;[<=-1000]-#,##0;General")
            yield Chart("{}, by the number of scenarios", plots, x, y, 14, subject="subject")
    yield from (Heading("7. Record"), RUN, SOURCES, NOTES)


SHEET = Sheet(
    "Exhibit",
    "Support for a reduced set of scenarios",
    "Keyed to the Valuation Manual of 1 January 2026, but for VM-20 2.G and VM-21 3.H, which were "
    f"read in the edition of 2024. {NO_APPROVAL}",
    order=230,
    widths=(34, *[15.5] * 6),
    tight=True,
    blocks=list(_blocks()),
)
