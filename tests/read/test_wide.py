"""Files with a row for each scenario, as people save them and as they go wrong."""

import gzip
import hashlib
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from tests.read.helpers import put, read, refusal, same, text_of
from tests.samples import random_factors, random_yields

FACTORS, YIELDS = random_factors(12, 36), random_yields(12, 36).round(6)
CLEAN = text_of(FACTORS)
MONTHS = ",".join(map(str, range(37)))


def each_line(change, text=CLEAN):
    return "".join(change(line, at + 1) + "\n" for at, line in enumerate(text.splitlines()))


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": f"Sc\u00e9narios \u00e0 36 mois\n{CLEAN}".encode("cp1252"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "doubled returns": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.rstrip(),
    "end-of-file mark": CLEAN + "\x1a",
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "quoted decimal commas": text_of(FACTORS, '"{:.6f}"').replace(".", ","),
    "stated separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "spaces": text_of(FACTORS, "{:12.6f}", ""),
    "padding": CLEAN.replace(",", " , "),
    "quotes": text_of(FACTORS, '"{:.6f}"'),
    "exponents": text_of(FACTORS, "{:.18e}"),
    "percent signs": text_of(FACTORS, "{:.4%}"),
    "trailing separators": each_line(lambda line, row: line + "," * (row % 3)),
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n,,,\n", 3) + " \n,,\n",
    "titles": "US equity; monthly, 2005\nSeed,42\nScenarios,12,Months,36\n\n" + CLEAN,
    "a title that starts with a number": "10,000 scenarios of US equity\n" + CLEAN,
    "comments": "#made on Monday\n" + CLEAN + "# end\n",
    "month numbers": f"{MONTHS}\n{CLEAN}",
    "month names": ",".join(f"Month {month}" for month in range(37)) + "\n" + CLEAN,
    "column counter": ",".join(f"V{month + 1}" for month in range(37)) + "\n" + CLEAN,
    "dates": ",".join(f"{2026 + m // 12}-{m % 12 + 1:02}-28" for m in range(37)) + "\n" + CLEAN,
    "numbers": each_line(lambda line, row: f"{row},{line}"),
    "labelled numbers": f"Scenario,{MONTHS}\n" + each_line(lambda line, row: f"{row},{line}"),
    "NumPy's header": f"# Scenario,{MONTHS}\n" + each_line(lambda line, row: f"{row},{line}"),
    "named scenarios": each_line(lambda line, row: f"Scenario {row},{line}"),
    "pandas' index": pd.DataFrame(FACTORS).to_csv(),
    "no time zero": text_of(FACTORS[:, 1:]),
    "no time zero, pandas' header": pd.DataFrame(FACTORS[:, 1:]).to_csv(index=False),
    "numbers, no time zero": each_line(lambda line, row: f"{row},{line}", text_of(FACTORS[:, 1:])),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_file_as_people_save_it_reads_as_the_clean_one(tmp_path, how):
    series = read(put(tmp_path / "US.csv", SAVED[how]))
    assert (series.form, series.step_months) == ("factors", 1)
    assert same(series, FACTORS)
    assert series.numbers.tolist() == list(range(1, 13))


@pytest.mark.parametrize(
    "text", [text_of(YIELDS), text_of(YIELDS, "{:.4%}"), text_of(YIELDS * 100, "{:.4f}")]
)
def test_yields_in_percent_are_the_very_same_floats(tmp_path, text):
    series = read(put(tmp_path / "UST_20y.csv", text))
    assert same(series, YIELDS)
    assert series.decimals == 6


def test_yields_without_time_zero_keep_their_months(tmp_path):
    series = read(put(tmp_path / "UST_20y.csv", text_of(YIELDS[:, 1:])))
    assert np.isnan(series.values[:, 0]).all()
    assert np.array_equal(series.values[:, 1:], YIELDS[:, 1:])


def test_own_scenario_numbers_are_kept_and_sorted(tmp_path):
    text = each_line(lambda line, row: f'"{1013 - row:,}",{line}')
    series = read(put(tmp_path / "US.csv", f"Scen No.,{MONTHS}\n{text}"))
    assert series.numbers.tolist() == list(range(1001, 1013))
    assert same(series, FACTORS[::-1])


def test_packed_files_and_sheets_read_alike(tmp_path):
    put(tmp_path / "US.csv.gz", gzip.compress(CLEAN.encode()))
    with zipfile.ZipFile(tmp_path / "set.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("run/us.CSV", CLEAN)
        archive.writestr("__MACOSX/run/._us.CSV", b"\0\0")
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("US")
    for row in [["Title"], [], *FACTORS.tolist()]:
        sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    pd.DataFrame(FACTORS).rename(columns=str).to_parquet(tmp_path / "US.parquet")
    for path in tmp_path.iterdir():
        series = read(path, "US")
        assert same(series, FACTORS), path
        assert series.origins[0].sha256 == hashlib.sha256(path.read_bytes()).hexdigest()


def test_a_file_of_many_chunks_is_read_whole(tmp_path):
    factors = random_factors(400)
    text = text_of(factors, end="\r\n")
    for content in (text, text.encode("utf-16")):
        path = put(tmp_path / "US.csv", content)
        assert same(read(path), factors)
        assert read(path).origins[0].sha256 == hashlib.sha256(path.read_bytes()).hexdigest()
    assert "row 400" in str(refusal(read, put(tmp_path / "US.csv", text[:-500])))


def spoiled(row, column, cell, matrix=FACTORS):
    rows = [line.split(",") for line in text_of(matrix).splitlines()]
    rows[row - 1][column - 1] = cell
    return "".join(",".join(cells) + "\n" for cells in rows)


@pytest.mark.parametrize(("row", "column"), [(1, 1), (1, 2), (5, 28), (12, 37)])
@pytest.mark.parametrize("cell", ["", "abc", "NaN", "inf", "#N/A", "####", "0", "-0.5"])
def test_a_bad_cell_is_refused_by_its_place_and_value(tmp_path, row, column, cell):
    path = put(tmp_path / "US.csv", spoiled(row, column, cell))
    message = str(refusal(read, path))
    assert f"{path}, row {row}, column {column} (" in message
    assert (cell or "blank") in message


@pytest.mark.parametrize("row", [1, 2, 12])
@pytest.mark.parametrize(("change", "columns"), [(-9, 36), (9, 38)])
def test_a_ragged_row_is_refused(tmp_path, row, change, columns):
    def ragged(line, at):
        return (line + ",1.000000")[: len(line) + change] if at == row else line

    message = str(refusal(read, put(tmp_path / "US.csv", each_line(ragged))))
    assert f"row {row} (" in message
    assert f"has {columns} columns where the other rows have 37" in message


def test_rows_are_counted_as_an_editor_counts_them(tmp_path):
    path = put(tmp_path / "US.csv", f"Title\n\n{MONTHS}\n\n{spoiled(2, 3, 'x')}")
    assert "row 6, column 3 (C)" in str(refusal(read, path))


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("US.csv", "", "is empty"),
        ("US.csv", "1\n1\n", "does not look like scenarios"),
        ("US.csv", b"\xd0\xcf\x11\xe0\0\0\0", "not a text file"),
        ("US.xlsx", CLEAN, "no .xlsx workbook"),
        ("US.zip", CLEAN, "damaged"),
        ("US.csv.gz", gzip.compress(CLEAN.encode())[:-200], "cut short"),
        ("US.parquet", CLEAN, "as Parquet"),
        ("US.csv", each_line(lambda line, row: f"{min(row, 11)},{line}"), "scenario 11 twice"),
        ("US.csv", MONTHS.replace(",36", ",48") + "\n" + CLEAN, "even steps"),
        ("UST_1y.csv", spoiled(3, 4, "4.25", YIELDS), "row 3, column 4 (D) holds 4.25"),
        ("US.csv", f"{MONTHS},Mean\n" + each_line(lambda line, _: line + ",1.01"), "'Mean' after"),
        ("UST_1y.csv", CLEAN, "as a fund's file does"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_file_that_cannot_be_right_is_refused(tmp_path, name, content, words):
    assert words in str(refusal(read, put(tmp_path / name, content)))
