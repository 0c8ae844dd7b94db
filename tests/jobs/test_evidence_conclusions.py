"""Each sentence of the exhibit's summary, both ways, on figures that can be worked by hand.

The full set's results are 10, 20, ..., 100, so its CTE50 is 80. A subset of two has its worse
result as its CTE50. Five errors of m - 2s, m - s, m, m + s, m + 2s have the mean m and a standard
error of 0.7071 s, so with Student's 2.1318 the allowance for chance is 1.5074 s.
"""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from scenpick.jobs.evidence import conclusions, tables
from scenpick.jobs.evidence.comparisons import BALANCED_ON, PORTFOLIO, STRANGER, Comparison
from scenpick.jobs.evidence.settings import EvidenceSettings
from scenpick.tail.measures import Target

MONEY = tables.Money(1)
REPRODUCED = SimpleNamespace(is_reproduced=True, picking=True)
STATED = SimpleNamespace(is_reproduced=False, picking=True)

pytestmark = pytest.mark.parametrize("sign", [1, -1], ids=["high", "low"])


def compared(sign, name, subset_cte=80, mean=None, spread=10, level=0.5, **more):
    values = sign * np.arange(10.0, 101, 10)
    target = Target(name, values, level, "high" if sign == 1 else "low")
    errors = np.zeros(0) if mean is None else sign * (mean + spread * np.arange(-2.0, 3))
    rows = np.array([0, subset_cte // 10 - 1])
    return Comparison(target, PORTFOLIO, rows, {2: rows}, errors=errors, **more)


def first(found, technique=REPRODUCED, withheld=""):
    return conclusions.understatement(found, MONEY, technique, withheld)


def second(found, technique=REPRODUCED, withheld=""):
    return conclusions.expected_value(found, MONEY, technique, withheld)


def test_the_first_test(sign):
    def with_materiality(materiality, *ctes, **more):
        pairs = zip("ABC", ctes, strict=False)
        return first([compared(sign, *pair, materiality=materiality, **more) for pair in pairs])

    largest = "The largest understatement is 30.0 (B, CTE50)."
    assert with_materiality(30, 70, 50, 90) == (
        f"Met for the 3 CTEs compared, at a materiality of 30.0. {largest}"
    )
    assert with_materiality(29.9, 70, 50, 90) == (
        "Not met. The subset understates 1 of the 3 CTEs compared by more than the materiality of "
        f"29.9: B, CTE50. {largest}"
    )
    assert with_materiality(None, 70, 50) == (
        f"No conclusion, since no materiality was given. 2 CTEs compared. {largest}"
    )
    assert with_materiality(0, 80) == (
        "Met for the 1 CTE compared, at a materiality of 0.0. The subset understates none of them."
    )
    assert with_materiality(59, 50, scale=2).startswith("Not met")
    assert with_materiality(60, 50, scale=2).startswith("Met")
    assert with_materiality(20, 90, 100).endswith("understates none of them.")
    assert with_materiality(19, 90, 100).endswith(
        "It overstates B, CTE50 by 20.0, which is more than the materiality. The test allows that, "
        "but it is a cost to the company."
    )


def test_a_list_that_was_not_reproduced_is_met_on_a_condition(sign):
    condition = "This holds only if the list was not chosen to match these results."
    assert first([compared(sign, "A", 70, materiality=10)], STATED).endswith(condition)
    for materiality in (9, None):
        assert condition not in first([compared(sign, "A", 70, materiality=materiality)], STATED)
    assert second([compared(sign, "A", mean=16)], STATED).endswith("did not give this list.")


def test_rounding_decides_nothing(sign):
    found = compared(sign, "A", 70, scale=0.1 + 0.2, materiality=3)  # 3.0000000000000004
    assert found.understatement > 3
    assert found.is_within
    assert not replace(found, materiality=3 - 1e-9).is_within
    assert compared(sign, "A", mean=-1e-14, spread=0).is_lower(0) is False
    assert compared(sign, "A", mean=-1e-9, spread=0).is_lower(0) is True


def test_an_amount_is_never_written_as_equal_to_a_limit_that_it_exceeds(sign):
    def decimals(**more):
        return tables.Money.for_ctes([80_000], [compared(sign, "A", 70, **more)]).decimals

    assert [decimals(materiality=limit) for limit in (9, 9.996, 10, 10.004)] == [0, 3, 0, 0]
    assert [decimals(mean=-5, spread=0, margin_held=held) for held in (4, 4.97, 5)] == [0, 2, 0]


@pytest.mark.parametrize(
    ("mean", "held", "verdict", "needed"),
    [
        (16, None, "Met. With 95% confidence for each CTE, the method does not understate", None),
        (16, 5, "Met. With", None),
        (15, None, "Not shown without a margin. Repeated picks find no understatement beyond", 0.1),
        (-15, None, "Not shown without a margin.", 30.1),
        (-16, None, "Not met without a margin. On average the method understates A, CTE50,", 31.1),
        (-40, 24, "Not met with a margin of 24.0. On average", 55.1),
        (-40, 25, "Not shown with a margin of 25.0.", 55.1),
        (-40, 55, "Not shown with a margin of 55.0.", 55.1),
        (-40, 55.1, "Met with a margin of 55.1. With that margin", 55.1),
    ],
)
def test_the_second_test(sign, mean, held, verdict, needed):
    said = second([compared(sign, "A", mean=mean, margin_held=held)])
    assert said.startswith(verdict)
    assert f"The margin needed is {needed} (A, CTE50)" in said if needed else "margin" not in said


def test_the_largest_margin_is_named_with_its_two_parts(sign):
    found = [compared(sign, "A", mean=-30, spread=1), compared(sign, "B", mean=-20)]
    assert second([*found, compared(sign, "C", mean=99)]) == (
        "Not met without a margin. On average the method understates A, CTE50; B, CTE50, by more "
        "than chance. The margin needed is 35.1 (B, CTE50): a measured understatement of 20.0, "
        "plus 15.1 for chance."
    )
    assert second([compared(sign, "A", mean=5), compared(sign, "B", mean=99)]) == (
        "Not shown without a margin. Repeated picks find no understatement beyond chance, but "
        "cannot rule out a small one. The margin needed is 10.1 (A, CTE50): 15.1 for chance, less "
        "a measured overstatement of 5.0."
    )


def test_a_doubt_about_one_result_leaves_only_bad_news(sign):
    doubted = compared(sign, "B", 10, mean=-99, materiality=10, doubt=STRANGER)
    good, bad = (compared(sign, "A", *pair, materiality=10) for pair in ((80, 99), (60, -20)))
    assert first([good, doubted], withheld="Why.") == (
        "No conclusion. Only 1 of the 2 CTEs could be judged. The subset understates none of them. "
        "Why."
    )
    assert first([doubted], withheld="Why.") == "No conclusion. Why."
    assert first([bad, doubted], withheld="Why.").startswith("Not met. The subset understates 1 of")
    for found in ([good, doubted], [doubted]):
        assert second(found, withheld="Why.") == (
            "No conclusion. Results are in doubt, as under the first test."
        )
    assert "The margin needed is 35.1 (A, CTE50)" in second([bad, doubted], withheld="Why.")


def test_no_repeats_and_no_evidence_give_no_conclusion(sign):
    assert second([compared(sign, "A")]) == (
        "No conclusion. The pick cannot be repeated, since its method is not known."
    )
    matched = replace(compared(sign, "A", mean=99, materiality=1), basis=BALANCED_ON)
    why = conclusions.why_withheld([matched], {})
    assert why == "The subset was balanced on every result given, so they agree by design."
    assert first([matched], withheld=why) == second([matched], withheld=why)
    assert conclusions.why_withheld([matched, compared(sign, "B")], {}) == ""


def test_the_tables_say_what_the_sentences_do(sign):
    cases = {"A": (50, -40), "B": (70, -15), "C": (80, 16), "D": (90, -16), "E": (100, -70)}
    limits = {"materiality": 15, "margin_held": 40}
    found = [compared(sign, name, *figures, **limits) for name, figures in cases.items()]
    found.append(compared(sign, "F", 10, 0, doubt=STRANGER, **limits))
    shown = tables.exhibit_tables(found, MONEY)
    assert [row[1:] for row in shown["understatement"].rows] == [
        (sign * 80, sign * own, sign * (own - 80), 15, *words)
        for own, *words in (
            (50, False, "Understates"),
            (70, True, "Understates"),
            (80, True, "Agrees"),
            (90, True, "Overstates"),
            (100, True, "Overstates, at a cost"),
            (10, None, "Results in doubt"),
        )
    ]
    table = shown["expected-value"]
    assert list(zip(table["margin"], table["finding"], table["verdict"], strict=True)) == [
        (55.1, "Yes", "Not shown"),
        (30.1, "Not ruled out", "Pass with the margin"),
        (0, "No", "Pass"),
        (31.1, "Yes", "Pass with the margin"),
        (85.1, "Yes", "Fail"),
        (None, "Not judged", "Not judged"),
    ]
    assert table["mean_error"][0] == sign * -40
    assert table["allowance"][0] == pytest.approx(15.074, abs=1e-3)
    assert table["error_bound"][0] == pytest.approx(sign * -55.074, abs=1e-3)
    assert tables.whole_table(found, None, MONEY)["margin"] == [
        *(pytest.approx(margin, abs=1e-3) for margin in (55.074, 30.074, 0, 31.074, 85.074)),
        None,
    ]


def test_a_long_table_keeps_every_row_that_a_conclusion_names(sign):
    def row(name, subset_cte, mean=0, **more):
        return compared(sign, name, subset_cte, mean, materiality=15, **more)

    found = [
        *(row(f"Slight {at}", 70) for at in range(5)),
        row("Less costly", 100, scale=0.9),
        row("Costly", 100),
        row("Biased", 80, -99),
        row("Doubted", 80, doubt=STRANGER),
        row("Best at its level", 80, level=0.4),
        row("Worst at its level", 70, level=0.4),
        row("Worst", 20),
    ]
    labels = tables.exhibit_tables(found, MONEY)["growth"]["result"]
    assert [label.partition(",")[0] for label in labels] == [
        *("Slight 0", "Costly", "Biased", "Doubted", "Worst at its level", "Worst")
    ]


def test_what_is_still_missing(sign):
    def missing(found, technique=REPRODUCED, materiality=1, warning=""):
        settings = EvidenceSettings(materiality=materiality)
        items = conclusions.missing_items([found], technique, settings, warning)
        return conclusions.missing(list(items))

    found, unknown = compared(sign, "A"), SimpleNamespace(picking=None, is_reproduced=False)
    assert missing(found) == "Nothing that scenpick can check for."
    assert missing(found, materiality=None, warning="Warning") == (
        "A list that was picked on this set; your materiality."
    )
    assert missing(found, STATED).startswith("All the inputs of the pick")
    assert missing(found, unknown).startswith("The method and settings of the pick")
    assert missing(replace(found, doubt=STRANGER)) == (
        "Results that are shown to be of these scenarios."
    )
