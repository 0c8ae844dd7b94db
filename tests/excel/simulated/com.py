"""The wire between pyOpenVBA's Excel and Python: it carries only what COM would."""

import datetime
from types import SimpleNamespace

from pyopenvba.apps.excel._model import Range
from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    NOTHING,
    NULL,
    VBAArray,
    VBADate,
    VBAErrorValue,
    VBAInt,
    VBAObject,
    VBARuntimeError,
    method,
)

RANGE_INTERFACE = "{00020846-0000-0000-C000-000000000046}"
PROPERTY_PUT = 4
MISSING_CODE = -2147352572
ERROR_CODE_BASE = -2146828288
# pywin32 offers these as calls, although Excel has them as properties with arguments.
CALLED_PROPERTIES = {"range", "item", "end", "resize", "offset"}
COLLECTIONS = {"names", "sheets", "workbooks", "worksheets"}

calls = []  # the name of every member of Excel that Python has used
locales = set()  # in which it has asked for them


class ComError(Exception):
    """What pywin32 raises when Excel refuses a call."""


class Held(VBAObject):
    """A Python object in a VBA variable."""

    def __init__(self, target):
        self.target = target


def to_python(value):
    if value is EMPTY or value is NOTHING or value is NULL:
        return None
    if value is MISSING:
        return MISSING_CODE
    match value:
        case Held():
            return value.target
        case VBAErrorValue():
            return ERROR_CODE_BASE + value.number
        case VBAObject():
            return Proxy(value)
        case VBADate():
            return value.to_datetime()
        case VBAInt():
            return int(value)
        case VBAArray() if value.dimensions == 1:
            return tuple(map(to_python, value.elements()))
        case VBAArray():
            rows, columns = (range(first, last + 1) for first, last in value.bounds)
            return tuple(tuple(to_python(value.get([r, c])) for c in columns) for r in rows)
    return value


def to_vba(value):
    match value:
        case Proxy():
            return value._target
        case Interface():
            return value.proxy._target
        case Held():
            return value
        case None:
            return EMPTY
        case datetime.datetime():
            return VBADate.from_datetime(value.replace(tzinfo=None))
        case [[*_], *_]:
            items = [to_vba(item) for column in zip(*value, strict=True) for item in column]
            return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)
        case [*items]:
            return VBAArray([(0, len(items) - 1)], items=list(map(to_vba, items)))
    if type(value) is int:
        return VBAInt(value, "Long") if abs(value) < 2**31 else float(value)
    if type(value) in (bool, str, float):
        return value
    raise TypeError(f"COM cannot carry a {type(value).__name__}")


class Proxy:
    """An Excel object as pywin32 shows it when late bound, which takes no keyword arguments."""

    def __init__(self, target):
        vars(self)["_target"] = target

    @property
    def _oleobj_(self):
        return Interface(self)

    def __getattr__(self, name):
        if name.startswith("_") or name == "obj":
            raise AttributeError(name)
        if name.startswith("Get") and self._target.vba_member(name[3:]):
            return lambda *given: self._get(name[3:], given)
        member, word = self._target.vba_member(name), name.lower()
        if (
            member
            and word not in COLLECTIONS
            and (member.kind == "method" or word in CALLED_PROPERTIES)
        ):
            return lambda *given: self._get(name, given)
        return self._get(name, ())

    def __setattr__(self, name, value):
        self._ask(self._target.vba_set, name, to_vba(value))

    def __call__(self, *given):
        return self._get("Item", given)

    def __iter__(self):
        return map(to_python, self._target.vba_iterate())

    def _get(self, name, given):
        return self._ask(self._target.vba_get, name, list(map(to_vba, given)), {})

    @staticmethod
    def _ask(action, name, *arguments):
        calls.append(name)
        try:
            return to_python(action(name, *arguments))
        except VBARuntimeError as error:
            raise ComError(-2147352567, str(error), None, None) from error


class Interface:
    """The bare IDispatch of an Excel object. A member's name serves as its number."""

    def __init__(self, proxy):
        self.proxy = proxy

    def GetTypeInfo(self):
        iid = RANGE_INTERFACE if isinstance(self.proxy._target, Range) else ""
        return SimpleNamespace(GetTypeAttr=lambda: SimpleNamespace(iid=iid))

    def GetIDsOfNames(self, name):
        return name

    def Invoke(self, name, locale, flags, _, *given):
        locales.add(locale)
        if flags & PROPERTY_PUT:
            return setattr(self.proxy, name, *given)
        found = self.proxy._get(name, given)
        return Interface(found) if isinstance(found, Proxy) else found


class Server(VBAObject):
    """xlwings' Python server, as its DLL hands it to VBA. `call` reaches it."""

    def __init__(self, call):
        self.call = call

    def _serve(self, name, *arguments):
        try:
            return to_vba(self.call(name, *map(to_python, arguments)))
        except Exception as error:
            raise VBARuntimeError(-2147467259, f"Python error: {error!r}") from error

    @method
    def Module(self, name):
        return self._serve("Module", name)

    @method
    def SetAttr(self, target, name, value):
        return self._serve("SetAttr", target, name, value)

    @method
    def Exec(self, statement):
        return self._serve("Exec", statement)

    @method
    def CallUDF(self, module, name, arguments, workbook, caller):
        return self._serve("CallUDF", module, name, arguments, workbook, caller)
