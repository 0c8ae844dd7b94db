from pathlib import Path
from typing import Annotated

from scenpick.cli.console import show
from scenpick.cli.delivery import Delivery, deliver
from scenpick.errors import InputError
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
    found = measure(build(scenarios), settings)
    if adverse and found.adverse is None:
        raise InputError("Only a whole grid can show which scenarios are adverse.", "adverse")
    if adverse and adverse.suffix.lower() != ".csv":
        raise InputError("The adverse scenarios need a .csv file of their own.", "adverse")
    tasks = ["weighted-scenarios", "weighted-results"]
    also = {adverse: found.adverse} if adverse and found.adverse else {}
    deliver(to, lambda: found, tasks, [scenarios, settings], also=also)
    if found.levels:
        show(found.levels, "Confidence levels and CTE")
    show(found.measures_table, "Measures")
