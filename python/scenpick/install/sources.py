"""The text that the macro files are built from: ours, and the installed xlwings'."""

import re
from importlib.metadata import distribution
from importlib.util import find_spec
from pathlib import Path

from scenpick.errors import InputError
from scenpick.excel.live.machine import PROJECT, XLWINGS_VERSION

# For the Python that xlwings' DLL starts. Without -P, Excel's current folder is searched first.
SERVER_ARGUMENTS = """-P -c "import scenpick.excel.bridge as b; b.xw.serve('$(CLSID)')\""""

# What we change in xlwings' VBA: a pattern, its replacement, and how often it must occur.
_CHANGES = (
    (r'(PROJECT_NAME As String = )"\w+"', rf'\1"{PROJECT}"', 1),
    (
        r"(?s)(Function XLPyCommand\(\)\n).*?(End Function)",
        r"\1    XLPyCommand = ScenpickServerCommand()\n\2",
        1,
    ),
    (r"In Range\(sht", "In sht.Range(sht", 1),  # which needs no active workbook
    (r"#If Not Mac Then", "#If Mac Then\n#Else", 1),  # Not Mac is true on a Mac too
    # On a Mac all of these reach a shell. Python needs no workbook's path, and only one's name.
    (r'& ActiveFullName & ";" & ThisFullName & ', '& ";" & ', 2),
    (
        r'( *)(ParameterString = ParameterString \+ "\|" \+ )(\w+Workbook\.Name)',
        r"\1If ScenpickRefuses(\3) Then Exit Sub\n\1\2ScenpickForShell(\3)",
        1,
    ),
)
# The active workbook may be a stranger's. It must choose no setting, and no code to run.
_CHANGES_FOR_ADDIN = (
    (
        r"(SheetExists|GetConfigFromSheet)\(ActiveWorkbook(, PROJECT_NAME|\))",
        r"\1(ThisWorkbook\2",
        3,
    ),
    (r"(GetDirectoryPath|GetFullName)\(ActiveWorkbook\)", r"\1(ThisWorkbook)", 2),
    (r"Set wb = ActiveWorkbook", "Set wb = ThisWorkbook", 2),
    (r"(InStr\(|ActiveFullName = (?:ToPosixPath\()?)ActiveWorkbook", r"\1ThisWorkbook", 4),
)
# Nor must a file that lies beside a workbook with macros, as in Downloads.
_CHANGES_FOR_WORKBOOK = ((r'If source = "" Or source = "directory"', 'If source = "directory"', 1),)


def text_folder() -> Path:
    # A wheel carries the folder inside the package; a checkout has it at the top.
    packaged = Path(__file__).with_name("text")
    return packaged if packaged.is_dir() else Path(__file__).parents[3] / "addin"


def own_text(name: str) -> str:
    return (text_folder() / name).read_text("utf-8")


def xlwings_folder() -> Path:
    """Found without importing xlwings, which is slow and may be broken."""
    spec = find_spec("xlwings")
    if spec is None or spec.origin is None:
        raise InputError("xlwings is not installed. Install scenpick again, which brings it.")
    return Path(spec.origin).parent


def xlwings_module(for_addin: bool) -> str:
    """xlwings' own VBA, with its licence at the top, changed to obey our configuration alone."""
    file = xlwings_folder() / ("xlwings_custom_addin.bas" if for_addin else "xlwings.bas")
    text = file.read_text("cp1252")
    if f'XLWINGS_VERSION As String = "{XLWINGS_VERSION}"' not in text:
        raise InputError(
            f"scenpick needs xlwings {XLWINGS_VERSION}, and {file.parent} is another version. "
            "Install scenpick again, in an environment of its own."
        )
    for pattern, replacement, expected in _CHANGES + (
        _CHANGES_FOR_ADDIN if for_addin else _CHANGES_FOR_WORKBOOK
    ):
        text, found = re.subn(pattern, replacement, text)
        if found != expected:
            raise InputError(f"{file} is not as xlwings published it. Install scenpick again.")
    return text


def dictionary_class() -> str:
    """What xlwings' VBA uses on a Mac in place of Scripting.Dictionary."""
    return (xlwings_folder() / "addin" / "Dictionary.cls").read_text("cp1252")


def xlwings_notice() -> str:
    """The licence that must go with every copy of that VBA."""
    # The wheels for Windows keep it in another place than the others.
    for name in ("licenses/LICENSE.txt", "LICENSE.txt"):
        if text := distribution("xlwings").read_text(name):
            return text
    raise InputError("xlwings' licence is missing from its installation. Install scenpick again.")
