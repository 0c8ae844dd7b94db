"""Gather the exhibit."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from scenpick import progress
from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.inputs.picks import PickList
from scenpick.jobs.belonging import strangers
from scenpick.jobs.calibrate.verdict import read_ahead, scorecard
from scenpick.jobs.cte import estimate_ctes
from scenpick.jobs.evidence import conclusions, tables
from scenpick.jobs.evidence.changes import Origins, changes_since, overlap_with
from scenpick.jobs.evidence.comparisons import BALANCED_ON, PORTFOLIO, SAMPLE, Comparison, doubt_of
from scenpick.jobs.evidence.repeats import repeated
from scenpick.jobs.evidence.settings import EvidenceSettings
from scenpick.jobs.evidence.tables import IDENTIFICATION
from scenpick.jobs.evidence.technique import Technique, technique_of
from scenpick.jobs.pick.picking import shared_with_official
from scenpick.jobs.pick.provenance import provenance
from scenpick.jobs.pick.settings import PickSettings, as_named, series_on_offer, with_series
from scenpick.jobs.result import Result, notes_of, origins_of
from scenpick.jobs.sampling_error import USUAL_SIZES
from scenpick.scenarios import Origin, ScenarioSet, Series
from scenpick.tables import Table
from scenpick.tail import liabilities
from scenpick.tail.measures import Target, is_among
from scenpick.words import Caveat, counted

NO_APPROVAL = Caveat(
    "No regulator has approved scenpick or this exhibit. Whether the Valuation Manual is met is "
    "for the actuary to conclude."
)
TO_SETTLE = (
    "To settle the second test, ask for more Repeated picks (--repeats) or enter a larger Margin "
    "held (--margin)."
)
TOP_UP = (
    "To add scenarios, make a larger balanced pick with this as the List to keep (--keep). Only "
    "the new ones need running."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Evidence(Result):
    """`findings` has the exhibit's sentences by name, and `tables` the figures under them."""

    findings: Mapping[str, str] = field(repr=False)
    tables: Mapping[str, Table] = field(repr=False)
    missing: tuple[str, ...] = field(repr=False)
    charted: Comparison = field(repr=False)
    main_series: Series = field(repr=False)  # to chart


def evidence(scenarios: ScenarioSet, settings: EvidenceSettings, named: PickSettings) -> Evidence:
    """`named` has the pick's settings, as far as the list does not record them."""
    picks = settings.subset()
    scenarios = as_named(scenarios, named)
    read_ahead(scenarios, named.fund, named.criteria_table)
    known = provenance(picks, scenarios)
    named = with_series(scenarios, named, known.picked_on)
    names = series_on_offer(scenarios, named)
    read = scenarios.get(*names.values(), months=liabilities.HORIZON_MONTHS)
    rows = _rows_of(picks, read[0])
    settings, notes = _sorted_results(settings, picks, read[0].count)
    columns = settings.results.for_each_scenario(scenarios, read[0]) if settings.results else {}
    unrelated = strangers(scenarios, read, columns)

    progress.report("Picking the list again")
    technique = technique_of(scenarios, read[0], picks, named, settings.technique, settings.results)
    by_size = _by_size(technique, rows, read[0])
    if columns:
        found = _compared(columns, unrelated, rows, by_size, technique, settings)
    else:
        found = _samples(dict(zip(names, read, strict=True)), rows, by_size, settings)
    repeats = repeated(technique, found, settings.repeats)
    found = [
        replace(comparison, errors=own)
        for comparison, own in zip(found, repeats.errors, strict=True)
    ]
    block = _estimates(scenarios, picks, settings, technique, named)
    card = scorecard(scenarios, picks.numbers, names.get("fund"), named.criteria_table)
    shared = [] if technique.is_reproduced else shared_with_official(scenarios, picks, named.fund)

    given = list(_origins(settings, named))
    origins = [*origins_of(read), *technique.origins, *card.origins]
    series_read = _without([*origins, *(block.origins if block else ())], given)
    lines = (*technique.settings, *settings.record(), ("Repeated picks", str(repeats.count)))
    changes = changes_since(settings.prior, dict(lines), scenarios, series_read, settings.reason)
    missing = (
        *conclusions.missing_items(found, technique, settings, known.warning),
        *changes.missing,
    )
    # The samples only stand in for what the user has not given.
    listed = [comparison for comparison in found if not (block and comparison.basis == SAMPLE)]
    estimates = block.table if block else None
    money, withheld = _money(listed, estimates, found), conclusions.why_withheld(found, unrelated)
    said = {
        **{name: getattr(settings, name) or "" for name in IDENTIFICATION},
        "understatement": conclusions.understatement(found, money, technique, withheld),
        "expected value": conclusions.expected_value(found, money, technique, withheld),
        "missing": conclusions.missing(missing),
        "set": f"{counted(read[0].count, 'scenario')} from {scenarios.label}.",
        "subset": conclusions.subset_finding(rows, read[0].count),
        "technique": " ".join([conclusions.technique_finding(technique, len(rows)), *shared]),
        "changes": f"{changes.sentence} {overlap_with(settings.prior, picks)}".strip(),
        "basis": conclusions.basis_finding(found, settings, unrelated),
        "repeats": conclusions.repeats_finding(technique, repeats, len(rows), read[0].count),
        "growth": conclusions.growth_finding(found[0], len(rows), technique.has_kept),
        "estimate": conclusions.estimate_finding(estimates, money, settings),
        "calibration": card.sentence,
    }
    if said["understatement"].startswith("Not met"):
        said["understatement"] += f" {TOP_UP}"
    shown = tables.exhibit_tables(found, money if listed else tables.Money(2))
    shown |= {"estimates": tables.block_table(estimates, money)} if estimates else {}
    shown |= {"calibration": card.table} if card.table.rows else {}
    notes += [f"Still missing: {'; '.join(missing)}."] if missing else []
    notes += [TO_SETTLE] if said["expected value"].startswith("Not shown") else []
    verdicts = (
        f"No material understatement: {said['understatement']}",
        f"Expected value: {said['expected value']}",
    )
    return Evidence(
        summary=" ".join(verdicts),
        answer=("", *verdicts),
        table=tables.whole_table(listed, estimates, money),
        warning=known.warning,
        notes=notes_of(
            read, *known.notes, *notes, *shared, *(block.notes if block else ()), NO_APPROVAL
        ),
        settings=(*lines, *(block.settings if block else ())),
        origins=tuple(dict.fromkeys([*series_read, *given])),
        findings=said,
        tables=shown,
        missing=missing,
        charted=max(
            found, key=lambda comparison: (comparison.is_evidence, comparison.understatement)
        ),
        main_series=read[0],
    )


def _without(origins: Origins, users_tables: Origins) -> Origins:
    own = {origin for _, origin in users_tables}
    return [(name, origin) for name, origin in origins if origin not in own]


def _money(
    listed: Sequence[Comparison], estimates: Table | None, found: Sequence[Comparison]
) -> tables.Money:
    ctes = [*(comparison.full for comparison in listed), *(estimates["cte"] if estimates else ())]
    return tables.Money.for_ctes(ctes, found)


def _rows_of(picks: PickList, series: Series) -> Ints:
    if len(picks.numbers) >= series.count:
        raise InputError(
            f"The list has {len(picks.numbers):,} picks and the set "
            f"{counted(series.count, 'scenario')}, so there is no reduction to support. Name the "
            "full set, and not the exported subset.",
            "picks",
        )
    return series.rows_of(picks.numbers, "picks")


def _origins(settings: EvidenceSettings, named: PickSettings) -> Iterator[tuple[str, Origin]]:
    """Of the user's own tables."""
    own = settings.results, settings.block, named.to_balance_on(), named.criteria_table
    for table in (*own, settings.picks):
        yield from table.origins if table else ()
    if settings.prior:
        yield "Prior workbook", settings.prior.origin


def _estimates(
    scenarios: ScenarioSet,
    picks: PickList,
    settings: EvidenceSettings,
    technique: Technique,
    named: PickSettings,
) -> Result | None:
    """By way of the series that were picked on, and any more funds that are named."""
    if settings.block is None:
        return None
    used = technique.picking.settings if technique.picking else named
    used = replace(used, more_funds=(*used.more_funds, *named.more_funds))
    block, levels, portfolio = settings.block, settings.levels, settings.results
    return estimate_ctes(
        scenarios, picks, block, levels, settings.worst, used, portfolio, is_checked=True
    )


def _sorted_results(
    settings: EvidenceSettings, picks: PickList, total: int
) -> tuple[EvidenceSettings, list[str]]:
    """Results with a row for each pick, and no more, are the block's and not a portfolio's."""
    results, sizes = settings.results, (len(picks.numbers), len(np.unique(picks.numbers)))
    if settings.block or results is None or results.count not in sizes:
        return settings, []
    note = (
        f"{results.origin.place} has a row for each pick, and is taken as the whole block's. The "
        f"two tests need a portfolio's results on all {total:,} scenarios."
    )
    return replace(settings, results=None, block=results), [note]


def _by_size(technique: Technique, rows: Ints, series: Series) -> dict[int, Ints]:
    """The rows that the method picks at each size, the subset's own among them."""
    by_size = {len(rows): rows}
    if picking := technique.picking:
        for size in _other_sizes(len(rows), series.count):
            is_added_to = technique.has_kept and size > len(rows)
            kept = PickList(series.numbers[rows]) if is_added_to else None
            subset = picking.balancing.pick(size, kept) if kept else picking.pick(size)
            by_size[size] = series.rows_of(subset.scenarios)
    return dict(sorted(by_size.items()))


def _samples(
    series: Mapping[str, Series],
    rows: Ints,
    by_size: Mapping[int, Ints],
    settings: EvidenceSettings,
) -> list[Comparison]:
    samples = liabilities.sample_results(series.get("fund"), series.get("rate"))
    return [
        Comparison(Target(name, values, level), SAMPLE, rows, by_size)
        for name, values in samples.items()
        for level in settings.levels
    ]


def _compared(
    columns: Mapping[str, Floats],
    unrelated: Mapping[str, str],
    rows: Ints,
    by_size: Mapping[int, Ints],
    technique: Technique,
    settings: EvidenceSettings,
) -> list[Comparison]:
    matched = [values for name, values in columns.items() if name in technique.balanced_on]
    amounts = settings.scale, settings.materiality, settings.margin
    found = []
    for name, values in columns.items():
        basis = BALANCED_ON if _is_made_of(values, matched) else PORTFOLIO
        for level in settings.levels:
            target = Target(name, values, level, settings.worst)
            doubt = doubt_of(target, unrelated, settings.results_confirmed)
            own_doubt = doubt if basis == PORTFOLIO else None
            found.append(Comparison(target, basis, rows, by_size, *amounts, own_doubt))
    return found


def _is_made_of(values: Floats, matched: Sequence[Floats]) -> bool:
    """Whether a result is one that was balanced on, in any unit, or a sum of such."""
    if len(matched) < 2:
        return is_among(values, matched)
    parts = np.column_stack([*matched, np.ones(len(values))])
    return is_among(values, [*matched, parts @ np.linalg.lstsq(parts, values)[0]])


def _other_sizes(count: int, total: int) -> list[int]:
    """
    >>> _other_sizes(200, 10_000), _other_sizes(30, 100), _other_sizes(1_000, 10_000)
    ([100, 500, 1000], [15, 60], [100, 200, 500, 2000])
    """
    usual = [size for size in USUAL_SIZES if size < total and size != count]
    half = [] if any(size < count for size in usual) else [count // 2]
    double = [] if any(size > count for size in usual) else [2 * count]
    return [size for size in [*half, *usual, *double] if 0 < size < total][-4:]
