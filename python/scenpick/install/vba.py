"""Our VBA modules, written from the tables of buttons and functions."""

from string import Template

from scenpick.excel.functions.table import Function, all_functions
from scenpick.excel.functions.why import sp_why
from scenpick.excel.model.buttons import all_buttons
from scenpick.install.sources import SERVER_ARGUMENTS, own_text

UDF_MODULE = "scenpick.excel.udfs"


def own_modules(for_addin: bool) -> dict[str, str]:
    macro = Template(own_text("Macro.txt"))
    macros = [macro.substitute(macro=button.macro, word=button.word) for button in all_buttons()]
    wrappers = [wrapper(function) for function in all_functions()]
    calls = "\n".join(f"    Describe_{function.name}" for function in all_functions())
    descriptions = "\n".join(map(_description, all_functions()))
    return {
        "ScenpickSupport": own_text("Support.bas").replace(
            "$server_arguments", _literal(SERVER_ARGUMENTS)[1:-1]
        ),
        "ScenpickMacros": _module("ScenpickMacros", macros),
        "ScenpickFunctions": _module("ScenpickFunctions", wrappers),
        "ScenpickWizard": Template(own_text("Help.txt")).substitute(
            calls=calls, descriptions=descriptions
        ),
        **({"ScenpickClosing": own_text("Closing.bas")} if for_addin else {}),
    }


def wrapper(function: Function) -> str:
    """What xlwings' Import Functions would write, except that a refusal becomes a real error."""
    declared = [f"Optional {one.name}" if one.optional else one.name for one in function.arguments]
    passed = ["Application.Caller", *(argument.name for argument in function.arguments)]
    return Template(own_text("Function.txt")).substitute(
        name=function.name,
        module=UDF_MODULE,
        parameters=", ".join(declared),
        arguments=", ".join(passed),
        fallback="ScenpickNoPython(Err.Description)" if function is sp_why else "CVErr(xlErrValue)",
    )


def _description(function: Function) -> str:
    # A statement for each text: VBA limits a line's length and the number of its continuations.
    texts = (
        f"    texts({at}) = {_literal(argument.help)}"
        for at, argument in enumerate(function.arguments)
    )
    return Template(own_text("Description.txt")).substitute(
        name=function.name,
        last=len(function.arguments) - 1,
        texts="\n".join(texts),
        help=_literal(function.help),
    )


def _module(name: str, procedures: list[str]) -> str:
    return "\n".join([f'Attribute VB_Name = "{name}"', "Option Explicit", "", *procedures])


def _literal(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
