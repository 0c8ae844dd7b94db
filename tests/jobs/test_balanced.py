import hashlib
import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import scenpick
from scenpick.errors import InputError
from scenpick.generate import BUILT_IN, Generator
from scenpick.jobs.calibrate.verdict import verdict
from scenpick.picking.balanced import pick as steps
from scenpick.picking.balanced import search
from scenpick.scenarios import ScenarioSet
from scenpick.tail import cte
from scenpick.tail.liabilities import sample_results
from tests.samples import random_factors, random_yields


@pytest.fixture(scope="module")
def medium():
    return ScenarioSet(Generator(replace(BUILT_IN, seed=5, count=1000)))


@pytest.fixture
def hasty(monkeypatch):
    monkeypatch.setattr(search, "SWAPS_TRIED", 2000)


def balanced(scenarios, n, **options):
    return scenpick.pick(scenarios, n, "balanced", **options)


def error(values, subset, level=0.7, worst="high"):
    return abs(
        cte(values[subset.scenarios - 1], level, worst=worst) / cte(values, level, worst=worst) - 1
    )


def test_200_of_the_built_in_set_pass_calibration_and_beat_1000_by_2d(built_in):
    subset = balanced(built_in, 200)
    assert verdict(built_in, subset.scenarios).startswith("Pass.")
    results = sample_results(built_in["US"], built_in["UST_20y"]).values()
    ours, theirs = (
        np.sqrt(np.mean([error(values, one) ** 2 for values in results]))
        for one in (subset, scenpick.pick(built_in, 1000, "2d"))
    )
    assert ours < min(theirs, 0.02)
    assert subset.table.keys[0] == "scenario"
    assert any("not the Academy's" in note for note in subset.notes)
    # Pinned, because an auditor must get the same list on any machine and from any release.
    digest = hashlib.sha256(str(subset.scenarios.tolist()).encode()).hexdigest()
    assert digest[:12] == "176a299f155c"


def test_the_pick_is_the_same_on_other_threads_and_instruction_sets(medium):
    code = (
        "import scenpick, dataclasses; from scenpick.generate import *;"
        "from scenpick.scenarios import ScenarioSet;"
        "s = ScenarioSet(Generator(dataclasses.replace(BUILT_IN, seed=5, count=1000)));"
        "print(scenpick.pick(s, 50, 'balanced').scenarios.tolist())"
    )
    other = {
        "OPENBLAS_NUM_THREADS": "3",
        "OPENBLAS_CORETYPE": "Nehalem",
        "NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4 AVX512_ICL AVX512_SPR",
    }
    printed = subprocess.check_output([sys.executable, "-c", code], env=os.environ | other)
    assert printed.decode().strip() == str(balanced(medium, 50).scenarios.tolist())


@pytest.mark.parametrize("count", [1, 2, 30, 60, 119, 120])
def test_any_size_is_distinct_also_beyond_the_candidates(count, monkeypatch, hasty):
    monkeypatch.setattr(steps, "CANDIDATES", 48)
    factors = random_factors(120)
    subset = balanced({"US": factors}, count)
    assert len(set(subset.scenarios)) == len(subset.scenarios) == count
    if count >= 60:
        assert error(np.maximum(3 - factors[:, :121].prod(axis=1), 0), subset) < 0.04


def quarterly(wealth):
    return wealth[:, ::3]


@pytest.mark.parametrize(
    ("series", "reading", "note"),
    [
        ({"US": random_factors()}, {}, "No yield was used"),
        ({"My fund": random_factors()}, {}, "No yield was used"),
        ({"UST_10y": random_yields(), "UST_3m": random_yields(seed=4)}, {}, "No fund was used"),
        ({"UST_20y": random_yields() - 0.045}, {"units": "decimal"}, "No fund was used"),
        ({"UST_20y": random_yields()[:, 1:]}, {"time_zero": "no"}, "No fund was used"),
        ({"US": random_factors(months=1)}, {"values": "monthly", "step": "monthly"}, "month 1 "),
        (
            {"US": random_factors(months=125), "UST_20y": random_yields()},
            {"step": "monthly"},
            "month 125 only: US ends",
        ),
        (
            {
                "US": quarterly(random_factors().cumprod(axis=1)),
                "UST_20y": quarterly(random_yields()),
            },
            {"step": "quarterly"},
            "too few to be held",
        ),
        (
            {"US": np.ones((40, 361)), "UST_20y": np.full((40, 361), 0.03)},
            {"values": "monthly"},
            "passes all",
        ),
        ({"US": random_factors() ** 12}, {"values": "monthly"}, "No yield was used"),
    ],
)
def test_odd_sets_are_picked_from_and_say_what_was_left_out(series, reading, note, hasty):
    subset = balanced(scenpick.load(series, **reading), 8)
    assert len(set(subset.scenarios)) == 8
    assert any(note in line for line in subset.notes), subset.notes


def test_more_funds_are_balanced_too(medium):
    results = sample_results(medium["AGGR"], medium["UST_20y"]).values()
    without, with_it = (
        np.mean([error(values, balanced(medium, 100, more_funds=more)) for values in results])
        for more in (None, ["AGGR"])
    )
    assert with_it < min(0.025, without / 2)


def test_own_results_are_matched_in_both_tails_and_by_scenario_number(medium):
    noise = np.random.default_rng(0).normal(3e6, 1e6, 1000)
    frame = pd.DataFrame({"Scenario": np.arange(1, 1001), "Reserve": noise})
    subset = balanced(medium, 100, balance_on=frame[::-1])
    assert max(error(noise, subset, worst=end) for end in ("high", "low")) < 0.004
    assert any("Reserve, so agreement there is no evidence" in note for note in subset.notes)
    for same in (frame.set_index("Scenario")["Reserve"][::-1], {"Reserve": noise}, noise):
        assert np.array_equal(balanced(medium, 100, balance_on=same).scenarios, subset.scenarios)


def test_the_users_criteria_are_the_constraints(medium, tmp_path, hasty):
    wealth = medium["US"].wealth()
    limits = {years: np.percentile(wealth[:, 12 * years], 4.1) for years in (2, 3, 7, 12, 17, 26)}
    rows = (f"equity,{years},4,{limit}" for years, limit in limits.items())
    (tmp_path / "own.csv").write_text("\n".join(["test,years,percentile,criterion", *rows]))

    def passed(**options):
        picked = wealth[balanced(medium, 60, **options).scenarios - 1]
        return [np.percentile(picked[:, 12 * years], 4) <= limits[years] for years in limits]

    assert all(passed(criteria_table=tmp_path / "own.csv"))
    assert not all(passed())


@pytest.mark.parametrize(
    ("options", "message", "setting"),
    [
        ({"fund": "INTL"}, "no series INTL", "fund"),
        ({"more_funds": "UST_20y"}, "is a yield", "more_funds"),
        ({"rate": "US"}, "is a fund", "rate"),
        ({"fund": "none", "rate": "none"}, "no fund and no yield", "fund"),
        ({"horizon_months": 480}, "cannot be balanced over 480", "horizon_months"),
        ({"balance_on": pd.DataFrame(np.eye(40, 51) / 3)}, "50 is the most", "balance_on"),
        ({"balance_on": np.ones(39)}, "39 rows", None),
        ({"balance_on": {"A": [np.nan] * 40}}, "row 2, column 1 holds NaN", "results"),
    ],
)
def test_bad_settings_are_refused(small_set, options, message, setting):
    with pytest.raises(InputError, match=message) as refusal:
        balanced(small_set, 10, **options)
    assert refusal.value.setting == setting


def test_another_method_says_that_it_ignores_the_balanced_options(small_set):
    notes = scenpick.pick(small_set, 10, "2d", balance_on=np.arange(40.0)).notes
    assert notes[-1].startswith("The method '2d' does not use File of results (--results)")


def test_funds_that_were_left_out_are_named():
    scenarios = scenpick.load("count=30; years=15")
    notes = scenpick.pick(
        scenarios, 5, "balanced", fund="60% US + 40% FIXED", more_funds="INTL"
    ).notes
    assert any("left out: SMALL, AGGR, MONEY, ITGVT, LTCORP, BALANCED." in note for note in notes)
    alone = scenpick.pick({"US": scenarios["US"].values}, 5, "balanced").notes
    assert not any("left out" in note for note in alone)
