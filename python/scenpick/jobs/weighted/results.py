"""From the model's result for each weighted scenario to a reserve and its margin."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field

from scenpick.arrays import Floats
from scenpick.errors import InputError
from scenpick.inputs.factors import FACTOR
from scenpick.jobs.weighted import exhibits, sample
from scenpick.jobs.weighted.checks import grid_code
from scenpick.jobs.weighted.findings import WeightedResults, amount, measures_table
from scenpick.jobs.weighted.matching import matched
from scenpick.jobs.weighted.scenarios import WeightedScenarios
from scenpick.jobs.weighted.settings import ADVERSE_COLUMNS, MarginSettings
from scenpick.tables import Table
from scenpick.tail.measures import WORST
from scenpick.weighted.capital import THREE_SIGMA_LEVEL, aggregate, capital_by_factor
from scenpick.weighted.designs import SIDE_SHOCKS
from scenpick.weighted.fitting import Fit, fit
from scenpick.weighted.outcomes import Outcomes
from scenpick.words import counted


@dataclass(frozen=True)
class _Found:
    """What one design's results give, before the cost of capital."""

    table: Table
    measures: dict[str, float]
    headline: str
    notes: list[str]
    more: dict[str, Table] = field(default_factory=dict)


def measure(scenarios: WeightedScenarios, settings: MarginSettings) -> WeightedResults:
    """With no results given, the sample's factors get made-up ones, and any others are refused."""
    given, cost, design = settings.results, settings.cost, scenarios.design
    kind = "shocks" if design.probabilities is None else "grid"
    results = matched(scenarios, given) if given else _made_up(scenarios)
    central = float(results[design.numbers == design.central][0])
    if design.probabilities is None:
        found = _of_shocks(scenarios, results, settings.worst)
    else:
        outcomes = Outcomes(results, design.probabilities, settings.worst)
        found = _of_grid(scenarios, outcomes, central, settings)
    measures = {"central": central, **found.measures}
    if cost:
        if "capital" not in measures:
            raise InputError("Too little of the grid was run to measure capital.", "only")
        measures["cost_margin"] = cost.margin(measures["capital"])
    return WeightedResults(
        summary=f"{'' if given else 'Made-up sample results. '}{found.headline} "
        f"{WORST[settings.worst]}.",
        table=found.table,
        notes=(*scenarios.notes, *found.notes, *settings.unused(f"The design '{kind}'", [kind])),
        settings=(*scenarios.settings, *settings.record([kind])),
        origins=(
            *scenarios.origins,
            *(
                given.origins("Results", "a result for each scenario", scenarios.table.keys)
                if given
                else ()
            ),
        ),
        measures=measures,
        measures_table=measures_table(measures, settings.level, results),
        levels=found.more.get("levels"),
        adverse=found.more.get("adverse"),
        curve=found.more.get("curve"),
    )


def _made_up(scenarios: WeightedScenarios) -> Floats:
    if not sample.is_sample(scenarios.chain):
        raise InputError(
            "There are no results yet. Run your model on the scenarios, and give each one's "
            "number, check and result.",
            "results",
        )
    return sample.made_up_reserves(scenarios.design.values)


def _of_shocks(scenarios: WeightedScenarios, results: Floats, worst: str) -> _Found:
    changes = (results[1:] - results[0]).reshape(-1, len(SIDE_SHOCKS))
    losses = changes if worst == "high" else -changes
    capitals = capital_by_factor(losses[:, [0, -1]])
    keys = ("down_3", "down_1", "up_1", "up_3")
    effects = {
        amount(key, f"Change at {shock:+g} sd", results): column
        for key, shock, column in zip(keys, SIDE_SHOCKS, changes.T, strict=True)
    }
    names, capital = scenarios.chain.names, amount("capital", "Capital", results)
    notes = [
        f"For {name}, a shock of 1 standard deviation is worse than either of 3. Check its results."
        for name, row, held in zip(names, losses, capitals, strict=True)
        if row.max() > held
    ]
    total = aggregate(capitals)
    return _Found(
        Table.of_columns({FACTOR: names, **effects, capital: capitals}),
        {"capital": total},
        f"Capital is {capital.shown(total)}, the root sum of squares of each factor's worse "
        f"3-sigma shock, over a central estimate of {capital.shown(results[0])}.",
        ["Shocks have no probabilities, so they give no CTE and no chart.", *notes],
    )


def _of_grid(
    scenarios: WeightedScenarios, outcomes: Outcomes, central: float, settings: MarginSettings
) -> _Found:
    numbers, cte = scenarios.design.numbers, outcomes.cte(settings.level)
    if cte is None:
        raise outcomes.out_of_reach(settings.level)
    fitted, extreme = fit(outcomes), outcomes.value_at_risk(THREE_SIGMA_LEVEL)
    margin = outcomes.sign * (cte - central) + 0.0
    measures = {
        "var": outcomes.value_at_risk(settings.level),
        "cte": cte,
        "cte_margin": margin,
        "capital": None if extreme is None else max(0.0, outcomes.sign * (extreme - central)),
        **(_fit_measures(fitted) if fitted else {}),
    }
    notes = list(_fit_notes(fitted)) if fitted else []
    more = {
        "levels": exhibits.levels(outcomes, fitted, settings.level),
        "curve": exhibits.curve(outcomes, fitted),
    }
    if margin < 0:
        notes.append("WARNING: the CTE is milder than the central estimate. Check the direction.")
    if not outcomes.omitted:
        kept = outcomes.adverse(settings.keep)
        code = grid_code(scenarios.chain)
        more["adverse"] = Table.of_rows(ADVERSE_COLUMNS, ((one, code) for one in numbers[kept]))
        notes.append(
            f"The worst {len(kept):,} scenarios, to keep for later runs, hold "
            f"{outcomes.probabilities[kept].sum():.2%} of the probability."
        )
        if not fitted:
            notes.append("The results hardly differ, so no distribution is fitted to them.")
    table = exhibits.exhibit(numbers, outcomes)
    shown = amount("cte", "CTE", outcomes.results).shown
    return _Found(
        table,
        {key: value for key, value in measures.items() if value is not None},
        f"CTE{100 * settings.level:g} of {counted(len(table.rows), 'scenario')} is {shown(cte)}, "
        f"a margin of {shown(margin)} on the central estimate.",
        notes,
        more,
    )


def _fit_measures(fitted: Fit) -> dict[str, float]:
    measures = {**asdict(fitted.moments), "origin": fitted.origin}
    for at, gamma in enumerate(zip(fitted.mixture.shapes, fitted.mixture.scales, strict=True), 1):
        measures[f"shape_{at}"], measures[f"scale_{at}"] = gamma
    return measures


def _fit_notes(fitted: Fit) -> Iterator[str]:
    if not fitted.solutions:
        yield (
            "No even mixture of two gammas has these four moments. The fit is one gamma with the "
            "same mean and standard deviation; its tail may differ much from the scenarios'."
        )
    if fitted.solutions > 1:
        yield (
            f"{fitted.solutions} mixtures of two gammas have these four moments. The fit is the "
            "one nearest in the fifth."
        )
    if fitted.origin or fitted.sign < 0:
        yield (
            "A gamma starts at 0 and has its long tail upwards, so the fit is to how far each "
            f"result is {'above' if fitted.sign > 0 else 'below'} {fitted.origin:,.6g}."
        )
