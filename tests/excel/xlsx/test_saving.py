import datetime
import io

from hypothesis import example, given
from hypothesis import strategies as st
from openpyxl import Workbook
from openpyxl.styles import Font

from scenpick.excel.xlsx.package import unzipped
from scenpick.excel.xlsx.saved_book import put
from scenpick.excel.xlsx.saving import uncompressed
from scenpick.values.text import CellError

VALUES = st.one_of(
    st.none(),
    st.floats(),
    st.integers(),
    st.booleans(),
    st.dates(datetime.date(1950, 1, 1)),
    st.text("a <&>\"'é\n\t=€", max_size=4),
    st.just(CellError("#N/A")),
)


@given(st.lists(st.lists(st.tuples(VALUES, st.booleans()), max_size=3), max_size=12))
@example([[("a <&> \"b'", True), (None, True), (None, False), (-0.1, False), (10**17, True)]])
@example([[(value, False)] for value in ("", " a", "a\n", "é", float("inf"), True, "=1")])
def test_a_sheet_has_the_bytes_that_openpyxl_would_write(rows):
    workbook, theirs = Workbook(), io.BytesIO()
    sheet = workbook.active
    for row, cells in enumerate(rows, 1):
        for column, (value, is_bold) in enumerate(cells, 25):
            put(sheet.cell(row, column), value)
            if is_bold:
                sheet.cell(row, column).font = Font(bold=True)
    sheet.row_dimensions[2].height, sheet.row_dimensions[40].hidden = 12.5, True
    ours = unzipped(uncompressed(workbook))
    workbook.save(theirs)
    name = "xl/worksheets/sheet1.xml"
    assert ours[name] == unzipped(theirs.getvalue())[name]
