"""The parts that a sheet is described with. Blocks stand one under another, from column B.

A block's `name` is a workbook-scoped name, and public: formulas and later releases rely on it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from scenpick.tables import Column, Value

SPACE = Column("", "")


@dataclass(frozen=True, eq=False)
class Heading:
    text: str
    new_page: bool = False


@dataclass(frozen=True, eq=False)
class Text:
    """A paragraph across the sheet."""

    text: str


@dataclass(frozen=True, eq=False)
class Signature:
    """Ruled lines for a name, a signature and a date."""

    label: str


@dataclass(frozen=True, eq=False)
class Input:
    """An ivory cell in column C, its label to the left and a line of help to the right."""

    name: str
    label: str
    help: str
    default: Value = None
    setting: str | None = None  # the job's name for it, as in `InputError.setting`
    choices: Sequence[str | int] = ()  # the drop-down; other values may still be typed
    number_format: str = "General"
    is_path: bool = False
    since_layout: int = 1  # the first layout that has the cell
    flag: str = ""  # by which a message may name it, as in `More funds (--more-funds)`


@dataclass(frozen=True, eq=False)
class InputTable:
    """Ivory rows under a header. With no `rows` it runs to the sheet's end, and must come last."""

    name: str
    label: str
    columns: Sequence[Column]
    rows: int | None = None
    default: Sequence[Sequence[Value]] = ()
    setting: str | None = None
    choices: Sequence[Sequence[str]] = ()  # a drop-down for each column; () for none
    open_to_the_right: bool = False  # whether a user may well paste more columns than it has
    example: str = ""  # shown beside a blank table that is there to paste in
    flag: str = ""


@dataclass(frozen=True, eq=False)
class Line:
    """A green sentence with a label, whose row grows to fit it. In a side pane it has `rows`."""

    name: str
    label: str
    initial: str = ""
    rows: int | None = None
    since_layout: int = 1


@dataclass(frozen=True, eq=False)
class Output:
    """A green table. Its name covers the data rows of the latest run.

    `columns` head the blank sheet and set each column's alignment; a run brings its own header,
    of at most `width` columns. With no `rows` the table may be any length, and must come last.
    """

    name: str
    columns: Sequence[Column]
    rows: int | None = None
    width: int | None = None
    header_lines: int = 2
    # A layout up to which it had fewer columns, and how many. The user may have the rest.
    narrower: tuple[int, int] | None = None
    since_layout: int = 1
    collapses: bool = False  # whether the rows that a run does not fill are hidden

    def runs_on(self, at: int) -> bool:
        """Whether a column's text is not wrapped, but runs on into a `SPACE` beside it."""
        return SPACE in self.columns[at + 1 : at + 2]


@dataclass(frozen=True, eq=False)
class ChartData:
    """A table on the hidden sheet that is there to be charted. It is not placed on a sheet."""

    name: str
    columns: Sequence[Column]
    rows: int = 10_000  # as many as a chart shows
    since_layout: int = 1
    until_layout: int | None = None  # the last whose chart shows it


@dataclass(frozen=True, eq=False)
class Plot:
    """One series of a chart: two columns of a table, by key. Its name is the header of `y`."""

    table: Output | ChartData
    x: str
    y: str
    style: Literal["points", "line", "dashed", "marked line", "bars"] = "points"
    colour: int = 0  # a place in the palette: blue, orange, green, red, purple, grey, pale grey
    marker_size: int = 5


@dataclass(frozen=True, eq=False)
class Axis:
    """With no title, the axis shows the header of the first plot's column, and follows it."""

    title: str | None = None
    number_format: str = "General"
    least: float | None = None
    most: float | None = None
    logarithmic: bool = False


@dataclass(frozen=True, eq=False)
class Chart:
    """A native chart. Bars take their `x` as categories, and do not mix with other styles.

    A `{}` in the title follows the header of the column `subject` of the first plot's table.
    """

    title: str
    plots: Sequence[Plot]
    x: Axis = Axis()
    y: Axis = Axis()
    rows: int = 16
    width: int | None = None  # in columns; None for the rest of the sheet's width
    subject: str = ""


@dataclass(frozen=True, eq=False)
class Beside:
    """Tables or charts side by side, `gap` columns apart."""

    blocks: Sequence[InputTable | Output | Chart]
    gap: int = 0
