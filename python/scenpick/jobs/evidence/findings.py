"""What the figures come to, in the sentences of the exhibit."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from scenpick.arrays import Ints
from scenpick.jobs.evidence.comparisons import BALANCED_ON, SAMPLE, Comparison
from scenpick.jobs.evidence.settings import EvidenceSettings
from scenpick.jobs.evidence.tables import MOST_SHOWN
from scenpick.jobs.evidence.technique import Technique
from scenpick.jobs.pick.provenance import named_in
from scenpick.tables import Table
from scenpick.words import counted, some_of

Money = Callable[[float], str]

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
    if technique.is_reproduced:
        return f"{said} Picking again gave the same list."
    return (
        f"As stated, and not confirmed: picking again gave {technique.shared:,} of the list's "
        f"{count:,} scenarios. {said}"
    )


def understatement_finding(found: Sequence[Comparison], money: Money, technique: Technique) -> str:
    judged = [one for one in found if one.is_evidence]
    if not judged:
        return f"No conclusion. {_why_no_evidence(found)}"
    worst = max(judged, key=lambda one: one.understatement)
    largest = f"The largest understatement is {money(worst.understatement)} ({worst.label})."
    if worst.understatement <= 0:
        largest = "The subset understates none of them."
    compared = counted(len(judged), "CTE")
    if worst.materiality is None:
        return f"No conclusion, since no materiality was given. {compared} compared. {largest}"
    limit, failed = money(worst.materiality), [one.label for one in judged if not one.is_within]
    if failed:
        return (
            f"Not met. The subset understates {len(failed)} of the {compared} compared by more "
            f"than the materiality of {limit}: {some_of(failed, 3, '; ')}. {largest}"
        )
    met = f"Met for the {compared} compared, at a materiality of {limit}. {largest}"
    if technique.is_reproduced:
        return met
    return f"{met} This holds only if the list was not chosen to match these results."


def expected_value_finding(found: Sequence[Comparison], money: Money) -> str:
    if not any(one.is_evidence for one in found):
        return f"No conclusion. {_why_no_evidence(found)}"
    biases = {one.label: one.bias for one in found if one.is_evidence and one.bias}
    if not biases:
        return "No conclusion. The pick cannot be repeated, since its method is not known."
    label, worst = max(biases.items(), key=lambda pair: pair[1].margin)
    if not worst.margin:
        return "Met. With 95% confidence for each CTE, the method does not understate on average."
    margin = f"The largest margin needed for 95% confidence is {money(worst.margin)} ({label})."
    if low := [label for label, bias in biases.items() if bias.understates]:
        return (
            f"Not met without a margin. On average the method understates {some_of(low, 3, '; ')}, "
            f"by more than chance. {margin}"
        )
    return (
        "Not shown without a margin. Repeated picks find no understatement beyond chance, but "
        f"cannot rule out a small one. {margin}"
    )


def basis_finding(found: Sequence[Comparison], settings: EvidenceSettings) -> str:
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
            f"{scaled if settings.scale != 1 else ''}. That it represents the block is the "
            "actuary's judgement."
        ]
    if matched := dict.fromkeys(one.target.name for one in found if one.basis == BALANCED_ON):
        said.append(f"Not judged, since the subset was balanced on it: {some_of(matched, 3)}.")
    if len(found) > MOST_SHOWN:
        said.append(
            f"The tables show the {MOST_SHOWN} least favourable of {len(found)} CTEs; the Evidence "
            "sheet and the CSV file have all."
        )
    return " ".join(said)


def estimate_finding(table: Table | None, money: Money, worst: str) -> str:
    if table is None:
        return "Not made, since no results of the whole block were given."
    rows = [dict(zip(table.keys, row, strict=True)) for row in table.rows]
    said = (
        "The subset's CTE comes from the model. The estimate beside it comes from a regression on "
        "the scenarios, and has no part in the two tests."
    )
    if poor := dict.fromkeys(str(row["result"]) for row in rows if row["poor_fit"]):
        return f"{said} The fit is poor for {some_of(poor, 3)}: do not rely on it."
    far, sign = table[f"estimate_{worst}"], 1 if worst == "high" else -1
    most = max(sign * (end - own) for end, own in zip(far, table["cte"], strict=True))
    if most <= 0:
        return f"{said} Within the intervals, the subset understates nothing."
    return f"{said} Within the intervals, the subset understates by at most {money(most)}."


def _why_no_evidence(found: Sequence[Comparison]) -> str:
    if found[0].basis == SAMPLE:
        return "No results of yours on the full set were given."
    return "The subset was balanced on every result given, so they agree by design."


def missing_items(
    found: Sequence[Comparison], technique: Technique, settings: EvidenceSettings, warning: str
) -> Iterator[str]:
    if warning:
        yield "a list that was picked on this set"
    if found[0].basis == SAMPLE:
        yield "the results of a representative portfolio on every scenario"
    elif not any(one.is_evidence for one in found):
        yield "a result that the subset was not balanced on"
    if settings.materiality is None:
        yield "your materiality"
    if not technique.picking:
        yield "the method and settings of the pick, or its workbook as the list"
    elif not technique.is_reproduced:
        yield "all the inputs of the pick, since picking again gives another list"


def missing_finding(missing: Sequence[str]) -> str:
    words = "; ".join(missing)
    return f"{words[:1].upper()}{words[1:]}." if words else "Nothing that scenpick can check for."


def subset_finding(rows: Ints, total: int) -> str:
    twice = len(rows) - len(np.unique(rows))
    repeats = f" Of these, {twice:,} repeat another." if twice else ""
    share = f"{len(rows) / total:.1%} of the set"
    return f"{counted(len(rows), 'scenario')}, equally weighted: {share}.{repeats}"


def repeats_finding(first: Comparison, count: int) -> str:
    if not first.repeats:
        return "None, since the method is not known."
    return (
        f"The method picked {count:,} scenarios from each of {len(first.repeats)} seeded resamples "
        f"of {len(first.repeats[0][0]):,}, drawn from the set with replacement. An error is the "
        "pick's CTE less its resample's. The bound is one-sided, by Student's t."
    )


def growth_finding(first: Comparison, count: int) -> str:
    if len(first.by_size) == 1:
        return "Only the subset and the full set, since no other size could be picked in that way."
    return (
        f"At {count:,} it is the subset itself, and the last column is the full set. The other "
        "sizes were picked in the same way, each afresh."
    )
