"""Each option is declared once. The signatures that are written out must agree with it."""

import inspect
from dataclasses import dataclass, replace
from typing import Annotated

import pandas as pd
import pytest
import typer
from typer.testing import CliRunner

import scenpick
from scenpick.cli.options import with_options
from scenpick.excel.functions.table import all_functions
from scenpick.excel.model.description import input_for
from scenpick.excel.model.placement import placement
from scenpick.jobs.calibrate.settings import CalibrationSettings
from scenpick.jobs.convert import ConvertSettings
from scenpick.jobs.export import ExportSettings
from scenpick.jobs.generate import GenerateSettings, ModelSettings
from scenpick.jobs.mean_reversion import MeanReversionSettings
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.sampling_error import SamplingSettings
from scenpick.jobs.significance import SignificanceSettings
from scenpick.jobs.weighted.settings import MarginSettings, WeightedSettings
from scenpick.read.options import ReadOptions
from scenpick.values.option import WHOLE_NUMBER, Option, Settings, options_of
from tests.read.helpers import refusal
from tests.samples import values_named

# For each function: its settings, and the options that it has no argument for.
PYTHON = {
    "pick": (PickSettings, {"results"}),
    "significance": (SignificanceSettings, set()),
    "calibrate": (CalibrationSettings, set()),
    "export": (ExportSettings, set()),
    "convert": (ConvertSettings, set()),
    "generator": (ModelSettings, {"curve_in_percent", "settings"}),
    "generate_files": (GenerateSettings, set()),
    "mean_reversion": (MeanReversionSettings, set()),
    "sampling_error": (SamplingSettings, set()),
    "weighted_scenarios": (WeightedSettings, set()),
    "weighted_results": (MarginSettings, set()),
}
FORMULAS = {
    "SP_PICK_2D": (PickSettings, "2d", {"method", "rate_horizon_months"}),
    "SP_PICK_BALANCED": (PickSettings, "balanced", {"method", "balance_on", "criteria_table"}),
    "SP_CALIBRATE": (CalibrationSettings, "methods", {"criteria"}),
    "SP_GENERATOR": (ModelSettings, "", {"curve_in_percent", "settings"}),
    "SP_MEAN_REVERSION": (MeanReversionSettings, "", set()),
    "SP_SIGNIFICANCE": (SignificanceSettings, "", set()),
}


@pytest.mark.parametrize("name", PYTHON)
def test_a_python_function_has_each_option_with_its_default(name):
    kind, absent = PYTHON[name]
    own = inspect.signature(getattr(scenpick, name)).parameters
    parameters = {"count" if word == "n" else word: one for word, one in own.items()}
    assert set(options_of(kind)) - set(parameters) == absent
    for word, declared in options_of(kind).items():
        if word not in absent and parameters[word].default is not inspect.Parameter.empty:
            assert declared.read(parameters[word].default) == declared.default, word


@pytest.mark.parametrize("name", FORMULAS)
def test_a_formula_has_each_option_that_its_method_uses(name):
    kind, method, absent = FORMULAS[name]
    arguments = {one.name for f in all_functions() if f.name == name for one in f.arguments}
    used = {word for word, declared in options_of(kind).items() if declared.is_used([method])}
    assert used - arguments == absent


def test_every_cell_that_an_option_names_is_in_the_workbook():
    kinds = [ReadOptions, *(kind for kind, _ in PYTHON.values())]
    named = {one.option.cell for kind in kinds for one in options_of(kind).values()}
    assert named - {block.name for block in placement().inputs} == {""}


def test_a_new_field_is_all_that_an_option_needs():
    @dataclass(frozen=True)
    class Trial(Settings):
        tail_size: Annotated[
            int, Option(WHOLE_NUMBER, "Tail", "How many.", "Tail", used_by=["a"])
        ] = 3

    def command(settings: Trial):
        print(settings.record(["a"]), settings.record(["b"]), settings.unused("b", ["b"]))

    app = typer.Typer(rich_markup_mode=None)
    app.command()(with_options(command))
    assert "How many.  [default: 3]" in CliRunner().invoke(app, ["--help"]).output
    assert CliRunner().invoke(app, ["--tail-size", "1,000"]).output == (
        "(('Tail', '1000'),) () ['b does not use Tail (--tail-size), so that had no effect.']\n"
    )
    cell = input_for(Trial, "tail_size")
    assert (cell.name, cell.label, cell.help, cell.default) == ("Tail", "Tail", "How many.", 3)
    assert refusal(Trial, "many").setting == "tail_size"


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_options_that_the_method_does_not_use_are_named(command, small_set, tmp_path, kind):
    words = ("pick", small_set, "-n", 5, "-o", tmp_path / f"p.{kind}")
    said = command(*words, "--rate", "UST_20y", "--rate-horizon", 120, "--base", 3).err
    (note,) = (line for line in said.splitlines() if "does not use" in line)
    assert [flag for flag in ("(--rate)", "(--rate-horizon)", "(--base)") if flag not in note] == []
    assert "does not use" not in command(*words).err


def test_the_cells_of_a_new_workbook_are_no_choices(command, workbook):
    assert "does not use" not in command("run", workbook).err
    assert "UST_20y" not in values_named(workbook.with_name("book_results.xlsx"), "PickNotes")


@pytest.mark.parametrize(
    ("words", "flag"),
    [
        (
            ("calibrate", "count=30", "--criteria", "equity", "--equity-bound", "e1"),
            "--equity-bound",
        ),
        (("sampling-error", "count=30", "--methods", "fund", "--order", "tails"), "--order"),
        (("significance", "count=30", "--series", "US", "--step", "yearly"), "--step"),
        (("weighted-results", "--design", "shocks", "--level", "90"), "--level"),
    ],
)
def test_other_jobs_name_their_idle_options_too(command, words, flag):
    assert f"({flag}), so that had no effect." in command(*words).err


def test_a_bound_is_chosen_by_its_value(small_set):
    def bound(typed):
        table = scenpick.calibrate(small_set, criteria="quadrants", equity_bound=typed).table
        return next(filter(None, table["return_bound"]))

    assert list(map(bound, ["1.14%", "1.5%", 0.0201, "E1"])) == [0.0114, 0.015, 0.0201, 0.015]
    assert refusal(bound, "15.0%").setting == "equity_bound"


def test_a_comma_before_a_blend_divides(small_set, tmp_path):
    files = scenpick.convert("count=3", tmp_path / "out", series="US,60% US + 40% FIXED").files
    assert [path.name for path in files] == ["US.csv", "60% US + 40% FIXED.csv"]


def test_python_takes_frames_or_says_why_not(small_set):
    points = pd.DataFrame(
        {"Criterion": [0.9], "Years": [1], "Percentile": [10], "Remarks": ["ours"]}
    )
    subset = scenpick.pick(small_set, 5, "balanced", criteria_table=points)
    assert dict(subset.record())["Criteria"].startswith("your own equity points")
    assert "'Remarks' in column 4" in subset.notes[-1]
    history = pd.DataFrame({"20y": 5.1}, pd.date_range("1960-01-31", periods=660, freq="ME"))
    for given in (history, history["20y"], history.reset_index()):
        assert scenpick.mean_reversion(given).table["value"] == [0.05, 0.05, 0.02]
    assert "a row of numbers for each scenario" in str(refusal(scenpick.load, history))
    assert '{"US": values}' in str(refusal(scenpick.load, history.to_numpy()))


def test_the_record_has_the_time_of_the_run(small_set):
    subset = scenpick.pick(small_set, 5)
    earlier = replace(subset, run_at=subset.run_at.replace(year=2020))
    assert dict(earlier.record())["Run at"].startswith("2020-")


def test_what_was_not_judged_is_no_pass_in_pandas(small_set):
    passed = scenpick.calibrate(small_set).to_frame("rates").passed
    assert (passed.isna().all(), passed.all()) == (True, False)


def test_a_subset_with_options_of_its_own_is_in_the_comparison(small_set):
    for options, last in (({"base": 3}, "Your list"), ({}, "balanced")):
        subset = scenpick.pick(small_set, 10, "2d", **options)
        assert scenpick.calibrate(small_set, subset, table="methods").table["method"][-1] == last
