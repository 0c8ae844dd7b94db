"""A list carried to the next quarter, or added to. Its accuracy is the benchmark's to show."""

import numpy as np
import pandas as pd
import pytest

import scenpick
from scenpick import InputError
from scenpick.excel.functions.balanced import sp_pick_balanced
from scenpick.excel.functions.table import OMITTED
from scenpick.excel.model.cells import Cells
from scenpick.picking.balanced import search
from scenpick.picking.balanced.swaps import swapped
from tests.samples import fill_in, values_named

SET = "count=400; years=15"
LATER = f"{SET}; curve=1% 1% 1.1% 1.3% 1.6% 2.3% 2.8% 3.2% 3.7% 3.9%; mean_reversion=4%"
OTHER = f"{SET}; seed=9"


@pytest.fixture(autouse=True)
def quick_search(monkeypatch):
    monkeypatch.setattr(search, "SWAPS_TRIED", 3_000)


def fresh_set(source):
    """Of its own, since a set keeps its picks."""
    return scenpick.load(source).select(range(1, 401))


def balanced(source, count=60, **options):
    return scenpick.pick(fresh_set(source), count, "balanced", **options)


def claims_on(source):
    scenarios = scenpick.load(source)
    discount = scenarios["UST_20y"].wealth()[:, 120]
    return 1e6 * (1.9 - scenarios["US"].wealth()[:, 120]).clip(min=0) / discount


@pytest.mark.parametrize(
    ("least", "expected"),
    [(0, [0, 1]), (1, [0, 3]), (2, [2, 3])],
    ids=["nothing to mend", "the likest member", "both"],
)
def test_swaps_by_hand(least, expected):
    features, members = np.array([[30.0, -30, 20, -29]]), np.array([[False, False, True, True]])
    taken, loss = swapped(features, 2, np.zeros(1), members, np.array([least]))
    assert (taken.tolist(), loss) == (expected, features[0, expected].sum() ** 2)


def test_a_swap_for_balance_never_breaks_a_quota():
    features = np.array([[*[0.0] * 19, 100, 0, 10]])
    members = np.isin(np.arange(22), [19, 21])[None]
    for least, newcomer in ((0, 20), (1, 21)):
        taken, _ = swapped(features, 20, np.zeros(1), members, np.array([least]))
        assert taken.tolist() == [*range(19), newcomer]


def test_a_list_is_carried_to_a_later_curve():
    old = balanced(SET)
    new = balanced(LATER, keep=old)
    added, dropped = sorted(set(new) - set(old)), sorted(set(old) - set(new))
    assert 0 < len(added) == len(dropped) < 10
    assert new.summary.startswith(f"Kept {60 - len(added)} of 60, and added {len(added)}.")
    assert new.to_frame().query("new")["scenario"].tolist() == added
    assert dict(new.settings)["Dropped"] == ", ".join(map(str, dropped))
    assert any(note.startswith("The subset passes all") for note in new.notes)
    assert not any("no telling" in note or "fresh pick" in note for note in new.notes)
    assert len(set(balanced(LATER)) & set(old)) < 40
    bare = balanced(LATER, keep=list(old)[::-1])
    assert list(bare) == list(new)
    assert any("no telling" in note for note in bare.notes)


@pytest.mark.parametrize("count", [61, 120, 399, 400])
def test_a_larger_size_keeps_them_all(count):
    old = balanced(SET)
    new = balanced(SET, count, keep=old)
    assert set(old) < set(new)
    assert len(set(new)) == count
    assert new.summary.startswith(f"Kept 60 of 60, and added {count - 60}.")


def test_a_list_from_outside_the_candidates_and_a_subset_larger_than_they(monkeypatch):
    monkeypatch.setattr("scenpick.picking.balanced.pick.CANDIDATES", 120)
    kept = list(range(1, 41))
    for count in (40, 100, 390):
        new = balanced(SET, count, keep=kept)
        assert len(set(new)) == count
        assert len(set(kept) - set(new)) <= (30 if count == 40 else 0)


def test_a_list_that_is_far_from_balanced_is_said_to_be():
    worst = np.argsort(claims_on(SET))[-60:] + 1
    assert "a fresh pick is clearly better" in " ".join(balanced(SET, keep=worst).notes)


@pytest.mark.parametrize("form", ["result", "table"])
def test_other_random_numbers_are_refused_and_warned_of_and_the_same_are_noted(form, tmp_path):
    old = scenpick.pick(SET, 60, "balanced")
    old = old if form == "result" else old.to_frame()
    with pytest.raises(InputError, match="other random numbers"):
        balanced(OTHER, keep=old)
    for source in (LATER, OTHER):
        for result in (
            scenpick.calibrate(source, old, criteria="equity"),
            scenpick.export(f"{source}", old, tmp_path / str(len(source))),
            scenpick.evidence(source, old, repeats=5),
        ):
            assert ("made on a different set" in result.warning) == (source == OTHER)
            assert ("numbers carry over" in " ".join(result.notes)) == (source == LATER)


@pytest.mark.parametrize(
    ("keep", "options", "words"),
    [
        ([1, 401], {}, "no scenario 401"),
        ([1, 2, 2], {}, "scenario 2 more than once"),
        (range(1, 62), {}, "61 scenarios, which is more than the 60"),
        ([1, 2], {"method": "2d"}, "Only the method 'balanced'"),
    ],
)
def test_refusals(keep, options, words):
    with pytest.raises(InputError, match=words):
        scenpick.pick(SET, 60, **{"method": "balanced", "keep": list(keep), **options})


def test_the_command_the_sheet_the_formula_and_the_exhibit(command, workbook, tmp_path):
    old, new, table = (tmp_path / name for name in ("old.xlsx", "new.xlsx", "new.csv"))
    words = "-n", 60, "--method", "balanced"
    command("pick", SET, *words, "-o", old)
    expected = list(scenpick.pick(LATER, 60, "balanced", keep=old))
    for output in (new, table, table):
        assert command("pick", LATER, *words, "--keep", old, "-o", output).status == 0
    assert pd.read_csv(table)["scenario"].tolist() == expected
    fill_in(workbook, Source=LATER, Method="balanced", ScenarioCount=60, KeepList=str(old))
    assert command("run", workbook, "-o", tmp_path / "run.xlsx").status == 0
    assert [row[0] for row in values_named(tmp_path / "run.xlsx", "PickedScenarios")] == expected
    listed = Cells([[row[0]] for row in values_named(old, "PickedScenarios")], "")
    cells = Cells([[LATER]], ""), Cells([[60.0]], ""), *[OMITTED] * 7, listed
    assert np.ravel(sp_pick_balanced(*cells)).tolist() == expected

    results = {"R": claims_on(LATER)}
    found = scenpick.evidence(LATER, new, results, prior=old, materiality=0, levels=99, repeats=5)
    kept = len(set(expected) & {row[0] for row in listed.rows})
    assert found.findings["technique"].startswith(f"The pick kept {kept} of 60 scenarios of an")
    assert found.findings["technique"].endswith("Picking again gave the same list.")
    assert f"60 scenarios, {kept} are still in the list" in found.findings["changes"]
    assert "These are fresh picks" in found.findings["repeats"]
    assert set(found.charted.rows) < set(found.charted.by_size[100])
    told = scenpick.evidence(LATER, table, results, keep=old, repeats=5)
    assert told.findings["technique"].endswith("the same list.")


def test_only_the_new_scenarios_are_run_and_both_runs_are_given_together(command, tmp_path):
    old = scenpick.pick(SET, 60, "balanced")
    claims, picks = claims_on(SET), scenpick.pick(SET, 90, "balanced", keep=old)
    picks.to_frame().to_csv(tmp_path / "picks.csv", index=False)
    new = scenpick.export(SET, tmp_path / "picks.csv", tmp_path / "out", new_only=True)
    assert new.table["scenario"] == sorted(set(picks) - set(old))
    with pytest.raises(InputError, match="marks no scenario as new"):
        scenpick.export(SET, old, tmp_path / "out", new_only=True)

    for name, numbers in (("first", old.scenarios), ("second", np.array(new.table["scenario"]))):
        frame = pd.DataFrame({"Scenario": range(1, len(numbers) + 1), "R": claims[numbers - 1]})
        frame.to_csv(tmp_path / f"{name}.csv", index=False)
    both = f"{tmp_path / 'first.csv'} + {tmp_path / 'second.csv'}"
    expected = scenpick.estimate_cte(SET, picks, claims[picks.scenarios - 1], 70)
    found = scenpick.estimate_cte(SET, picks, both, 70)
    assert [found.plain, found.value] == pytest.approx([expected.plain, expected.value], rel=1e-4)
    run = command("cte", both, "--source", SET, "--picks", tmp_path / "picks.csv")
    assert f"{expected.plain:,.0f}"[:-1] in run.out
    assert command("cte", both, "-o", tmp_path / "second.csv", "--replace").status == 2


def test_the_exhibit_offers_more_scenarios_where_the_test_is_not_met():
    rank = np.array(scenpick.significance(SET, "US").table["rank"]) + 0.5
    for materiality, is_offered in ((0, True), (1e3, False)):
        found = scenpick.evidence(
            SET, scenpick.pick(SET, 10), rank, levels=98, materiality=materiality, repeats=5
        )
        assert ("--keep" in found.findings["understatement"]) == is_offered
