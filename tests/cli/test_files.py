"""The commands inspect, export and convert."""

import pandas as pd
import pytest

from tests.read.helpers import contents, put, text_of
from tests.samples import random_factors


def test_inspect_shows_each_series_and_what_stops_one(small_set, command, tmp_path):
    put(small_set / "INTL.csv", text_of(random_factors() - 1))
    put(small_set / "SMALL.csv", text_of(random_factors(7).cumprod(axis=1)))
    put(small_set / "notes.txt", "Hello")
    run = command("inspect", small_set)
    assert run.status == 0
    assert "SMALL 7 360 monthly cumulative SMALL.csv" in " ".join(run.out.split())
    assert "US: 40 scenarios of 360 months; accumulation factors" in run.out
    for words in ("simple or logarithmic", "has 40 scenarios but SMALL", "Not used: notes.txt"):
        assert words in run.err
    command("inspect", small_set, "-o", tmp_path / "found.csv")
    assert pd.read_csv(tmp_path / "found.csv")["series"].tolist() == [
        "US",
        "INTL",
        "SMALL",
        "UST_20y",
    ]


def test_a_question_names_the_option_that_answers_it(command, tmp_path):
    path = put(tmp_path / "US.csv", text_of(random_factors() - 1))
    run = command("inspect", path)
    assert run.status == 2
    assert run.err.strip().endswith("See the option --values.")
    assert command("inspect", f'"{path}"', "--values", "returns").status == 0


def test_exporting_a_pick_list_is_the_same_as_exporting_with_the_pick(small_set, command, tmp_path):
    picks = tmp_path / "picks.csv"
    command("pick", small_set, "-n", 4, "-o", picks, "--export", tmp_path / "a")
    run = command("export", small_set, "--picks", f'"{picks}"', "--to", tmp_path / "b")
    assert (run.status, run.out) == (0, "")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")
    assert len((tmp_path / "b" / "US.csv").read_text().splitlines()) == 4


def test_convert_takes_its_options(small_set, command, tmp_path):
    words = ["convert", small_set, "--to", tmp_path / "out", "--format", "airg", "--series", "US"]
    assert command(*words, "--to-step", "annual", "--decimals", 3).status == 0
    first = (tmp_path / "out" / "US_yearly.csv").read_text().splitlines()[0].split(",")
    assert (len(first), float(first[1])) == (31, random_factors()[0, :13].prod().round(3))
    assert "See the option --to-step" in command(*words, "--to-step", "weekly").err


@pytest.mark.parametrize("job", ["export", "calibrate"])
def test_a_list_named_with_a_size_is_never_overwritten(command, small_set, tmp_path, job):
    text = '"Subset of 2"\n1,2\n"Subset of 1"\n3\n'
    file = put(tmp_path / ("ScenarioSubsets.txt" if job == "export" else "lists.csv"), text)
    writing = ["--to", tmp_path] if job == "export" else ["-o", file]
    run = command(job, small_set, "--picks", f"{file}#1", *writing)
    assert run.status == 2
    assert "is an input of this run" in run.err
    assert file.read_text() == text
