from functools import partial
from typing import Annotated

from scenpick.cli.console import show
from scenpick.cli.delivery import Delivery, deliver, series_cells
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
    result = deliver(
        to,
        lambda: sampling_error(load(place, reading), picking, settings),
        ["sampling-error"],
        [settings, picking, reading],
        place,
        partial(series_cells, place, reading, picking),
    )
    if to.output is None and isinstance(result, SamplingError):
        show(result.largest, "Largest error in any result")
