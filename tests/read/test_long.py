"""GOES files, the AIRG's UST.csv and other tables with a row for each scenario and time."""

import gzip
import random
import zipfile

import numpy as np
import pandas as pd
import pytest

from scenpick import progress
from scenpick.read.layout import assembly
from scenpick.read.options import ReadOptions
from scenpick.read.source import open_source
from scenpick.scenarios import SERIES
from tests.read.helpers import goes_column, goes_lines, put, read, refusal, same

LINES, ROWS = goes_lines()
YIELDS = goes_column(ROWS, "US Treasury 20 Year Yield - Coupon")
FACTORS = 1 + goes_column(ROWS, "Large Cap Price") + goes_column(ROWS, "Large Cap Income")
FACTORS[:, 0] = 1


def saved(tmp_path, lines=LINES, name="goes.csv"):
    return put(tmp_path / name, "\r\n".join(lines) + "\r\n")


def check(path):
    fund, rate = open_source(path).get("US", "UST_20y")
    assert fund.numbers.tolist() == [5, 7, 11, 12]
    assert fund.values == pytest.approx(FACTORS, abs=1e-15)
    assert same(rate, YIELDS)


def test_all_19_series_are_found_among_the_102_columns(tmp_path):
    scenarios = open_source(saved(tmp_path))
    assert scenarios.names[:19] == tuple(SERIES)
    assert {"UST_1m", "UST_15y", "Mid Cap"} < set(scenarios.names)
    assert len(scenarios.names) == 33 + 17
    assert scenarios["UST_1m"].values.min() < 0


def test_rows_may_come_in_any_order_and_across_chunks(tmp_path, monkeypatch):
    monkeypatch.setattr(assembly, "SKIMMING_BYTES", 5000)
    check(saved(tmp_path, [LINES[0], *random.Random(1).sample(LINES[1:], len(LINES) - 1)]))


@pytest.mark.parametrize(
    "change",
    [
        lambda line: line + ",",
        lambda line: line.replace(",", ";").replace(".", ","),
        lambda line: line.replace(",", " ,").upper(),
        lambda line: '"' + line.replace(",", '","') + '"',
    ],
)
def test_other_dialects_read_alike(tmp_path, change):
    check(saved(tmp_path, ["A title", *map(change, LINES)]))


def test_zip_gzip_parquet_and_sheets_read_alike(tmp_path):
    plain = saved(tmp_path)
    put(tmp_path / "goes.csv.gz", gzip.compress(plain.read_bytes()))
    with zipfile.ZipFile(tmp_path / "goes.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(plain, "goes.csv")
        archive.writestr("readme.txt", "Made up.")
    frame = pd.read_csv(plain)
    frame.set_index(["Scen", "TIME"]).to_parquet(tmp_path / "goes.parquet")
    frame.to_excel(tmp_path / "goes.xlsx", index=False)
    for path in tmp_path.iterdir():
        check(path)


def test_only_the_months_needed_are_kept_and_progress_is_reported(tmp_path):
    lines, rows = goes_lines((1, 2), 240)
    scenarios, fractions = open_source(saved(tmp_path, lines)), []
    with progress.listening(lambda _, fraction: fractions.append(fraction)):
        (early,) = scenarios.get("UST_20y", months=100)
    assert 100 <= early.months < 110
    assert (early.complete, early.source_months, fractions[-1]) == (False, 240, 1)
    assert same(scenarios["UST_20y"], goes_column(rows, "US Treasury 20 Year Yield - Coupon"))


def with_cell(line, column, text):
    cells = line.split(",")
    cells[LINES[0].split(",").index(column)] = text
    return ",".join(cells)


def test_returns_at_time_zero_may_be_blank_or_the_rows_absent(tmp_path):
    first = {1, 26, 51, 76}
    blank = [
        with_cell(line, "Large Cap Price", "") if at in first else line
        for at, line in enumerate(LINES)
    ]
    check(saved(tmp_path, blank))
    path = saved(tmp_path, [line for at, line in enumerate(LINES) if at not in first])
    assert read(path, "US").values == pytest.approx(FACTORS, abs=1e-15)
    assert np.array_equal(read(path, "UST_20y").values[:, 1:], YIELDS[:, 1:])


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (LINES[:30] + LINES[31:], "no row for scenario 7, TIME 4"),
        (LINES[:-1], "no row for scenario 12, TIME 24"),
        ([*LINES, LINES[30]], "scenario 7, TIME 4 twice, in rows 31 and 102"),
        ([line for line in LINES if line.split(",")[1] != "9"], "jump from 8 to 10"),
        ([*LINES[:-1], LINES[-1][:200]], "row 101 ("),
        ([*LINES[:-1], with_cell(LINES[-1], "Large Cap Income", "x")], "row 101, column 86"),
        ([*LINES[:-1], with_cell(LINES[-1], "Large Cap Price", "-1.5")], "row 101 (scenario 12"),
        ([*LINES[:-1], with_cell(LINES[-1], "Scen", "1.5")], "where a scenario number belongs"),
        ([LINES[0].replace("Large Cap Income", "Other"), *LINES[1:]], "one price and one income"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_refused_by_its_place(tmp_path, lines, words):
    assert words in str(refusal(read, saved(tmp_path, lines), "US"))


@pytest.mark.parametrize(("unit", "months"), [("Month", 1), ("HalfYear", 6), ("Year", 12)])
def test_the_airgs_ust_file_states_its_step(tmp_path, unit, months):
    lines = [f'"// Scenario","{unit}",.25,.5,1,2,3,5,7,10,20,30']
    for scenario, step in np.ndindex(2, 3):
        lines.append(f"{scenario + 1},{step}," + ",".join(f".0{term}{step}" for term in range(10)))
    scenarios = open_source(saved(tmp_path, lines, "UST.csv").parent)
    assert scenarios.names == tuple(SERIES)[9:]
    assert scenarios["UST_20y"].values[1].tolist() == [0.08, 0.081, 0.082]
    assert scenarios["UST_20y"].step_months == months


def test_any_long_table_works_once_its_columns_are_named(tmp_path):
    lines = ["Note,Pfad,Monat,Aktien,Zins"]
    for row, month in np.ndindex(4, 25):
        lines.append(f"x,{row + 1},{month},{FACTORS[row, month]:.6f},{YIELDS[row, month]:.4%}")
    path = saved(tmp_path, lines)
    assert open_source(path).names == ("Aktien", "Zins")
    columns = "scenario=Pfad; month=Monat; US=Aktien; UST_20=zins"
    fund, rate = open_source(path, ReadOptions(columns=columns)).get("US", "UST_20y")
    assert same(fund, FACTORS.round(6))
    assert same(rate, YIELDS)
    assert "no columns called 'Fonds'" in str(refusal(read, path, columns=f"{columns}; US=Fonds"))


def test_dates_give_the_step(tmp_path):
    dates = ["2025-12-31", "2026-03-31", "2026-06-30"]
    lines = ["trial,date,UST_10Y"] + [f"{n},{d},0.0{n + 3}" for n in (1, 2) for d in dates]
    series = read(saved(tmp_path, lines), "UST_10y")
    assert (series.step_months, series.months) == (3, 6)
