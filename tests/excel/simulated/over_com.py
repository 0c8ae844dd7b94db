"""On Windows Python, xlwings' DLL starts a second Python, which calls back by real COM."""

import datetime
import re
import tempfile
from functools import cache
from pathlib import Path

import pythoncom
import pywintypes
import win32gui
import winerror
from pyopenvba.apps.excel._model import Range
from win32com.server import policy, util
from win32com.server.exception import COMException

from scenpick.install.probe import start_server
from tests.excel.simulated import com

DISPATCH = pythoncom.TypeIIDs[pythoncom.IID_IDispatch]


@cache
def type_info(is_range):
    """xlwings asks each object for its type, and knows a Range by its interface."""
    path = str(Path(tempfile.mkdtemp(), "excel.tlb"))
    library = pythoncom.CreateTypeLib2(3, path)  # for 64 bits
    library.SetName("Simulated")
    library.SetGuid(pythoncom.CreateGuid())
    kind = library.CreateTypeInfo("Range" if is_range else "Object", pythoncom.TKIND_DISPATCH)
    kind.SetGuid(pywintypes.IID(com.RANGE_INTERFACE) if is_range else pythoncom.CreateGuid())
    kind.LayOut()
    library.SaveAllChanges()
    return pythoncom.LoadTypeLib(path).GetTypeInfo(0)


class Typed(policy.DynamicPolicy):
    def _GetTypeInfoCount_(self):
        return 1

    def _GetTypeInfo_(self, index, locale):
        return 0, type_info(isinstance(self._obj_.proxy._target, Range))


class Served:
    """An object of simulated Excel, for another process."""

    def __init__(self, proxy):
        self.proxy = proxy

    def _dynamic_(self, name, locale, flags, given):
        given = received(given)
        try:
            if name.lower() == "_newenum":
                return util.NewEnum(sent(tuple(self.proxy)))
            if flags & com.PROPERTY_PUT:
                com.locales.add(locale)
                return setattr(self.proxy, name, given[-1])
            found = self.proxy if name == "_value_" else getattr(self.proxy, name)
            if isinstance(found, com.Proxy) and not given:
                return sent(found)
            if callable(found) and not flags & pythoncom.DISPATCH_METHOD:
                com.calls.append(name)  # pywin32 tries each member as a property first
                raise COMException(scode=winerror.DISP_E_MEMBERNOTFOUND)
            # pywin32 takes a tuple for the result and then the arguments that were changed.
            return (sent(found(*given) if callable(found) else found),)
        except com.ComError as error:
            raise COMException(str(error), scode=winerror.E_FAIL) from error


def sent(value):
    match value:
        case com.Proxy():
            return util.wrap(Served(value), usePolicy=Typed)
        case datetime.datetime():
            return value.replace(tzinfo=datetime.UTC)
        case tuple():
            return tuple(map(sent, value))
    return value


def received(value):
    if isinstance(value, DISPATCH):
        try:
            return util.unwrap(value).proxy
        except (ValueError, pythoncom.com_error):
            return com.Held(value)
    return tuple(map(received, value)) if isinstance(value, tuple) else value


def connect(command):
    server = start_server(Path(re.search(r'"+([^"]+)"', command)[1]), command)

    def call(name, *arguments):
        member = server.GetIDsOfNames(name)
        return received(server.Invoke(member, 0, pythoncom.DISPATCH_METHOD, True, *sent(arguments)))

    return call


@cache
def window():
    """Excel's window, which owns the dialogs and has the keyboard."""
    return win32gui.CreateWindow(
        "STATIC", "Simulated Excel", 0x10CF0000, 0, 0, 200, 100, 0, 0, 0, None
    )
