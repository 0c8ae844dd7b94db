"""The picked scenarios, in the source's own format and to the digit."""

import shutil

import numpy as np
import openpyxl
import pytest

import scenpick
from scenpick.inputs.picks import pick_list
from scenpick.read.source import open_source
from tests.read.helpers import contents, goes_lines, put, refusal, text_of
from tests.samples import random_factors, write_set


def lines(path):
    return path.read_bytes().splitlines(keepends=True)


def test_real_files_are_copied_line_for_line_with_repeats_and_a_map(airg, tmp_path):
    result = scenpick.export(airg, [200, 3, 3], tmp_path)
    names = ["US.csv", "MONEY.csv", "INTGOV.csv", "BALANCED.csv"]
    assert [path.name for path in result.files] == [
        *names,
        "scenario_map.csv",
        "ScenarioSubsets.txt",
    ]
    for name in names:
        assert lines(tmp_path / name) == [lines(airg / name)[row] for row in (199, 2, 2)]
    assert (tmp_path / "scenario_map.csv").read_text().splitlines()[:2] == [
        "scenario,exported_as,weight",
        f"200,1,{1 / 3}",
    ]
    for name in ("scenario_map.csv", "ScenarioSubsets.txt"):
        assert pick_list(tmp_path / name).numbers.tolist() == [200, 3, 3]


def test_title_header_encoding_and_dialect_are_kept(tmp_path):
    top = "Sc\u00e9narios\r\nScenario;" + ";".join(map(str, range(25))) + "\r\n"
    values = text_of(random_factors(3, 24), separator=";").replace(".", ",").splitlines()
    rows = [f'"Scen {number}";{row}\r\n' for number, row in zip((7, 8, 9), values, strict=True)]
    source = put(tmp_path / "in" / "us_x.TXT", top + "".join(rows), "utf-16")
    scenpick.export(source, [9], tmp_path / "out")
    assert (tmp_path / "out" / "us_x.TXT").read_bytes() == (top + rows[2]).encode("utf-16")
    scenpick.export(source, [9], tmp_path / "out", renumber=True)
    expected = top + rows[2].replace("Scen 9", "Scen 1")
    assert (tmp_path / "out" / "us_x.TXT").read_bytes() == expected.encode("utf-16")


@pytest.mark.parametrize(
    ("picks", "renumber", "numbers"),
    [([7, 12], False, [7, 12]), ([7, 12], True, [1, 2]), ([12, 7, 7], False, [1, 2, 3])],
)
def test_a_shuffled_goes_file_comes_out_in_order_with_all_its_columns(
    tmp_path, picks, renumber, numbers
):
    (header, *rows), _ = goes_lines()
    put(tmp_path / "in" / "goes.csv", "\n".join([header, *reversed(rows)]))
    source = shutil.make_archive(tmp_path / "goes", "zip", tmp_path / "in")
    result = scenpick.export(source, picks, tmp_path / "out", renumber=renumber)
    expected = [
        f"{new},{row.partition(',')[2]}"
        for pick, new in zip(picks, numbers, strict=True)
        for row in rows
        if row.startswith(f"{pick},")
    ]
    assert (tmp_path / "out" / "goes.csv").read_text().splitlines() == [header, *expected]
    assert result.table["exported_as"] == numbers
    assert bool(result.notes) == (len(picks) == 3)


@pytest.mark.parametrize("format", ["2005", "airg-ust", "goes"])
@pytest.mark.parametrize("file_type", ["csv", "xlsx", "parquet"])
def test_an_export_reads_back_as_the_picked_rows(tmp_path, format, file_type):
    source = tmp_path / "source"
    scenpick.convert(write_set(tmp_path / "set", 8, 36), source, format, file_type=file_type)
    scenpick.export(source, [2, 5, 8], tmp_path / "out")
    assert set(contents(source)) < set(contents(tmp_path / "out"))
    whole, part = (open_source(path).get("US", "UST_20y") for path in (source, tmp_path / "out"))
    for full, picked in zip(whole, part, strict=True):
        assert np.array_equal(picked.values, full.values[[1, 4, 7]])


def test_a_workbook_keeps_its_sheets_17_digits_and_its_text_as_text(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "US"
    book.active["A1"] = "=not a formula"
    book.active["A1"].data_type = "s"
    for row in random_factors(3, 24).tolist():
        book.active.append(row)
    book.active["B3"] = "1.0000000000000002"
    book.active["B3"].data_type = "n"
    book.save(tmp_path / "set.xlsx")
    scenpick.export(tmp_path / "set.xlsx", [2], tmp_path / "out")
    sheet = openpyxl.load_workbook(tmp_path / "out" / "set.xlsx")["US"]
    assert (sheet["A1"].data_type, sheet["B2"].value) == ("s", 1.0000000000000002)


def test_the_built_in_set_is_written_in_full_with_the_airgs_ranks(built_in, tmp_path):
    scenpick.export(built_in, [3, 9000], tmp_path, ranks=True)
    exported = open_source(tmp_path)
    assert len(exported.names) == 19
    assert np.array_equal(exported["UST_20y"].values, built_in["UST_20y"].values[[2, 8999]])
    table = np.loadtxt(tmp_path / "ScenarioSubsets.txt", delimiter=",", skiprows=3)
    assert table[:3, 2] == pytest.approx([12.42698375, 11.51396394, 12.50100947], abs=1e-8)
    assert table[table[:, 2].argmax(), 1] == 1
    assert "no scenario 10001" in str(refusal(scenpick.export, built_in, [10_001], tmp_path))


def test_a_refused_export_changes_nothing(small_set, tmp_path):
    out = tmp_path / "out"
    scenpick.export(small_set, [1, 2], out)
    before = contents(out), contents(small_set)
    assert "no scenario 41" in str(refusal(scenpick.export, small_set, [1, 41], out))
    for source in (small_set, small_set / "US.csv"):
        assert "never overwritten" in str(refusal(scenpick.export, source, [1], small_set))
    assert "an input" in str(refusal(scenpick.export, small_set, out / "scenario_map.csv", out))
    assert "not from an earlier export" in str(refusal(scenpick.export, out, [1], small_set))
    assert (contents(out), contents(small_set)) == before
    put(small_set / "INTL.csv", text_of(random_factors(39)))
    assert "has 39" in str(refusal(scenpick.export, small_set, [3], out))
    put(small_set / "INTL.csv", text_of(random_factors(39)) + "1" + ",NaN" * 360)
    assert "row 40, column 2" in str(refusal(scenpick.export, small_set, [40], out))
    put(small_set / "INTL.csv", text_of(random_factors(39)).replace(",", "\n", 1))
    assert "row 1 (" in str(refusal(scenpick.export, small_set / "INTL.csv", [40], out))
    assert contents(out) == before[0]


def test_files_that_are_left_out_or_left_over_are_named(small_set, tmp_path):
    put(small_set / "history.csv", text_of(random_factors(3)))
    put(tmp_path / "out" / "AGGR.csv", "1,1.01")
    left_out, left_over = scenpick.export(small_set, [1], tmp_path / "out").notes
    assert left_out.startswith("history.csv was left out")
    assert "also holds AGGR.csv" in left_over
