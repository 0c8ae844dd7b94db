"""Which files of a folder are which series."""

import gzip
import shutil
import sys
import zipfile

import pytest

from scenpick.read.formats import limits
from scenpick.read.layout.names import split_name
from scenpick.read.options import ReadOptions
from scenpick.read.source import fingerprint, open_source, source_files
from tests.read.helpers import put, read, refusal, same, text_of
from tests.samples import random_factors

FACTORS = random_factors(5, 24)


@pytest.mark.parametrize(
    ("stem", "name"),
    [
        ("us", "US"),
        ("US201403", "US"),
        ("INT", "INTL"),
        ("INTGOV_a", "ITGVT"),
        ("U.S. LTCORP (2)", "LTCORP"),
        ("UST_1", "UST_1y"),
        ("UST_10y", "UST_10y"),
        ("UST_10_2014", "UST_10y"),
        ("UST_20ybase", "UST_20y"),
        ("UST_3M", "UST_3m"),
        ("UST_3_march", "UST_3y"),
        ("UST_0.5", "UST_6m"),
        ("UST_1m", "UST_1m"),
        ("UST_25y", "UST_25y"),
        ("UST", None),
        ("UST_201403", None),
    ],
)
def test_the_longest_known_name_wins(stem, name):
    assert (split_name(stem) or [None])[0] == name


def test_our_own_outputs_and_other_clutter_do_not_disturb_a_folder(small_set, command):
    for name in ("picks.csv", "US_picks.csv", "US.xlsx"):
        assert command("pick", small_set, "-n", 5, "-o", small_set / name).status == 0
    command("significance", small_set, "--series", "US", "-o", small_set / "US significance.csv")
    command("inspect", small_set, "-o", small_set / "inspection.csv")
    subset = small_set / "subset"
    command("export", small_set, "--picks", small_set / "picks.csv", "--to", subset, "--ranks")
    for name in ("scenario_map.csv", "ScenarioSubsets.txt"):
        shutil.copy(subset / name, small_set)
    shutil.make_archive(small_set / "backup", "zip", subset)
    for name, text in {"US_notes.txt": "", "US_200.txt": "3,1,4", "~$US.csv": "x"}.items():
        put(small_set / name, text)
    scenarios = open_source(small_set)
    assert scenarios.names == ("US", "UST_20y")
    assert same(scenarios["US"], random_factors())
    assert [path.name for path in source_files(small_set)] == ["US.csv", "UST_20y.csv"]


def test_a_word_that_only_starts_like_a_series_is_not_that_series(tmp_path):
    put(tmp_path / "users.csv", text_of(FACTORS))
    assert open_source(tmp_path).names == ("users",)
    put(tmp_path / "smallers.csv", text_of(FACTORS))  # now `ers` is the set's suffix
    assert open_source(tmp_path).names == ("US", "SMALL")


def test_two_files_for_one_series_are_a_question(small_set):
    put(small_set / "us_old.csv", text_of(FACTORS))
    error = refusal(read, small_set, "US")
    assert error.setting == "files"
    assert "US.csv" in str(error) and "us_old.csv" in str(error)
    assert read(small_set, "UST_20y").count == 40
    assert same(read(small_set, "US", files="*_OLD.csv"), FACTORS)
    assert refusal(open_source, small_set, ReadOptions(files="x*")).setting == "files"


def test_a_broken_file_stops_only_the_jobs_that_need_it(small_set):
    put(small_set / "INTL.csv", "")
    put(small_set / "SMALL.csv", "no numbers here")
    scenarios = open_source(small_set)
    assert scenarios["US"].count == 40
    assert "INTL.csv is empty" in str(refusal(scenarios.get, "INTL"))
    assert "SMALL.csv does not look like" in str(refusal(scenarios.get, "SMALL"))


def test_series_must_agree_in_their_scenarios(small_set):
    put(small_set / "INTL.csv", text_of(FACTORS))
    assert "has 40 scenarios but INTL" in str(refusal(open_source(small_set).get, "US", "INTL"))


def test_a_missing_or_empty_source_is_refused(tmp_path):
    assert "no file or folder" in str(refusal(open_source, tmp_path / "gone"))
    assert "no scenario files" in str(refusal(open_source, tmp_path))


def test_a_change_shows_in_the_fingerprint_and_is_never_half_read(small_set):
    before, scenarios = fingerprint(small_set), open_source(small_set)
    assert fingerprint(small_set) == before
    put(small_set / "US.csv", text_of(FACTORS))
    assert fingerprint(small_set) != before
    assert "has changed" in str(refusal(scenarios.get, "US"))


def test_sizes_past_the_limits_are_refused(tmp_path, monkeypatch):
    assert "has a line of over" in str(refusal(read, put(tmp_path / "a.csv", "1," * 3_000_000)))
    assert "time steps, over" in str(refusal(read, put(tmp_path / "b.csv", "1.01," * 3000)))
    monkeypatch.setattr(limits, "GB", 10_000)
    text = "1,1.01,1.01\n" * 50_000
    with zipfile.ZipFile(tmp_path / "US.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("US.csv", text)
    for path in (tmp_path / "US.zip", put(tmp_path / "US.csv.gz", gzip.compress(text.encode()))):
        assert "unzips to more than" in str(refusal(read, path))
    monkeypatch.setattr(limits, "MAX_VALUES", 1000)
    assert "values of one series" in str(refusal(read, put(tmp_path / "US.csv", text)))
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1000)
    assert "over the limit" in str(refusal(read, tmp_path / "US.csv"))


def test_parquet_without_its_extra_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.csv", None)
    assert "pip install pyarrow" in str(refusal(read, put(tmp_path / "US.parquet", "PAR1")))
