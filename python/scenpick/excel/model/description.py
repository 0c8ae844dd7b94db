"""A sheet and its tasks, described once for the template, the headless run and the macros."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from scenpick.errors import InputError
from scenpick.excel.model.blocks import (
    Beside,
    Chart,
    ChartData,
    Heading,
    Input,
    InputTable,
    Line,
    Output,
    Signature,
    Text,
)
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.look import TEXT_FORMAT
from scenpick.jobs.result import Result
from scenpick.tables import Column, Table
from scenpick.values.option import Declared, Option, Settings, options_of

# Cells, which follow from the fields of a job's settings, and settings that follow from cells.

S = TypeVar("S", bound=Settings)

_inputs: dict[Option, Input] = {}  # an option that several jobs share has one cell


def input_for(kind: type[Settings], name: str) -> Input:
    declared = options_of(kind)[name]
    option = declared.option
    return _inputs.setdefault(
        option,
        Input(
            option.cell,
            option.label,
            option.help,
            option.prefilled or declared.written(declared.default),
            name,
            option.offers or option.parser.words,
            TEXT_FORMAT if option.parser.is_text else option.number_format,
            is_path=option.parser.takes in ("path", "table"),
            since_layout=option.since_layout,
            flag=declared.flags[-1],
        ),
    )


def inputs_for(kind: type[Settings], but: Collection[str] = ()) -> tuple[Input, ...]:
    """The cell of each option that has one. Name in `but` those whose cells are tables."""
    declared = options_of(kind).values()
    return tuple(
        input_for(kind, declaration.name)
        for declaration in declared
        if declaration.option.cell and declaration.name not in but
    )


def table_for(
    kind: type[Settings], name: str, columns: Sequence[Column], **more: Any
) -> InputTable:
    declared = options_of(kind)[name]
    option, flag = declared.option, declared.flags[-1]
    return InputTable(option.cell, option.label, columns, setting=name, flag=flag, **more)


def settings_from(
    kind: type[S], cells: Mapping[str, Cells], tables: Collection[str] = (), **values: object
) -> S:
    """From `cells` and ready `values`, by the options' names. `tables` names the cells that are."""
    declared = options_of(kind)
    read = {
        name: _value(own_cells, declared[name], name in tables) for name, own_cells in cells.items()
    }
    return kind.of(**read, **values)


def _value(cells: Cells, declared: Declared, is_table: bool) -> object:
    parser = declared.option.parser
    if not cells:
        return cells.value() if declared.is_needed or declared.option.required else None
    if is_table:
        return cells.table()
    return cells.path() if parser.takes in ("path", "table") else cells.read(parser.read)


# Tasks and sheets.

# Raise this with each change to the cells that a run reads or writes.
LAYOUT_VERSION = 3


@dataclass(frozen=True)
class TaskInputs:
    """A task's inputs, as they stood when it began.

    `check` refuses a table that has outgrown its name.
    """

    cells: Mapping[Input | InputTable, Cells]
    check: Callable[[InputTable], None]
    layout_version: float  # the workbook's

    def __getitem__(self, block: Input | InputTable) -> Cells:
        if isinstance(block, InputTable):
            self.check(block)
        return self.cells[block]

    def settings(self, kind: type[S], **values: object) -> S:
        """From the cells of its options, but for those that are given as `values`."""
        names = {
            declaration.option.cell: name
            for name, declaration in options_of(kind).items()
            if name not in values
        }
        blocks = {names[block.name]: block for block in self.cells if block.name in names}
        tables = [name for name, block in blocks.items() if isinstance(block, InputTable)]
        return settings_from(
            kind, {name: self[block] for name, block in blocks.items()}, tables, **values
        )

    def explain(self, error: InputError) -> str:
        """The error's message, with the cell to change if it names a setting."""
        for block, cells in self.cells.items():
            if error.setting and block.setting == error.setting:
                return f"{error} See {cells.place}."
        return str(error)


@dataclass(frozen=True)
class TaskOutputs:
    """What a task leaves in the workbook. An output of the task that is not given is emptied."""

    result: Result
    outputs: Mapping[Output | ChartData | Line, Table | str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Task:
    """What a button does. Placed among a sheet's blocks, it shows the button, status and notes.

    `run` sees only `inputs`, and an edit to any of them marks the results stale. It does the job,
    and ends with `show`. A command that has done the job itself calls `show` alone.
    """

    word: str  # lower case, for `scenpick run --job`
    label: str
    tip: str
    icon: str  # an Office imageMso
    inputs: Sequence[Input | InputTable]
    outputs: Sequence[Output | ChartData | Line]
    run: Callable[[TaskInputs], TaskOutputs]
    show: Callable[[Any], TaskOutputs] = TaskOutputs
    always: bool = False  # else `scenpick run` does it only where its switch says Yes
    companions: Sequence[str] = ()  # sheets of its inputs that appear with its own
    exhibit: str = ""  # a sheet that has its whole result and record, and is shown in their place
    notes_rows: int | None = None  # where its notes end the sheet's side pane

    @property
    def stem(self) -> str:
        """The start of its names in the workbook, such as `PickStatus`."""
        return self.word.title().replace("-", "")


Block = Heading | Text | Signature | Input | InputTable | Line | Output | Chart | Beside | Task


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    title: str
    purpose: str
    order: int  # of its task in a run, and of its tab. Tabs in one hundred share a colour
    blocks: Sequence[Block]
    widths: Sequence[float] = (24, 28, 13, 13, 13, 13, 13)  # of columns B, C, ...
    landscape: bool = False
    at_first: bool = False  # whether a new workbook shows it
    tab: int | None = None  # its place among the tabs, if that is not its `order`
    tight: bool = False  # whether its tables follow what is above them with no blank row
    side: Sequence[Chart | Line] = ()  # one under another, in a column to the right of the blocks
    side_width: float = 66
    form_columns: int | None = None  # that its sentences span, if its table is wider than a screen

    @property
    def form_widths(self) -> Sequence[float]:
        return self.widths[: self.form_columns]

    @property
    def all_widths(self) -> Sequence[float]:
        return (*self.widths, 2, self.side_width) if self.side else self.widths
