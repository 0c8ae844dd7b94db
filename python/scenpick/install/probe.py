"""Run by the doctor in the Python that Excel starts. It does what a first click does.

It prints scenpick's version, or ends with the fault and, if it knows one, a line with the cure.
"""

import ctypes
import shutil
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

from scenpick.excel.live.dispatch import Dispatch
from scenpick.excel.live.machine import XLWINGS_VERSION, Machine
from scenpick.install.sources import SERVER_ARGUMENTS
from scenpick.version import __version__

MODULE = __spec__.name
CURE = "Cure: "
_EXCEL_LIBRARY = "00020813-0000-0000-C000-000000000046"


def dll_folders(python: Path) -> list[Path]:
    """Excel looks beside python.exe and one folder up, for the DLL of its own bitness."""
    return list(python.parents[:2])


def start_server(python: Path, command: str) -> Any:
    """Have xlwings' DLL start Python, or find the one that it started, as Excel's VBA does."""
    if sys.platform != "win32":
        raise OSError("The DLL is for Windows.")
    import pythoncom

    name = f"xlwings{8 * ctypes.sizeof(ctypes.c_void_p)}-{XLWINGS_VERSION}.dll"
    found = [folder / name for folder in dll_folders(python) if (folder / name).is_file()]
    if not found:
        raise FileNotFoundError(f"{name} is missing")
    variant = (ctypes.c_uint64 * 3)()
    if ctypes.WinDLL(str(found[0])).XLPyDLLActivateAuto(variant, command.encode("mbcs"), 1):
        raise OSError(" ".join(ctypes.wstring_at(variant[1]).split()))
    return pythoncom.ObjectFromAddress(variant[1], pythoncom.IID_IDispatch)


def _damaged_wrappers() -> Path | None:
    """pywin32 keeps code for Excel in a temporary folder, which disk clean-ups half empty."""
    import win32com

    for folder in Path(win32com.__gen_path__).glob(f"{_EXCEL_LIBRARY}*"):
        if folder.is_dir() and not (folder / "__init__.py").is_file():
            return folder.parent
    return None


def write_scratch_file(expected: str) -> None:
    """In the Python that serves the buttons, which must find the user's own folders."""
    from scenpick.excel.live.scratch import scratch_folder

    if (found := str(Machine.current().scratch)) != expected:
        raise OSError(f"it looks for your files in {found}, not in {expected}")
    folder = scratch_folder()
    (folder / "probe.txt").write_text(__version__, "ascii")
    shutil.rmtree(folder)


def main() -> None:
    scratch = str(Machine.current().scratch)
    if sys.platform == "win32":
        import_module("win32com.client")  # xlwings would hide that this fails
        if folder := _damaged_wrappers():
            sys.exit(f"pywin32's cache is damaged.\n{CURE}Delete the folder {folder}.")
        server = start_server(Path(sys.executable), f'"{sys.executable}" {SERVER_ARGUMENTS}')
        for statement in (
            "import scenpick.excel.macros, scenpick.excel.udfs",
            f"import {MODULE} as probe; probe.write_scratch_file({scratch!r})",
        ):
            Dispatch(server).get("Exec", statement)
    else:
        import_module("scenpick.excel.macros")
    print(__version__)


if __name__ == "__main__":
    main()
