"""The sentences that support the exhibit's conclusions."""

from collections.abc import Mapping, Sequence

import numpy as np

from scenpick.arrays import Ints
from scenpick.jobs.belonging import not_shown
from scenpick.jobs.cte.estimate import UNSEEN_LOSS, uncertain_tails
from scenpick.jobs.evidence.comparisons import BALANCED_ON, Comparison
from scenpick.jobs.evidence.repeats import SETTLED, Repeats
from scenpick.jobs.evidence.settings import MOST_REPEATS, EvidenceSettings
from scenpick.jobs.evidence.tables import MOST_SHOWN, Money
from scenpick.jobs.evidence.technique import Technique
from scenpick.jobs.pick.keeping import DROPPED, KEPT
from scenpick.jobs.pick.provenance import named_in
from scenpick.picking.balanced.pick import CANDIDATES
from scenpick.tables import Table
from scenpick.tail import WORST
from scenpick.words import counted, some_of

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
        dropped = (
            ""
            if lines[DROPPED] == "None"
            else f" and dropped {some_of(lines[DROPPED].split(', '), 12)}"
        )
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
    if matched := dict.fromkeys(one.target.name for one in found if one.basis == BALANCED_ON):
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
    grounds = "the scenarios and the portfolio" if settings.results else "the scenarios"
    said = [
        f"The subset's CTE comes from the model. The estimate beside it comes from a regression on "
        f"{grounds}, and has no part in the two tests. {UNSEEN_LOSS}"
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
