"""Check each link from Excel to Python, and say how to mend a broken one."""

import re
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from zipfile import BadZipFile

from scenpick.errors import InputError
from scenpick.excel.live.machine import XLWINGS_VERSION, Machine
from scenpick.excel.xlsx.package import unzipped
from scenpick.install import installing, probe
from scenpick.install.sources import xlwings_module
from scenpick.version import __version__

INSTALL = "Close Excel and run scenpick install."
PINNED = {"xlwings": XLWINGS_VERSION, "pyopenvba": "6.5.0"}


@dataclass(frozen=True)
class Finding:
    subject: str
    found: str
    cure: str | None = None  # None if all is well


def examine(machine: Machine) -> Iterator[Finding]:
    yield from (_version(package, machine) for package in PINNED)
    if not machine.has_excel:
        yield Finding(
            "Excel",
            "Excel runs on Windows and macOS only.",
            "Here, use a .xlsx workbook with scenpick run, which needs no add-in.",
        )
        return
    checks: dict[str, Callable[[Machine], tuple[str, str | None]]] = {
        "Configuration": _configuration,
        "Interpreter": _interpreter,
        "Add-in": _addin,
        **({"AppleScript": _applescript} if machine.is_mac else {"DLL": _dll}),
    }
    for subject, check in checks.items():
        try:
            yield Finding(subject, *check(machine))
        except (InputError, OSError, ImportError) as error:
            yield Finding(subject, f"Could not be checked: {error}", _reinstall(machine))


def _reinstall(machine: Machine) -> str:
    if machine.is_bundle:
        return "Close Excel, extract the zip again, and double-click Install.cmd."
    return "Install scenpick again, in an environment of its own, then run scenpick install."


def _version(package: str, machine: Machine) -> Finding:
    try:
        found = metadata.version(package)
    except metadata.PackageNotFoundError:
        return Finding(package, "Not installed.", _reinstall(machine))
    if found != PINNED[package]:
        return Finding(
            package, f"Version {found}, but {PINNED[package]} is needed.", _reinstall(machine)
        )
    return Finding(package, f"Version {found}.")


def _configured(machine: Machine) -> str:
    settings = installing.read_settings(machine.configuration, machine)
    return settings.get(machine.interpreter_key, "")


def _configuration(machine: Machine) -> tuple[str, str | None]:
    path, named = machine.configuration, _configured(machine)
    if not named:
        return f"{path} is missing, or names no interpreter.", INSTALL
    lines = path.read_bytes().splitlines()
    if not all(line.strip().startswith(b'"') for line in lines):
        return f"{path} has a blank or damaged line, at which Excel stops.", INSTALL
    if named != installing.interpreter_setting(machine):
        return f"Excel starts {named}, but this scenpick is in {machine.interpreter}.", INSTALL
    return f"{path} names this Python.", None


def _interpreter(machine: Machine) -> tuple[str, str | None]:
    """Start the Python that Excel would, as Excel would, and load what a button loads."""
    python = _configured(machine) or str(machine.interpreter)
    if not Path(python).is_file():
        return f"{python} no longer exists.", INSTALL
    try:
        status, lines = _probed(python)
    except subprocess.TimeoutExpired:
        return f"{python} did not start in two minutes.", "Ask whether antivirus software holds it."
    if status:
        has_cure = lines[-1].startswith(probe.CURE)
        cure = lines.pop().removeprefix(probe.CURE) if has_cure else _reinstall(machine)
        return f"{python} cannot load scenpick: {lines[-1]}", cure
    if lines[-1] != __version__:
        return f"{python} has scenpick {lines[-1]}, not {__version__}.", INSTALL
    return f"{python} loads scenpick {__version__}.", None


def _probed(python: str) -> tuple[int, list[str]]:
    # Not a pipe, which would stay open for as long as any process that the probe starts.
    with tempfile.TemporaryFile("w+", errors="replace") as printed:
        command = [python, "-P", "-m", probe.__name__]
        run = subprocess.run(
            command, stdin=subprocess.DEVNULL, stdout=printed, stderr=printed, timeout=120
        )
        printed.seek(0)
        return run.returncode, ["", *printed.read().strip().splitlines()]


def _addin(machine: Machine) -> tuple[str, str | None]:
    from scenpick.install.build import addin_bytes

    if not machine.addin.is_file():
        return f"{machine.addin} is missing.", INSTALL
    try:
        parts = unzipped(machine.addin.read_bytes())
    except BadZipFile:
        parts = {}
    # To sign it, Excel saves the whole file anew.
    is_signed = any("vbaProjectSignature" in name for name in parts)
    current = _has_our_vba(machine.addin) if is_signed else parts == unzipped(addin_bytes())
    if not current:
        return f"{machine.addin} is damaged, or from another version.", INSTALL
    return f"{machine.addin} is current{', and signed' * is_signed}.", None


def _has_our_vba(addin: Path) -> bool:
    from pyopenvba import ExcelFile

    from scenpick.install.build import own_modules

    def code(text: str) -> str:
        """VBA's editor changes case, spacing and attributes."""
        return re.sub(r"(?m)^attribute .*|\s", "", text.lower())

    with ExcelFile(addin) as file:
        found = {module.name: code(module.source) for module in file.vba_project().modules}
    ours = {"xlwings": xlwings_module(for_addin=True), **own_modules(for_addin=True)}
    return all(found.get(name) == code(text) for name, text in ours.items())


def _dll(machine: Machine) -> tuple[str, str | None]:
    if machine.is_arm:
        return (
            "This Python is built for ARM, and xlwings has no DLL for it.",
            "Install scenpick from its bundle, or in a Python for x64, which Windows on ARM runs.",
        )
    folders = probe.dll_folders(Path(_configured(machine) or machine.interpreter))
    present = {path.name for folder in folders for path in folder.glob("xlwings*.dll")}
    missing = sorted({f"xlwings{bits}-{XLWINGS_VERSION}.dll" for bits in (32, 64)} - present)
    if not missing:
        return f"xlwings' DLLs {XLWINGS_VERSION} are in place.", None
    others = sorted(name for name in present if XLWINGS_VERSION not in name)
    where = " or ".join(map(str, folders))
    if others:
        return f"{where} has {others[0]}, not {missing[-1]}.", _reinstall(machine)
    return (
        f"{' and '.join(missing)} not found in {where}. Either pip install --user put the files "
        "elsewhere, or antivirus software has quarantined them.",
        f"Restore them from quarantine, if they are there. Otherwise: {_reinstall(machine)}",
    )


def _applescript(machine: Machine) -> tuple[str, str | None]:
    if not machine.applescript.is_file():
        return f"{machine.applescript} is missing.", INSTALL
    return f"{machine.applescript} is in place.", None
