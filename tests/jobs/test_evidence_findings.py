"""The sentences that support the exhibit's conclusions, each both ways."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import scenpick
from scenpick.inputs.records import PriorRecord
from scenpick.jobs.cte import ESTIMATE_TABLE_COLUMNS
from scenpick.jobs.evidence import conclusions, tables
from scenpick.jobs.evidence.changes import changes_since
from scenpick.jobs.evidence.comparisons import BALANCED_ON, PORTFOLIO, Comparison
from scenpick.jobs.evidence.repeats import Repeats
from scenpick.jobs.evidence.settings import EvidenceSettings
from scenpick.jobs.result import Result
from scenpick.scenarios import Origin
from scenpick.tables import Table
from scenpick.tail.measures import Target, is_among

SET = "count=100; years=15"
MONEY = tables.Money(0)
VARYING = Comparison(Target("A", np.arange(4.0), 0.5), PORTFOLIO, np.arange(2), {2: np.arange(2)})


def test_what_the_tests_were_measured_on():
    def basis(found, **options):
        return conclusions.basis_finding(
            found, EvidenceSettings.of(results=[1.5, 0], **options), {}
        )

    flat = replace(VARYING, target=Target("B", np.ones(4), 0.5), basis=BALANCED_ON)
    plain, other = basis([VARYING] * 6), basis([VARYING] * 6 + [flat], scale=2_500)
    assert "move with the paths" in plain
    assert "move with the paths" not in other
    for words in ("times 2,500 for the size", "balanced on it: B.", "6 least favourable of 7"):
        assert (words in plain, words in other) == (False, True)


@pytest.mark.parametrize(("worst", "largest"), [("high", "7 (B, CTE70)"), ("low", "4 (C, CTE70)")])
def test_the_blocks_estimate(worst, largest):
    def block(*rows):
        cells = ((name, 70, 100, estimate, 0, 0, 1, *flags) for name, estimate, *flags in rows)
        return Table.of_rows(ESTIMATE_TABLE_COLUMNS, cells)

    def said(*rows):
        return conclusions.estimate_finding(block(*rows), MONEY, EvidenceSettings(worst=worst))

    rows = ("A", 102, False, False), ("B", 107, False, True), ("C", 96, False, False)
    assert said(*rows).endswith(f"understatement that is estimated is {largest}.")
    assert "rests on a few results in B, so" in said(*rows)
    assert said(("A", 100, False, False)).endswith("in none of the subset's scenarios.")
    poor = ("D", 100, True, True)
    assert "The fit is poor for D" in said(*rows, poor)
    assert "largest" not in said(*rows, poor)
    shown = tables.block_table(block(*rows[:2], poor), MONEY).worded_rows()
    assert [row[-1] for row in shown] == ["Good", "Tail uncertain", "Poor"]
    assert shown[0] == ["A, CTE70", 100, 102, 0, 0, 1, "Good"]


def test_the_subset_and_its_sizes():
    assert conclusions.subset_finding(np.array([1, 2, 2, 5]), 80) == (
        "4 scenarios, equally weighted: 5.0% of the set. The list has 1 repeat."
    )
    assert conclusions.subset_finding(np.arange(4), 80).endswith("of the set.")
    assert conclusions.growth_finding(VARYING, 2).startswith("Only the subset and the full set")
    assert conclusions.growth_finding(replace(VARYING, by_size={1: 0, 2: 0}), 2).startswith(
        "At 2 it"
    )


@pytest.mark.parametrize(
    ("method", "total", "rule", "wanted", "words", "asks"),
    [
        ("fund", 900, "settled", 30, "each of 30 seeded resamples of 900,", False),
        ("balanced", 5_000, "limit", 436, "30 times, with its whole search, from the set", True),
        ("balanced", 5_001, "limit", 1e9, "from its 5,000 candidates", False),
        (None, 900, "usual", 0, "None, since the method is not known.", False),
    ],
)
def test_how_the_pick_was_repeated(method, total, rule, wanted, words, asks):
    picking = method and SimpleNamespace(settings=SimpleNamespace(method=method))
    repeats = Repeats(np.zeros((1, 30)), rule, wanted)
    said = conclusions.repeats_finding(
        SimpleNamespace(picking=picking, has_kept=False), repeats, 20, total
    )
    assert words in said
    assert ("About 440 would bring it to 10%" in said) == ("About" in said) == asks


def origins(**digests):
    return tuple((name, Origin(f"{name}.csv", "read", own)) for name, own in digests.items())


def changes(then, now, before=(), used=(), reason=None):
    result = Result(summary="", table=Table((), ()), settings=tuple(then.items()), origins=before)
    lines = [
        ("Run at", "2025-12-31 09:00") if a == "Run at" else (a, b) for a, b in result.record()
    ]
    prior = PriorRecord(lines=lines, origin=Origin("prior.xlsx", ""))
    return changes_since(prior, now, scenpick.load(SET), used, reason)


THEN = {"Number of scenarios": "20", "Method": "2d", "Base": "2"}


@pytest.mark.parametrize(
    ("now", "start", "missing"),
    [
        (THEN, "The number and the technique are as in the run of 2025-12-31.", []),
        (THEN | {"Base": "3", "Order": "x"}, "Changed since the run of 2025-12-31: the base,", [1]),
        (THEN | {"Base": "3", "Method": "rate"}, "Changed since the run of 2025-12-31: the m", [1]),
        ({"Number of scenarios": "20"}, "The technique cannot be compared", [0]),
        ({"Number of scenarios": "30"}, "Changed since the run of 2025-12-31: the number", [0, 1]),
    ],
)
def test_changes_in_the_number_and_the_technique(now, start, missing):
    found = changes(THEN, now)
    lacks = "whether the technique has changed", "your reason for the change since the prior year"
    assert found.sentence.startswith(start)
    assert found.missing == tuple(lacks[at] for at in missing)
    assert ("the base" in found.sentence) == ("Order" in now)
    assert ("The number of scenarios is as in" in found.sentence) == (missing == [0])
    assert changes(THEN, now, reason="Why.").missing == ()
    assert ("cannot be compared" in changes(now, THEN).sentence) == (0 in missing)


@pytest.mark.parametrize(
    ("before", "used", "end"),
    [
        (origins(US="a", UST_1y="b"), origins(US="a", UST_1y="b"), "The scenario set is the same."),
        (origins(US="a"), origins(US="a", UST_1y="a"), "The scenario set is the same."),
        (origins(US="a", Reserve="r"), origins(US="a"), "The scenario set is the same."),
        (origins(US="a"), origins(US="b"), "Its files or settings have changed for US."),
        (
            origins(US="a"),
            origins(US="a", UST_1y="b"),
            "There is no change in US. The two records cannot be compared for UST_1y.",
        ),
        # Last time's series is looked up in this set, where it is generated and no longer a file.
        (
            origins(US="a", INTL="b"),
            origins(US="a"),
            "have changed for INTL. They have not changed for US.",
        ),
    ],
)
def test_changes_in_the_set(before, used, end):
    assert changes(THEN, THEN, before, used).sentence.endswith(end)


def test_a_series_that_only_the_prior_run_read_is_compared_too(command, tmp_path):
    command("pick", SET, "-n", 8, "--fund", "INTL", "-o", tmp_path / "prior.xlsx")
    found = scenpick.evidence(SET, scenpick.pick(SET, 8), prior=tmp_path / "prior.xlsx")
    assert "the fund, from INTL" in found.findings["changes"]
    assert found.findings["changes"].endswith("The scenario set is the same.")


def test_the_usual_settings_and_what_is_charted():
    usual = EvidenceSettings()
    assert (usual.scale, usual.levels) == (1, (0.7, 0.98))
    rank = np.array(scenpick.significance(SET, "US").table["rank"]) + 0.5
    subset = scenpick.pick(SET, 20)
    found = scenpick.evidence(SET, subset, {"R": rank}, company="A", repeats=5)
    assert (found.findings["company"], found.findings["preparer"]) == ("A", "")
    assert found.charted.label == "R, CTE98"  # 98.5 against 100, where CTE70 is out by 0
    assert found.tables["growth"].keys[1:] == ["size_10", "size_20", "size_40", "size_100"]
    assert {name for name, _ in found.origins} >= {"US", "R"}


def test_results_that_are_alike_are_not_yet_the_same():
    values = np.arange(100.0)
    assert not is_among(values, [values + np.resize([1, -1], 100)])
