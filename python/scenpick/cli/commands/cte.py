from scenpick.cli.delivery import Delivery, deliver
from scenpick.errors import InputError
from scenpick.jobs.cte import CteSettings, tail_measures


def command(settings: CteSettings, to: Delivery) -> None:
    """CTE, value at risk and standard error of your model's results.

    Its output is the screen or a .csv.
    """
    if to.output and to.output.suffix.lower() != ".csv":
        raise InputError(
            f"This command writes only .csv, not {to.output.name}. In a workbook, use SP_CTE.",
            "output",
        )
    deliver(to, lambda: tail_measures(settings), [], [settings])
