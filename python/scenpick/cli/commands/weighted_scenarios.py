from scenpick.cli.console import show
from scenpick.cli.delivery import Delivery, Done, deliver
from scenpick.jobs.weighted.scenarios import build
from scenpick.jobs.weighted.settings import WeightedSettings


def command(settings: WeightedSettings, to: Delivery) -> None:
    """Build probability-weighted scenarios from a table of risk factors."""
    built = build(settings)
    deliver(to, lambda: Done({"weighted-scenarios": built}), [settings])
    show(built.points, "Each factor's five points")
