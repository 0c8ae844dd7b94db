"""xlwings, as every process of ours must import it."""

import atexit
import os
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

_FOLDERS = ("USERPROFILE", "HOMEPATH", "APPDATA", "LOCALAPPDATA", "TEMP", "TMP")
_ENGINE = "xlwings._xlwindows"


def _mend_folders() -> None:
    """xlwings' DLL hands the environment on in the wrong code page, which garbles accents."""
    import win32api
    import win32profile
    import win32security

    token = win32security.OpenProcessToken(win32api.GetCurrentProcess(), win32security.TOKEN_QUERY)
    for name, folder in win32profile.CreateEnvironmentBlock(token, False).items():
        if name.upper() in _FOLDERS and not folder.isascii():
            os.environ[name] = folder


def _xlwings() -> Any:
    if sys.platform == "win32":
        with suppress(Exception):  # most folders need no mending, and the doctor finds any that do
            _mend_folders()
    try:
        return import_module("xlwings")
    finally:
        # At exit it would kill every Excel that has no workbook window, with any unsaved work.
        if cleanup := getattr(sys.modules.get(_ENGINE), "cleanup", None):
            atexit.unregister(cleanup)


def forget_caller() -> None:
    """xlwings keeps the workbook that called, and Excel cannot exit while anyone holds a part."""
    if engine := sys.modules.get(_ENGINE):
        vars(engine)["BOOK_CALLER"] = None


xw = _xlwings()
