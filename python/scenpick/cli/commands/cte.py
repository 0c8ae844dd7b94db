from typing import Annotated

from scenpick.cli.delivery import Delivery, Done, deliver
from scenpick.cli.options import Only
from scenpick.errors import InputError
from scenpick.jobs.cte import CteSettings, tail_measures, with_estimates
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.source import load, locate
from scenpick.read.options import ReadOptions


def command(
    settings: CteSettings,
    to: Delivery,
    named: Annotated[PickSettings, Only("fund rate more_funds")],
    reading: ReadOptions,
) -> None:
    """CTE, value at risk and standard error of your model's results.

    Its output is the screen or a .csv.
    """
    if to.output and to.output.suffix.lower() != ".csv":
        raise InputError(
            f"This command writes only .csv, not {to.output.name}. In a workbook, use SP_CTE.",
            "output",
        )
    if settings.source is not None:
        place = locate(settings.source)
        deliver(
            to,
            lambda: Done({"cte": with_estimates(load(place, reading), settings, named)}),
            [settings],
            place,
        )
    elif (named, reading) != (PickSettings(), ReadOptions()):
        raise InputError(
            "Series and reading options serve only the estimate. Give a source.", "source"
        )
    else:
        deliver(to, lambda: Done({"cte": tail_measures(settings)}), [settings])
