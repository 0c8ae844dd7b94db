"""Draw native charts. Their ranges are fixed and generous, so that no run has to touch them."""

import re
from collections.abc import Mapping
from functools import cache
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
from openpyxl.worksheet.worksheet import Worksheet

from scenpick.excel.model import look
from scenpick.excel.model.areas import Area, area_at
from scenpick.excel.model.blocks import Axis, Chart, ChartData, Output, Plot
from scenpick.excel.model.layout import layout
from scenpick.excel.xlsx.package import Parts, workbook_parts
from scenpick.excel.xlsx.saved_book import SavedBook
from scenpick.tables import Value

MOST_POINTS = 10_000
EMPTY = " (nothing to show yet)"
_LINK = re.compile(rb"<(num|str)Ref><f>([^<]*)</f></\1Ref>")
_NUMBER = (int, float)
GAP = 38_100  # around a chart: 4 pixels, in a drawing's units


def draw_chart(page: Worksheet, described: Chart, area: Area) -> None:
    first = described.plots[0]
    chart: Any = BarChart(gapWidth=60) if first.style == "bars" else ScatterChart("lineMarker")
    chart.varyColors = chart.roundedCorners = False
    chart.graphical_properties = GraphicalProperties(solidFill=look.WHITE, ln=_line(look.RULE))
    link = _link(layout().titles[described], _title(described, _subject(described)[1]) + EMPTY)
    chart.title = Title(Text(strRef=link), overlay=False, txPr=_text(size=11, bold=True))
    chart.series = [_series(plot) for plot in described.plots]
    _set_axis(chart.x_axis, described.x, first.table, first.x)
    _set_axis(chart.y_axis, described.y, first.table, first.y)
    chart.x_axis.axPos = "b"
    if len(described.plots) == 1:
        chart.legend = None
    else:
        chart.legend.position, chart.legend.overlay = "b", False
        chart.legend.txPr = _text(size=9)
    chart.anchor = TwoCellAnchor(
        _from=AnchorMarker(col=area.column - 1, colOff=GAP, row=area.row - 1, rowOff=GAP),
        to=AnchorMarker(col=area.column - 1 + area.columns, row=area.row - 1 + area.rows),
    )
    page.add_chart(chart)


def title_formula(chart: Chart) -> str:
    """A chart's title follows this formula, so that an empty chart says that it is."""
    cells = ",".join(area.reference for area in _figures(chart))
    subject, _ = _subject(chart)
    title = chart.title.replace('"', '""').replace("{}", f'"&{subject.reference}&"')
    return f'="{title}"&IF(COUNT({cells})=0,"{EMPTY}","")'


def drop_empty_charts(book: SavedBook) -> None:
    """From the sheets that show, once their jobs have run: the set lacks these charts' series."""
    empty = {area.reference for chart, area in layout().titles.items() if _is_empty(book, chart)}
    for page in cast(Any, book.workbook.worksheets):
        if page.sheet_state == "visible":
            page._charts = [one for one in page._charts if one.title.tx.strRef.f not in empty]


def _figures(chart: Chart) -> list[Area]:
    """The cells that it is there to show. A criterion's dashed line, alone, shows nothing."""
    shown = [plot for plot in chart.plots if plot.style != "dashed"] or chart.plots
    return [_column(plot.table, plot.y)[0] for plot in shown]


def _is_empty(book: SavedBook, chart: Chart) -> bool:
    cells = (cell for area in _figures(chart) for cell in book.cells_in(area))
    return not any(isinstance(cell.value, _NUMBER) for cell in cells)


def parts_with_values(book: SavedBook, results: Mapping[Area, Value] | None = None) -> Parts:
    """The file's parts, with a copy of what each chart and formula shows.

    Protected View and previews calculate nothing, and show only that copy. `results` are those
    of any worksheet functions.
    """
    texts = {}
    for described, area in layout().titles.items():
        subject = str(book.read(_subject(described)[0])[0][0])
        texts[area] = _title(described, subject) + (EMPTY if _is_empty(book, described) else "")
    for chart in (chart for page in book.workbook.worksheets for chart in cast(Any, page)._charts):
        titles = [one.tx for one in (chart.title, chart.x_axis.title, chart.y_axis.title) if one]
        for label in (*titles, *(series.tx for series in chart.series)):
            if label.strRef and (cell := area_at(label.strRef.f)):
                label.strRef.strCache.pt[0].v = texts.get(cell) or book.read(cell)[0][0]
    parts = workbook_parts(book.workbook, {**texts, **(results or {})})
    for name in (name for name in parts if name.startswith("xl/charts/chart")):
        parts[name] = _LINK.sub(lambda link: _with_points(book, link), parts[name])
    return parts


def _with_points(book: SavedBook, link: re.Match[bytes]) -> bytes:
    """As text, since openpyxl takes many times as long over thousands of points."""
    area, kind = cast(Area, area_at(unescape(link[2].decode()))), link[1].decode()
    points = "".join(
        f'<pt idx="{at}"><v>{escape(str(value)) if kind == "str" else f"{value:.7g}"}</v></pt>'
        for at, value in ((cell.row - area.row, cell.value) for cell in book.cells_in(area))
        if isinstance(value, _NUMBER) or (value and kind == "str")
    )
    cache = f'<{kind}Cache><ptCount val="{area.rows}"/>{points}</{kind}Cache></{kind}Ref>'
    return b"<%sRef><f>%s</f>%s" % (link[1], link[2], cache.encode())


def _subject(chart: Chart) -> tuple[Area, str]:
    """The header that a chart's title may follow, and what a new workbook has there."""
    table, key = chart.plots[0].table, chart.subject or chart.plots[0].y
    title = next(column.title for column in table.columns if column.key == key)
    return _column(table, key)[0].part(-1), title


def _title(chart: Chart, subject: str) -> str:
    return chart.title.replace("{}", subject)


def _link(cell: Area, text: str) -> StrRef:
    return StrRef(cell.reference, strCache=StrData(ptCount=1, pt=[StrVal(idx=0, v=text)]))


def _column(table: Output | ChartData, key: str) -> tuple[Area, StrRef]:
    """A column's cells and its header."""
    at, area = [column.key for column in table.columns].index(key), layout().areas[table]
    header = _link(area.part(-1, at), table.columns[at].title)
    return area.part(0, at, min(area.rows, table.rows or MOST_POINTS)), header


def _series(plot: Plot) -> Series:
    (x, _), (y, name) = _column(plot.table, plot.x), _column(plot.table, plot.y)
    colour, values = look.PALETTE[plot.colour], NumDataSource(NumRef(y.reference))
    label = SeriesLabel(name)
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


def _set_axis(axis: Any, described: Axis, table: Output | ChartData, key: str) -> None:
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
        axis.title = Title(Text(strRef=_column(table, key)[1]), overlay=False, txPr=_text(size=10))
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
