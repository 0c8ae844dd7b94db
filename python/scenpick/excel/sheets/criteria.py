"""The Criteria sheet: the Academy's criteria, in cells that a user may change."""

from scenpick.calibration.criteria import ACADEMY, Criteria
from scenpick.excel.model.blocks import Text
from scenpick.excel.model.description import Sheet, TaskInputs, table_for
from scenpick.inputs.criteria import COLUMNS, TESTS, criteria_of, criteria_rows
from scenpick.jobs.pick.settings import PickSettings

CRITERIA = table_for(
    PickSettings, "criteria_table", COLUMNS, default=criteria_rows(ACADEMY), choices=[tuple(TESTS)]
)


def criteria_in(inputs: TaskInputs) -> Criteria:
    return criteria_of(inputs[CRITERIA].table()) if inputs[CRITERIA] else ACADEMY


SHEET = Sheet(
    "Criteria",
    "Calibration criteria",
    "The Academy's and GOES's. Change, add or clear rows to use your own; results say so.",
    order=150,
    widths=(22, 18, 18, 18, 18),
    blocks=[
        Text("equity: a wealth factor. At most this below the median, at least this above it."),
        Text("short, long, spread: the least share of the reference set's tolerance statistic."),
        Text("average return: the quadrants' bound on the annual equity return."),
        Text(
            "average yield: the T5 table. Percentiles 10 and 90 bound the quadrants; the others "
            "are the low-for-long and high-for-long criteria."
        ),
        Text(
            "T1 to T6: the GOES criteria on the 1-year (short) and 20-year (long) yields. For T4, "
            "the percentile is the least share of scenarios whose average is under the criterion."
        ),
        Text(
            "Write 2.5 for the 2.5th percentile. If you clear all of one of these five kinds, the "
            "usual figures apply to it."
        ),
        CRITERIA,
    ],
)
