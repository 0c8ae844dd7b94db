"""The self-test's sheet: a record of what passed, where and with which versions."""

import platform
from collections.abc import Sequence
from datetime import datetime
from importlib import metadata

from openpyxl import Workbook

from scenpick.excel.model import look
from scenpick.excel.model.areas import Area
from scenpick.excel.model.layout import FIRST_COLUMN, FIRST_ROW, text_height
from scenpick.excel.self_test.checks import Check
from scenpick.excel.xlsx import styles
from scenpick.excel.xlsx.styles import draw
from scenpick.excel.xlsx.styling import fill, font

_WIDTHS = (34, 10, 44, 56)
_PACKAGES = ("scenpick", "xlwings", "numpy", "scipy", "pandas", "openpyxl")


def report_workbook(checks: Sequence[Check], excel: str) -> Workbook:
    workbook = Workbook()
    page = workbook.worksheets[0]
    page.title = "Self-test"
    purpose = (
        "Every job and function, run in this Excel. Save this sheet as your record. It is no "
        "regulator's approval."
    )
    styles.set_up_page(page, "scenpick self-test", purpose, _WIDTHS, landscape=True)
    failed = sum(bool(check.fault) for check in checks)
    facts = {
        "Result": f"{failed} of {len(checks)} checks FAIL."
        if failed
        else f"All {len(checks)} checks pass.",
        "Run at": datetime.now().astimezone().isoformat(" ", "seconds"),
        "Excel": excel,
        "Python": f"{platform.python_version()} on {platform.platform()}",
        "Versions": ", ".join(f"{name} {metadata.version(name)}" for name in _PACKAGES),
    }
    row, bad = Area(page.title, FIRST_ROW, FIRST_COLUMN), {"font": font(look.RED, bold=True)}
    for label, text in facts.items():
        draw(page, row, label, styles.LABEL)
        style = styles.LINE | (bad if failed and label == "Result" else {})
        draw(page, row.part(0, 1, 1, len(_WIDTHS) - 1), text, style)
        page.row_dimensions[row.row].height = 19
        row = row.part(down=1)
    header = styles.HEADER | {"fill": fill(look.HEADER), "alignment": styles.LEFT}
    lines = [(("Check", "Result", "Compared with", "What differed"), header)]
    for check in checks:
        cells = check.what, "FAIL" if check.fault else "Pass", check.against, check.fault
        lines.append((cells, styles.LINE | (bad if check.fault else {})))
    for cells, style in lines:
        row = row.part(down=1)
        for at, cell in enumerate(cells):
            draw(page, row.part(right=at), cell or None, style)
        heights = (text_height(cell, width - 3) for cell, width in zip(cells, _WIDTHS, strict=True))
        page.row_dimensions[row.row].height = max(heights)
    return workbook
