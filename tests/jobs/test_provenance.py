"""A pick list that is used on another set says so, and one on its own set does not."""

import pandas as pd
import pytest

import scenpick
from tests.read.helpers import contents, put, refusal, text_of
from tests.samples import random_factors, values_named, write_set

WORDS = "made on a different set"
SET = "airg-2014-03; count=60"
PICKS = {
    "fund": {},
    "rate": {"method": "rate"},
    "2d": {"method": "2d", "horizon_months": 120},
    "another fund": {"fund": "AGGR", "horizon_months": 300},
    "a blend": {"fund": "50% US + 20% INTL + 30% FIXED", "horizon_months": 240},
}


def warning(source, picks):
    return scenpick.calibrate(source, picks, "equity").warning


@pytest.fixture(scope="module")
def copies(tmp_path_factory):
    """The same scenarios as files: rounded, in another format, and in longer steps."""
    folder = tmp_path_factory.mktemp("copies")
    scenpick.convert(SET, folder / "rounded", "airg-ust", decimals=5)
    scenpick.convert(SET, folder / "quarters", to_step="quarterly")
    return folder


@pytest.mark.parametrize("how", PICKS)
def test_a_list_is_known_on_its_own_set_in_any_format_and_on_no_other(copies, how):
    subset = scenpick.pick(SET, 20, **PICKS[how])
    for picks in (subset, subset.to_frame()):
        assert (warning(SET, picks), warning(copies / "rounded", picks)) == ("", "")
        assert WORDS in warning(f"{SET}; seed=7", picks)
        # A table alone does not name its blend, which leaves nothing to rank the others by.
        if picks is subset or how != "a blend":
            assert WORDS in warning("airg-2014-03; count=500", picks)
    assert warning(copies / "quarters", subset) == ""
    assert warning(f"{SET}; seed=7", subset.scenarios) == ""  # bare numbers cannot tell


def test_a_list_from_longer_steps_is_known_on_the_months(copies):
    assert warning(SET, scenpick.pick(copies / "quarters", 20).to_frame()) == ""


def test_the_same_random_numbers_from_another_curve_get_a_note_and_no_warning():
    for picks in (scenpick.pick(SET, 20, "rate").to_frame(), scenpick.pick(SET, 20, "fund")):
        result = scenpick.calibrate("airg-2013-12; count=60", picks, criteria="equity")
        assert (result.warning, "numbers carry over" in " ".join(result.notes)) == ("", True)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_warning_follows_the_answer_and_is_recorded(command, small_set, tmp_path, kind):
    picks, other, out = (
        tmp_path / f"p.{kind}",
        write_set(tmp_path / "other", seed=5),
        tmp_path / "o",
    )
    command("pick", other, "-n", 10, "-o", picks)
    for words in (("export", "--to", out), ("calibrate", "-o", tmp_path / "c.xlsx")):
        run = command(words[0], small_set, "--picks", picks, *words[1:])
        first_warning = run.err.split("\n\n")[1].splitlines()[0]
        assert (run.status, WORDS in first_warning, run.err.count(WORDS)) == (0, True, 1)
    assert WORDS in (out / "pick_list_warning.txt").read_text()
    record = {item: value for _, item, value in values_named(tmp_path / "c.xlsx", "RunRecord")}
    assert WORDS in record["Warning"]
    assert values_named(tmp_path / "c.xlsx", "CalibrateNotes").startswith(record["Warning"])

    assert WORDS not in command("export", other, "--picks", picks, "--to", out).err
    assert "pick_list_warning.txt" not in contents(out)


def test_a_pick_on_a_renumbered_export_is_not_of_the_full_set(small_set, tmp_path):
    scenpick.export(small_set, scenpick.pick(small_set, 20), tmp_path / "half")
    result = scenpick.export(small_set, scenpick.pick(tmp_path / "half", 5), tmp_path / "few")
    assert WORDS in result.notes[0]
    assert WORDS in dict(result.record())["Warning"]


def test_an_export_never_leaves_out_the_series_that_was_picked_on(tmp_path):
    source, out = tmp_path / "in", tmp_path / "out"
    for name, count in (("alternatives", 19), ("equity", 20), ("property", 20)):
        put(source / f"{name}.csv", text_of(random_factors(count, seed=len(name))))
    subset = scenpick.pick(source, 4, fund="equity")
    for picks in (subset, subset.to_frame()):
        result = scenpick.export(source, picks, out)
        assert [path.name for path in result.files[:-2]] == ["equity.csv", "property.csv"]
        assert result.notes[0].startswith("alternatives.csv was left out")
    assert "has 19 scenarios but" in str(refusal(scenpick.export, source, [1, 2], out))

    put(source / "US.csv", text_of(random_factors(30)))
    assert "equity.csv has 20" in str(refusal(scenpick.export, source, subset, out))
    assert pd.read_csv(out / "scenario_map.csv").scenario.tolist() == subset.scenarios.tolist()
