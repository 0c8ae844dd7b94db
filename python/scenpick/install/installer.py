"""What Install.cmd and Uninstall.cmd run. It has only the standard library to work with."""

import csv
import ctypes
import hashlib
import io
import os
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path, PurePosixPath
from zipfile import ZipFile

PACKAGES = "Lib/site-packages"
# pywin32's folders are named here, so that `site` and the user's own packages stay out.
SEARCHED = (PACKAGES, f"{PACKAGES}/win32", f"{PACKAGES}/win32/lib")
FOR_PROGRAMMERS = (".pyi", ".pxd", ".pxi", ".pyx", ".h", ".cc", ".lib", ".chm")
NEXT_STEPS = """
scenpick is installed. Start Excel, and on the scenpick tab press Self-test, then New workbook.
In a new Command Prompt you also have the command scenpick. You can delete this folder and the zip.
To remove scenpick, double-click {home}\\Uninstall.cmd."""

WITHOUT_ADDIN = """
The add-in does not work on this computer, for the reason above, and was left out of Excel.
The command scenpick is installed. In a new Command Prompt, scenpick template picker.xlsx makes a
workbook, and scenpick run picker.xlsx does its jobs without Excel.
Once the fault is mended, double-click Install.cmd again.
To remove scenpick, double-click {home}\\Uninstall.cmd."""


class Stop(Exception):
    """A sentence for the user, with the cure."""


def install(bundle: Path, home: Path) -> bool:
    """Returns whether the add-in works. If not, the command line is installed without it."""
    current, new, old = home / "python", home / "new", home / "old"
    _check_contents(bundle)
    if old.exists() and not current.exists():  # an upgrade was killed half-way
        _rename(old, current)
    is_first = not home.exists()
    try:
        for leftover in (new, old):
            shutil.rmtree(leftover, ignore_errors=True)
        print("Unpacking. This takes a minute or two.", flush=True)
        _unpack(bundle, new)
        has_addin = _switch(current, new, old)
    except BaseException:
        shutil.rmtree(home if is_first else new, ignore_errors=True)
        raise
    shutil.rmtree(old, ignore_errors=True)
    (home / "bin").mkdir(exist_ok=True)
    shutil.copy(bundle / "python" / "scenpick.cmd", home / "bin")
    for name in ("Uninstall.cmd", "contents.csv"):
        shutil.copy(bundle / name, home)
    shutil.copytree(bundle / "licences", home / "licences", dirs_exist_ok=True)
    try:
        _set_on_path(home / "bin", True)
    except OSError:
        print(f"Your path could not be changed. The command is {home / 'bin' / 'scenpick.cmd'}.")
    print((NEXT_STEPS if has_addin else WITHOUT_ADDIN).format(home=home))
    return has_addin


def home_for(chosen: str | None, user_path: str) -> Path:
    """A folder that is ours alone, since Uninstall.cmd removes all of it."""
    on_path = (Path(folder).parent for folder in user_path.split(";") if folder)
    earlier = next(filter(_is_installed_in, on_path), None)
    if chosen is None:
        return earlier or Path(os.environ["LOCALAPPDATA"], "Programs", "scenpick")
    home = Path(chosen.rstrip('"')).absolute() / "scenpick"  # "D:\\" arrives as D:"
    if earlier and earlier != home:
        raise Stop(
            f"scenpick is installed in {earlier}. To move it, first use Uninstall.cmd there."
        )
    if not home.parent.is_dir():
        raise Stop(f"There is no folder {home.parent}. Make it, or choose another.")
    if home.exists() and not _is_installed_in(home):
        raise Stop(f"{home} exists, and is not an installed scenpick. Choose another folder.")
    return home


def _is_installed_in(home: Path) -> bool:
    return home.name == "scenpick" and any(
        (home / python / "installer.py").is_file() for python in ("python", "old", "new")
    )


def uninstall(home: Path) -> None:
    """Uninstall.cmd then removes the folder, which a running Python cannot."""
    if not _is_installed_in(home):
        raise Stop(f"{home} is not where scenpick was installed, and may hold other files.")
    if not _scenpick(home / "python", "uninstall"):
        raise Stop("The add-in could not be removed, so the rest stays too.")
    with suppress(OSError):
        _set_on_path(home / "bin", False)


def _check_contents(bundle: Path) -> None:
    with (bundle / "contents.csv").open(encoding="utf-8", newline="") as listed:
        for line in csv.DictReader(listed):
            file = bundle / line["file"]
            if (
                not file.is_file()
                or hashlib.sha256(file.read_bytes()).hexdigest() != line["sha256"]
            ):
                raise Stop(f"{file} is missing or damaged. Extract the zip again, or get it again.")


def _unpack(bundle: Path, folder: Path) -> None:
    shutil.copytree(bundle / "python", folder, ignore=shutil.ignore_patterns("*.cmd"))
    shutil.copy(bundle / "installer.py", folder)
    with (bundle / "contents.csv").open(encoding="utf-8", newline="") as listed:
        wheels = [line["file"] for line in csv.DictReader(listed) if line["file"].endswith(".whl")]
    for wheel in wheels:
        with ZipFile(bundle / wheel) as archive:
            for member in archive.infolist():
                if not member.is_dir() and (place := _place_of(member.filename)):
                    member.filename = place
                    archive.extract(member, folder)
    for library in (folder / PACKAGES / "pywin32_system32").glob("*.dll"):
        shutil.copy(library, folder)
    (paths,) = folder.glob("python*._pth")
    lines = [f"{paths.stem}.zip", ".", *(entry.replace("/", "\\") for entry in SEARCHED)]
    paths.write_text("\n".join(lines) + "\n", "ascii")


def _place_of(name: str) -> str | None:
    """Where a wheel's file goes. Tests and files for programmers, most of them, go nowhere.

    >>> _place_of("a-1.data/data/a.dll"), _place_of("a/b.py"), _place_of("a/tests/b.py")
    ('a.dll', 'Lib/site-packages/a/b.py', None)
    """
    top, *rest = PurePosixPath(name).parts
    if top.endswith(".data"):
        kind, *inside = rest
        places = {"data": [], "purelib": [PACKAGES], "platlib": [PACKAGES]}
        return "/".join([*places[kind], *inside]) if kind in places else None
    is_unused = "tests" in rest[:-1] or name.endswith(FOR_PROGRAMMERS)
    return None if is_unused else f"{PACKAGES}/{name}"


def _switch(current: Path, new: Path, old: Path) -> bool:
    """Put the new Python in place, and say whether its add-in works.

    If it does less than the one that it was to replace, all is as it was.
    """
    addin = Path(os.environ["APPDATA"], "Microsoft/Excel/XLSTART/scenpick.xlam")
    configuration = Path.home() / ".scenpick/scenpick.conf"
    before = {file: file.read_bytes() if file.exists() else None for file in (addin, configuration)}
    had_addin = current.exists() and addin.exists()

    def restore_addin() -> None:
        for file, content in before.items():
            file.unlink(missing_ok=True) if content is None else file.write_bytes(content)
        with suppress(OSError):
            configuration.parent.rmdir()

    if current.exists():
        _rename(current, old)
    try:
        _rename(new, current)
        if _scenpick(current, "install") and _scenpick(current, "doctor"):
            return True
        if had_addin or not _scenpick(current, "--version"):
            raise Stop("The new scenpick does not work here, for the reason above.")
        restore_addin()
        return False
    except BaseException:
        restore_addin()
        if current.exists():
            _rename(current, new)
        if old.exists():
            _rename(old, current)
        raise


def _rename(folder: Path, target: Path) -> None:
    """Antivirus software holds new files for a moment, and so does a Python that is closing."""
    for _ in range(20):
        with suppress(PermissionError):
            folder.rename(target)
            return
        time.sleep(0.5)
    raise Stop(f"{folder} is in use. Close Excel and any scenpick command, and try again.")


def _scenpick(folder: Path, command: str) -> bool:
    return subprocess.run([folder / "python.exe", "-m", "scenpick", command]).returncode == 0


def path_with(path: str, folder: str, wanted: bool) -> str:
    """The user's path with the folder once at its end, or without it. The rest stays as it is.

    >>> path_with("a;B;;c", "b", False), path_with("", "b", True)
    ('a;;c', 'b')
    """
    others = [entry for entry in path.split(";") if path and entry.lower() != folder.lower()]
    return ";".join([*others, folder] if wanted else others)


def _user_path() -> tuple[str, int]:
    """The user's own path, and its type in the registry."""
    if sys.platform != "win32":
        return "", 0
    import winreg

    with (
        winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key,
        suppress(FileNotFoundError),
    ):
        return winreg.QueryValueEx(key, "Path")
    return "", winreg.REG_EXPAND_SZ


def _set_on_path(folder: Path, wanted: bool) -> None:
    if sys.platform != "win32":
        return
    import winreg

    path, kind = _user_path()
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        if changed := path_with(path, str(folder), wanted):
            winreg.SetValueEx(key, "Path", 0, kind, changed)
        elif path:
            winreg.DeleteValue(key, "Path")
    every_window, setting_changed, skip_hung = 0xFFFF, 0x1A, 0x2
    ctypes.windll.user32.SendMessageTimeoutW(
        every_window, setting_changed, 0, "Environment", skip_hung, 1000, None
    )


def _is_excel_open() -> bool:
    if sys.platform != "win32":
        return False
    return bool(ctypes.windll.user32.FindWindowW("XLMAIN", None))


def main(action: str, chosen: str | None = None) -> None:
    here = Path(__file__).parent
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if _is_excel_open():
            raise Stop(
                "Excel is open. Close it, also any hidden one in Task Manager, and try again."
            )
        if action == "uninstall":
            uninstall(here.parent)
        elif not install(here, home_for(chosen, _user_path()[0])):
            sys.exit(1)
    except (Stop, OSError) as problem:
        sys.exit(f"\n{problem}\nAny scenpick that was installed before is as it was.")


if __name__ == "__main__":
    main(*sys.argv[1:])
