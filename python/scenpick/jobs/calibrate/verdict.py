"""How a pick meets the criteria, in brief: what its set passes, and what it misses of that.

Neither the verdict nor the scorecard ever makes a job fail.
"""

from contextlib import suppress
from dataclasses import dataclass

from scenpick.arrays import Ints
from scenpick.calibration.criteria import ACADEMY, Criteria
from scenpick.calibration.rates import LONG_RATE, SHORT_RATE
from scenpick.errors import InputError, plain_sentence
from scenpick.jobs.calibrate.data import CalibrationData, fund_to_judge, read_available
from scenpick.jobs.calibrate.equity import equity_sentence, equity_tally
from scenpick.jobs.calibrate.goes import goes_tallies
from scenpick.jobs.calibrate.rates import rates_sentence, rates_tally
from scenpick.jobs.calibrate.section import OUTCOMES, Tally, overall
from scenpick.jobs.pick.picking import Picking
from scenpick.jobs.pick.settings import NONE, PickSettings
from scenpick.jobs.pick.subset import Subset
from scenpick.jobs.result import origins_of
from scenpick.read.meaning.provider import with_roles
from scenpick.scenarios import Origin, ScenarioSet
from scenpick.tables import Column, Table
from scenpick.values.text import key

NEIGHBOURS = 8  # picks of nearly the same size, which show what is usual
BALANCED_PASSES_FROM = 50

STATUS = {
    "equity": "No longer in VM-21",
    "rates": "Replaced in 2008",
    "goes": "From a secondary source",
}

SCORE_COLUMNS = (
    Column("criteria", "Criteria", text=True),
    Column("standing", "Status of the criteria"),
    Column("judged", "Number judged", decimals=0),
    Column("full_passes", "Full set passes", decimals=0),
    Column("subset_passes", "Subset passes", decimals=0),
    Column("missed", "Missed by the subset alone", decimals=0),
)


@dataclass(frozen=True)
class Scorecard:
    sentence: str
    table: Table
    origins: tuple[tuple[str, Origin], ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class JudgedSubset(Subset):
    """A pick as the Picker sheet shows it: with its verdict, and the set for its chart."""

    verdict: str
    source: ScenarioSet


def judged_pick(
    scenarios: ScenarioSet, settings: PickSettings, fund: str | None, criteria: Criteria
) -> JudgedSubset:
    """`fund` is the one to judge, whether or not the method uses it."""
    picking, fund = Picking(scenarios, settings), None if key(fund or "") == NONE else fund
    read_ahead(scenarios, fund, criteria)
    picked = picking.pick(settings.count)
    judged = verdict(scenarios, picked.scenarios, fund, criteria, picking)
    return JudgedSubset(**vars(picked), verdict=judged, source=picking.scenarios)


def verdict(
    scenarios: ScenarioSet,
    picks: Ints,
    fund: str | None = None,
    criteria: Criteria = ACADEMY,
    picking: Picking | None = None,
) -> str:
    """On the equity and rate criteria, as far as their series are there and can be read.

    With the `picking` that made the picks, it also says whether a failure is usual.
    """
    try:
        data = data_of(scenarios, fund, criteria).on(picks)
        equity, rates = equity_tally(data), rates_tally(data)
        full, passed = equity_tally(data.on(None)), overall([equity, rates])
        missed = _missed(equity, rates, full)
        usual = _usual(data, missed, full, picking) if picking and passed is False else ""
    except (InputError, MemoryError) as error:
        return f"Not judged. {plain_sentence(error)}"
    said = [
        f"{OUTCOMES[passed]}. {usual}".strip(),
        equity_sentence(data, equity),
        rates_sentence(data, rates),
    ]
    if full.judged:
        said.append(f"The full set {full.words('equity points')}.")
    if not missed:
        step = "press Evidence to measure the subset on your own results, then Export"
    elif picking and picking.settings.method == "balanced":
        step = "pick more scenarios, or press Calibrate to see what is missed"
    else:
        step = "choose the method balanced, which is held to these criteria; or press Evidence"
    return "\n".join([*said, f"Next: {step}."])


def scorecard(
    scenarios: ScenarioSet, picks: Ints, fund: str | None, criteria: Criteria
) -> Scorecard:
    """A row for each family of criteria of which any could be judged."""
    data = data_of(scenarios, fund, criteria).on(picks)
    rates = rates_tally(data)
    families = {
        "equity": ("Equity points of 2005", equity_tally(data), equity_tally(data.on(None))),
        # The full set is their reference.
        "rates": ("Rate tests of 2007", rates, Tally([True] * len(rates.passes))),
        "goes": ("GOES criteria of 2026", *goes_tallies(data)),
    }
    rows = []
    for kind, (name, own, full) in families.items():
        pairs = [pair for pair in zip(own.passes, full.passes, strict=True) if None not in pair]
        counts = [passes for _, passes in pairs].count(True), own.judged - own.failed
        label = "Your own" if criteria.is_own(kind) else STATUS[kind]
        rows += [(name, label, len(pairs), *counts, pairs.count((False, True)))] if pairs else []
    table = Table.of_rows(SCORE_COLUMNS, rows)
    judged, passes, missed = (sum(table[key]) for key in ("judged", "full_passes", "missed"))
    said = "None of the criteria could be judged on the series of this set."
    if rows:
        said = (
            f"The full set passes {passes} of the {judged} criteria that could be judged, and the "
            f"subset misses {missed or 'none'} of those. They are checks, and not requirements of "
            "a subset."
        )
    return Scorecard(said, table, origins_of(data.available.series.values()))


def read_ahead(
    scenarios: ScenarioSet, fund: str | None = None, criteria: Criteria = ACADEMY
) -> None:
    """Call before the pick, so that one pass over a large file serves both it and the verdict."""
    with suppress(MemoryError):
        data_of(scenarios, fund, criteria)


def data_of(scenarios: ScenarioSet, fund: str | None, criteria: Criteria) -> CalibrationData:
    """The fund and the two yields, as far as the set has them."""
    name = fund_to_judge(scenarios, fund)
    scenarios, months = with_roles(scenarios, [fund]), criteria.last_month("equity", "rates")
    return CalibrationData(
        read_available(scenarios, (), months, [name, LONG_RATE, SHORT_RATE]), name, criteria
    )


def _missed(equity: Tally, rates: Tally, full: Tally) -> int:
    """How many criteria the subset fails that the full set does not."""
    pairs = list(zip(equity.passes, full.passes, strict=True))
    return pairs.count((False, True)) + rates.failed


def _usual(data: CalibrationData, missed: int, full: Tally, picking: Picking) -> str:
    method, count = picking.settings.method, picking.settings.count
    if not missed:
        return "The subset fails only what the full set fails."
    if method == "balanced":
        usual = "usual with so few" if count < BALANCED_PASSES_FROM else "unusual"
        return f"That is {usual}: this balanced pick misses {missed} of the criteria."
    total = next(iter(data.available.series.values())).count
    sizes = [
        n for n in range(count - NEIGHBOURS // 2, count + 1 + NEIGHBOURS // 2) if 0 < n < total
    ]
    subsets = (data.on(picking.pick(n).scenarios) for n in sizes if n != count)
    others = [
        _missed(equity_tally(neighbour), rates_tally(neighbour), full) for neighbour in subsets
    ]
    if not others:
        return ""
    least, most = min(others), max(others)
    return (
        f"That is {'usual' if missed <= most + 1 else 'worse than usual'}: this pick misses "
        f"{missed} of the criteria, and others of about {count:,} by the method {method} miss "
        f"{least if least == most else f'{least} to {most}'}."
    )
