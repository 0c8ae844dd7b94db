"""Scenarios in columns, several variables, labels and copies: read, and exported alike."""

import struct
import sys
import zipfile
import zlib

import numpy as np
import openpyxl
import pandas as pd
import pytest

import scenpick
from tests.read import made
from tests.read.helpers import put, read, refusal, same, text_of

FACTORS, YIELDS = made.factors(), made.yields()
RETURNS = (made.factors(200, 36)[:, 1:] - 1).round(8)
TIMES = {
    "counter": list(range(49)),
    "months": [f"Month {month}" for month in range(49)],
    "years": [f"{month / 12:.4f}" for month in range(49)],
    "dates": list(pd.date_range("2025-12-31", periods=49, freq="ME").strftime("%Y-%m-%d")),
    "day first": list(pd.date_range("2026-01-01", periods=49, freq="MS").strftime("%d/%m/%Y")),
}
HEADERS = {
    "pandas": list(range(20)),
    "numbers": list(range(1, 21)),
    "named": [f"Scenario {number}" for number in range(1, 21)],
    "R": [f"V{number}" for number in range(1, 21)],
}


@pytest.mark.parametrize("header", HEADERS)
@pytest.mark.parametrize("times", TIMES)
def test_scenarios_in_columns_are_read_and_exported_as_columns(tmp_path, times, header):
    frame = pd.DataFrame(FACTORS.T, TIMES[times], HEADERS[header])
    source = put(tmp_path / "in" / "US.csv", frame.to_csv())
    series = read(source)
    assert same(series, FACTORS)
    assert series.numbers.tolist() == list(range(1, 21))
    assert "a column for each scenario" in series.origins[0].reading
    for _ in range(2):  # the second replaces the first
        scenpick.export(source, [7, 3, 12], tmp_path / "out")
    copied = pd.read_csv(tmp_path / "out" / "US.csv", index_col=0, dtype={0: str})
    assert np.array_equal(copied, FACTORS[[6, 2, 11]].T)
    assert list(copied.index) == list(map(str, TIMES[times]))
    kept = [HEADERS[header][at] for at in ((0, 1, 2) if header == "pandas" else (6, 2, 11))]
    assert list(copied.columns) == list(map(str, kept))


def test_a_bare_matrix_and_an_array_may_have_scenarios_in_columns(tmp_path):
    assert same(read(put(tmp_path / "US.csv", text_of(FACTORS.T, "{:.8f}"))), FACTORS)
    assert same(scenpick.load({"US": FACTORS.T})["US"], FACTORS)


def test_a_sheet_with_scenarios_in_columns_is_exported_as_one(tmp_path):
    frame = pd.DataFrame(FACTORS.T, pd.Index(range(49), name="Month"), HEADERS["named"])
    frame.to_excel(tmp_path / "set.xlsx", sheet_name="US")
    assert same(read(tmp_path / "set.xlsx"), FACTORS)
    scenpick.export(tmp_path / "set.xlsx", [9, 2], tmp_path / "out", renumber=True)
    copied = pd.read_excel(tmp_path / "out" / "set.xlsx", index_col=0, engine="openpyxl")
    assert list(copied.columns) == ["Scenario 1", "Scenario 2"]
    assert np.array_equal(copied, FACTORS[[8, 1]].T)


@pytest.mark.parametrize(
    "text",
    [
        pd.DataFrame(RETURNS.T).to_csv(),
        pd.DataFrame(RETURNS.T, range(1, 37), range(1, 201)).rename_axis("Month").to_csv(),
    ],
    ids=["pandas", "month corner"],
)
def test_returns_that_may_run_down_the_rows_are_a_question(tmp_path, text):
    path = put(tmp_path / "US.csv", text)
    assert refusal(read, path, values="returns").setting == "scenarios_in"
    source = scenpick.load(path, values="returns")
    assert refusal(scenpick.export, source, [1], tmp_path / "out").setting == "scenarios_in"
    series = read(path, values="returns", scenarios_in="columns")
    assert np.allclose(series.values[:, 1:], 1 + RETURNS)


def test_volatility_that_clusters_shows_which_way_time_runs():
    rng = np.random.default_rng(3)
    moods = rng.choice([0.025, 0.06], (240, 30)).repeat(12, axis=1)
    returns = 0.007 + moods * rng.normal(size=(240, 360))
    (origin,) = scenpick.load({"US": returns}, values="returns")["US"].origins
    assert origin.assumed == ()
    turned = scenpick.load({"US": returns.T}, values="returns")
    assert "large moves follow each other down" in str(refusal(turned.get, "US"))


def test_an_orientation_that_nothing_shows_is_stated_as_assumed():
    series = scenpick.load({"US": made.factors(240, 360)[:, 1:]})["US"]
    assert "a row for each scenario (assumed" in series.origins[0].reading
    assert "has 240 rows: check that they are not months" in series.notes[0]


def variables(label):
    rows = {"US": FACTORS, "UST_20y": YIELDS}
    return [
        label(number + 1, name) + "," + ",".join(map(str, values[number]))
        for number in range(20)
        for name, values in rows.items()
    ]


MOODYS = ["Trial,Parameter," + ",".join(map(str, range(49))), *variables("{},{}".format)]
PROPHET = [
    "52",
    "!4,SIMULATION,ECONOMY,MEASURE,"
    + ",".join(str(202512 + 100 * ((m + 11) // 12) + (m + 11) % 12 - 11) for m in range(49)),
    *variables("*,{},USD,{}".format),
]


@pytest.mark.parametrize(("name", "lines"), [("run.csv", MOODYS), ("run.fac", PROPHET)])
def test_a_row_for_each_scenario_and_variable(tmp_path, name, lines):
    path = put(tmp_path / "in" / name, "\n".join(lines) + "\n")
    assert same(read(path, "US"), FACTORS)
    assert same(read(path, "UST_20y"), YIELDS)
    for _ in range(2):
        scenpick.export(path, [2, 5], tmp_path / "out")
    top, rows = lines[:-40], lines[-40:]
    assert (tmp_path / "out" / name).read_text().splitlines() == [*top, *rows[2:4], *rows[8:10]]


def test_a_header_of_times_is_one_whatever_its_corner_says(tmp_path):
    text = "\n".join(MOODYS).replace("Trial,Parameter", "Lauf,Reihe")
    assert same(read(put(tmp_path / "run.csv", text), "US"), FACTORS)


def test_a_variable_that_lacks_a_scenario_is_neither_read_nor_exported(tmp_path):
    path = put(tmp_path / "in" / "run.csv", "\n".join(MOODYS[:-1]) + "\n")
    assert "20 scenarios, but 19 rows of UST_20y" in str(refusal(read, path, "UST_20y"))
    assert "1 row for scenario 20" in str(refusal(scenpick.export, path, [2], tmp_path / "out"))


def test_label_columns_before_the_numbers_are_kept_in_an_export(tmp_path):
    frame = pd.DataFrame(FACTORS, pd.Index(range(1, 21), name="Scenario"), TIMES["years"])
    text = pd.concat({"Base": frame}, names=["Run"]).to_csv(lineterminator="\n")
    path = put(tmp_path / "in" / "US.csv", text)
    assert same(read(path), FACTORS)
    scenpick.export(path, [4], tmp_path / "out")
    lines = text.splitlines()
    assert (tmp_path / "out" / "US.csv").read_text().splitlines() == [lines[0], lines[4]]


def both_outputs(folder, other):
    put(folder / "UST.csv", made.long_text({"1": YIELDS / 2, "20": YIELDS}))
    put(folder / "UST_20y.csv", text_of(other, "{:.5f}"))
    return folder


def test_of_two_copies_that_agree_the_finer_is_read_and_both_are_exported(tmp_path):
    folder = both_outputs(tmp_path / "in", YIELDS)
    series = read(folder, "UST_20y")
    assert same(series, YIELDS)
    assert "either copy will do" in series.notes[0]
    files = scenpick.export(folder, [3], tmp_path / "out").files
    assert {"UST.csv", "UST_20y.csv"} <= {file.name for file in files}


def test_two_copies_that_differ_in_one_value_are_a_question(tmp_path):
    other = YIELDS.copy()
    other[11, 40] += 0.00002
    folder = both_outputs(tmp_path / "in", other)
    assert "-UST_20y.csv" in str(refusal(read, folder, "UST_20y"))
    assert refusal(scenpick.export, folder, [3], tmp_path / "out").setting == "files"
    assert same(read(folder, "UST_20y", files="-UST_20y.csv"), YIELDS)


@pytest.mark.parametrize("first", [0, 1], ids=["with their start", "without"])
def test_curves_stacked_by_month_are_not_scenarios(tmp_path, first):
    curves = made.yields(5, 120)[:, first:].reshape(-1, 1) + np.linspace(0, 0.015, 10)
    assert "one under another" in str(refusal(read, put(tmp_path / "UST.csv", text_of(curves))))


def test_scenarios_sorted_by_their_level_are_no_stack():
    values = made.yields(400, 30)[:, 1:]
    assert scenpick.load({"UST_1y": values[values.mean(axis=1).argsort()]})["UST_1y"].count == 400


@pytest.mark.parametrize("below", [0, 1])
def test_an_unlabelled_row_of_means_is_refused(tmp_path, below):
    foot = [FACTORS.mean(axis=0), FACTORS.max(axis=0)][: 1 + below]
    path = put(tmp_path / "US.csv", text_of(np.vstack([FACTORS, *foot])))
    assert "mean of the scenarios before it at row 21" in str(refusal(read, path))
    assert read(path, scenarios_in="rows").count == 21 + below


def test_a_last_line_cut_inside_its_last_number_is_refused(tmp_path):
    text = text_of(FACTORS)
    assert read(put(tmp_path / "US.csv", text[:-1])).count == 20
    assert "cut short" in str(refusal(read, put(tmp_path / "US.csv", text[:-4])))


def test_yields_of_two_runs_are_warned_of(tmp_path):
    put(tmp_path / "UST_1y.csv", text_of(YIELDS / 2))
    put(tmp_path / "UST_20y.csv", text_of(YIELDS))
    assert not any("same run" in note for note in read(tmp_path, "UST_20y").notes)
    put(tmp_path / "UST_1y.csv", text_of(made.yields(seed=9) / 2))
    assert any("same run" in note for note in read(tmp_path, "UST_20y").notes)


def test_words_after_a_name_may_make_it_another_series(tmp_path):
    put(tmp_path / "a" / "US_Bond.csv", text_of(FACTORS))
    assert scenpick.load(tmp_path / "a").names == ("US_Bond",)
    series = read(put(tmp_path / "b" / "US_Widgets.csv", text_of(FACTORS)))
    assert (series.name, series.origins[0].assumed) == ("US", ("the series US",))


@pytest.mark.parametrize("header", ["0", "Equity; total"])
def test_any_header_can_be_named_as_a_column(tmp_path, header):
    path = put(tmp_path / "run.csv", made.long_text({header: FACTORS}, "t"))
    assert same(read(path, "US", columns=f"month=t; US={header}"), FACTORS)


def test_a_sheet_keeps_its_name_and_is_named_when_left_out(tmp_path):
    book = openpyxl.Workbook(write_only=True)
    for name, values in (("2_Equity", FACTORS), ("3_Parameters", FACTORS[:7])):
        sheet = book.create_sheet(name)
        for row in values.tolist():
            sheet.append(row)
    book.save(path := tmp_path / "set.xlsx")
    assert scenpick.load(path, files="2_*").names == ("2_Equity",)
    picks = scenpick.pick(path, 2, fund="2_Equity", horizon_months=48)
    notes = scenpick.export(path, picks, tmp_path / "out").notes
    assert any(note.startswith("set.xlsx, sheet 3_Parameters was left out") for note in notes)


def deflate64_zip(path, name, data):
    """A stored zip of compressed bytes, with the method, check and size then put right."""
    deflater = pytest.importorskip("inflate64", reason="it has no wheel for this Python").Deflater()
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(name, deflater.deflate(data) + deflater.flush())
    raw = bytearray(path.read_bytes())
    for method in (8, raw.rfind(b"PK\x01\x02") + 10):
        struct.pack_into("<H", raw, method, 9)
        struct.pack_into("<I", raw, method + 6, zlib.crc32(data))
        struct.pack_into("<I", raw, method + 14, len(data))
    return put(path, bytes(raw))


def test_a_deflate64_zip_with_a_wrong_crc_is_refused(tmp_path):
    text = text_of(made.factors(20, 360), "{:.8f}").encode()
    raw = deflate64_zip(tmp_path / "set.zip", "US.csv", text).read_bytes()
    other = raw.replace(struct.pack("<I", zlib.crc32(text)), bytes(4))
    assert "CRC" in str(refusal(read, put(tmp_path / "set.zip", other)))


def test_without_the_library_for_deflate64_the_cure_is_to_extract(tmp_path, monkeypatch):
    path = deflate64_zip(tmp_path / "set.zip", "US.csv", b"1,1.01")
    monkeypatch.setitem(sys.modules, "inflate64", None)
    assert "Extract the zip" in str(refusal(read, path))


def test_a_deflate64_zip_is_read_and_damage_to_it_is_refused(tmp_path):
    values = made.factors(600, 360)
    path = deflate64_zip(tmp_path / "set.zip", "US.csv", text_of(values, "{:.8f}").encode())
    assert same(read(path), values)
    raw = bytearray(path.read_bytes())
    raw[-500] ^= 1
    assert "set.zip" in str(refusal(read, put(path, bytes(raw))))
