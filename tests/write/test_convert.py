"""Formats, steps and kinds of value. The 2005 report's Tables 21 and 22 are the test."""

import numpy as np
import pytest

import scenpick
from scenpick.generate import BUILT_IN, Generator
from scenpick.read.source import open_source
from scenpick.scenarios import SERIES, ScenarioSet, scenario_set
from scenpick.write import convert
from scenpick.write.formats import Format, write_folder
from tests.read.helpers import contents, goes_lines, put, refusal

SCENARIO_6 = {
    "US": [[1, 0.971779, 0.978151, 1.006528, 1.005762, 1.060561, 1.058023]],
    "UST_10y": [[0.0423, 0.043018, 0.043928, 0.045164, 0.045187, 0.043728, 0.042704]],
}


@pytest.fixture(scope="module")
def generated():
    return ScenarioSet(Generator(BUILT_IN, numbers=np.arange(1, 61)))


@pytest.mark.parametrize(
    ("options", "name", "expected", "within"),
    [
        ({}, "US_quarterly", [0.956752, 1.128563], 1e-6),
        ({"to_values": "log"}, "US_quarterly_log_returns", [-0.044211, 0.120946], 1e-6),
        ({"to_values": "nominal"}, "US_quarterly_simple_returns", [-0.043248, 0.128563], 1e-6),
        ({}, "UST_10y_quarterly", [0.0440365, 0.0438727], 1e-7),
        ({"to_rates": "effective"}, "UST_10y_quarterly_effective", [0.0445213, 0.044354], 1e-7),
        ({"to_rates": "continuous"}, "UST_10y_quarterly_continuous", [0.0435587, 0.0433985], 1e-7),
    ],
)
def test_tables_21_and_22(tmp_path, options, name, expected, within):
    scenarios = scenpick.load(SCENARIO_6, values="monthly")
    scenpick.convert(scenarios, tmp_path, to_step="quarterly", **options)
    written = np.loadtxt(tmp_path / f"{name}.csv", delimiter=",")
    assert written[1:] == pytest.approx(expected, abs=within)


def test_real_airg_files_are_written_again_byte_for_byte(airg, tmp_path):
    for path in scenpick.convert(airg, tmp_path, "airg").files:
        assert path.read_bytes().replace(b"\r", b"") == (airg / path.name).read_bytes()


@pytest.mark.parametrize("format", ["2005", "airg", "airg-ust", "goes"])
def test_the_same_scenarios_in_every_format_give_the_same_picks(generated, tmp_path, format):
    scenpick.convert(generated, tmp_path, format)
    assert open_source(tmp_path).names == tuple(SERIES)
    for method in ("fund", "rate", "2d"):
        picks = (scenpick.pick(source, 10, method).scenarios for source in (generated, tmp_path))
        assert np.array_equal(*picks)


@pytest.mark.parametrize("format", ["2005", "airg-ust", "goes"])
@pytest.mark.parametrize(
    ("step", "months", "values", "rates"),
    [
        ("monthly", 1, "log-returns", "effective"),
        ("quarterly", 3, "returns", "continuous"),
        ("half-yearly", 6, "cumulative", "bond-equivalent"),
        ("yearly", 12, "monthly", "effective"),
    ],
)
def test_what_is_written_reads_back_with_no_question(
    generated, tmp_path, format, step, months, values, rates
):
    names = ["MONEY", "LTCORP", "UST_3m", "UST_20y"]
    scenpick.convert(
        generated, tmp_path, format, to_step=step, to_values=values, to_rates=rates, series=names
    )
    for series in open_source(tmp_path).get(*names):
        assert series.step_months == months
        assert series.wealth() == pytest.approx(
            generated[series.name].wealth()[:, ::months], rel=1e-9
        )


def test_blocks_and_groups_do_not_show_in_the_files(generated, tmp_path, monkeypatch):
    write_folder(
        tmp_path / "whole",
        [generated.provider.read(list(SERIES), None)],
        Format("airg-ust", decimals=12),
    )
    monkeypatch.setattr(convert, "BLOCK_VALUES", 50_000)
    monkeypatch.setattr(scenario_set, "GROUP_BYTES", 1_000_000)
    scenpick.convert(generated, tmp_path / "parts", "airg-ust")
    assert contents(tmp_path / "parts") == contents(tmp_path / "whole")


def test_scenario_numbers_that_a_format_cannot_hold_go_in_a_map(tmp_path):
    source = put(tmp_path / "goes.csv", "\n".join(goes_lines()[0]))
    result = scenpick.convert(source, tmp_path / "out")
    assert len(result.files) == 19 + 1
    assert "Left out 31 series" in result.notes[-1]
    assert (tmp_path / "out" / "scenario_map.csv").read_text().splitlines()[1] == "5,1,0.25"
    scenpick.convert(source, tmp_path / "long", "goes", series="all")
    again = open_source(tmp_path / "long")
    assert (again.names, again["Mid Cap"].numbers[0]) == (open_source(source).names, 5)


def test_what_cannot_be_converted_is_refused(small_set, tmp_path):
    out = tmp_path / "out"
    short = scenpick.load(SCENARIO_6, values="monthly")
    assert "whole yearly steps" in str(refusal(scenpick.convert, short, out, to_step="yearly"))
    assert refusal(scenpick.convert, short, out, to_values="x").setting == "to_values"
    assert refusal(scenpick.convert, small_set, small_set, "airg").setting == "folder"
    assert not out.exists()
    scenpick.convert(small_set, out, to_step="yearly")
    assert "shorter" in str(refusal(scenpick.convert, out, tmp_path / "x", to_step="monthly"))
    assert (
        refusal(scenpick.convert, small_set, out, "airg", to_step="yearly").setting == "overwrite"
    )
    scenpick.convert(small_set, out, "airg", to_step="yearly", overwrite=True)
    assert open_source(out)["US"].form == "wealth"
