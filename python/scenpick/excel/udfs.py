"""The worksheet functions as xlwings' server calls them. Excel's VBA names this module."""

import inspect
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from scenpick.errors import plain_sentence
from scenpick.excel.bridge import forget_caller, xw
from scenpick.excel.functions.table import OMITTED, Function, all_functions
from scenpick.excel.functions.why import follow, reason_for, remember
from scenpick.excel.live.live_book import area_of, cell_values, folder_of
from scenpick.excel.model.cells import Cells
from scenpick.values.text import CellError
from scenpick.words import FLAG_IN_BRACKETS

# The add-in's VBA turns a result that starts with this into #VALUE!.
REFUSAL = "#SCENPICK!"


class _CellsAccessor(xw.conversion.Accessor):  # type: ignore[misc]
    """Reads an argument as two dimensions of values, and keeps the address that they came from."""

    @classmethod
    def reader(cls, options: Any) -> Any:
        return xw.conversion.ValueAccessor.reader(options).append_stage(cls._to_cells)

    @staticmethod
    def _to_cells(context: Any) -> None:
        cells = context.range
        rows = cell_values(context.value, None if cells is None else lambda: cells.api.Value2)
        if cells is None:
            context.value = Cells(rows, "")
        else:
            area, book = area_of(cells), cells.sheet.book.name
            context.value = Cells(rows, "", area, book=book)
            if area.rows == area.columns == 1 and isinstance(rows[0][0], CellError):
                follow(book, area, cells.api.Formula)


def answer(function: Function, origin: Any, *given: Cells | None) -> object:
    """The function's result for the formula in `origin`, or a refusal whose reason is kept."""
    book = origin.sheet.book if origin is not None else None
    folder = folder_of(book) if book is not None else None
    arguments = [
        replace(OMITTED if cells is None else cells, label=argument.name, folder=folder)
        for argument, cells in zip(function.arguments, given, strict=True)
    ]
    try:
        return function(*arguments)
    except Exception as error:
        reason = f"{function.name}: {FLAG_IN_BRACKETS.sub('', plain_sentence(error))}"
        if book is not None:
            area = area_of(origin)
            # In =SP_A(SP_B(...)) the inner function knows why; the outer only sees its error.
            handed_on = any(
                argument.area is None and isinstance(argument.rows[0][0], CellError)
                for argument in arguments
            )
            remember(
                book.name,
                area,
                (handed_on and reason_for(book.name, area)) or reason,
                origin.api.Formula,
            )
        return f"{REFUSAL} {reason}"


def _exposed(function: Function) -> Callable[..., object]:
    def call(origin: Any, *given: Cells | None) -> object:
        forget_caller()
        return answer(function, origin, *given)

    def parameter(name: str, optional: bool = False) -> inspect.Parameter:
        default = None if optional else inspect.Parameter.empty
        return inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=default)

    # xlwings learns a function's name and arguments from these.
    call.__name__, call.__doc__, call.__annotations__ = function.name, function.help, {}
    call.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [
            parameter("origin"),
            *(parameter(argument.name, argument.optional) for argument in function.arguments),
        ]
    )
    exposed: Callable[..., object] = xw.arg("origin", xw.Range, vba="Application.Caller")(call)
    for argument in function.arguments:
        exposed = xw.arg(argument.name, _CellsAccessor, ndim=2, err_to_str=True)(exposed)
    return exposed


globals().update({function.name: _exposed(function) for function in all_functions()})
