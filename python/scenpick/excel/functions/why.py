"""SP_WHY: an error value cannot carry a message, so the reasons are kept here, by cell."""

from textwrap import wrap
from typing import Annotated

from scenpick.excel.functions.table import LONGEST_TEXT, Example, worksheet_function
from scenpick.excel.model.areas import Area
from scenpick.excel.model.cells import Cells
from scenpick.values.text import CellError

MOST_REASONS = 10_000

_reasons: dict[tuple[str, Area], tuple[str, object]] = {}  # each with its formula


def reason_for(book: str, area: Area) -> str | None:
    return _reasons.get((book, area.part()), (None,))[0]


def remember(book: str, area: Area, reason: str, formula: object) -> None:
    """Keep why the formula in `area` failed."""
    _reasons[book, area.part()] = reason, formula
    if len(_reasons) > MOST_REASONS:
        del _reasons[next(iter(_reasons))]


def follow(book: str, area: Area, formula: object) -> None:
    """Save As gives a workbook another name. The same formula in the same cell keeps its reason."""
    if (book, area) not in _reasons:
        for (_, place), (reason, failed) in reversed(list(_reasons.items())):
            if (place, failed) == (area, formula):
                return remember(book, area, reason, formula)


@worksheet_function("SP_WHY", Example("A cell that holds no error", [[[200]]]))
def sp_why(cell: Annotated[Cells, "The cell of a scenpick formula that shows #VALUE!."]) -> object:
    """Says why a scenpick formula shows an error, and how to mend it."""
    if cell.area is None:
        return "Give SP_WHY the address of the cell that shows the error, as in =SP_WHY(A1)."
    if not isinstance(cell.rows[0][0], CellError):
        return "No error."
    reason = reason_for(cell.book, cell.area)
    if reason is None:
        return "No reason is kept. If that is a scenpick formula, select it and press F2, Enter."
    # A long reason spills down, where it would otherwise be cut short.
    return wrap(reason, LONGEST_TEXT)
