"""The system's dialog for choosing a folder or a file.

Office's own would give a web address for a folder that OneDrive or SharePoint keeps in step.
"""

import subprocess
from typing import Any

from scenpick.excel.live.live_book import ON_MAC

_MUST_EXIST, _KEEP_FOLDER, _EXPLORER = 0x1000, 0x8, 0x80000  # of the dialog for files
_ON_DISK, _WITH_TEXT_BOX, _RESIZABLE = 0x1, 0x10, 0x40  # of that for folders


def choose(app: Any, folder: bool, holding: str = "your scenarios") -> str | None:
    """The path that the user chose, or None if they cancelled."""
    kind = "folder" if folder else "file"
    title = f"Choose the {kind} that holds {holding}"
    if not ON_MAC:
        return (_windows_folder if folder else _windows_file)(app.hwnd, title)
    script = f'POSIX path of (choose {kind} with prompt "{title}")'
    command = ["osascript", "-e", "activate", "-e", script]
    return (
        subprocess.run(command, capture_output=True, encoding="utf-8").stdout.rstrip("\n") or None
    )


def _windows_file(owner: int, title: str) -> str | None:
    import win32gui

    try:
        flags = _MUST_EXIST | _KEEP_FOLDER | _EXPLORER
        return str(win32gui.GetOpenFileNameW(hwndOwner=owner, Title=title, Flags=flags)[0])
    except win32gui.error as error:
        if error.args[0]:  # a cancelled dialog has the code 0
            raise
        return None


def _windows_folder(owner: int, title: str) -> str | None:
    from win32com.shell import shell

    place, *_ = shell.SHBrowseForFolder(owner, None, title, _ON_DISK | _WITH_TEXT_BOX | _RESIZABLE)
    return None if place is None else str(shell.SHGetPathFromIDListW(place))
