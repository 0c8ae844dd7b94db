"""A workbook as the parts of its zip file, written so that equal content gives equal bytes."""

import io
import re
import zipfile
from collections.abc import Mapping
from functools import partial
from html import escape

from lxml import etree
from openpyxl import Workbook

from scenpick.excel.model.areas import Area
from scenpick.tables import Value
from scenpick.write.containers import saving_sheets

Parts = dict[str, bytes]

# The order in which Excel's schema has a font's children; openpyxl writes another.
_FONT_ORDER = (
    "b i strike condense extend outline shadow u vertAlign sz color name family charset scheme"
)
_FORMULA = re.compile(rb'<c r="(\w+)"([^>]*)>(<f[^>]*>[^<]*</f>)<v(?: ?/>|></v>)')


def unzipped(data: bytes) -> Parts:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts: Parts) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name in sorted(parts):  # which puts [Content_Types].xml first, as readers expect
            entry = zipfile.ZipInfo(name, (1980, 1, 1, 0, 0, 0))
            entry.create_system = 0
            archive.writestr(entry, parts[name], zipfile.ZIP_DEFLATED)
    return data.getvalue()


def workbook_parts(workbook: Workbook, values: Mapping[Area, Value] | None = None) -> Parts:
    """The parts of the .xlsx file, undated: the time of a run is in its record.

    `values` are those of its formulas, for viewers that do not calculate. Any other is blank,
    as a mark of staleness is while its results are current.
    """
    saved = io.BytesIO()
    with saving_sheets():
        workbook.save(saved)
    parts = unzipped(saved.getvalue())
    parts["docProps/core.xml"] = re.sub(
        rb"<dcterms:(created|modified)\b.*?</dcterms:\1>", b"", parts["docProps/core.xml"]
    )
    styles, order = etree.fromstring(parts["xl/styles.xml"]), _FONT_ORDER.split()
    for font in styles.iter("{*}font"):
        font[:] = sorted(font, key=lambda child: order.index(etree.QName(child).localname))
    parts["xl/styles.xml"] = etree.tostring(styles)
    for number, sheet in enumerate(workbook.sheetnames, 1) if values else ():
        own = {area.address: value for area, value in (values or {}).items() if area.sheet == sheet}
        name = f"xl/worksheets/sheet{number}.xml"
        parts[name] = _FORMULA.sub(partial(_with_value, own), parts[name])
    return parts


def _with_value(values: Mapping[str, Value], cell: re.Match[bytes]) -> bytes:
    value = values.get(cell[1].decode(), "")
    kind, text = b"str" if isinstance(value, str) else b"n", escape(str(value), quote=False)
    return b'<c r="%s"%s t="%s">%s<v>%s</v>' % (cell[1], cell[2], kind, cell[3], text.encode())
