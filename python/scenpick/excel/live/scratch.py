"""Files that a button makes for Excel or a browser to open. None holds the user's work."""

import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from scenpick.excel.live.dispatch import Dispatch
from scenpick.excel.live.live_book import ON_MAC
from scenpick.excel.live.machine import Machine
from scenpick.excel.xlsx.package import Parts, zipped

KEPT_SECONDS = 7 * 86_400


def scratch_folder() -> Path:
    """A new, empty one. Old ones are removed."""
    parent = Machine.current().scratch
    parent.mkdir(parents=True, exist_ok=True)
    for old in parent.iterdir():
        if time.time() - old.stat().st_mtime > KEPT_SECONDS:
            shutil.rmtree(old, ignore_errors=True)
    return Path(tempfile.mkdtemp(dir=parent))


def open_unsaved(app: Any, parts: Parts, name: str) -> Any:
    """Open a workbook so that Excel asks for a name at the first save. Returns it on Windows."""
    if not ON_MAC:
        path = scratch_folder() / f"{name}.xlsx"
        path.write_bytes(zipped(parts))
        return Dispatch(app.api._oleobj_).get("Workbooks").get("Add", str(path))
    # A Mac copies only a template, and opens no two workbooks of one name.
    types = "[Content_Types].xml"
    parts[types] = parts[types].replace(b"spreadsheetml.sheet.main", b"spreadsheetml.template.main")
    path = scratch_folder() / f"{name} {time.strftime('%H.%M.%S')}.xltx"
    path.write_bytes(zipped(parts))
    subprocess.run(["open", "-b", "com.microsoft.Excel", path], check=True)
    return None
