"""The wheels that scenpick needs on Windows, fetched on any system.

pip would judge each requirement's markers for this computer, so they are followed here.
"""

import subprocess
import sys
from email import message_from_bytes
from importlib import metadata
from pathlib import Path
from zipfile import ZipFile

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

from scenpick import progress
from scenpick.errors import InputError
from scenpick.excel.live.machine import PROJECT
from scenpick.excel.xlsx.package import zipped
from scenpick.install.sources import text_folder
from scenpick.version import __version__
from scenpick.words import some_of

EXTRA = "parquet"  # a bundle's user cannot add it later
_WINDOWS = {
    "sys_platform": "win32",
    "platform_system": "Windows",
    "os_name": "nt",
    "platform_machine": "AMD64",
    "platform_python_implementation": "CPython",
    "implementation_name": "cpython",
}


def windows_wheels(python: str, folder: Path) -> list[Path]:
    """Fill a folder with scenpick's wheel and all that it needs on a Python such as `3.11`."""
    environment = _WINDOWS | {"python_version": python, "python_full_version": f"{python}.99"}
    _write_own_wheel(folder)
    while True:
        wheels = {parse_wheel_filename(path.name)[0]: path for path in folder.glob("*.whl")}
        needed = [one for path in wheels.values() for one in _requirements(path, environment)]
        unmet = {
            name
            for one in needed
            if (name := canonicalize_name(one.name)) not in wheels
            or not one.specifier.contains(parse_wheel_filename(wheels[name].name)[1], True)
        }
        if not unmet:
            return sorted(wheels.values())
        progress.report(f"Fetching {some_of(sorted(unmet), 3)}")
        for name in unmet & set(wheels):
            wheels[name].unlink()
        wanted = [
            f"{one.name}{one.specifier}" for one in needed if canonicalize_name(one.name) in unmet
        ]
        _download(wanted, python, folder)


def _requirements(wheel: Path, environment: dict[str, str]) -> list[Requirement]:
    with ZipFile(wheel) as archive:
        described = min(
            (name for name in archive.namelist() if name.endswith(".dist-info/METADATA")), key=len
        )
        lines = message_from_bytes(archive.read(described)).get_all("Requires-Dist", [])
    extra = {"extra": EXTRA if wheel.name.startswith(f"{PROJECT}-") else ""}
    return [
        one
        for one in map(Requirement, lines)
        if not one.marker or one.marker.evaluate(environment | extra)
    ]


def _download(wanted: list[str], python: str, folder: Path) -> None:
    command = [
        sys.executable,
        "-m",
        "pip",
        "download",
        "--quiet",
        "--no-deps",
        "--dest",
        str(folder),
    ]
    command += ["--platform", "win_amd64", "--python-version", python, "--only-binary", ":all:"]
    run = subprocess.run(
        [*command, "--disable-pip-version-check", *wanted], capture_output=True, errors="replace"
    )
    if run.returncode:
        raise InputError(
            f"pip could not fetch the wheels for Python {python} on Windows: "
            f"{['', *run.stderr.strip().splitlines()][-1]} Use a Python that has pip and can "
            "reach a package index, or an earlier embeddable Python."
        )


def _write_own_wheel(folder: Path) -> None:
    """From the scenpick that is running, whether that is installed or a checkout."""
    package, described = Path(__file__).parents[1], metadata.distribution(PROJECT)
    files = {
        f"{PROJECT}/{path.relative_to(package).as_posix()}": path for path in package.rglob("*")
    }
    texts = text_folder()
    files |= {
        f"{PROJECT}/install/text/{path.relative_to(texts).as_posix()}": path
        for path in texts.rglob("*")
    }
    parts = {
        name: path.read_bytes()
        for name, path in sorted(files.items())
        if path.is_file() and "__pycache__" not in name
    }
    for name in ("METADATA", "licenses/LICENSE"):
        parts[f"{PROJECT}-{__version__}.dist-info/{name}"] = (
            described.read_text(name) or ""
        ).encode()
    (folder / f"{PROJECT}-{__version__}-py3-none-any.whl").write_bytes(zipped(parts))
