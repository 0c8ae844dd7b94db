"""What Excel has and pyOpenVBA's model of it lacks."""

import ast
import re
from dataclasses import replace

from pyopenvba.apps.excel._model import Application, Range, Workbook, Workbooks
from pyopenvba.interpreter import MISSING, VBAInt
from pyopenvba.interpreter._objects import MemberSpec

from tests.excel.simulated import com

_OWN = {
    "add": Workbooks._vba_members["add"],
    "formula2": Range._vba_members["formula2"],
}


def _add(kind, name, getter, setter=None, parameters=None):
    style = "property" if parameters is None else "method"
    spec = MemberSpec(name, style, getter, setter, parameters=parameters or ())
    kind._vba_members[name.lower()] = spec


def fill_gaps(excel):
    def describe(_, Macro, Description, Category, ArgumentDescriptions):
        excel.wizard[Macro] = Description, list(com.to_python(ArgumentDescriptions))

    def between(application, Cell1, Cell2=MISSING):
        # In Excel, corners that are ranges may lie in any workbook.
        sheet = Cell1.sheet if isinstance(Cell1, Range) else application.ActiveSheet()
        return sheet.Range(Cell1, Cell2)

    def add(books, Template=MISSING):
        return _OWN["add"].getter(books) if Template is MISSING else books.Open(Template)

    Application._vba_members["range"] = replace(Application._vba_members["range"], getter=between)
    _add(Application, "Caller", lambda _: excel.caller)
    _add(Application, "Hwnd", lambda _: VBAInt(excel.window, "Long"))
    _add(Application, "OperatingSystem", lambda _: "a simulation")
    _add(Application, "EnableCancelKey", lambda _: None, lambda *_: None)
    texts = ("Macro", "Description", "Category", "ArgumentDescriptions")
    _add(Application, "MacroOptions", describe, parameters=texts)
    _add(Workbooks, "Add", add, parameters=("Template",))
    _add(Workbook, "IsAddin", lambda book: book.name.endswith(".xlam"), lambda *_: None)
    _add(
        Workbook,
        "FollowHyperlink",
        lambda _, Address: excel.pages.append(Address),
        None,
        ("Address",),
    )
    rows = type(excel.app.workbook.vba_get("Worksheets", [1], {}).Range("A1").Rows())
    _add(rows, "AutoFit", lambda _: None, parameters=())
    Range._vba_members["formula2"] = replace(
        _OWN["formula2"], setter=lambda *given: _spill(excel, *given)
    )


def _spill(excel, cell, formula):
    """The model's formulas cannot call VBA, so this calls it and puts the values in the cells."""
    name, typed = re.fullmatch(r"=(\w+)\((.*)\)", formula).groups()
    origin = com.Proxy(cell)
    arguments = [
        origin.Worksheet.Range(text) if text[:1].isalpha() else ast.literal_eval(text or "None")
        for text in re.findall(r'("[^"]*"|[^,]*),', f"{typed},")
    ]
    rows = excel.formula(name, *arguments, at=origin)
    if rows != "#VALUE!":
        kept = [[f"'{one}" if one and isinstance(one, str) else one for one in row] for row in rows]
        origin.Resize(len(rows), len(rows[0])).Value = kept
