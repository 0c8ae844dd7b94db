"""Worksheet functions, described once for their VBA wrappers, help, examples and reference."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import get_type_hints

import numpy as np

from scenpick.discovery import members
from scenpick.errors import InputError
from scenpick.excel import functions
from scenpick.excel.model.areas import LAST_COLUMN, LAST_ROW, Area
from scenpick.excel.model.cells import Cells
from scenpick.tables import Table, Value, plain

# The default of an optional argument. Like a blank cell, it is false.
OMITTED = Cells([[None]], "omitted")

# After the help of an argument for which a blank range is no slip.
MAY_BE_EMPTY = object()

# Excel's limit on a help text, and on text that VBA returns in an array.
LONGEST_TEXT = 255


@dataclass(frozen=True)
class Argument:
    name: str
    help: str
    optional: bool
    may_be_empty: bool = False  # whether a blank range means what leaving it out does


@dataclass(frozen=True)
class Example:
    """A call for the Formulas sheet. A list of rows becomes an ivory range; None is left out."""

    caption: str
    arguments: Sequence[Value | Sequence[Sequence[Value]]]
    shape: tuple[int, int] = (1, 1)  # of the result


@dataclass(frozen=True, eq=False)
class Function:
    name: str
    help: str
    arguments: tuple[Argument, ...]
    compute: Callable[..., object]
    example: Example

    @property
    def signature(self) -> str:
        names = (
            f"[{argument.name}]" if argument.optional else argument.name
            for argument in self.arguments
        )
        return f"{self.name}({', '.join(names)})"

    def __call__(self, *given: Cells) -> list[list[Value]]:
        """The result as rows of plain, finite values. A table comes without its header."""
        for argument, cells in zip(self.arguments, given, strict=False):
            if argument.optional and not (cells or argument.may_be_empty) and cells.shape != (1, 1):
                raise cells.refusal(
                    "all of this range is blank. Fill it in, or leave the argument out."
                )
        try:
            return _rows(self.compute(*given))
        except InputError as error:
            if any(argument.name == error.setting for argument in self.arguments):
                raise InputError(f"{error} See the argument {error.setting}.") from None
            raise

    def example_result(self) -> list[list[Value]]:
        given = (
            Cells(value, "", Area("", 1, 1))
            if isinstance(value, list | tuple)
            else Cells([[value]], "")
            for value in self.example.arguments
        )
        return self(*given)


def worksheet_function(name: str, example: Example) -> Callable[[Callable[..., object]], Function]:
    """Make a worksheet function of one whose parameters are `Annotated[Cells, "help"]`.

    Its docstring is the help in Excel's function wizard. Names and the order of arguments are
    public; new arguments go last, with the default `OMITTED`.
    """

    def describe(compute: Callable[..., object]) -> Function:
        hints = get_type_hints(compute, include_extras=True)
        arguments = tuple(
            Argument(
                key,
                hints[key].__metadata__[0],
                parameter.default is OMITTED,
                MAY_BE_EMPTY in hints[key].__metadata__,
            )
            for key, parameter in inspect.signature(compute).parameters.items()
        )
        return Function(
            name, " ".join((compute.__doc__ or "").split()), arguments, compute, example
        )

    return describe


@cache
def all_functions() -> list[Function]:
    """Every function that a module of `excel.functions` describes, picking's first."""
    found = members(functions, Function)
    return sorted(found, key=lambda function: not function.compute.__module__.endswith(".picking"))


def _rows(result: object) -> list[list[Value]]:
    if isinstance(result, Table):
        result = result.worded_rows()
    grid = np.array(result, dtype=object)
    if not grid.size:
        raise InputError("The result has no rows.")
    grid = grid.reshape(len(grid) if grid.ndim else 1, -1)
    if grid.shape[0] > LAST_ROW or grid.shape[1] > LAST_COLUMN:
        raise InputError("The result is larger than a sheet. Ask for less of it.")
    return [[_cell(plain(value)) for value in row] for row in grid.tolist()]


def _cell(value: Value) -> Value:
    if value is None:
        return ""  # Excel would show 0
    if isinstance(value, str) and len(value) > LONGEST_TEXT:
        return value[: LONGEST_TEXT - 3] + "..."
    return value
