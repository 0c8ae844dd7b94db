"""Simulated Excel: pyOpenVBA runs the VBA of a built file, against xlwings' own Python server.

On Windows Python that server is started by the real DLL, and reached by real COM. On Linux it runs
in the test's process. Either way, VBA's access to files and Python's message boxes are replaced.
"""

import csv
import json
import os
import re
import sys
import tempfile
from pathlib import Path

from pyopenvba import ExcelFile, VBAModuleKind
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter import NOTHING, VBAErrorValue, VBAObject, VBARuntimeError, method

from scenpick.excel.live.machine import Machine
from scenpick.install import installing
from tests.excel.simulated import com
from tests.excel.simulated.gaps import fill_gaps
from tests.excel.simulated.shortcuts import take_shortcuts

if sys.platform == "win32":
    from tests.excel.simulated import over_com as wire
else:
    from tests.excel.simulated import windows as wire

take_shortcuts()

STAND_INS = {
    "XLPy": 'Function XLPy()\nSet XLPy = CreateObject("python " & XLPyCommand)\nEnd Function',
    "KillPy": 'Sub KillPy()\nCreateObject("files").EndPython\nEnd Sub',
    "FileExistsOnWindows": "Function FileExistsOnWindows(ByVal path As String)\n"
    'FileExistsOnWindows = CreateObject("files").Exists(path)\nEnd Function',
    "GetConfigFromFile": "Function GetConfigFromFile(file, key, value As String)\n"
    'value = CreateObject("files").Setting(file, key)\n'
    'GetConfigFromFile = value <> ""\nEnd Function',
}
ENVIRONMENT = 'Function Environ(name)\nEnviron = CreateObject("files").Variable(name)\nEnd Function'
PATCHING = "from unittest.mock import patch\n"
KEEP_MESSAGES = """
import json, win32api
def keep(owner, text, *_, path={path!r}, dumps=json.dumps):
    with open(path, "a") as file:
        print(dumps(text), file=file)
    return 1
patch.object(win32api, "MessageBox", keep).start()
"""


class _System(VBAObject):
    """The shell and the files, as VBA uses them."""

    def __init__(self, excel):
        self.excel = excel

    @method
    def ExpandEnvironmentStrings(self, text):
        return text

    @method
    def Popup(self, text, seconds, title, kind):
        self.excel.popups.append(text)

    @method
    def EndPython(self):
        self.excel.ended += 1

    @method
    def Variable(self, name):
        return str(Path.home()) if name == "USERPROFILE" else ""

    @method
    def Exists(self, path):
        return Path(path.replace("\\", "/")).exists()

    @method
    def Setting(self, path, key):
        lines = Path(path.replace("\\", "/")).read_text("cp1252").splitlines()
        return dict(csv.reader(lines)).get(key, "")


class Excel:
    """`file` has the VBA. If it is the add-in, `workbook` is the one that the user has open."""

    server = staticmethod(lambda *_: None)  # the latest that was reached

    def __init__(self, file, workbook=None):
        self.app = ExcelApplication.open(file, with_vba=False)
        self.api = com.Proxy(self.app.application)
        self.calls = com.calls
        self.window = wire.window()
        self.python_starts = True
        self.ended = 0  # how often the VBA has ended Python
        self.commands = set()  # by which the VBA has asked for Python: each is a process
        self.popups, self.pages, self.wizard = [], [], {}
        self.caller = VBAErrorValue(2023)
        self._boxes = Path(tempfile.mkdtemp(), "messages")
        self._boxes.touch()
        if sys.platform != "win32":
            _install_in(self._boxes.parent)
        self._load_vba(file)
        self.app.interpreter.host.create = self._create
        fill_gaps(self)
        self.python(KEEP_MESSAGES.format(path=str(self._boxes)))
        if workbook:
            self.open(workbook)
        elif Path(file).suffix == ".xlam":
            self.app.application.active_book = None
        self.calls.clear()

    def open(self, workbook):
        self.app.activate_workbook(self.app.open_workbook(workbook))

    def python(self, code):
        """Run code in the server. What it starts with `patch` is undone after the test."""
        Excel.server = staticmethod(wire.connect(self.app.interpreter.run("XLPyCommand", [])))
        Excel.server("Exec", f"exec({PATCHING + code!r}, {{}})")

    def press(self, macro):
        """Run a sheet's button or, by its callback's name, the ribbon's."""
        self.app.run(macro, *[NOTHING] * macro.endswith("_Ribbon"))

    def formula(self, name, *arguments, at="Z1"):
        """Call a worksheet function from a cell. Its result as rows, or an error's code."""
        cell = self.cells(at) if isinstance(at, str) else at
        self.caller = cell._target
        cell.Formula = "=#VALUE!"  # which stands for the formula
        given = [com.MISSING if one is None else com.to_vba(one) for one in arguments]
        result = com.to_python(self.app.interpreter.run(name, given))
        if result == com.ERROR_CODE_BASE + 2015:
            return "#VALUE!"
        cell.ClearContents()
        if not isinstance(result, tuple):
            return [[result]]
        return [list(row) for row in result] if isinstance(result[0], tuple) else [list(result)]

    def cells(self, address):
        """Cells of a plain sheet beside the workbook's own."""
        sheets = self.api.ActiveWorkbook.Worksheets
        if "Mine" not in [sheet.Name for sheet in sheets]:
            sheets.Add().Name = "Mine"
        return sheets("Mine").Range(address)

    def named(self, name):
        return self.api.ActiveWorkbook.Names(name).RefersToRange

    def __getitem__(self, name):
        return self.named(name).Value

    def __setitem__(self, name, value):
        self.named(name).Value = value

    @property
    def messages(self):
        """Every box that VBA or Python has put up."""
        alerts = map(json.loads, self._boxes.read_text().splitlines())
        return [*alerts, *(dialog[1] for dialog in self.app.dialogs), *self.popups]

    def _create(self, name):
        if not name.startswith("python "):
            return _System(self)
        if not self.python_starts:
            raise VBARuntimeError(1, "Could not load the DLL")
        self.commands.add(command := name.removeprefix("python "))
        return com.Server(wire.connect(command))

    def _load_vba(self, file):
        self.app.application._this_workbook = self.app.workbook
        with ExcelFile(file) as built:
            modules = [
                one for one in built.vba_project().modules if one.kind is VBAModuleKind.standard
            ]
        for module in modules:
            text = module.source.replace("\r\n", "\n")
            if module.name == "xlwings":
                # The interpreter's parser takes no comment after a directive, and it will not
                # compare the text "False" with True.
                text = re.sub(r"(?m)^([ \t]*#[^'\n]*?)[ \t]*'.*$", r"\1", text)
                text = text.replace('GetConfig("SHOW CONSOLE", False) = True', "False")
                for name, stand_in in STAND_INS.items():
                    text, found = re.subn(rf"(?s)(Function|Sub) {name}\(.*?End \1", stand_in, text)
                    assert found == 1
            self.app.add_module(text, name=module.name)
        self.app.add_module(ENVIRONMENT, name="Environment")


def _install_in(home):
    """On Linux, where this process is the test's own, a home folder with the configuration."""
    os.environ["HOME"] = str(home)
    machine = Machine.current()
    machine.own_folder.mkdir()
    settings = {machine.interpreter_key: sys.executable}
    machine.configuration.write_bytes(installing.settings_bytes(settings, machine))
