"""The CTE of each method's subset, at each size, beside the full set's."""

from dataclasses import dataclass, field, replace
from typing import Annotated, Self

from scenpick import progress
from scenpick.arrays import Floats, Ints
from scenpick.calibration.rates import SHORT_RATE
from scenpick.errors import InputError
from scenpick.inputs.results import OwnResults
from scenpick.jobs.belonging import stranger_warnings, strangers
from scenpick.jobs.calibrate.data import read_available
from scenpick.jobs.cte import CTE, LEVEL, ONLY_IF_RANDOM, RESULT
from scenpick.jobs.options import LevelsOption, ResultsOption, WorstOption
from scenpick.jobs.pick.picking import Picking
from scenpick.jobs.pick.settings import METHODS, PickSettings, as_named, series_on_offer
from scenpick.jobs.pick.subset import Subset
from scenpick.jobs.result import Result, notes_of, origins_of
from scenpick.scenarios import ScenarioSet, Series
from scenpick.tables import Column, Table
from scenpick.tail import liabilities
from scenpick.tail.measures import Target, is_among
from scenpick.values.choices import choice
from scenpick.values.lists import names_of, sizes_of
from scenpick.values.numbers import in_percent, number
from scenpick.values.option import Option, Parser, Settings, joined
from scenpick.words import Caveat, all_of

# What the sampling error job is asked.

MOST_SIZES = 8  # the rows of the sheet's table


def _methods(given: object) -> tuple[str, ...]:
    chosen = {choice(method, METHODS) for method in names_of(given)}
    return tuple(method for method in METHODS if method in chosen)


@dataclass(frozen=True)
class SamplingSettings(Settings):
    """No `sizes` or `methods` means the usual ones, as far as the set allows them."""

    results: ResultsOption = None
    levels: LevelsOption = (0.7,)
    tolerance: Annotated[
        float,
        Option(
            Parser(number, "SHARE"),
            "Tolerance",
            "The largest error that you accept in any result, either way.",
            "SamplingTolerance",
            number_format="0.0#%",
        ),
    ] = 0.02
    # As text, or Excel would take 200,500 for one number.
    sizes: Annotated[
        tuple[int, ...],
        Option(
            Parser(sizes_of, "N,N,...", joined, is_text=True),
            "Sizes to try",
            "Separated by semicolons or commas. If not given, 100; 200; 500; 1000.",
            "SamplingSizes",
            recorded="Sizes",
        ),
    ] = ()
    methods: Annotated[
        tuple[str, ...],
        Option(
            Parser(_methods, "NAMES", joined, is_text=True),
            "Methods to try",
            "Separated by semicolons or commas. If not given, all that your scenarios allow.",
            "SamplingMethods",
            offers=tuple(METHODS),
        ),
    ] = ()
    worst: WorstOption = "high"

    def check(self) -> None:
        if len(self.sizes) > MOST_SIZES:
            raise InputError(f"That is {len(self.sizes)} sizes. Try {MOST_SIZES} at most.", "sizes")
        if not 0 < self.tolerance < 1:
            raise InputError(
                f"The tolerance is {self.tolerance:.0%}. Enter one above 0 and below 100%, "
                "such as 2% or 0.02.",
                "tolerance",
            )


# The comparison.

Trial = tuple[str, int]  # a method and a size

USUAL_SIZES = (100, 200, 500, 1_000)
_NEEDS = {"fund": {"fund"}, "rate": {"rate"}, "2d": {"fund", "rate"}, "balanced": set()}

METHOD = Column("method", "Method", text=True)
SIZE = Column("n", "Scenarios", decimals=0, thousands=True)
ERROR = Column("error", "Error", decimals=2, percent=True)
COLUMNS = (
    RESULT,
    LEVEL,
    METHOD,
    SIZE,
    replace(CTE, key="full_cte", title="Full set's CTE", decimals=2),
    replace(CTE, key="subset_cte", title="Subset's CTE", decimals=2),
    ERROR,
    replace(ERROR, key="random_standard_error", title="Standard error if random"),
    Column("balanced_on", "Use", words=("Evidence", "Balanced on")),
)
LARGEST_COLUMNS = (
    SIZE,
    *(replace(ERROR, key=method, title=method) for method in METHODS),
    replace(ERROR, key="tolerance", title="Tolerance"),
)


@dataclass(frozen=True, kw_only=True, eq=False)
class SamplingError(Result):
    """`largest` has each method's largest error by size; `smallest` its least size in tolerance."""

    largest: Table = field(repr=False)
    smallest: dict[str, int | None]


def sampling_error(
    scenarios: ScenarioSet,
    picking: PickSettings,
    settings: SamplingSettings,
) -> SamplingError:
    """Measure on the user's results; on the sample liabilities if none of those is evidence."""
    scenarios = as_named(scenarios, picking)
    names = series_on_offer(scenarios, picking)
    if "rate" in names and "balanced" in (settings.methods or METHODS):
        # One pass then serves the balanced picks too.
        read_available(scenarios, names.values(), liabilities.HORIZON_MONTHS, [SHORT_RATE])
    series = scenarios.get(*names.values(), months=liabilities.HORIZON_MONTHS)
    sizes = _sizes(settings.sizes, series[0].count)
    by_role = dict(zip(names, series, strict=True))
    targets, notes = _targets(scenarios, by_role, settings, picking.to_balance_on())
    evidence = [target for target in targets if target.full and not target.balanced_on]
    if not evidence:
        raise InputError(
            "No result is left to measure on: each is balanced on, or has a CTE of 0. Give other "
            "results, or a higher level."
        )
    subsets, left_out = _subsets(scenarios, picking, names, settings.methods, sizes)
    picked = {trial: series[0].rows_of(subset.scenarios) for trial, subset in subsets.items()}
    errors = _LargestErrors.of(picked, evidence, sizes, settings.tolerance)

    # The fund, the rate and the results also serve to measure on.
    tried, measured_on = errors.methods, ("fund", "rate", "results")
    notes += [*left_out, *errors.notes()]
    notes += picking.unused(f"The comparison of {', '.join(tried)}", tried, measured_on)
    levels = [f"CTE{in_percent(level):g}" for level in settings.levels]
    found = {"levels": ", ".join(levels), "sizes": ", ".join(map(str, sizes))}
    rows = (_row(target, *trial, picked[trial]) for target in targets for trial in picked)
    used = filter(None, (*subsets.values(), settings.results))
    origins = [*origins_of(series), *(origin for read in used for origin in read.origins)]
    return SamplingError(
        summary=errors.sentence(all_of(levels)),
        answer=errors.answer(all_of(levels)),
        table=Table.of_rows(COLUMNS, rows),
        largest=errors.table(),
        smallest=errors.smallest(),
        notes=notes_of(
            series, *notes, Caveat("An error below 0 understates the risk."), Caveat(ONLY_IF_RANDOM)
        ),
        settings=(
            *_settings_of(subsets, sizes[-1]),
            *settings.record(found=found),
        ),
        origins=tuple(dict.fromkeys(origins)),
    )


@dataclass(frozen=True)
class _LargestErrors:
    """The largest error of each trial, either way, among the results that are evidence."""

    by_trial: dict[Trial, float]
    sizes: tuple[int, ...]
    tolerance: float

    @classmethod
    def of(
        cls,
        picked: dict[Trial, Ints],
        evidence: list[Target],
        sizes: tuple[int, ...],
        tolerance: float,
    ) -> Self:
        by_trial = {
            trial: max(abs(target.error(rows)) for target in evidence)
            for trial, rows in picked.items()
        }
        return cls(by_trial, sizes, tolerance)

    @property
    def methods(self) -> list[str]:
        return list(dict.fromkeys(method for method, _ in self.by_trial))

    def meeting(self, method: str) -> list[int]:
        return [size for size in self.sizes if self.by_trial[method, size] <= self.tolerance]

    def smallest(self) -> dict[str, int | None]:
        return {method: min(self.meeting(method), default=None) for method in self.methods}

    def sentence(self, levels: str) -> str:
        enough = [
            f"{size:,} by {method}" for method, size in self.smallest().items() if size is not None
        ]
        short = [method for method, size in self.smallest().items() if size is None]
        aim = self._aim(levels)
        if not enough:
            return f"No method kept {aim}, at any size tried."
        rest = f" No size tried was enough for {all_of(short, 'or')}." if short else ""
        return f"The fewest scenarios that kept {aim} were {all_of(enough)}.{rest}"

    def answer(self, levels: str) -> tuple[str, ...]:
        most = max(self.sizes)
        lines = (
            f"{method}: {size:,}"
            if size
            else f"{method}: not reached ({self.by_trial[method, most]:.1%} off with {most:,})"
            for method, size in self.smallest().items()
        )
        return f"Scenarios needed to keep {self._aim(levels)}:", *lines

    def _aim(self, levels: str) -> str:
        return f"every {levels} within {in_percent(self.tolerance):g}% of the full set's"

    def notes(self) -> list[str]:
        return [
            f"'{method}' meets the tolerance at {least:,} but not at every larger size: "
            "that is luck."
            for method, least in self.smallest().items()
            if least and self.meeting(method) != [size for size in self.sizes if size >= least]
        ]

    def table(self) -> Table:
        rows = (
            (size, *(self.by_trial.get((method, size)) for method in METHODS), self.tolerance)
            for size in self.sizes
        )
        return Table.of_rows(LARGEST_COLUMNS, rows)


def _subsets(
    scenarios: ScenarioSet,
    picking: PickSettings,
    names: dict[str, str],
    asked: tuple[str, ...],
    sizes: tuple[int, ...],
) -> tuple[dict[Trial, Subset], list[str]]:
    """By the methods `asked`, or else by all that can pick. A note names any that cannot."""
    named = replace(
        picking, fund=names.get("fund", picking.fund), rate=names.get("rate", picking.rate)
    )
    subsets: dict[Trial, Subset] = {}
    notes = []
    for method in asked or (method for method in METHODS if _NEEDS[method] <= set(names)):
        try:
            by_method = Picking(scenarios, replace(named, method=method, keep=None))
            subsets |= {(method, size): by_method.pick(size) for size in sizes}
        except InputError as error:
            if asked or method == "balanced":
                raise
            notes.append(f"The method '{method}' is left out. {error}")
    return subsets, notes


def _settings_of(subsets: dict[Trial, Subset], largest_size: int) -> list[tuple[str, str]]:
    """Each method's own, which follow its name and the number picked."""
    return [
        (f"{method}: {label}", value)
        for (method, size), subset in subsets.items()
        for label, value in subset.settings[2:]
        if size == largest_size
    ]


def _sizes(asked: tuple[int, ...], total: int) -> tuple[int, ...]:
    for size in asked:
        if not 0 < size <= total:
            raise InputError(
                f"Cannot try {size:,} scenarios of a set of {total:,}. Give sizes from 1 to that.",
                "sizes",
            )
    usual = tuple(size for size in USUAL_SIZES if size < total)
    return asked or usual or tuple(sorted({-(-total // 4), -(-total // 2)}))


def _targets(
    scenarios: ScenarioSet,
    series: dict[str, Series],
    settings: SamplingSettings,
    balanced_on: OwnResults | None,
) -> tuple[list[Target], list[str]]:
    """What to measure on, and the notes on it."""
    first, results = next(iter(series.values())), settings.results
    matched = list(balanced_on.for_each_scenario(scenarios, first).values()) if balanced_on else []

    def targets_of(columns: dict[str, Floats], worst: str) -> list[Target]:
        return [
            Target(name, values, level, worst, is_among(values, matched))
            for name, values in columns.items()
            for level in settings.levels
        ]

    columns = results.for_each_scenario(scenarios, first) if results else {}
    targets = targets_of(columns, settings.worst)
    notes = stranger_warnings(strangers(scenarios, list(series.values()), columns))
    if all(target.balanced_on for target in targets):
        progress.report("Valuing the sample liabilities")
        samples = liabilities.sample_results(series.get("fund"), series.get("rate"))
        targets += targets_of(samples, "high")
        notes.append(
            "This is measured on made-up sample liabilities, per 100 of premium. Only your own "
            "results are evidence for your block."
        )
    for why, names in (
        (
            "the subset was made to match them",
            [target.name for target in targets if target.balanced_on],
        ),
        (
            "a CTE of 0 has no relative error",
            [target.name for target in targets if not target.full],
        ),
    ):
        if names:
            notes.append(f"Not counted ({why}): {', '.join(dict.fromkeys(names))}.")
    return targets, notes


def _row(target: Target, method: str, size: int, rows: Ints) -> tuple[object, ...]:
    ctes = target.full, target.subset(rows)
    errors = target.error(rows), target.random_error(size)
    return target.name, in_percent(target.level), method, size, *ctes, *errors, target.balanced_on
