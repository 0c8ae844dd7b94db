"""The file that tells Excel which Python to start: lines of `"KEY","value"`, with no blank one."""

import csv
import ctypes
import io
import re
import shlex
import sys
from pathlib import Path

from scenpick.errors import InputError
from scenpick.excel.live.machine import Machine


def read_settings(path: Path, machine: Machine) -> dict[str, str]:
    if not path.is_file():
        return {}
    lines = path.read_text(machine.encoding, errors="replace").splitlines()
    return {row[0].upper(): row[1] for row in csv.reader(lines) if len(row) == 2}


def settings_bytes(settings: dict[str, str], machine: Machine) -> bytes:
    text = io.StringIO()
    ending = "\n" if machine.is_mac else "\r\n"
    csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator=ending).writerows(settings.items())
    return text.getvalue().encode(machine.encoding, errors="replace")


def needs_launcher(machine: Machine) -> bool:
    """xlwings on a Mac hands the interpreter's path to a shell without quotes."""
    return machine.is_mac and not _is_one_word(machine.interpreter)


def launcher_bytes(machine: Machine) -> bytes:
    return f'#!/bin/sh\nexec {shlex.quote(str(machine.interpreter))} "$@"\n'.encode()


def interpreter_setting(machine: Machine) -> str:
    """The interpreter's path in a form that Excel's VBA can read and run."""
    if machine.is_mac:
        paths = [
            str(path) for path in (machine.interpreter, machine.launcher) if _is_one_word(path)
        ]
    else:
        spellings = (str(machine.interpreter), _short_path(machine.interpreter))
        paths = [path for path in spellings if _can_encode(path, machine.encoding)]
    if not paths:
        raise InputError(
            f"Excel cannot start Python from {machine.interpreter}, because of a letter or space "
            "in that path. Install scenpick in a folder with a plain name."
        )
    return paths[0]


def _is_one_word(path: Path) -> bool:
    return bool(re.fullmatch(r"[\w/.@+-]+", path.as_posix(), re.ASCII))


def _can_encode(text: str, encoding: str) -> bool:
    return text.encode(encoding, errors="replace").decode(encoding) == text


def _short_path(path: Path) -> str:
    """Windows' old-style name for a path, which is plain ASCII where the disk keeps one."""
    buffer = ctypes.create_unicode_buffer(1024)
    if sys.platform == "win32":
        ctypes.windll.kernel32.GetShortPathNameW(str(path), buffer, len(buffer))
    return buffer.value or str(path)
