"""One contract for the three kinds of workbook: saved, open on Windows and open on a Mac.

The Mac's is xlwings' object model over simulated Excel, with a stand-in for the few AppleScript
terms that we use. What was written is read back by another way than it went.
"""

import datetime
from contextlib import contextmanager
from types import SimpleNamespace
from unittest.mock import patch

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from scenpick.excel.live.dispatch import Dispatch
from scenpick.excel.live.windows_book import WindowsBook
from scenpick.excel.model.areas import LAST_ROW, Area
from scenpick.excel.xlsx.saved_book import open_workbook
from scenpick.values.text import CellError
from tests.excel.simulated.process import simulated

TABLE = Area("Data", 2, 2, LAST_ROW - 1, 2)
B2, D5 = Area("Data", 2, 2), Area("Data", 5, 4)
ROWS = [[1.5, "one"], [None, True], [CellError("#N/A"), "last"]]


@pytest.fixture
def path(tmp_path):
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.title, sheet.protection.sheet = "Data", True
    for row in [[], *([None, *row] for row in ROWS)]:
        sheet.append(row)
    workbook.create_sheet("Other")
    workbook.defined_names["Table"] = DefinedName("Table", attr_text=TABLE.reference)
    workbook.defined_names["Lost"] = DefinedName("Lost", attr_text="#REF!")
    workbook.save(tmp_path / "book.xlsx")
    return tmp_path / "book.xlsx"


def apple_script_terms(part):
    api, asked = part.impl.api, lambda answer: SimpleNamespace(get=answer)
    return SimpleNamespace(
        path=asked(lambda: api.Path),
        protect_contents=asked(lambda: api.ProtectContents),
        string_value=asked(lambda: [[cell.impl.api.Text for cell in row] for row in part.rows]),
        unprotect=lambda password: api.Unprotect(password),
        protect_worksheet=lambda **_: api.Protect(),
        calculate=lambda: api.Calculate(),
    )


@contextmanager
def on_a_mac(excel):
    import xlwings
    from xlwings import _xlwindows as engine

    from scenpick.excel.live.mac_book import MacBook

    terms = property(apple_script_terms)
    with (
        patch.object(xlwings.Book, "api", terms),
        patch.object(xlwings.Sheet, "api", terms),
        patch.object(xlwings.Range, "api", terms),
        patch("scenpick.excel.live.live_book.ON_MAC", True),
    ):
        yield MacBook(xlwings.Book(impl=engine.Book(excel.api.ActiveWorkbook)))


@contextmanager
def opened(Excel, built, path, kind):
    """The book, while it may be written to, and a way to see a cell of the sheet Data."""
    if kind == "saved":
        book = open_workbook(path)
        sheet = book.workbook["Data"]

        def saved_cell(address):
            cell = sheet[address]
            return SimpleNamespace(
                value=cell.value,
                is_formula=cell.data_type == "f",
                stays_text=cell.quotePrefix,
                colour=cell.fill.fgColor.rgb[2:] if cell.fill.fill_type else None,
                number_format=cell.number_format,
                height=sheet.row_dimensions[cell.row].height,
                other_shows=book.workbook["Other"].sheet_state == "visible",
            )

        yield book, saved_cell
        return

    excel = Excel(built.xlam, path)
    sheets = excel.api.ActiveWorkbook.Worksheets

    def live_cell(address):
        cell = sheets("Data").Range(address)
        blue, green, red = int(cell.Interior.Color).to_bytes(3, "big")
        return SimpleNamespace(
            value=cell.Value,
            is_formula=cell.HasFormula,
            stays_text=cell.PrefixCharacter == "'",
            colour=None if cell.Interior.ColorIndex < 0 else f"{red:02X}{green:02X}{blue:02X}",
            number_format=cell.NumberFormat,
            height=cell.RowHeight,
            other_shows=sheets("Other").Visible == -1,
        )

    with on_a_mac(excel) as mac:
        book = mac if kind == "mac" else WindowsBook(Dispatch(excel.api.ActiveWorkbook._oleobj_))
        with book.editing():
            yield book, live_cell
    assert sheets("Data").ProtectContents


def each_kind(test):
    @pytest.mark.parametrize("kind", ["saved", "windows", "mac"])
    @simulated
    def run(Excel, built, path, kind):
        with opened(Excel, built, path, kind) as (book, cell):
            test(book, cell)

    return run


@each_kind
def test_a_name_is_found_and_moved_and_a_lost_one_is_none(book, cell):
    assert (book.title, book.find("Table")) == ("book.xlsx", TABLE)
    assert book.find("Lost") is book.find("Absent") is None
    book.define("Table", D5)
    assert book.find("Table") == D5


@each_kind
def test_a_table_is_read_to_its_last_row_with_errors_marked(book, cell):
    rows = [list(row) for row in book.read(TABLE)]
    assert rows == ROWS
    assert [type(value) for value in rows[2]] == [CellError, str]
    assert [list(row) for row in book.read(B2)] == [[1.5]]


@each_kind
def test_rows_written_below_the_last_are_read_and_cleared(book, cell):
    book.read(TABLE)
    book.write(TABLE.part(3, 0, 2, 2), [[7, 0.1], [None, 1e-300]])
    assert [list(row) for row in book.read(TABLE)[3:]] == [[7, 0.1], [None, 1e-300]]
    book.clear(TABLE)
    assert [cell(address).value for address in ("B2", "C4", "C6")] == [None] * 3


@each_kind
def test_text_stays_text_also_when_the_user_edits_it(book, cell):
    for text in ("=1+1", "-US_old.csv", "+1", "@x"):
        book.write(D5, [[text]])
        assert (cell("D5").value, cell("D5").is_formula, cell("D5").stays_text) == (text, 0, 1)
    for value in ("007", "2026-12", False, datetime.datetime(2026, 12, 31)):
        book.write(D5, [[value]])
        assert (cell("D5").value, type(cell("D5").value)) == (value, type(value))


@each_kind
def test_colours_formats_heights_and_tabs(book, cell):
    book.paint(B2, "1F3864")
    book.format(B2, "0.00%")
    book.set_height(B2, 30)
    book.set_visible("Other", False)
    seen = cell("B2")
    assert (seen.colour, seen.number_format, seen.height) == ("1F3864", "0.00%", 30)
    assert (seen.other_shows, cell("C2").colour) == (False, None)
    book.paint(B2, None)
    book.set_visible("Other", True)
    assert (cell("B2").colour, cell("B2").other_shows) == (None, True)
