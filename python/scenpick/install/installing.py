"""Put the add-in and its configuration where Excel finds them, and take them away again."""

import csv
import ctypes
import io
import re
import shlex
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from scenpick.errors import InputError
from scenpick.excel.live.machine import ADDIN_NAME, APPLESCRIPT_NAME, CONFIG_NAME, Machine
from scenpick.install.build import addin_bytes
from scenpick.install.sources import xlwings_folder
from scenpick.write.guard import writing

# The file that tells Excel which Python to start: lines of `"KEY","value"`, with no blank one.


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


# Installing and uninstalling.


def install(machine: Machine, to: Path | None = None) -> list[Path]:
    """Install for Excel, or with `to` only write the files into that folder. Returns them."""
    if to is None and not machine.has_excel:
        raise InputError(
            "Excel runs on Windows and macOS only. Here, use scenpick run, or name a folder to "
            "write the add-in's files in.",
            "to",
        )
    addin = to / ADDIN_NAME if to else machine.addin
    settings_file = to / CONFIG_NAME if to else machine.configuration
    settings = read_settings(settings_file, machine)  # the user's own lines stay
    settings[machine.interpreter_key] = interpreter_setting(machine)
    # To install is the user's word: these names are the add-in's own.
    with writing(addin, replace=True) as outputs:
        contents = {
            addin: addin_bytes(),
            settings_file: settings_bytes(settings, machine),
        }
        if machine.is_mac and to is None:
            contents |= _mac_extras(machine)
        for path, content in contents.items():
            outputs.enter(path.parent)
            temporary = outputs.add(path)
            temporary.write_bytes(content)
            if path == machine.launcher:
                temporary.chmod(0o755)
    return list(contents)


def uninstall(machine: Machine) -> list[Path]:
    """Remove what `install` put there, and nothing else. Returns what was removed or changed."""
    ours = [machine.addin, machine.launcher]
    if machine.applescript_claim.exists():
        ours += [machine.applescript, machine.applescript_claim]
    removed = [path for path in ours if path.is_file()]
    for path in removed:
        try:
            path.unlink()
        except PermissionError:
            raise InputError(f"{path} is in use. Close Excel, and uninstall again.") from None

    settings = read_settings(machine.configuration, machine)
    if settings.pop(machine.interpreter_key, None) is not None:
        removed.append(machine.configuration)
        if settings:
            with writing(machine.configuration, replace=True) as outputs:
                kept = settings_bytes(settings, machine)
                outputs.add(machine.configuration).write_bytes(kept)
        else:
            machine.configuration.unlink()
    shutil.rmtree(machine.scratch, ignore_errors=True)
    with suppress(OSError):  # it stays if anything else is in it
        machine.own_folder.rmdir()
    return removed


def _mac_extras(machine: Machine) -> dict[Path, bytes]:
    contents = {}
    if not machine.applescript.exists():
        contents[machine.applescript] = (xlwings_folder() / APPLESCRIPT_NAME).read_bytes()
        contents[machine.applescript_claim] = f"{machine.applescript}\n".encode()
    if needs_launcher(machine):
        contents[machine.launcher] = launcher_bytes(machine)
    return contents
