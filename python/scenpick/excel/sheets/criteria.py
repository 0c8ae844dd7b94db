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
    "These are the Academy's criteria and those of GOES. Change, add or clear rows to use your "
    "own.",
    order=150,
    widths=(22, 18, 18, 18, 18),
    blocks=[
        Text(
            "equity: the criterion is a wealth factor. A low percentile must be at most that, and "
            "a high one at least."
        ),
        Text("short, long, spread: the tail must reach this share of the reference set's."),
        Text("average return: an annual equity return below this counts as low in the quadrants."),
        Text(
            "average yield: the GOES table T5. Percentiles 10 and 90 mark low and high yields in "
            "the quadrants, and percentiles 1 and 99 test whether yields can stay low or high for "
            "long."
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
