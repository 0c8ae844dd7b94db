"""The commands pick and significance, and the program around them."""

import csv
import os
import subprocess
import sys

import numpy as np
import pytest

from scenpick import __version__
from tests.samples import picks_by_hand, random_factors, random_yields, values_named, write_set


def read_csv(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("size", [200, 50])
def test_the_official_subsets(command, tmp_path, official_subset, size):
    run = command("pick", "--method", "rate", "-n", size, "-o", tmp_path / "picks.csv")
    assert (run.status, run.out) == (0, "")
    assert [int(row["scenario"]) for row in read_csv(tmp_path / "picks.csv")] == official_subset(
        size
    )
    assert "do not apply to the 2005 files" in run.err
    assert ("below the minimum of 200" in run.err) == (size < 200)


def test_a_thousand_need_no_caution(command):
    run = command("pick", "-n", "1,000")
    assert len(run.out.splitlines()) == 1002
    assert "sampling error" not in run.err


def test_csv_has_full_precision(command, small_set, tmp_path):
    command("pick", small_set, "-n", 7, "-o", tmp_path / "picks.csv")
    rows = read_csv(tmp_path / "picks.csv")
    assert list(rows[0]) == ["scenario", "stratum", "significance", "percentile", "weight"]
    expected = picks_by_hand(random_factors().cumprod(axis=1), 7)
    found = [(int(row["scenario"]), float(row["significance"])) for row in rows]
    assert np.allclose(found, expected, rtol=1e-13, atol=0)
    assert float(rows[0]["weight"]) == 1 / 7


def test_significance_of_the_real_us_file(command, airg, tmp_path):
    run = command("significance", airg, "--series", "us", "-o", tmp_path / "s.csv", "--verbose")
    assert "cumulative" in run.err
    values = [float(row["significance"]) for row in read_csv(tmp_path / "s.csv")]
    assert values[:3] == pytest.approx([10.68147462, 9.98359061, 8.25897451], abs=5e-9)
    assert len(values) == 200


def test_significance_as_a_workbook(command, airg, tmp_path):
    command("significance", airg, "--series", "US", "-o", tmp_path / "s.xlsx")
    assert values_named(tmp_path / "s.xlsx", "Significances")[0][:2] == pytest.approx(
        [1, 10.68147462]
    )


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_naming_one_file_names_its_series(command, small_set, tmp_path, kind):
    file = (small_set / "US.csv").rename(small_set / "INTL.csv")
    run = command("pick", file, "-n", 5, "-o", tmp_path / f"picks.{kind}")
    assert run.status == 0
    assert "significance of INTL" in run.err


def test_a_workbook_repeats_its_run_from_anywhere(command, small_set, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "out").mkdir()
    options = ["--method", "2d", "-n", 9, "--base", 3, "--order", "tails", "--horizon", 60]
    command("pick", "set", *options, "-o", "picks.csv")
    command("pick", "set", *options, "-o", "out/first.xlsx")
    monkeypatch.chdir(small_set)
    assert command("run", tmp_path / "out/first.xlsx").status == 0
    expected = [list(map(float, row.values())) for row in read_csv(tmp_path / "picks.csv")]
    again = values_named(tmp_path / "out/first_results.xlsx", "PickedScenarios")
    assert np.allclose(again, expected, rtol=1e-15, atol=0)


def change_cell(folder, text):
    rows = [line.split(",") for line in (folder / "US.csv").read_text().splitlines()]
    rows[6][11:12] = [] if text is None else [text]
    (folder / "US.csv").write_text("\n".join(map(",".join, rows)))


def shorten_rates(folder):
    np.savetxt(folder / "UST_20y.csv", random_yields(39), "%.8f", ",")


BAD_INPUT = {
    "n of 0": (None, ["-n", 0], ["Cannot pick 0", "-n"]),
    "negative n": (None, ["-n", -5], ["Cannot pick -5", "-n"]),
    "fractional n": (None, ["-n", 5.5], ["5.5", "whole number", "-n"]),
    "n above N": (None, ["-n", 41], ["41", "set of 40", "-n"]),
    "unknown method": (None, ["--method", "best"], ["best", "fund, rate, 2d", "--method"]),
    "base of 1": (None, ["--method", "2d", "--base", 1], ["2 or more", "--base"]),
    "horizon of 0": (None, ["--horizon", 0], ["horizon of 0", "--horizon"]),
    "missing series": (None, ["--fund", "AGGR"], ["AGGR", "US, UST_20y", "--fund"]),
    "yield as fund": (None, ["--fund", "UST_20y"], ["is a yield", "--fund"]),
    "fund as rate": (None, ["--method", "rate", "--rate", "US"], ["is a fund", "--rate"]),
    "too few months": (lambda at: write_set(at, months=179), [], ["US.csv", "179", "--horizon"]),
    "counts differ": (shorten_rates, ["--method", "2d"], ["US.csv", "UST_20y.csv", "39", "40"]),
    "ragged row": (lambda at: change_cell(at, None), [], ["US.csv", "row 7"]),
    **{
        f"cell {text!r}": (
            lambda at, text=text: change_cell(at, text),
            [],
            ["US.csv", "row 7", "12"],
        )
        for text in ("", "abc", "NaN", "inf", "0", "-1.02")
    },
}


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize("case", BAD_INPUT)
def test_bad_input_gets_one_message_and_leaves_the_output(command, small_set, tmp_path, case, kind):
    spoil, options, expected = BAD_INPUT[case]
    if spoil:
        spoil(small_set)
    output = tmp_path / f"picks.{kind}"
    output.write_text("earlier")
    run = command("pick", small_set, "-n", 5, *options, "-o", output)
    assert (run.status, run.out) == (2, "")
    (message,) = run.err.splitlines()
    assert [part for part in expected if part not in message] == [], message
    assert output.read_text() == "earlier"
    assert sorted(tmp_path.iterdir()) == [output, small_set]


def test_a_missing_source_is_named(command, tmp_path):
    run = command("pick", tmp_path / "nowhere")
    assert run.status == 2
    assert "nowhere" in run.err


def test_an_empty_source_is_not_taken_for_the_built_in_set(command):
    assert command("pick", "").status == 2


@pytest.mark.parametrize("source", [".", "US.csv"])
def test_an_input_is_never_overwritten(command, small_set, source):
    before = (small_set / "US.csv").read_bytes()
    run = command("pick", small_set / source, "-n", 5, "-o", small_set / "US.csv")
    assert run.status == 2
    assert (small_set / "US.csv").read_bytes() == before


def test_an_unknown_kind_of_output_is_refused(command, tmp_path):
    assert ".csv or .xlsx" in command("pick", "-o", tmp_path / "picks.txt").err


def test_help_and_version(command):
    assert command("--version").out == f"scenpick {__version__}\n"
    assert all(word in command().out for word in ("pick", "significance", "template", "doctor"))


def test_a_console_without_the_letters_of_a_path(tmp_path):
    folder = write_set(tmp_path / "sc\u00e9narios \u4e00")
    run = subprocess.run(
        [sys.executable, "-m", "scenpick", "pick", folder, "-n", "3"],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )
    assert run.returncode == 0, run.stderr
    assert len(run.stdout.splitlines()) == 5


def test_nothing_is_exported_if_the_table_cannot_be_written(command, small_set, tmp_path):
    options = ["pick", small_set, "-n", 5, "--export", tmp_path / "subset", "-o"]
    assert command(*options, tmp_path / "nowhere" / "picks.csv").status == 2
    assert not (tmp_path / "subset").exists()
    assert command(*options, tmp_path / "subset" / "picks.csv").status == 0


def test_a_pick_from_a_subset_says_that_its_numbers_are_not_the_originals(
    command, small_set, tmp_path
):
    assert "own files" not in command("pick", small_set, "-n", 9, "--export", tmp_path / "nine").err
    assert "scenario_map.csv has their numbers" in command("pick", tmp_path / "nine", "-n", 3).err
