"""openpyxl's writer, less its two slowest steps: a call to lxml for every cell, and a temporary
file for every sheet. The bytes are the same.
"""

import io
import math
import zipfile
from html import escape
from typing import Any

from lxml.etree import xmlfile
from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

from scenpick.words import column_letters


def uncompressed(workbook: Workbook) -> bytes:
    """The .xlsx file."""
    saved = io.BytesIO()
    _Writer(workbook, zipfile.ZipFile(saved, "w", allowZip64=True)).save()
    return saved.getvalue()


class _Writer(ExcelWriter):
    def write_worksheet(self: Any, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        sheet: Any = WorksheetWriter(ws, io.BytesIO())
        sheet.write_top()
        with sheet.xf.send(True).element("sheetData"):
            rows = "".join(_row(sheet, *row) for row in sheet.rows())
        sheet.xf.send(None)
        sheet.write_tail()
        ws._rels = sheet._rels
        text = sheet.read().replace(b"<sheetData>", b"<sheetData>" + rows.encode(), 1)
        self._archive.writestr(ws.path[1:], text)
        self.manifest.append(ws)


def _row(sheet: Any, number: int, cells: list[Any]) -> str:
    """A row that holds more than numbers and plain text is left to openpyxl."""
    own = "".join(f' {key}="{value}"' for key, value in sheet.ws.row_dimensions.get(number, ()))
    parts, styles = [f'<row r="{number}"{own}>'], sheet.ws.parent._cell_styles
    for cell in cells:
        value, kind = cell._value, cell.data_type
        if cell._comment or cell._hyperlink:
            break
        if value is None and kind == "n":
            body = 't="n">'
        elif kind == "n" and type(value) in (float, int) and math.isfinite(value):
            body = f't="n"><v>{value:.16g}</v>'
        elif kind == "s" and type(value) is str and _is_plain(value):
            body = f't="inlineStr"><is><t>{escape(value, quote=False)}</t></is>'
        else:
            break
        style = f's="{styles.add(cell._style)}" ' if any(cell._style or ()) else ""
        if style or value is not None:
            parts.append(f'<c r="{column_letters(cell.column)}{number}" {style}{body}</c>')
    else:
        return "".join(parts) + "</row>"
    written = io.BytesIO()
    with xmlfile(written) as stream:
        sheet.write_row(stream, cells, number)
    return written.getvalue().decode()


def _is_plain(text: str) -> bool:
    return text.isascii() and text.isprintable() and "" != text == text.strip()
