from typing import Annotated

from scenpick.cli.console import show
from scenpick.cli.delivery import Delivery, Done, deliver, series_cells
from scenpick.cli.options import SourceArgument, Without
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.sampling_error import SamplingError, SamplingSettings, sampling_error
from scenpick.jobs.source import load, locate
from scenpick.read.options import ReadOptions


def command(
    source: SourceArgument = None,
    *,
    settings: SamplingSettings,
    to: Delivery,
    picking: Annotated[PickSettings, Without("count method keep")],
    reading: ReadOptions,
) -> None:
    """Compare each method's and size's CTE with the full set's.

    It is measured on your own results, or without them on sample liabilities.
    """
    place = locate(source)

    def job() -> Done:
        scenarios = load(place, reading)
        errors = sampling_error(scenarios, picking, settings)
        return Done({"sampling-error": errors}, series_cells(scenarios, picking))

    result = deliver(to, job, [settings, picking, reading], place)
    if to.output is None and isinstance(result, SamplingError):
        show(result.largest, "Largest error in any result")
