"""Whole processes, with what a Windows user's computer brings. They pass on any system."""

import os
import subprocess
import sys

import pytest

from tests.samples import write_set

NAME = "Donn\u00e9es \u4e00 & 100%"


def scenpick(*words, **options):
    return subprocess.run(
        [sys.executable, "-m", "scenpick", *words], capture_output=True, **options
    )


def test_a_path_outside_the_consoles_code_page_is_read_written_and_printed(tmp_path):
    source, picks = write_set(tmp_path / NAME), tmp_path / f"{NAME}.csv"
    run = scenpick("pick", source, "-n", "4", "-o", picks, "--export", tmp_path / f"{NAME} out")
    assert run.returncode == 0, run.stderr
    assert len(picks.read_text("utf-8").splitlines()) == 5
    assert b"Traceback" not in run.stderr


def test_a_file_that_is_held_open_is_replaced_or_named_and_never_damaged(tmp_path):
    source, picks = write_set(tmp_path / "set"), tmp_path / "picks.csv"
    assert scenpick("pick", source, "-n", "4", "-o", picks).returncode == 0
    before = picks.read_bytes()
    with picks.open("rb"):
        run = scenpick("pick", source, "-n", "5", "-o", picks)
    if os.name == "nt":
        assert (run.returncode, picks.read_bytes()) == (2, before)
        assert b"picks.csv" in run.stderr
    else:
        assert len(picks.read_bytes().splitlines()) == 6
    assert sorted(path.name for path in tmp_path.iterdir()) == ["picks.csv", "set"]


@pytest.mark.parametrize("kind", ["parquet", "xlsx"])
def test_the_compiled_readers_load(tmp_path, kind):
    source = write_set(tmp_path / "set")
    assert (
        scenpick("convert", source, "--to", tmp_path / "out", "--file-type", kind).returncode == 0
    )
    picks = [scenpick("pick", folder, "-n", "4").stdout for folder in (source, tmp_path / "out")]
    assert picks[0] == picks[1] != b""
