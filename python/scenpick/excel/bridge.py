"""xlwings, as every process of ours must import it."""

import atexit
import sys
from importlib import import_module
from typing import Any


def _xlwings() -> Any:
    try:
        return import_module("xlwings")
    finally:
        # At exit it would kill every Excel that has no workbook window, with any unsaved work.
        if cleanup := getattr(sys.modules.get("xlwings._xlwindows"), "cleanup", None):
            atexit.unregister(cleanup)


xw = _xlwings()
