"""On a Mac xlwings starts Python through a shell. Its VBA is run here, and the shell is real."""

import json
import re
import shlex
import subprocess
import sys

import pytest
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication

from scenpick.install.sources import xlwings_folder

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")

MAC = """
Public Sent As String
Function AppleScriptTask(script, handler, message)
    Sent = message
End Function
Function LastSent()
    LastSent = Sent
End Function
Function GetConfig(key, Optional usual = "")
    GetConfig = IIf(key = "ADD_WORKBOOK_TO_PYTHONPATH", "false", usual)
End Function
Function ToPosixPath(path)
    ToPosixPath = path
End Function
Function Environ(name)
    Environ = "."
End Function
Function ReadFile(path)
End Function
"""


def pressed_on_a_mac(file, name):
    """What the VBA hands to AppleScript from a workbook of this name, and the boxes it shows."""
    with ExcelFile(file) as built:
        texts = {module.name: module.source for module in built.vba_project().modules}
    both = (texts["xlwings"] + texts["ScenpickSupport"]).replace("\r\n", "\n")
    wanted = "RunPython|ExecuteMac|ScenpickRefuses|ScenpickForShell"
    found = re.finditer(rf"(?s)(Function|Sub) ({wanted})\(.*?End \1", both)
    code = "\n".join(part[0] for part in found).replace("#If Mac Then", "#If True Then")
    code = code.replace("Kill LOG_FILE", "")  # the interpreter has no files
    app = ExcelApplication()
    book = app.add_workbook()
    app.application._this_workbook = book
    book.name, book.path = name, "/Users/me/it's $(echo run)"
    app.add_module(f'Const XLWINGS_VERSION = ""\n{MAC}\n{code}', name="Mac")
    app.run("RunPython", "pass")
    return app.run("LastSent"), [dialog[1] for dialog in app.dialogs]


def arguments_python_gets(message, folder):
    """By the shell command that xlwings' own AppleScript makes of the message."""
    script = next(xlwings_folder().glob("*.applescript")).read_text("utf-8", "replace")
    names = re.search(r"set \{(.*?)\} to", script)[1].split(", ")
    values = dict(zip(names, message.split("|"), strict=True))
    showing = "import json, sys; print(json.dumps(sys.argv), file=sys.stderr)"
    values |= {"PythonInterpreter": shlex.join([sys.executable, "-c", showing]), "LOG_FILE": "log"}
    joined = re.search(r"(?s)set ShellCommand to (.*?)\n\ttry", script)[1]
    parts = re.findall(r'"(?:\\.|[^"])*"|[A-Za-z_]+', joined)
    command = "".join(json.loads(part) if part[0] == '"' else values[part] for part in parts)
    subprocess.run(["sh", "-c", f"{command} wait"], cwd=folder, check=True)
    return json.loads((folder / "log").read_text())


@pytest.mark.parametrize("kind", ["xlam", "xlsm"])
@pytest.mark.parametrize(
    "name", ["Reserve $5m", "$(echo run)", "`echo run`", 'Q4 "final"', "it's \\ mine; 100%"]
)
def test_a_workbooks_name_arrives_as_it_is_and_its_folder_not_at_all(built, tmp_path, kind, name):
    message, boxes = pressed_on_a_mac(getattr(built, kind), f"{name}.xlsx")
    assert (boxes, "Users" in message) == ([], False)
    assert f"--wb={name}.xlsx" in arguments_python_gets(message, tmp_path)


@pytest.mark.parametrize("name", ["a|b.xlsx", "n=200.xlsx"])
def test_a_name_that_xlwings_would_cut_is_refused(built, name):
    message, (box,) = pressed_on_a_mac(built.xlam, name)
    assert (message, "Save it under another name" in box) == ("", True)
