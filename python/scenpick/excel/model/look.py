"""The workbook's colours and number formats."""

from scenpick.tables import Column

IVORY = "FFFFE6"
INPUT_BLUE = "0000FF"
GREEN = "E6F4E1"
NAVY = "1F3864"
HEADER = "D5DFEE"
INK = "222222"
GREY = "666666"
FADED = "A0A0A0"
RULE = "C9D1DC"
WHITE = "FFFFFF"
RED = "B00020"
PALE_RED = "FBE3E4"
DARK_GREEN = "1E6B2E"

# For `Plot.colour`. Told apart by readers with the common kinds of colour blindness.
PALETTE = ("2F5597", "E07B00", "2E9E77", "C0283D", "8E6BB8", "666666", "C4C9D1")

TEXT_FORMAT = "@"  # under which Excel keeps what is typed as it is


def number_format(column: Column) -> str:
    """
    >>> number_format(Column("weight", "Weight", decimals=2, percent=True))
    '0.00%'
    """
    if column.decimals is None:
        return "General"
    whole = "#,##0" if column.thousands else "0"
    return f"{whole}.{'0' * column.decimals}".rstrip(".") + ("%" if column.percent else "")
