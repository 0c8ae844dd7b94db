"""The verdicts of the two tests, and what the exhibit still lacks."""

from collections.abc import Iterator, Mapping, Sequence

from scenpick.jobs.evidence import doubts
from scenpick.jobs.evidence.comparisons import SAMPLE, Bias, Comparison
from scenpick.jobs.evidence.settings import EvidenceSettings
from scenpick.jobs.evidence.tables import Money
from scenpick.jobs.evidence.technique import Technique
from scenpick.tail.target import Target
from scenpick.words import counted, some_of

NO_CONCLUSION = "No conclusion."


def why_withheld(found: Sequence[Comparison], strangers: Mapping[str, str]) -> str:
    """Why neither test can be met, whatever the figures. Empty where they can."""
    if found[0].basis == SAMPLE:
        return "No results of yours on the full set were given."
    doubted: dict[doubts.Doubt, list[Target]] = {}
    for comparison in found:
        if comparison.doubt:
            doubted.setdefault(comparison.doubt, []).append(comparison.target)
    if doubted or _judged(found):
        return doubts.explained(doubted, strangers)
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
