"""The one table: its cells, however they were saved."""

import openpyxl
import pytest

from scenpick.inputs.results import results_of, scenario_rows
from scenpick.inputs.table.header import body_of
from scenpick.inputs.table.making import table_of
from tests.read.helpers import put, refusal

EXPECTED = [(1.0, 1234.5, 0.045, "Caf\u00e9"), (2.0, -17.25, 0.05, None)]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("no,reserve,rate,name\n1,1234.5,0.045,Caf\u00e9\n2,-17.25,.05,\n", "utf-8-sig"),
        ("Run 7\n\nno;reserve;rate;name\n1;1.234,5;4,5 %;Caf\u00e9\n\n2;-17,25;5%\n", "cp1252"),
        (
            'no\treserve\trate\tname\r\n1\t"$1,234.50"\t4.5%\tCaf\u00e9\r\n2\t(17.25)\t5%\r\n',
            "utf-16",
        ),
        ("no,reserve,rate,name\n-,USD,-,-\n1,1234.5,0.045,Caf\u00e9\n2,-17.25,.05,\n", "utf-8"),
    ],
)
def test_a_table_reads_alike_however_it_was_saved(tmp_path, text, encoding):
    found = body(put(tmp_path / "t.csv", text, encoding))
    assert found.titles == ["no", "reserve", "rate", "name"]
    assert [row.cells for row in scenario_rows(found, None)] == EXPECTED


def test_rows_keep_their_numbers_in_a_sheet(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Title"], [], *EXPECTED):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    table = table_of(tmp_path / "t.xlsx", "table")
    assert [(row.number, row.cells) for row in table.rows[1:]] == list(enumerate(EXPECTED, 3))
    assert table.where(table.rows[1], 1).endswith("sheet Sheet, row 3, column 2 (B)")


def test_one_column_may_have_decimal_commas(tmp_path):
    rows = body(put(tmp_path / "t.csv", "rate\n0,045\n12,5\n3\n")).rows
    assert [row.cells for row in rows] == [(0.045,), (12.5,), (3.0,)]


def test_a_comma_that_could_be_either_mark_is_a_question(tmp_path):
    path = put(tmp_path / "t.txt", "no\treserve\n1\t1,234\n2\t17,250\n")
    assert "row 2, column 2 (B) holds '1,234'" in str(refusal(results_of, path))


def body(path):
    return body_of(table_of(path, "table"), lambda title: False)
