"""Do the parts of a calibration that the settings ask for, and gather their tables."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING

from scenpick import progress
from scenpick.arrays import threads
from scenpick.calibration.rates import LONG_RATE, SHORT_RATE
from scenpick.errors import InputError
from scenpick.inputs.criteria import criteria_table
from scenpick.jobs.calibrate.data import (
    CalibrationData,
    fund_to_judge,
    load_reference,
    read_available,
    reference_rates,
)
from scenpick.jobs.calibrate.equity import equity_section
from scenpick.jobs.calibrate.goes import goes_section
from scenpick.jobs.calibrate.methods import methods_section
from scenpick.jobs.calibrate.quadrants import quadrants_section
from scenpick.jobs.calibrate.rates import rates_section
from scenpick.jobs.calibrate.section import OUTCOMES, Section, overall
from scenpick.jobs.calibrate.settings import TABLE_NAME, CalibrationSettings
from scenpick.jobs.calibrate.statistics import (
    LAST_MONTH,
    REPORTED_FUNDS,
    funds_section,
    with_correlations,
    yields_section,
)
from scenpick.jobs.pick.picking import shared_with_official
from scenpick.jobs.pick.provenance import Provenance, provenance
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.result import Result, notes_of, origins_of
from scenpick.read.meaning.provider import with_roles
from scenpick.scenarios import USUAL_SERIES, Origin, ScenarioSet, Series, canonical
from scenpick.tables import Table
from scenpick.words import Caveat, counted

if TYPE_CHECKING:
    import pandas as pd

NO_PASS_MARK = "No pass mark"
USUAL_FAILURE = (
    "The Academy's methods usually fail several criteria. The method balanced aims to pass all "
    "that the full set passes."
)
HISTORICAL = Caveat(
    "The Academy's equity points (2005) and rate tests (2007) are historical: no longer required, "
    "but still good checks of a subset."
)

_SECTIONS: dict[str, Callable[[CalibrationData], Section]] = {
    "funds": funds_section,  # first, so that its memory is free again before a balanced pick's peak
    "equity": equity_section,
    "rates": rates_section,
    "quadrants": quadrants_section,
    "yields": yields_section,
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Calibration(Result):
    """`passed` is False for any failure, and True only if every criterion asked for was judged."""

    passed: bool | None
    tables: Mapping[str, Table] = field(repr=False)
    outcome: str = field(default=NO_PASS_MARK, repr=False)
    sentences: Mapping[str, str] = field(default_factory=dict, repr=False)  # by part of the work

    def to_frame(self, table: str | None = None) -> "pd.DataFrame":
        """The main table, or another of `tables` by name."""
        from scenpick.jobs.calibrate.section import with_verdicts

        if table is None:
            return with_verdicts(self.table)
        if (name := TABLE_NAME.read(table)) not in self.tables:
            raise InputError(
                f"This result has the tables {', '.join(self.tables)}. For {name}, calibrate "
                f"again with table='{name}'."
            )
        return with_verdicts(self.tables[name])


def calibrate(scenarios: ScenarioSet, settings: CalibrationSettings) -> Calibration:
    """Judge the picks, or the full set if there are none, on as much as the set has."""
    criteria, parts, picks = settings.in_force, settings.parts, settings.picks
    tables = {"criteria": criteria_table(criteria, with_goes=settings.criteria == "goes")}
    if parts == ["criteria"]:
        summary = f"The criteria in force are {criteria.describe()}."
        return Calibration(
            summary=summary,
            table=tables["criteria"],
            tables=tables,
            passed=None,
            origins=criteria.origins,
        )

    reference = load_reference(settings.reference)
    data = _data(scenarios, settings, reference).on(picks.numbers if picks else None)
    done = _sections(data, scenarios, settings)
    sections = done.values()
    found = {name: table for section in sections for name, table in section.tables.items()}
    tables = found | tables
    said = " ".join(section.sentence for section in sections)
    main = settings.main_table or settings.criteria or next(iter(found), None)
    if main not in tables or not data.available.series:
        raise InputError(
            f"There is nothing to report on {scenarios.label}, which has "
            f"{', '.join(scenarios.names)}. {said} Add what is missing, or name the fund."
        )

    tallies = [section.tally for section in sections if section.tally]
    passed, judged = overall(tallies), _judged(data)
    outcome, verdict = (
        (OUTCOMES[passed], f"{OUTCOMES[passed]}. ") if tallies else (NO_PASS_MARK, "")
    )
    headline = f"{verdict}Judged {judged[0].lower()}{judged[1:]}."
    own = list(data.available.series.values())
    theirs = list(data.reference.series.values()) if data.reference else []
    known = provenance(picks, scenarios) if picks else Provenance()
    return Calibration(
        summary=f"{verdict}{judged}. {said}",
        answer=(headline, *_asked_for(done, settings)),
        warning=known.warning,
        table=tables[main],
        tables=tables,
        passed=passed,
        outcome=outcome,
        sentences={part: section.sentence for part, section in done.items()},
        notes=notes_of(
            own,
            *known.notes,
            *data.available.faults,
            *(shared_with_official(scenarios, picks, settings.fund) if picks else ()),
            *(type(note)(f"Of the reference set: {note}") for note in notes_of(theirs)),
            *(note for section in sections for note in section.notes),
            *_standing_notes(settings, passed),
        ),
        settings=(("Judged", judged), *_recorded(settings, reference)),
        origins=_origins(own, theirs, settings),
    )


def _asked_for(done: Mapping[str, Section], settings: CalibrationSettings) -> list[str]:
    """The findings, less those of the statistics and the comparison that a workbook adds."""
    return [section.sentence for part, section in done.items() if part not in settings.also]


def _standing_notes(settings: CalibrationSettings, passed: bool | None) -> Iterator[str]:
    if settings.picks and passed is False:
        yield USUAL_FAILURE
    if {"equity", "rates"} & set(settings.parts):
        yield HISTORICAL
    yield from settings.unused(
        f"Calibrating on {', '.join(settings.parts)}", settings.parts, ["fund"]
    )


def _recorded(
    settings: CalibrationSettings, reference: ScenarioSet | None
) -> Iterable[tuple[str, str]]:
    found = {"reference": reference.label if reference else "the full set"}
    lines = dict(settings.record(settings.parts, found))
    lines |= settings.picks.settings if settings.picks else ()
    return (lines | {"Criteria": settings.in_force.describe()}).items()


def _origins(
    own: list[Series], reference: list[Series], settings: CalibrationSettings
) -> tuple[tuple[str, Origin], ...]:
    return (
        *origins_of(own),
        *((f"Reference {name}", origin) for name, origin in origins_of(reference)),
        *(settings.picks.origins if settings.picks else ()),
        *settings.in_force.origins,
    )


def _sections(
    data: CalibrationData, scenarios: ScenarioSet, settings: CalibrationSettings
) -> dict[str, Section]:
    """The picks that are compared keep one core busy, so the other parts take the second."""
    is_asked = "goes" in (settings.criteria, settings.table)
    others = _SECTIONS | {"goes": partial(goes_section, has_pass_mark=is_asked)}
    done = {}
    with threads(1) as beside:
        begun = {
            part: beside.submit(others[part], data) for part in others if part in settings.parts
        }
        if "methods" in settings.parts:
            is_picked = bool(settings.picks and settings.picks.settings)
            done["methods"] = methods_section(data, scenarios, _compared(settings, data), is_picked)
        for part, section in begun.items():
            progress.report(f"Calibrating: {part}")
            done[part] = section.result()
    if "funds" in done:
        done["funds"] = with_correlations(data, done["funds"])
    return {part: done[part] for part in settings.parts if part in done}


def _data(
    scenarios: ScenarioSet, settings: CalibrationSettings, reference: ScenarioSet | None
) -> CalibrationData:
    scenarios = with_roles(scenarios, [settings.fund])
    criteria, fund = settings.in_force, fund_to_judge(scenarios, settings.fund)
    rates, bounds = [LONG_RATE, SHORT_RATE], ("yield_bounds", "return_bounds")
    uses = {
        "equity": ([fund], criteria.last_month("equity")),
        "rates": (rates, criteria.last_month("rates")),
        "quadrants": ([fund, LONG_RATE], criteria.last_month(*bounds)),
        "goes": (rates, criteria.last_month("goes", "yield_bounds")),
        "funds": ([fund, *REPORTED_FUNDS], LAST_MONTH),
        "yields": (rates, LAST_MONTH),
        "methods": ([fund, *rates], criteria.last_month("equity", "rates", *bounds)),
    }
    uses = {part: uses[part] for part in settings.parts if part in uses}
    wanted = [name for names, _ in uses.values() for name in names]
    # A set may well lack the usual fund. Any other name that it lacks is a slip.
    if fund in wanted and settings.fund and canonical(settings.fund) != USUAL_SERIES["fund"]:
        scenarios.resolve(settings.fund, "fund")
    needed = [name for part in uses if part not in settings.also for name in uses[part][0]]
    available = read_available(
        scenarios, needed, max(months for _, months in uses.values()), wanted
    )
    compares = reference is not None and available.rates and {"rates", "methods"} & set(uses)
    against = reference_rates(reference, criteria) if reference and compares else None
    return CalibrationData(available, fund, criteria, None, against, settings.starting_yield)


def _compared(settings: CalibrationSettings, data: CalibrationData) -> PickSettings:
    """The picks to compare: on the fund being judged, and as many as the subset has."""
    given = settings.compared or PickSettings.of(count=settings.count)
    count = given.count if data.rows is None else len(data.rows)
    fund = data.fund_name if data.fund else given.fund
    return replace(given, count=count, fund=fund, criteria_table=settings.criteria_table)


def _judged(data: CalibrationData) -> str:
    total = counted(next(iter(data.available.series.values())).count, "scenario")
    return f"The full set of {total}" if data.rows is None else f"{len(data.rows):,} of {total}"
