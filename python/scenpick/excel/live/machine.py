"""Where Excel looks for things on this computer: all in the user's own folders."""

import os
import sys
import sysconfig
from dataclasses import dataclass
from pathlib import Path

PROJECT = "scenpick"
XLWINGS_VERSION = "0.37.8"
ADDIN_NAME = f"{PROJECT}.xlam"
CONFIG_NAME = f"{PROJECT}.conf"
APPLESCRIPT_NAME = f"xlwings-{XLWINGS_VERSION}.applescript"


@dataclass(frozen=True)
class Machine:
    system: str  # as `sys.platform`
    home: Path
    app_data: Path  # Windows only
    interpreter: Path  # not resolved: a link in a virtual environment must stay that link
    encoding: str  # in which VBA reads a text file
    is_arm: bool = False  # a Python built for Windows on ARM

    @classmethod
    def current(cls) -> "Machine":
        home = Path.home()
        app_data = Path(os.environ.get("APPDATA") or home / "AppData" / "Roaming")
        encoding = {"win32": "mbcs", "darwin": "ascii"}.get(sys.platform, "cp1252")
        return cls(
            sys.platform,
            home,
            app_data,
            Path(sys.executable),
            encoding,
            sysconfig.get_platform() == "win-arm64",
        )

    @property
    def is_mac(self) -> bool:
        return self.system == "darwin"

    @property
    def has_excel(self) -> bool:
        return self.system in ("win32", "darwin")

    @property
    def is_bundle(self) -> bool:
        return (self.interpreter.parent / "installer.py").is_file()

    @property
    def own_folder(self) -> Path:
        return self.home / f".{PROJECT}"

    @property
    def addin(self) -> Path:
        if self.is_mac:
            office = self.home / "Library/Group Containers/UBF8T346G9.Office"
            return office / "User Content.localized/Startup.localized/Excel" / ADDIN_NAME
        return self.app_data / "Microsoft" / "Excel" / "XLSTART" / ADDIN_NAME

    @property
    def configuration(self) -> Path:
        if self.is_mac:
            return self.home / "Library/Containers/com.microsoft.Excel/Data" / CONFIG_NAME
        return self.own_folder / CONFIG_NAME

    @property
    def scratch(self) -> Path:
        """For files on their way to Excel, which on a Mac opens only those in its container."""
        return (
            self.configuration.parent if self.is_mac else self.own_folder
        ) / f"{PROJECT}-scratch"

    @property
    def interpreter_key(self) -> str:
        return "INTERPRETER_MAC" if self.is_mac else "INTERPRETER_WIN"

    @property
    def applescript(self) -> Path:
        return self.home / "Library/Application Scripts/com.microsoft.Excel" / APPLESCRIPT_NAME

    @property
    def launcher(self) -> Path:
        """On a Mac, a script that starts an interpreter whose own path xlwings would split."""
        return self.own_folder / "python"

    @property
    def applescript_claim(self) -> Path:
        """Exists if we put the AppleScript there; otherwise it is xlwings' own, and must stay."""
        return self.own_folder / "installed-applescript"
