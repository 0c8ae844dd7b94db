"""The verdicts of the two tests, and what the exhibit still lacks."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from scenpick.arrays import Ints
from scenpick.jobs.belonging import not_shown
from scenpick.jobs.cte import UNSEEN_LOSS, uncertain_tails
from scenpick.jobs.evidence import comparisons
from scenpick.jobs.evidence.comparisons import BALANCED_ON, SAMPLE, Bias, Comparison
from scenpick.jobs.evidence.repeats import SETTLED, Repeats
from scenpick.jobs.evidence.settings import MOST_REPEATS, EvidenceSettings
from scenpick.jobs.evidence.tables import MOST_SHOWN, Money
from scenpick.jobs.evidence.technique import Technique
from scenpick.jobs.pick.keeping import DROPPED, KEPT
from scenpick.jobs.pick.provenance import named_in
from scenpick.picking.balanced.pick import CANDIDATES
from scenpick.tables import Table
from scenpick.tail import WORST
from scenpick.tail.measures import Target
from scenpick.words import counted, some_of

NO_CONCLUSION = "No conclusion."


def why_withheld(found: Sequence[Comparison], strangers: Mapping[str, str]) -> str:
    """Why neither test can be met, whatever the figures. Empty where they can."""
    if found[0].basis == SAMPLE:
        return "No results of yours on the full set were given."
    doubted: dict[comparisons.Doubt, list[Target]] = {}
    for comparison in found:
        if comparison.doubt:
            doubted.setdefault(comparison.doubt, []).append(comparison.target)
    if doubted or _judged(found):
        return comparisons.explained(doubted, strangers)
    return "The subset was balanced on every result given, so they agree by design."


def understatement(
    found: Sequence[Comparison], money: Money, technique: Technique, withheld: str
) -> str:
    judged = _judged(found)
    if not judged:
        return f"{NO_CONCLUSION} {withheld}"
    compared, materiality = counted(len(judged), "CTE"), judged[0].materiality
    failed = [comparison.label for comparison in judged if comparison.is_within is False]
    if materiality is None:
        said = [f"No conclusion, since no materiality was given. {compared} compared."]
    elif failed:
        said = [
            f"Not met. The subset understates {len(failed)} of the {compared} compared by more "
            f"than the materiality of {money(materiality)}: {some_of(failed, 3, '; ')}."
        ]
    elif withheld:
        said = [f"{NO_CONCLUSION} Only {len(judged)} of the {len(found)} CTEs could be judged."]
    else:
        said = [f"Met for the {compared} compared, at a materiality of {money(materiality)}."]
    said += [*_largest_differences(judged, money), withheld]
    if materiality is not None and not (failed or withheld or technique.is_reproduced):
        said.append("This holds only if the list was not chosen to match these results.")
    return " ".join(filter(None, said))


def _largest_differences(judged: Sequence[Comparison], money: Money) -> Iterator[str]:
    worst = max(judged, key=lambda comparison: comparison.understatement)
    if worst.understatement > 0:
        yield f"The largest understatement is {money(worst.understatement)} ({worst.label})."
    else:
        yield "The subset understates none of them."
    dearest = min(judged, key=lambda comparison: comparison.understatement)
    if dearest.is_costly:
        yield (
            f"It overstates {dearest.label} by {money(-dearest.understatement)}, which is more "
            "than the materiality. The test allows that, but it is a cost to the company."
        )


def expected_value(
    found: Sequence[Comparison], money: Money, technique: Technique, withheld: str
) -> str:
    judged = _judged(found)
    if not judged:
        return f"{NO_CONCLUSION} {_as_above(found, withheld)}"
    biases = {comparison: comparison.bias for comparison in judged if comparison.bias}
    if not biases:
        return f"{NO_CONCLUSION} The pick cannot be repeated, since its method is not known."
    held = judged[0].margin_held or 0
    answers = {comparison.label: comparison.is_lower(held) for comparison in judged}
    lower = [label for label, is_lower in answers.items() if is_lower]
    worst = max(biases, key=lambda comparison: biases[comparison].margin)
    needs_margin = any(comparison.is_lower(0) is not False for comparison in judged)
    margin = f"with a margin of {money(held)}" if held else "without a margin"
    if lower:
        beyond = "by more than that margin and chance" if held else "by more than chance"
        said = [
            f"Not met {margin}. On average the method understates {some_of(lower, 3, '; ')}, "
            f"{beyond}."
        ]
    elif withheld:
        return f"{NO_CONCLUSION} {_as_above(found, withheld)}"
    elif None in answers.values():
        beyond = "that margin and chance" if held else "chance"
        said = [
            f"Not shown {margin}. Repeated picks find no understatement beyond {beyond}, but "
            "cannot rule out a small one."
        ]
    elif needs_margin:
        said = [
            f"Met {margin}. With that margin, and 95% confidence for each CTE, the expected value "
            "is not lower than the full set's."
        ]
    else:
        said = ["Met. With 95% confidence for each CTE, the method does not understate on average."]
    if needs_margin:
        said.append(_margin_needed(worst.label, biases[worst], money))
    if not technique.is_reproduced:
        said.append("This is a test of the stated method, which did not give this list.")
    return " ".join(said)


def _margin_needed(label: str, bias: Bias, money: Money) -> str:
    chance = f"{money(bias.allowance)} for chance"
    parts = f"a measured understatement of {money(bias.understatement)}, plus {chance}"
    if bias.understatement < 0:
        parts = f"{chance}, less a measured overstatement of {money(-bias.understatement)}"
    return f"The margin needed is {money(money.rounded_up(bias.margin))} ({label}): {parts}."


def _as_above(found: Sequence[Comparison], withheld: str) -> str:
    """A doubt is explained once, under the first test."""
    is_doubted = any(comparison.doubt for comparison in found)
    return "Results are in doubt, as under the first test." if is_doubted else withheld


def _judged(found: Sequence[Comparison]) -> list[Comparison]:
    return [comparison for comparison in found if comparison.is_evidence]


def missing_items(
    found: Sequence[Comparison], technique: Technique, settings: EvidenceSettings, warning: str
) -> Iterator[str]:
    if warning:
        yield "a list that was picked on this set"
    doubted = dict.fromkeys(comparison.doubt.missing for comparison in found if comparison.doubt)
    yield from doubted
    if found[0].basis == SAMPLE:
        yield "the results of a representative portfolio on every scenario"
    elif not (doubted or _judged(found)):
        yield "a result that the subset was not balanced on"
    if settings.materiality is None:
        yield "your materiality"
    if not technique.picking:
        yield "the method and settings of the pick, or its workbook as the list"
    elif not technique.is_reproduced:
        yield "all the inputs of the pick, since picking again gives another list"


def missing(items: Sequence[str]) -> str:
    words = "; ".join(items)
    return f"{words[:1].upper()}{words[1:]}." if words else "Nothing that scenpick can check for."


# The sentences that support the exhibit's conclusions.

CONFIRMED = (
    "The actuary has confirmed that the results are of these scenarios, and which end is the worst."
)

_RULES = {
    "given": "That number was given.",
    "usual": "That is the usual number, where no CTE is judged against a materiality.",
    "settled": "A trial run, which is not counted, set that number so that the allowance for "
    f"chance is about {SETTLED:.0%} of the materiality or of the bias, or less.",
    "limit": "That is the most that are made unasked. More (--repeats) would narrow the allowance "
    "for chance.",
}

_METHODS = {
    "fund": "The scenarios were ranked by the significance of {Fund}, and the middle one of each "
    "of {count} equal strata was taken, as in the Academy's Scenario Picking Tool.",
    "rate": "The scenarios were ranked by the significance of {Rate}, and the middle one of each "
    "of {count} equal strata was taken, as in the Academy Interest Rate Generator.",
    "2d": "The scenarios were ranked by the significances of {Rate}, and of {Fund}. The nearest "
    "was taken to each of {count} evenly spread pairs of ranks.",
    "balanced": "scenpick's own balanced method chose the scenarios so that the tails of hundreds "
    "of simple guarantees match the full set's. It was balanced on {Balanced}.",
}


def technique_finding(technique: Technique, count: int) -> str:
    lines = dict(technique.settings)
    if technique.picking is None:
        return "Not known. None of scenpick's methods gives this list with these settings."
    own = {item.split()[0]: value for item, value in lines.items() if named_in(lines, item)[0]}
    said = _METHODS[lines["Method"]].format(count=f"{count:,}", **own)
    if technique.has_kept:
        numbers = lines[DROPPED].split(", ")
        noun = "number" if len(numbers) == 1 else "numbers"
        dropped = "" if numbers == ["None"] else f" and dropped {noun} {some_of(numbers, 12)}"
        said = (
            f"The pick kept {lines[KEPT]} scenarios of an earlier list{dropped}. Any others were "
            f"chosen by scenpick's own balanced method, on {own['Balanced']}."
        )
    if technique.is_reproduced:
        return f"{said} Picking again gave the same list."
    return (
        f"As stated, and not confirmed: picking again gave {technique.shared:,} of the list's "
        f"{count:,} scenarios. {said}"
    )


def basis_finding(
    found: Sequence[Comparison], settings: EvidenceSettings, strangers: Mapping[str, str]
) -> str:
    """Whose results the comparisons are made on."""
    if settings.results is None:
        said = [
            "scenpick's sample liabilities, per 100 of premium. They illustrate the method, and "
            "say nothing of your block."
        ]
    else:
        scaled = f", times {settings.scale:,.10g} for the size of the block"
        said = [
            f"A portfolio's results in every scenario, from {settings.results.origin.place}"
            f"{scaled if settings.scale != 1 else ''}. {WORST[settings.worst]}. That the portfolio "
            "represents the block is the actuary's judgement."
        ]
        if strangers:
            said.append(not_shown(strangers))
        elif all(np.ptp(comparison.target.values) for comparison in found):
            said.append("The results move with the paths of these scenarios.")
        if settings.results_confirmed:
            said.append(CONFIRMED)
    if matched := dict.fromkeys(
        comparison.target.name for comparison in found if comparison.basis == BALANCED_ON
    ):
        said.append(f"Not judged, since the subset was balanced on it: {some_of(matched, 3)}.")
    if len(found) > MOST_SHOWN:
        said.append(
            f"The tables show the {MOST_SHOWN} least favourable of {len(found)} CTEs; the Evidence "
            "sheet and the CSV file have all."
        )
    return " ".join(said)


def estimate_finding(table: Table | None, money: Money, settings: EvidenceSettings) -> str:
    if table is None:
        return "Not made, since no results of the whole block were given."
    rows = [dict(zip(table.keys, row, strict=True)) for row in table.rows]
    labels = [f"{row['result']}, CTE{row['level']:g}" for row in rows]
    regressors = "the scenarios and the portfolio" if settings.results else "the scenarios"
    said = [
        f"The subset's CTE comes from the model. The estimate beside it comes from a regression on "
        f"{regressors}, and has no part in the two tests. {UNSEEN_LOSS}"
    ]
    if poor := dict.fromkeys(str(row["result"]) for row in rows if row["poor_fit"]):
        said.append(f"The fit is poor for {some_of(poor, 3)}: do not rely on it.")
    if uncertain := dict.fromkeys(row["result"] for row in rows if row["uncertain_tail"]):
        said.append(uncertain_tails(uncertain))
    sign = 1 if settings.worst == "high" else -1
    gaps = sign * (np.array(table["estimate"]) - table["cte"])
    if not poor and gaps.max() > 0:
        said.append(
            f"The largest understatement that is estimated is {money(gaps.max())} "
            f"({labels[gaps.argmax()]})."
        )
    return " ".join(said)


def subset_finding(rows: Ints, total: int) -> str:
    twice = len(rows) - len(np.unique(rows))
    repeats = f" The list has {counted(twice, 'repeat')}." if twice else ""
    share = f"{len(rows) / total:.1%} of the set"
    return f"{counted(len(rows), 'scenario')}, equally weighted: {share}.{repeats}"


def repeats_finding(technique: Technique, repeats: Repeats, count: int, total: int) -> str:
    if technique.picking is None:
        return "None, since the method is not known."
    if technique.picking.settings.method == "balanced":
        order = "the set" if total <= CANDIDATES else f"its {CANDIDATES:,} candidates"
        how = f"{repeats.count:,} times, with its whole search, from {order} in a new seeded order"
        against = "the full set's"
    else:
        how = (
            f"from each of {repeats.count:,} seeded resamples of {total:,}, drawn from the set "
            "with replacement"
        )
        against = "its resample's"
    why = _RULES[repeats.rule]
    if technique.has_kept:
        why += (
            " These are fresh picks, since the earlier sets are not at hand. A kept list's own "
            "error stays with it from quarter to quarter, and is what the first test shows."
        )
    if repeats.rule == "limit" and repeats.wanted <= MOST_REPEATS:
        about = round(repeats.wanted, -1)
        why += f" About {about:,.0f} would bring it to {SETTLED:.0%} of the materiality."
    return (
        f"The method picked {count:,} scenarios {how}. {why} The measured bias is "
        f"the mean of each pick's CTE less {against}. The allowance for chance is one-sided, at "
        "95%, by Student's t."
    )


def growth_finding(first: Comparison, count: int, has_kept: bool = False) -> str:
    if len(first.by_size) == 1:
        return "Only the subset and the full set, since no other size could be picked in that way."
    others = "The other sizes were picked in the same way, each afresh."
    if has_kept:
        others = "Larger sizes add to this list, and smaller ones were picked afresh."
    return f"At {count:,} it is the subset itself, and the last column is the full set. {others}"
