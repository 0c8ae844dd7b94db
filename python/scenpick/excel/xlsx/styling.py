"""Styling cells quickly: openpyxl hashes a style each time that one is set, which is slow."""

from collections.abc import Sequence
from functools import cache
from typing import Any
from weakref import WeakKeyDictionary

from openpyxl.styles import Font, PatternFill
from openpyxl.styles.cell_style import StyleArray

from scenpick.excel.model import look

Style = dict[str, Any]

# By workbook, what a style did to a cell before. Keeping the style keeps its parts' ids unique.
_outcomes: WeakKeyDictionary[Any, dict[tuple[object, ...], tuple[dict[bytes, bytes], Style]]] = (
    WeakKeyDictionary()
)


@cache
def font(colour: str = look.INK, size: float = 11, bold: bool = False) -> Font:
    return Font(name="Calibri", size=size, bold=bold, color=colour)


@cache
def fill(colour: str | None) -> PatternFill:
    return PatternFill("solid", fgColor=colour, bgColor=colour) if colour else PatternFill()


def apply(target: Any, style: Style) -> None:
    """Set a cell's or a column's `font`, `fill`, `number_format` and so on."""
    apply_to_all([target], style)


def apply_to_all(targets: Sequence[Any], style: Style) -> None:
    """The same for any number of them, in one workbook."""
    parts = (value if isinstance(value, str) else id(value) for value in style.values())
    styles = _outcomes.setdefault(targets[0].parent.parent, {})
    if (key := (*style, *parts)) not in styles:
        styles[key] = {}, dict(style)
    known = styles[key][0]
    for target in targets:
        before = bytes(target._style or b"")
        if before in known:
            target._style = StyleArray(known[before])
            continue
        for aspect, value in style.items():
            setattr(target, aspect, value)
        known[before] = bytes(target._style)
