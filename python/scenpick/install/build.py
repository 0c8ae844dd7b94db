"""Build the add-in, and the workbook with buttons and functions built in."""

import tempfile
from pathlib import Path
from string import Template

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from pyopenvba import ExcelFile, VBAModuleKind

from scenpick.excel.functions.table import Function, all_functions
from scenpick.excel.functions.why import sp_why
from scenpick.excel.live.machine import PROJECT
from scenpick.excel.model import buttons
from scenpick.excel.model.areas import Area
from scenpick.excel.model.buttons import all_buttons
from scenpick.excel.model.description import Task
from scenpick.excel.model.placement import (
    CONFIG_SHEET,
    EXAMPLES_NAME,
    EXAMPLES_SHEET,
    FIRST_COLUMN,
    STATE_SHEET,
    placement,
)
from scenpick.excel.xlsx.charts import parts_with_charts
from scenpick.excel.xlsx.drawing import new_workbook
from scenpick.excel.xlsx.examples import draw_live_examples
from scenpick.excel.xlsx.package import Parts, unzipped, workbook_parts, zipped
from scenpick.excel.xlsx.saved_book import SavedBook
from scenpick.install import controls, sources
from scenpick.install.sources import SERVER_ARGUMENTS, own_text

# Our VBA modules, written from the tables of buttons and functions.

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
    declared = [
        f"Optional {argument.name}" if argument.optional else argument.name
        for argument in function.arguments
    ]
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


# The files themselves.

# The interpreter is not here: even a blank on this sheet would hide the installer's setting.
SHEET_CONFIGURATION = {
    # True would break workbooks on OneDrive, and run Python files that lie beside a workbook.
    "ADD_WORKBOOK_TO_PYTHONPATH": "false",
    # One Python process, and so its cache of scenario files, lasts between clicks.
    "USE UDF SERVER": "True",
}


def addin_bytes() -> bytes:
    """scenpick.xlam: the ribbon, the macros and the worksheet functions."""
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator = workbook.properties.title = PROJECT
    _add_configuration(workbook)
    parts = _with_vba(workbook_parts(workbook), for_addin=True)
    controls.add_ribbon(parts)
    return zipped(parts)


def macro_workbook_bytes(all_sheets: bool = False) -> bytes:
    """The .xlsm: the picker workbook, which needs no add-in."""
    workbook = new_workbook(all_sheets)
    examples = workbook.create_sheet(EXAMPLES_SHEET, workbook.sheetnames.index(STATE_SHEET))
    results = draw_live_examples(examples)
    examples.sheet_state = "visible" if all_sheets else "hidden"
    title = Area(EXAMPLES_SHEET, 1, FIRST_COLUMN).reference
    workbook.defined_names[EXAMPLES_NAME] = DefinedName(EXAMPLES_NAME, attr_text=title, hidden=True)
    _add_configuration(workbook)
    workbook[CONFIG_SHEET].sheet_state = "hidden"
    placed: dict[str, list[tuple[buttons.Button, Area]]] = {}
    for task in placement().tasks:
        row = placement().areas[task]
        placed.setdefault(row.sheet, []).extend(_buttons_in(row, task))
        for hint in (row.part(), row.part(right=1)):
            workbook[row.sheet][hint.address] = None
    parts = _with_vba(parts_with_charts(SavedBook(workbook, "", None), results), for_addin=False)
    for sheet, on_sheet in placed.items():
        controls.add_buttons(parts, workbook.sheetnames.index(sheet) + 1, on_sheet)
    return zipped(parts)


def _buttons_in(row: Area, task: Task) -> list[tuple[buttons.Button, Area]]:
    own = [(buttons.button_of(task), row.part())]
    if not task.always:
        return own
    return [
        *own,
        (buttons.FOLDER, row.part(right=1)),
        (buttons.FILE, row.part(right=2, columns=2)),
        (buttons.CLEAR, row.part(right=4)),
        (buttons.HELP, row.part(right=5)),
        (buttons.SHEETS, row.part(right=6)),
    ]


def _add_configuration(workbook: Workbook) -> None:
    sheet = workbook.create_sheet(CONFIG_SHEET)
    for setting in SHEET_CONFIGURATION.items():
        sheet.append(setting)
    # xlwings reads columns A and B only.
    sheet["D1"] = "The VBA module xlwings in this file comes under the following licence."
    for row, line in enumerate(sources.xlwings_notice().splitlines(), 3):
        sheet.cell(row, 4, line or None)


def _with_vba(parts: Parts, for_addin: bool) -> Parts:
    controls.set_workbook_type(parts, "sheet")
    modules = {"xlwings": sources.xlwings_module(for_addin), **own_modules(for_addin)}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "build.xlsm")
        path.write_bytes(zipped(parts))
        with ExcelFile(path) as file:
            project = file.add_vba_project()
            for name, text in modules.items():
                project.add_module(name, _crlf(text))
            dictionary = _crlf(sources.dictionary_class())
            project.add_module("Dictionary", dictionary, kind=VBAModuleKind.other)
            file.save()
        parts = unzipped(path.read_bytes())
    controls.set_workbook_type(parts, "addin" if for_addin else "sheet")
    return parts


def _crlf(text: str) -> str:
    return text.replace("\n", "\r\n")
