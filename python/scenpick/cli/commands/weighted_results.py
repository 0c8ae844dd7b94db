from pathlib import Path
from typing import Annotated

from scenpick.cli.console import show
from scenpick.cli.delivery import Delivery, Done, deliver
from scenpick.errors import InputError
from scenpick.jobs.result import Result
from scenpick.jobs.weighted.results import measure
from scenpick.jobs.weighted.scenarios import build
from scenpick.jobs.weighted.settings import MarginSettings, WeightedSettings
from scenpick.values.option import FILE, Option


def command(
    scenarios: WeightedSettings,
    settings: MarginSettings,
    to: Delivery,
    adverse: Annotated[
        Path | None,
        Option(FILE, "Adverse list", "Write the worst scenarios to this .csv, for --only."),
    ] = None,
) -> None:
    """Turn the results of probability-weighted scenarios into a CTE and a margin."""
    built = build(scenarios)
    found = measure(built, settings)
    if adverse and found.adverse is None:
        raise InputError("Only a whole grid can show which scenarios are adverse.", "adverse")
    if adverse and adverse.suffix.lower() != ".csv":
        raise InputError("The adverse scenarios need a .csv file of their own.", "adverse")
    results: dict[str, Result] = {"weighted-scenarios": built} if to.is_workbook else {}
    results["weighted-results"] = found
    also = {adverse: found.adverse} if adverse and found.adverse else {}
    deliver(to, lambda: Done(results), [scenarios, settings], also=also)
    if found.levels:
        show(found.levels, "Confidence levels and CTE")
    show(found.measures_table, "Measures")
