"""The Record sheet: what an auditor needs to repeat each run."""

from scenpick.excel.model.blocks import Output
from scenpick.excel.model.description import Sheet
from scenpick.tables import Column

RECORD = Output(
    "RunRecord",
    (
        Column("job", "Job", text=True),
        Column("item", "Item", text=True),
        Column("value", "Value", text=True),
    ),
    header_lines=1,
)

SHEET = Sheet(
    "Record",
    "Record of the run",
    "The version, settings and files behind each result in this workbook: enough to repeat it.",
    order=900,
    at_first=True,
    widths=(16, 26, 76),
    blocks=[RECORD],
)
