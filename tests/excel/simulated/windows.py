"""Importing this starts xlwings' own Windows engine and server, with stand-ins for pywin32.

It is for Linux. On Windows Python, `over_com` has the real ones.
"""

import ctypes
import datetime
import sys
from unittest.mock import MagicMock, patch

import xlwings

from tests.excel.simulated.com import ComError, Held


def _stand_in(name, **members):
    module = sys.modules[name] = MagicMock(name=name, **members)
    parent, _, child = name.rpartition(".")
    if parent:
        setattr(sys.modules[parent], child, module)
    return module


class _Time(datetime.datetime):
    pass


class _Dispatch:
    pass


_stand_in("pythoncom", com_error=ComError).__file__ = "pythoncom"
_stand_in("pywintypes", com_error=ComError, error=OSError, TimeType=_Time, IID=str)
_stand_in("win32api")
_stand_in("win32process", GetWindowThreadProcessId=lambda window: (0, 1))
for _name in ("win32con", "win32event", "win32gui", "win32timezone", "win32com"):
    _stand_in(_name)
_stand_in(
    "win32com.client",
    Dispatch=lambda target, **_: target,
    **dict.fromkeys(("CDispatch", "CoClassBaseClass", "DispatchBaseClass"), _Dispatch),
)
for _name in ("server", "server.policy", "server.dispatcher", "shell"):
    _stand_in(f"win32com.{_name}")
# A Python object that the server hands to VBA comes back as it went; nothing else unwraps.
_stand_in("win32com.server.util", wrap=lambda held, **_: held, unwrap=lambda held: held)

with patch.multiple(ctypes, create=True, oledll=MagicMock(), windll=MagicMock(), PyDLL=MagicMock()):
    from xlwings import _xlwindows as engine
    from xlwings import com_server, udfs

xlwings.engines.add(xlwings.Engine(impl=engine.engine))
xlwings.engines.active = xlwings.engines["excel"]
xlwings.func, xlwings.arg = udfs.xlfunc, udfs.xlarg


def connect(_command):
    """The server, in this process."""

    def call(name, *arguments):
        found = getattr(com_server.XLPython(), name)(*arguments)
        return Held(found) if isinstance(found, com_server.XLPythonObject) else found

    return call


def window():
    return 1
