"""Lines of labels and their roles: what is read, what is asked, and that each cure works."""

import numpy as np
import pandas as pd
import pytest

import scenpick
from scenpick.inputs.results import results_of
from tests.read import made
from tests.read.helpers import put, read, refusal, same, text_of

FACTORS, YIELDS = made.factors(), made.yields()
OTHER = made.factors(seed=5)
MONTHS = ",".join(f"Month {month}" for month in range(49))


def rows_of(label, matrices):
    """Taking turns."""
    return [
        label(number + 1, name) + "," + ",".join(map(str, values[number]))
        for number in range(20)
        for name, values in matrices.items()
    ]


def table(tmp_path, header, rows, name="run.csv"):
    return put(tmp_path / "in" / name, "\n".join([header, *rows]) + "\n")


@pytest.mark.parametrize("title", ["Run", "Trajectory", "ID", "Szenario", "Scénario", ""])
def test_maturities_in_rows_under_any_word_for_the_scenario(tmp_path, title):
    rows = rows_of("{},{}".format, {1: YIELDS / 2, 10: YIELDS / 1.25, 20: YIELDS})
    path = table(tmp_path, f"{title},Laufzeit,{MONTHS}", rows)
    assert scenpick.load(path).names == ("UST_1y", "UST_10y", "UST_20y")
    assert same(read(path, "UST_20y"), YIELDS)


@pytest.mark.parametrize("form", ["Run {}", "trajectory_{}", "V{}", "path_{:04}"])
def test_a_number_in_a_label_is_the_scenarios_in_scenarios_and_in_results(tmp_path, form):
    labels = [form.format(number) for number in range(1, 21)]
    frame = pd.DataFrame(FACTORS, labels, MONTHS.split(",")).sort_index()
    for name, text in (("rows", frame.to_csv()), ("columns", frame.T.to_csv())):
        path = put(tmp_path / name / "US.csv", text)
        assert same(read(path), FACTORS)
        scenpick.export(path, [12, 3], tmp_path / f"{name}-out", renumber=True)
        copied = pd.read_csv(tmp_path / f"{name}-out" / "US.csv", index_col=0)
        copied = copied if name == "rows" else copied.T
        assert list(copied.index) == labels[:2]
        assert np.array_equal(copied, FACTORS[[11, 2]])
    results = pd.DataFrame({"Name": labels, "Reserve": FACTORS[:, 5]})[::-1].reset_index(drop=True)
    assert results_of(results).numbers[0] == 20


def test_labels_that_hold_both_the_series_and_the_scenario(tmp_path):
    frames = [
        pd.DataFrame(values.T, columns=[f"{name}_{number + 1}" for number in range(20)])
        for name, values in (("US", FACTORS), ("UST_20y", YIELDS))
    ]
    path = put(tmp_path / "in" / "run.csv", pd.concat(frames, axis=1).rename_axis("Month").to_csv())
    assert same(read(path, "US"), FACTORS)
    assert same(read(path, "UST_20y"), YIELDS)
    scenpick.export(path, [4, 9], tmp_path / "out")
    header = (tmp_path / "out" / "run.csv").read_text().splitlines()[0]
    assert header == "Month,US_4,US_9,UST_20y_4,UST_20y_9"


def test_a_label_with_no_proven_role_is_a_question_and_both_cures_work(tmp_path):
    rows = rows_of(lambda _, name: name, {"Aktien": FACTORS, "Renten": OTHER})
    path = table(tmp_path, f"Art,{MONTHS}", rows)
    question = refusal(read, path)
    assert "Aktien, Renten in column 1 (A)" in str(question)
    assert "series=Art if each is a series, or else ignore=Art" in str(question)
    assert same(read(path, "Renten", columns="series=Art"), OTHER)
    assert read(path, columns="ignore=column A").count == 40
    scenpick.export(scenpick.load(path, columns="series=Art"), [2], tmp_path / "out")
    assert (tmp_path / "out" / "run.csv").read_text().splitlines()[1:] == rows[2:4]


def test_a_label_beside_distinct_scenario_numbers_is_a_remark(tmp_path):
    rows = rows_of(lambda number, _: f"{number},{'AB'[number > 10]}", {"": FACTORS})
    assert same(read(table(tmp_path, f"Scenario,Batch,{MONTHS}", rows, "US.csv")), FACTORS)


def test_a_role_can_be_given_to_a_header_row(tmp_path):
    returns = (FACTORS[:, 1:] - 1).round(8)
    frame = pd.DataFrame(returns.T, pd.RangeIndex(1, 49, name="Month"), range(1, 21))
    path = put(tmp_path / "US.csv", frame.to_csv())
    assert refusal(read, path, values="returns").setting == "scenarios_in"
    series = read(path, values="returns", columns="scenario=row 1")
    assert np.allclose(series.values, FACTORS)


@pytest.mark.parametrize(
    ("options", "idle"),
    [
        ({"columns": "scenario=Run"}, "'Run'"),
        ({"columns": "series=row 7"}, "'row 7'"),
        ({"columns": "INTL=Equity"}, "'Equity'"),
        ({"values": "yields"}, "yields"),
        ({"rates": "continuous"}, "continuous"),
        ({"units": "percent"}, "percent"),
        ({"values": "monthly", "step": "monthly"}, None),
    ],
)
def test_an_option_without_effect_is_said_to_be(tmp_path, options, idle):
    notes = read(put(tmp_path / "US.csv", text_of(FACTORS)), **options).notes
    assert [idle in note for note in notes if "had no effect" in note] == [True] * bool(idle)


@pytest.mark.parametrize("arrangement", ["long", "rows", "columns"])
def test_history_before_time_zero_is_left_out_with_a_note(tmp_path, arrangement):
    frame = pd.DataFrame(
        np.hstack([np.full((20, 2), 0.02), YIELDS]),
        pd.RangeIndex(1, 21, name="Scenario"),
        pd.Index([f"Month {month}" for month in range(-2, 49)], name="Time"),
    )
    frame = {"long": frame.stack(), "rows": frame, "columns": frame.T}[arrangement]
    series = read(put(tmp_path / "UST_20y.csv", frame.to_csv()))
    assert same(series, YIELDS)
    assert any("history before time zero" in note for note in series.notes)


def test_an_index_without_its_start_is_a_question_that_a_level_answers(tmp_path):
    wealth = FACTORS.cumprod(axis=1)
    frame = pd.DataFrame(4_200 * wealth[:, 1:], columns=MONTHS.split(",")[1:])
    path = put(tmp_path / "US.csv", frame.to_csv(index=False))
    for options in ({}, {"values": "cumulative"}):
        assert refusal(read, path, **options).setting == "time_zero"
    assert np.allclose(read(path, time_zero="4200").wealth(), wealth)
    assert "loses a step" in read(path, time_zero="yes").notes[0]


@pytest.mark.parametrize(("last", "has_zero"), [(30, False), (31, True)])
def test_a_known_first_rate_is_not_time_zero(tmp_path, last, has_zero):
    frame = pd.DataFrame(YIELDS[:, :last], columns=[f"Year {at + 1}" for at in range(last)])
    series = read(put(tmp_path / "UST_1y.csv", frame.to_csv(index=False)))
    assert series.months == 360
    assert ("time zero first" in series.origins[0].assumed) == has_zero


def test_the_role_that_a_job_names_settles_the_kind(tmp_path):
    text = made.long_text({"EquitySpot": 25 * FACTORS.cumprod(axis=1), "Other": YIELDS}, "Month")
    picked = scenpick.pick(put(tmp_path / "run.csv", text), 3, fund="EquitySpot", horizon_months=48)
    assert list(picked) == list(scenpick.pick({"US": FACTORS}, 3, horizon_months=48))


def test_bond_prices_of_which_a_few_pass_one_are_a_question(tmp_path):
    prices = np.exp(-10 * made.yields(40, 80))
    prices[3, 70:] = 1.002
    path = put(tmp_path / "UST_10y.csv", text_of(prices))
    assert "may be bond prices" in str(refusal(read, path, step="quarterly"))


def test_inspect_asks_each_question_once(tmp_path):
    returns = {f"Asset {letter}": (FACTORS - 1).round(8) for letter in "ABCD"}
    path = put(tmp_path / "run.csv", made.long_text({"UST_20y": YIELDS, **returns}, "Month"))
    (note,) = (note for note in scenpick.inspect(path).notes if "Cannot be read" in note)
    assert note.startswith("Cannot be read yet (Asset A, Asset B, Asset C, Asset D): ")


def test_a_tidy_table_in_blocks_is_exported_in_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr("scenpick.read.layout.roles.SAMPLED_CELLS", 500)
    long = scenpick.load({"US": FACTORS, "UST_20y": YIELDS}).to_frame().reset_index()
    tidy = long.melt(["scenario", "month"]).assign(unit=lambda own: own["variable"].str[:3] + "s")
    path = put(tmp_path / "in" / "run.csv", tidy.to_csv(index=False))
    assert scenpick.load(path).names == scenpick.load(tidy.drop(columns="unit")).names
    scenpick.export(path, [3, 8], tmp_path / "out")
    expected = tidy[tidy["scenario"].isin([3, 8])].to_csv(index=False)
    assert (tmp_path / "out" / "run.csv").read_text() == expected.replace("\r\n", "\n")


def test_a_frame_after_a_pivot_and_a_series_with_three_levels():
    whole = scenpick.load({"US": FACTORS, "UST_20y": YIELDS}).to_frame()
    for frame in (whole.stack(), whole.unstack(), whole.unstack().reset_index(), whole.T):
        assert same(scenpick.load(frame)["UST_20y"], YIELDS)
    pivoted = whole["UST_20y"].unstack().reset_index()
    assert same(scenpick.load({"UST_20y": pivoted})["UST_20y"], YIELDS)
    assert "several series" in str(refusal(scenpick.load, {"US": whole}))
