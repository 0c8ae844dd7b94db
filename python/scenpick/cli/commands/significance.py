from scenpick.cli.delivery import Delivery, Done, deliver
from scenpick.cli.options import SourceArgument
from scenpick.jobs.significance import SignificanceSettings, significance
from scenpick.jobs.source import load, locate
from scenpick.read.options import ReadOptions


def command(
    source: SourceArgument = None,
    *,
    settings: SignificanceSettings,
    to: Delivery,
    reading: ReadOptions,
) -> None:
    """List every scenario's significance, rank and percentile."""
    place = locate(source)

    def job() -> Done:
        scenarios = load(place, reading, recorded=to.is_workbook)
        return Done({"significance": significance(scenarios, settings)})

    deliver(to, job, [settings, reading], place)
