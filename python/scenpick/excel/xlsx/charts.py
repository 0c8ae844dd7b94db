"""Draw native charts. Their ranges are fixed and generous, so that no run has to touch them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, partial
from html import escape, unescape
from typing import Any, cast

from openpyxl.chart import BarChart, ScatterChart
from openpyxl.chart.data_source import (
    AxDataSource,
    NumDataSource,
    NumRef,
    StrData,
    StrRef,
    StrVal,
)
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
)

from scenpick.excel.model import look
from scenpick.excel.model.areas import Area, area_at
from scenpick.excel.model.blocks import Axis, Chart, ChartData, Output, Plot
from scenpick.excel.model.book import area_named
from scenpick.excel.model.placement import placement
from scenpick.excel.xlsx.package import Parts, workbook_parts
from scenpick.excel.xlsx.saved_book import SavedBook
from scenpick.tables import Value

MOST_POINTS = 10_000
EMPTY = " (nothing to show yet)"
_LINK = re.compile(rb"<(num|str)Ref><f>([^<]*)</f></\1Ref>")
_NUMBER = (int, float)
GAP = 38_100  # around a chart: 4 pixels, in a drawing's units


def parts_with_charts(book: SavedBook, results: Mapping[Area, Value] | None = None) -> Parts:
    """Draw every chart, and give the file's parts as `parts_with_values` does."""
    draw_charts(book, placement().titles)
    return parts_with_values(book, results)


def charts_worth_drawing(book: SavedBook) -> list[Chart]:
    """Once jobs have run, an empty chart on a sheet that shows is of series that the set lacks."""
    return [
        chart
        for chart in placement().titles
        if book.workbook[placement().areas[chart].sheet].sheet_state != "visible"
        or not _is_empty(book, chart)
    ]


def draw_charts(book: SavedBook, charts: Iterable[Chart]) -> None:
    for chart in charts:
        _draw_chart(book, chart, placement().areas[chart])


def _draw_chart(book: SavedBook, described: Chart, area: Area) -> None:
    first = described.plots[0]
    chart: Any = BarChart(gapWidth=60) if first.style == "bars" else ScatterChart("lineMarker")
    chart.varyColors = chart.roundedCorners = False
    chart.graphical_properties = GraphicalProperties(solidFill=look.WHITE, ln=_line(look.RULE))
    link = _link(placement().titles[described], _title(book, described))
    chart.title = Title(Text(strRef=link), overlay=False, txPr=_text(size=11, bold=True))
    chart.series = [_series(book, plot) for plot in described.plots]
    _set_axis(chart.x_axis, described.x, _header(book, first.table, first.x))
    _set_axis(chart.y_axis, described.y, _header(book, first.table, first.y))
    chart.x_axis.axPos = "b"
    if len(described.plots) == 1:
        chart.legend = None
    else:
        chart.legend.position, chart.legend.overlay = "b", False
        chart.legend.txPr = _text(size=9)
    top_left = AnchorMarker(col=area.column - 1, colOff=GAP, row=area.row - 1, rowOff=GAP)
    bottom_right = AnchorMarker(col=area.column - 1 + area.columns, row=area.row - 1 + area.rows)
    chart.anchor = TwoCellAnchor(None, top_left, bottom_right)
    book.workbook[area.sheet].add_chart(chart)


def title_formula(chart: Chart) -> str:
    """A chart's title follows this formula, so that an empty chart says that it is."""
    cells = ",".join(_column(plot.table, plot.y).reference for plot in _main_plots(chart))
    title = chart.title.replace('"', '""').replace("{}", f'"&{_subject(chart).reference}&"')
    return f'="{title}"&IF(COUNT({cells})=0,"{EMPTY}","")'


def _main_plots(chart: Chart) -> Sequence[Plot]:
    """What it is there to show. A criterion's dashed line, alone, shows nothing."""
    return [plot for plot in chart.plots if plot.style != "dashed"] or chart.plots


def _values(book: SavedBook, table: Output | ChartData, key: str) -> list[object]:
    """A column's, as far as the last run filled it."""
    column, filled = _column(table, key), area_named(book, table.name)
    return [value for (value,) in book.read(column.part(rows=min(column.rows, filled.rows)))]


def _is_empty(book: SavedBook, chart: Chart) -> bool:
    values = (value for plot in _main_plots(chart) for value in _values(book, plot.table, plot.y))
    return not any(isinstance(value, _NUMBER) for value in values)


def parts_with_values(book: SavedBook, results: Mapping[Area, Value] | None = None) -> Parts:
    """The file's parts, with a copy of what each chart and formula shows.

    Protected View and previews calculate nothing, and show only that copy. `results` are those
    of any worksheet functions.
    """
    titles = {area: _title(book, chart) for chart, area in placement().titles.items()}
    parts = workbook_parts(book.workbook, {**titles, **(results or {})})
    plots = [plot for chart in placement().titles for plot in chart.plots]
    columns = {(plot.table, key) for plot in plots for key in (plot.x, plot.y)}
    values = {_column(*column): _values(book, *column) for column in columns}
    for name in (name for name in parts if name.startswith("xl/charts/chart")):
        parts[name] = _LINK.sub(partial(_with_points, values), parts[name])
    return parts


def _with_points(values: Mapping[Area, list[object]], link: re.Match[bytes]) -> bytes:
    """As text, since openpyxl takes many times as long over thousands of points."""
    area, kind = cast(Area, area_at(unescape(link[2].decode()))), link[1].decode()
    points = "".join(
        f'<pt idx="{at}"><v>{escape(str(value)) if kind == "str" else f"{value:.7g}"}</v></pt>'
        for at, value in enumerate(values[area])
        if isinstance(value, _NUMBER) or (value and kind == "str")
    )
    stored = f'<{kind}Cache><ptCount val="{area.rows}"/>{points}</{kind}Cache></{kind}Ref>'
    return b"<%sRef><f>%s</f>%s" % (link[1], link[2], stored.encode())


def _subject(chart: Chart) -> Area:
    """The header that a chart's title may follow."""
    return _column(chart.plots[0].table, chart.subject or chart.plots[0].y).part(-1)


def _title(book: SavedBook, chart: Chart) -> str:
    title = chart.title.replace("{}", str(book.read(_subject(chart))[0][0]))
    return title + (EMPTY if _is_empty(book, chart) else "")


def _link(cell: Area, text: Any) -> StrRef:
    return StrRef(cell.reference, strCache=StrData(ptCount=1, pt=[StrVal(idx=0, v=text)]))


def _column(table: Output | ChartData, key: str) -> Area:
    at, area = [column.key for column in table.columns].index(key), placement().areas[table]
    return area.part(0, at, min(area.rows, table.rows or MOST_POINTS))


def _header(book: SavedBook, table: Output | ChartData, key: str) -> StrRef:
    cell = _column(table, key).part(-1)
    return _link(cell, book.read(cell)[0][0])


def _series(book: SavedBook, plot: Plot) -> Series:
    x, y = _column(plot.table, plot.x), _column(plot.table, plot.y)
    colour, values = look.PALETTE[plot.colour], NumDataSource(NumRef(y.reference))
    label = SeriesLabel(_header(book, plot.table, plot.y))
    if plot.style == "bars":
        return Series(
            tx=label,
            cat=AxDataSource(strRef=StrRef(x.reference)),
            val=values,
            spPr=GraphicalProperties(solidFill=colour),
            invertIfNegative=False,
        )
    line = _line(colour, points=1.75, dashed=plot.style == "dashed")
    dot = GraphicalProperties(solidFill=colour, ln=LineProperties(noFill=True))
    marked = plot.style in ("points", "marked line")
    return XYSeries(
        tx=label,
        xVal=AxDataSource(NumRef(x.reference)),
        yVal=values,
        spPr=GraphicalProperties(
            ln=LineProperties(noFill=True) if plot.style == "points" else line
        ),
        marker=Marker("circle", plot.marker_size, dot) if marked else Marker("none"),
        smooth=False,
    )


def _set_axis(axis: Any, described: Axis, header: StrRef) -> None:
    axis.delete = False
    axis.tickLblPos = "low"
    axis.crosses = "min"
    axis.number_format = described.number_format
    axis.numFmt.sourceLinked = False
    axis.scaling.min, axis.scaling.max = described.least, described.most
    axis.scaling.logBase = 10 if described.logarithmic else None
    axis.txPr = _text(size=9)
    axis.spPr = GraphicalProperties(ln=_line(look.FADED))
    if axis.majorGridlines:
        axis.majorGridlines.spPr = GraphicalProperties(ln=_line("E8EBF0"))
    if described.title is None:
        axis.title = Title(Text(strRef=header), overlay=False, txPr=_text(size=10))
    elif described.title:
        axis.title = Title(Text(rich=_text(size=10, words=described.title)), overlay=False)


@cache
def _line(colour: str, points: float = 0.75, dashed: bool = False) -> LineProperties:
    return LineProperties(
        w=int(points * 12_700), solidFill=colour, prstDash="dash" if dashed else None
    )


@cache
def _text(size: int, bold: bool = False, words: str = "") -> RichText:
    letters = CharacterProperties(sz=100 * size, b=bold, solidFill=look.NAVY if bold else look.GREY)
    paragraph = Paragraph(ParagraphProperties(defRPr=letters))
    paragraph.r = [RegularTextRun(letters, words)] if words else []
    return RichText(p=[paragraph])
