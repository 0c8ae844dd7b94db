"""Excel's objects on Windows, called as VBA calls them: by position, and in US notation.

pywin32's own wrappers ask each new object for its type, in several calls between processes.
"""

from typing import Any

_CALL, _PUT = 3, 4  # DISPATCH_METHOD with DISPATCH_PROPERTYGET, and DISPATCH_PROPERTYPUT
_ENGLISH = 1033  # or Excel would read number formats and formulas in the user's own notation


class Dispatch:
    def __init__(self, target: Any) -> None:
        self._target = target
        self._members: dict[str, int] = {}

    def get(self, name: str, *arguments: object) -> Any:
        """Read a property, or call a method."""
        found = self._target.Invoke(self._member(name), _ENGLISH, _CALL, True, *arguments)
        return Dispatch(found) if hasattr(found, "Invoke") else found

    def put(self, name: str, value: object) -> None:
        self._target.Invoke(self._member(name), _ENGLISH, _PUT, False, value)

    def _member(self, name: str) -> int:
        if name not in self._members:
            self._members[name] = self._target.GetIDsOfNames(name)
        return self._members[name]
