"""The GOES sheet, which the Calibrate button fills."""

from collections.abc import Mapping

from scenpick.excel.model.blocks import ChartData, Heading, Line, Output, Text
from scenpick.excel.model.description import Sheet
from scenpick.jobs.calibrate import goes
from scenpick.tables import Table

PARTS = ("goes",)
FINDING = Line("GoesFinding", "Finding", "Run Calibrate on the Calibration sheet.", since_layout=2)
FIGURES = Output("GoesCalibration", goes.COLUMNS + goes.FULL_COLUMNS, since_layout=2)
OUTPUTS = (FIGURES,)


def filled(tables: Mapping[str, Table]) -> dict[Output | ChartData, Table]:
    return {FIGURES: tables["goes"]} if "goes" in tables else {}


SHEET = Sheet(
    "GOES",
    "The criteria of the NAIC's generator",
    "Its acceptance criteria for Treasury yields. A subset is judged only on those that the full "
    "set passes.",
    order=135,
    widths=(10, 13, 8, 44, *[11] * 6),
    landscape=True,
    blocks=[
        FINDING,
        Text(
            f"{goes.SECOND_HAND} The short rate is the 1-year yield, and the long the 20-year. An "
            "average is each scenario's geometric one. The Criteria sheet has the figures."
        ),
        Heading("The criteria"),
        FIGURES,
    ],
)
