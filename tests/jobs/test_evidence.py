"""The exhibit's figures against calculation by hand, and what it declines to conclude."""

import hashlib
import shutil
import statistics
import subprocess

import numpy as np
import openpyxl
import pandas as pd
import pytest

import scenpick
from scenpick import InputError, evidence
from scenpick.picking.balanced import search
from tests.samples import fill_in, values_named

SET = "count=100; years=15"
T_95 = {4: 2.131847, 99: 1.660391}  # Student's t, from tables, by degrees of freedom


@pytest.fixture(autouse=True)
def quick_search(monkeypatch):
    monkeypatch.setattr(search, "SWAPS_TRIED", 400)


@pytest.fixture
def scenarios():
    return scenpick.load(SET).select(range(1, 101))  # of its own, since a set keeps its picks


@pytest.fixture(scope="module")
def rank():
    """Of each scenario by US significance. The method fund picks ranks 6, 16, ..., 96 of 100."""
    return np.array(scenpick.significance(SET, "US").table["rank"], float)


def wealth_at(scenarios, month):
    return scenarios["US"].wealth()[:, month]


def row_of(result, at=0):
    return dict(zip(result.table.keys, result.table.rows[at], strict=True))


@pytest.mark.parametrize(
    ("sign", "worst", "difference", "materiality", "within"),
    [
        (1, "high", 5, 0, True),  # mean(76, 86, 96) = 86, and mean(71..100) = 85.5
        (-1, "high", -5, 4.99, False),  # mean(-6, -16, -26) = -16, and mean(-1..-30) = -15.5
        (-1, "high", -5, 5, True),
        (1, "low", 5, 4.99, False),
        (-1, "low", -5, 0, True),
    ],
)
def test_understatement_is_one_sided_and_in_money(
    rank, sign, worst, difference, materiality, within
):
    results = {"Scenario": range(1, 101), "Reserve": sign * rank + 0.25}
    options = {"levels": 70, "scale": 10, "materiality": materiality, "worst": worst}
    found = evidence(SET, scenpick.pick(SET, 10), results, **options)
    row = row_of(found)
    assert row["difference"] == pytest.approx(difference)
    assert row["subset_cte"] - row["full_cte"] == pytest.approx(difference)
    assert row["within_materiality"] is within
    assert found.findings["understatement"].startswith("Met" if within else "Not met")


@pytest.mark.parametrize(("repeats", "convex"), [(5, True), (100, True), (100, False)])
def test_the_expected_value_by_hand(rank, repeats, convex):
    values = np.exp(rank / 12) if convex else np.minimum(rank, 80.5)
    errors = []
    for seed in range(repeats):
        drawn = sorted(values[np.random.RandomState(seed).randint(100, size=100)])
        errors.append(3 * (statistics.mean(drawn[75::10]) - statistics.mean(drawn[70:])))
    mean = statistics.mean(errors)
    bound = mean - T_95[repeats - 1] * statistics.stdev(errors) / repeats**0.5
    found = evidence(
        SET, scenpick.pick(SET, 10), {"R": values}, levels=70, scale=3, repeats=repeats
    )
    row = row_of(found)
    assert [row["mean_error"], row["error_bound"]] == pytest.approx([mean, bound], rel=1e-5)
    assert row["margin"] == pytest.approx(max(0, -bound), rel=1e-5)
    assert found.findings["expected value"].startswith("Met" if bound >= 0 else "Not")


def test_a_method_that_understates_on_average_fails_the_second_test_alone(rank):
    # CTE98 of ten strata is the middle of the top one: 96 where the full set has 99.5.
    found = evidence(SET, scenpick.pick(SET, 10), {"R": rank + 0.5}, levels=98, materiality=4)
    row = row_of(found)
    assert (row["difference"], row["within_materiality"]) == (pytest.approx(-3.5), True)
    assert 3 < -row["mean_error"] < row["margin"] < 4.2
    assert found.findings["expected value"].startswith("Not met without a margin")
    assert found.tables["growth"].rows == (("R, CTE98", 91.5, 96.5, 98.5, pytest.approx(100)),)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "rate"},
        {"method": "fund", "fund": "AGGR"},
        {"method": "2d", "order": "tails"},
        {"method": "balanced"},
    ],
    ids=lambda options: options["method"],
)
def test_the_technique_is_found_from_a_result_or_from_its_table(scenarios, rank, options):
    subset = scenpick.pick(scenarios, 20, **options)
    for picks in (subset, subset.to_frame()):
        found = evidence(scenarios, picks, {"R": rank + 0.5}, repeats=5)
        assert found.findings["technique"].endswith("Picking again gave the same list.")
        assert dict(found.settings)["Method"] == options["method"]
        assert row_of(found)["mean_error"] is not None


@pytest.mark.parametrize("form", ["result", "table", "numbers"])
def test_no_conclusion_from_a_result_that_was_balanced_on(scenarios, form):
    matched, other = wealth_at(scenarios, 60), wealth_at(scenarios, 180)
    subset = scenpick.pick(scenarios, 20, "balanced", balance_on={"A": matched})
    picks = {"result": subset, "table": subset.to_frame(), "numbers": list(subset)}[form]
    results = {"A": matched, "B": other}
    found = evidence(scenarios, picks, results, levels=70, materiality=99, repeats=5)
    assert found.table["basis"] == ["balanced on", "portfolio"]
    assert found.table["within_materiality"] == [None, True]
    assert found.table["margin"][0] is None
    alone = evidence(scenarios, picks, {"Renamed": matched}, materiality=99, repeats=5)
    assert alone.findings["understatement"].startswith("No conclusion")
    assert "a result that the subset was not balanced on" in alone.missing


def test_nor_from_a_total_of_such_results(scenarios):
    first, second = wealth_at(scenarios, 60), wealth_at(scenarios, 180)
    parts = {"A": first, "B": second}
    subset = scenpick.pick(scenarios, 20, "balanced", balance_on=parts)
    found = evidence(scenarios, subset, parts | {"Both": first + second}, levels=70, repeats=5)
    assert found.table["basis"] == ["balanced on"] * 3


@pytest.mark.parametrize(
    ("names", "step", "method"),
    [
        ({"US": "US"}, 12, "balanced"),
        ({"UST_10y": "UST_10y"}, 3, "balanced"),
        ({"Swap rate": "UST_20y"}, 1, "rate"),
        ({"Our fund": "US", "UST_20y": "UST_20y"}, 1, "2d"),
    ],
)
def test_sets_with_few_series_long_steps_or_names_of_their_own(
    scenarios, rank, names, step, method
):
    frames = {
        name: scenarios[own].to_frame(None if "UST" in own else "wealth").iloc[:, ::step]
        for name, own in names.items()
    }
    odd, first = scenpick.load(frames), next(iter(names))
    subset = scenpick.pick(odd, 24, method, **{"fund" if names[first] == "US" else "rate": first})
    found = evidence(
        odd, subset, {"R": rank + 0.5}, block=rank[subset.scenarios - 1] + 0.5, repeats=5
    )
    assert found.findings["technique"].endswith("the same list.")
    assert found.table["basis"] == ["portfolio"] * 2 + ["block"] * 2


def test_no_conclusion_from_the_samples_or_without_a_materiality(rank):
    subset = scenpick.pick(SET, 10)
    found = evidence(SET, subset, materiality=1e9)
    assert set(found.table["basis"]) == {"sample"}
    assert set(found.table["within_materiality"]) == set(found.table["margin"]) == {None}
    assert found.summary.count("No conclusion") == 2
    assert "representative portfolio" in found.findings["missing"]
    assert any("No regulator has approved" in note for note in found.notes)
    assert "your materiality" in evidence(SET, subset, {"R": rank + 0.5}).missing


def test_a_list_from_elsewhere_is_set_beside_the_official_picks(rank):
    by_rate, by_fund = (list(scenpick.pick(SET, 10, method)) for method in ("rate", "fund"))
    listed = [*by_rate[:7], *sorted(set(range(1, 101)) - {*by_rate, *by_fund})[:3]]
    shared = f"7 with the method 'rate' on UST_20y and {len({*listed} & {*by_fund})} with"
    assert any(shared in note for note in scenpick.calibrate(SET, listed).notes)

    unknown = evidence(SET, listed, {"R": rank + 0.5}, materiality=99)
    assert "only if the list was not chosen to match" in unknown.findings["understatement"]
    assert unknown.findings["technique"].startswith("Not known")
    assert shared in unknown.findings["technique"]
    assert unknown.findings["expected value"].startswith("No conclusion")
    stated = evidence(SET, listed, {"R": rank + 0.5}, method="rate")
    assert "not confirmed: picking again gave 7 of" in stated.findings["technique"]
    assert row_of(stated)["margin"] is not None


def test_results_of_the_subset_alone_get_the_estimate_and_no_test(rank):
    subset = scenpick.pick(SET, 25)
    own = rank[subset.scenarios - 1] + 0.5
    found = evidence(SET, subset, {"Block": own}, levels=70, materiality=1)
    (row,) = found.to_frame().to_dict("records")
    assert (row["basis"], row["within_materiality"]) == ("block", None)
    assert row["estimate"] == scenpick.estimate_cte(SET, subset, own, 70).value
    assert found.findings["understatement"].startswith("No conclusion")


def test_changes_since_the_prior_workbook(command, rank, tmp_path):
    prior = tmp_path / "last.xlsx"
    command("pick", "count=100; years=15; seed=2", "-n", 12, "--method", "rate", "-o", prior)
    changed = evidence(SET, scenpick.pick(SET, 10), {"R": rank + 0.5}, prior=prior)
    for words in ("number of scenarios, from 12 to 10", "method, from rate to fund", "a new one"):
        assert words in changed.findings["changes"]
    assert "your reason for the change since the prior year" in changed.missing

    options = {"materiality": 1, "reason": "=Run time.", "output": tmp_path / "this.xlsx"}
    told = evidence(SET, scenpick.pick(SET, 10), {"R": rank + 0.5}, prior=prior, **options)
    assert told.missing == ()
    assert values_named(options["output"], "ExhibitChangesFinding").endswith("reason: =Run time.")
    same = evidence(SET, scenpick.pick(SET, 10), prior=options["output"]).findings["changes"]
    assert "The number and the technique are as in" in same
    assert "set is the same" in same
    with pytest.raises(InputError, match="input"):
        evidence(SET, [1, 2], prior=prior, output=prior, replace=True)
    openpyxl.Workbook().save(prior)
    with pytest.raises(InputError, match="no record of a pick"):
        evidence(SET, [1, 2], prior=prior)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"materiality": -1}, "0 or more"),
        ({"materiality": "2%"}, "amount of money"),
        ({"margin": -1}, "margin is -1"),
        ({"valuation_date": "year-end"}, "which day"),
        ({"scale": 0}, "above 0"),
        ({"repeats": 2}, "5 to 10,000"),
        ({"prior": __file__}, "Save it as .xlsx"),
        ({"results": np.arange(99.0) ** 2}, "99 rows of results"),
        ({"picks": list(range(1, 101))}, "no reduction"),
        ({"method": "rate"}, "picked by fund"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(InputError, match=words):
        evidence(SET, **{"picks": scenpick.pick(SET, 10), **options})


def test_the_sheet_the_command_and_python_agree(command, workbook, rank, tmp_path):
    results, picks = tmp_path / "results.csv", tmp_path / "picks.csv"
    pd.DataFrame({"Reserve": rank + 0.5}).to_csv(results, index=False)
    expected = evidence(SET, scenpick.pick(SET, 10), results, materiality=2).to_frame()
    command("pick", SET, "-n", 10, "-o", picks)
    words = "--picks", picks, "--results", results, "--level", "70,98", "--materiality", 2
    assert "2. Expected value" in command("evidence", SET, *words).out
    assert command("evidence", SET, *words, "-o", tmp_path / "a.csv").status == 0
    fill_in(workbook, Source=SET, ScenarioCount=10, ResultsFile=str(results), EvidenceMateriality=2)
    assert command("run", workbook, "--job", "evidence", "-o", tmp_path / "b.csv").status == 0
    for name in ("a.csv", "b.csv"):
        table = pd.read_csv(tmp_path / name)
        assert table["within_materiality"].tolist() == [True, False]
        for key in ("difference", "margin"):
            assert table[key].tolist() == pytest.approx(expected[key].tolist())


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext, from Poppler")
def test_a_full_exhibit_prints_on_three_pages(libreoffice, rank, tmp_path):
    subset, path = scenpick.pick(SET, 25), tmp_path / "exhibit.xlsx"
    results = {
        f"Variable annuities sold before the year 201{k}": 1e7 * rank ** (1 + k / 9)
        for k in range(9)
    }
    block = {name: values[subset.scenarios - 1] for name, values in list(results.items())[:3]}
    reason = "The model was rebuilt, and its run time rose. " * 12
    options = {"company": "=Example Life", "valuation_date": "12/31/2026", "margin": 5}
    evidence(
        SET, subset, results, materiality=1, block=block, reason=reason, output=path, **options
    )
    assert openpyxl.load_workbook(path).active.title == "Exhibit"
    command = ["pdftotext", "-layout", libreoffice(path, "pdf"), "-"]
    text = subprocess.run(command, capture_output=True, text=True).stdout
    *pages, _ = (" ".join(page.split()) for page in text.split("\f"))
    expected = [
        ("=Example Life", "2026-12-31", "1. No material", "VM-31 3.D.6.t-u", "Reviewed by"),
        ("6 least favourable of 18", "percentiles of", "with CTE70 and CTE98", "VM-20 7.G.2.e"),
        ("7. Other checks", "cannot see a kind of loss", "8. Record"),
    ]
    for page, wanted in zip(pages, expected, strict=True):
        assert [words for words in wanted if words not in page] == []
    assert not any(sign in text for sign in ("###", "STALE", "nothing to show", "at most"))


def test_the_exhibit_lists_each_file_and_charts_the_ctes(command, rank, tmp_path):
    command("generate", tmp_path / "set", "--count", 100, "--years", 15, "--series", "US")
    results, path = tmp_path / "results.csv", tmp_path / "exhibit.xlsx"
    pd.DataFrame({"Reserve": rank + 0.5}).to_csv(results, index=False)
    subset = scenpick.pick(tmp_path / "set", 10)
    evidence(tmp_path / "set", subset, results, levels=70, materiality=3, scale=2, output=path)
    rows = [[cell for cell in row if cell] for row in values_named(path, "ExhibitFiles")]
    assert rows == [
        [file.name, name, hashlib.sha256(file.read_bytes()).hexdigest()]
        for file, name in ((tmp_path / "set" / "US.csv", "US"), (results, "Reserve"))
    ]
    # Ranks 1 to 100, and the picks 6, 16, ..., 96; each plus a half, and then doubled.
    first, second, *_ = values_named(path, "ExhibitResults")
    assert first[:7] == pytest.approx([0.5, 3, 5, 13, 0, 172, 173])
    assert second[4:7] == pytest.approx([100, 172, 173])
    assert [10, pytest.approx(1), 0, -3, None] in map(
        list, values_named(path, "ExhibitGrowthCurve")
    )


@pytest.mark.parametrize("months", [(30,), (30, 150)])
def test_the_results_that_a_bare_list_was_balanced_on_are_found_among_others(
    scenarios, months, monkeypatch
):
    monkeypatch.setattr(search, "SWAPS_TRIED", 4_000)
    results = {
        f"At {month}": scenarios["US"].factors()[:, month] for month in (10, 30, 90, 150, 170)
    }
    matched = {f"At {month}": results[f"At {month}"] for month in months}
    picks = list(scenpick.pick(scenarios, 20, "balanced", balance_on=matched))
    found = evidence(scenarios, picks, results, levels=70, repeats=5)
    assert found.table["basis"] == [
        "balanced on" if name in matched else "portfolio" for name in results
    ]


def test_a_recorded_horizon_is_used_to_pick_again(scenarios, rank):
    for method in ("fund", "balanced"):
        subset = scenpick.pick(scenarios, 20, method, horizon_months=60)
        found = evidence(scenarios, subset, {"R": rank + 0.5}, repeats=5)
        assert found.findings["technique"].endswith("the same list.")
