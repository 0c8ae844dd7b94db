"""Cells, which follow from the fields of a job's settings, and settings that follow from cells."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, TypeVar

from scenpick.excel.model.blocks import Input, InputTable
from scenpick.excel.model.cells import Cells
from scenpick.excel.model.look import TEXT_FORMAT
from scenpick.tables import Column
from scenpick.values.option import Declared, Option, Settings, options_of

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
        ),
    )


def inputs_for(kind: type[Settings], but: Collection[str] = ()) -> tuple[Input, ...]:
    """The cell of each option that has one. Name in `but` those whose cells are tables."""
    declared = options_of(kind).values()
    return tuple(
        input_for(kind, one.name) for one in declared if one.option.cell and one.name not in but
    )


def table_for(
    kind: type[Settings], name: str, columns: Sequence[Column], **more: Any
) -> InputTable:
    option = options_of(kind)[name].option
    return InputTable(option.cell, option.label, columns, setting=name, **more)


def settings_from(
    kind: type[S], cells: Mapping[str, Cells], tables: Collection[str] = (), **values: object
) -> S:
    """From `cells` and ready `values`, by the options' names. `tables` names the cells that are."""
    declared = options_of(kind)
    read = {name: _value(one, declared[name], name in tables) for name, one in cells.items()}
    return kind.of(**read, **values)


def _value(cells: Cells, declared: Declared, is_table: bool) -> object:
    parser = declared.option.parser
    if not cells:
        return cells.value() if declared.is_needed or declared.option.required else None
    if is_table:
        return cells.table()
    return cells.path() if parser.takes in ("path", "table") else cells.read(parser.read)
