"""Put the add-in and its configuration where Excel finds them, and take them away again."""

import shutil
from contextlib import suppress
from pathlib import Path

from scenpick.errors import InputError
from scenpick.excel.live.machine import ADDIN_NAME, APPLESCRIPT_NAME, CONFIG_NAME, Machine
from scenpick.install import configuration
from scenpick.install.build import addin_bytes
from scenpick.install.sources import xlwings_folder
from scenpick.write.guard import writing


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
    settings = configuration.read_settings(settings_file, machine)  # the user's own lines stay
    settings[machine.interpreter_key] = configuration.interpreter_setting(machine)
    # To install is the user's word: these names are the add-in's own.
    with writing(addin, replace=True) as outputs:
        contents = {
            addin: addin_bytes(),
            settings_file: configuration.settings_bytes(settings, machine),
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

    settings = configuration.read_settings(machine.configuration, machine)
    if settings.pop(machine.interpreter_key, None) is not None:
        removed.append(machine.configuration)
        if settings:
            with writing(machine.configuration, replace=True) as outputs:
                kept = configuration.settings_bytes(settings, machine)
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
    if configuration.needs_launcher(machine):
        contents[machine.launcher] = configuration.launcher_bytes(machine)
    return contents
