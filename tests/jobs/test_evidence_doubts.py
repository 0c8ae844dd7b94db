"""Results that earn no verdict, and honest ones that still do."""

import numpy as np
import pandas as pd
import pytest

import scenpick
from scenpick import evidence
from scenpick.jobs.belonging import strangers
from scenpick.jobs.evidence.comparisons import FLAT_TAIL, STRANGER, ZEROS_AT_WORST, doubt_of
from scenpick.tail.measures import Target

SET = "count=600; years=15"
NOT_THESE = "may not be those of these scenarios"


def claims_on(source, fund="US"):
    return 1e6 * (1.9 - scenpick.load(source)[fund].wealth()[:, 120]).clip(min=0)


def found_in(results, source=SET):
    scenarios = scenpick.load(source)
    return strangers(scenarios, scenarios.get("US", "UST_20y"), {"R": results}).get("R")


def judged(results, **options):
    options = {"materiality": 1e9, "margin": 1e9, "repeats": 5, "levels": 90} | options
    return evidence(SET, scenpick.pick(SET, 60), results, **options)


WRONG = {
    "sorted": (np.sort, "the rows are sorted by value"),
    "ranked": (lambda own: np.sort(own)[::-1], "the rows are sorted by value"),
    "a row late": (lambda own: np.roll(own, 1), "once moved up by 1 row"),
    "two rows early": (lambda own: np.roll(own, -2), "once moved down by 2 rows"),
    "reversed": (lambda own: own[::-1], "do not move with any fund or yield"),
    "another set": (lambda _: claims_on(f"{SET}; seed=5"), "do not move with any fund or yield"),
    "a third of another set": (
        lambda own: np.concatenate([own[:400], claims_on(f"{SET}; seed=5")[400:]]),
        "fit the paths but for scenarios 40",
    ),
}


@pytest.mark.parametrize("kind", WRONG)
def test_results_of_other_scenarios_earn_no_verdict(kind):
    spoil, words = WRONG[kind]
    found = judged({"R": spoil(claims_on(SET))})
    assert words in found.findings["understatement"]
    assert found.summary.count("No conclusion") == 2
    assert "Met" not in found.summary
    assert found.table["within_materiality"] == found.table["margin"] == [None]
    assert found.table["doubt"] == ["Results in doubt"]
    assert STRANGER.missing in found.missing


def test_the_right_results_are_judged():
    found = judged({"R": claims_on(SET)})
    assert found.summary.count("Met") == 2
    assert found.findings["basis"].endswith("The results move with the paths of these scenarios.")


@pytest.mark.parametrize("seed", range(4))
def test_noisy_and_floored_results_belong(seed):
    own, random = claims_on(SET), np.random.default_rng(seed)
    noisy = own + own.std() * random.normal(size=len(own))
    for results in (noisy, -noisy, noisy.clip(min=np.quantile(noisy, 0.95))):
        assert found_in(results) is None


def test_a_result_of_another_fund_or_yield_of_the_source_belongs():
    scenarios = scenpick.load(SET)
    assert found_in(scenarios["LTCORP"].values[:, 6]) is None
    assert found_in(claims_on(SET, "INTL")) is None


@pytest.mark.parametrize("order", ["antithetic", "sorted"])
def test_a_set_whose_neighbours_are_alike_is_no_trouble(order):
    wealth = scenpick.load(SET)["US"].wealth()
    if order == "antithetic":
        wealth[1::2] = 1.07 ** (np.arange(181) / 6) / wealth[::2]
    else:
        wealth = wealth[wealth[:, 180].argsort()]
    scenarios = scenpick.load({"US": wealth})
    own = (1.9 - wealth[:, 120]).clip(min=0)
    results = {"own": own, "late": np.roll(own, 1)}
    assert list(strangers(scenarios, scenarios.get("US"), results)) == ["late"]


def test_a_small_set_is_said_to_be_too_small():
    source = "count=25; years=15"
    assert found_in(claims_on(source), source) == "25 scenarios are too few to show it"


def test_the_actuary_may_confirm_and_the_exhibit_says_so():
    found = judged({"R": np.sort(claims_on(SET))}, results_confirmed=True)
    assert found.findings["understatement"].startswith("Met")
    assert NOT_THESE in found.findings["basis"]
    assert "The actuary has confirmed" in found.findings["basis"]
    assert ("Results confirmed", "Yes") in found.record()


def test_one_doubted_column_withholds_met_but_not_not_met():
    results = {"Right": claims_on(SET), "Wrong": np.sort(claims_on(SET))}
    assert judged(results).findings["understatement"].startswith("No conclusion. Only 1 of the 2")
    failing = judged(results, materiality=0, levels=99.5)
    assert failing.findings["understatement"].startswith("Not met")


@pytest.mark.parametrize("confirmed", [False, True])
def test_losses_written_as_negatives_earn_no_verdict_at_the_wrong_end(confirmed):
    profits = {"R": -claims_on(SET)}
    found = judged(profits, results_confirmed=confirmed)
    assert found.summary.count("No conclusion") == 2
    assert "The tail never varies in R, CTE90." in found.summary
    assert "may be the wrong way round: high results were taken" in found.summary
    assert judged(profits, worst="low").summary.count("Met") == 2


@pytest.mark.parametrize("cap", [333_333.33, 350_000, 0.1 + 0.2])
def test_a_tail_at_a_cap_is_alike_whatever_the_cap(cap):
    found = judged({"R": claims_on(SET).clip(max=cap)}, levels=98, materiality=0, margin=None)
    assert found.table["doubt"] == ["Tail never varies"]
    assert found.table["difference"] == found.table["mean_error"] == [0]


@pytest.mark.parametrize(
    ("values", "level", "doubt"),
    [
        ([1, 2, 3, 4, 5, 6, 7, 9, 9, 9], 0.8, FLAT_TAIL),
        ([1, 2, 3, 4, 5, 6, 7, 9, 9, 9], 0.75, None),
        ([1, 2, 3, 4, 5, 6, 7, 9, 9, 9], 0.7, None),  # the fourth worst differs
        ([1, 2, 3, 4, 5, 6, 7, 9, 9, 9 + 1e-7], 0.8, FLAT_TAIL),
        ([1, 2, 3, 4, 5, 6, 7, 9, 9, 9 + 1e-5], 0.8, None),
        ([0, *[1e15, 1e15 + 500] * 4, 1e15], 0.5, FLAT_TAIL),
        ([0] * 10, 0.7, FLAT_TAIL),
        ([1e15, 1e15 + 1] * 5, 0.3, FLAT_TAIL),  # a difference that a sum would lose
        ([*range(-7, 0), 0, 0, 0], 0.5, ZEROS_AT_WORST),
        ([*range(-8, 0), 0, 0], 0.5, None),
        ([*range(-96, 0), *[0] * 4], 0.5, None),
        ([*range(-95, 0), *[0] * 5], 0.5, ZEROS_AT_WORST),
        ([0, 0, 0, *range(1, 8)], 0.5, None),
    ],
)
@pytest.mark.parametrize(("sign", "worst"), [(1, "high"), (-1, "low")])
def test_what_a_tail_must_do(values, level, doubt, sign, worst):
    target = Target("R", sign * np.array(values, float), level, worst)
    assert doubt_of(target, {}, False) is doubt
    assert doubt_of(target, {}, True) is (doubt if doubt is FLAT_TAIL else None)
    assert doubt_of(target, {"R": "why"}, False) is (doubt if doubt is FLAT_TAIL else STRANGER)


@pytest.mark.parametrize("is_sorted", [False, True])
def test_other_jobs_warn_and_go_on(command, tmp_path, monkeypatch, is_sorted):
    monkeypatch.chdir(tmp_path)
    right = claims_on(SET)
    given = np.sort(right) if is_sorted else right
    pd.DataFrame({"R": given}).to_csv("results.csv", index=False)
    np.savetxt("picks.txt", range(1, 61), "%d")
    np.savetxt("block.txt", right[:60])
    adjust = "cte", "block.txt", "--picks", "picks.txt", "--portfolio", "results.csv"
    balance = "--results", "results.csv", "--balance-on", "R"
    for words in (
        ("sampling-error", SET, "--results", "results.csv", "--sizes", 20, "--methods", "fund"),
        ("pick", SET, "-n", 5, "--method", "balanced", *balance),
        adjust,
        (*adjust, "--source", SET),
    ):
        run = command(*words)
        assert (run.status, NOT_THESE in run.err) == (0, is_sorted), words


def test_with_no_source_a_portfolio_is_matched_to_the_block(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savetxt("picks.txt", range(1, 61), "%d")
    np.savetxt("block.txt", claims_on(SET)[:60])
    np.savetxt("other.txt", claims_on(f"{SET}; seed=5"))
    run = command("cte", "block.txt", "--picks", "picks.txt", "--portfolio", "other.txt")
    assert "do not move with the block's" in run.err


def test_the_same_set_is_said_only_if_every_series_is(command, tmp_path):
    folder, prior = tmp_path / "set", tmp_path / "prior.xlsx"
    command("generate", folder, "--count", 40, "--years", 15, "--series", "US,UST_20y")
    command("pick", folder, "-n", 8, "--method", "2d", "-o", prior)

    def changes():
        return evidence(folder, scenpick.pick(folder, 8, "2d"), prior=prior).findings["changes"]

    assert changes().endswith("The scenario set is the same.")
    yields = pd.read_csv(folder / "UST_20y.csv", header=None)
    (yields + 0.01).to_csv(folder / "UST_20y.csv", header=False, index=False)
    assert changes().endswith(
        "The scenario set is a new one. Its files or settings have changed for UST_20y. They have "
        "not changed for US."
    )
