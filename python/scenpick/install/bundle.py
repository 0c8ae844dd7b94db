"""Pack an embeddable Python, the wheels, their licences and the installer in one zip."""

import csv
import hashlib
import io
import re
import subprocess
import sys
import tempfile
from email import message_from_bytes
from importlib import metadata
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

from scenpick import progress
from scenpick.errors import InputError
from scenpick.excel.live.machine import PROJECT
from scenpick.excel.xlsx.package import unzipped, zipped
from scenpick.install import installer
from scenpick.install.sources import own_text, text_folder
from scenpick.version import __version__
from scenpick.words import some_of
from scenpick.write.guard import writing

# The wheels that scenpick needs on Windows, fetched on any system.
#
# pip would judge each requirement's markers for this computer, so they are followed here.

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
        needed = [
            requirement
            for path in wheels.values()
            for requirement in _requirements(path, environment)
        ]
        unmet = {
            name
            for requirement in needed
            if (name := canonicalize_name(requirement.name)) not in wheels
            or not requirement.specifier.contains(parse_wheel_filename(wheels[name].name)[1], True)
        }
        if not unmet:
            return sorted(wheels.values())
        progress.report(f"Fetching {some_of(sorted(unmet), 3)}")
        for name in unmet & set(wheels):
            wheels[name].unlink()
        wanted = [
            f"{requirement.name}{requirement.specifier}"
            for requirement in needed
            if canonicalize_name(requirement.name) in unmet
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
        requirement
        for requirement in map(Requirement, lines)
        if not requirement.marker or requirement.marker.evaluate(environment | extra)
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


# Packing.

OLDEST_PYTHON = 11
_X64 = b"PE\0\0\x64\x86"
_LICENCE = re.compile(
    r"(^|/)(licen[cs]e|copying|notice)[^/]*$|\.dist-info/licenses/.*[^/]$", re.IGNORECASE
)
_CURE = "Get the Windows embeddable package (64-bit) of Python 3.11 or later from python.org."


def make_bundle(python: Path, output: Path, replace: bool = False) -> list[str]:
    """Returns any notes."""
    if output.suffix.lower() != ".zip":
        raise InputError(f"End {output} with .zip.", "output")
    version, files = _embeddable(python)
    with writing(output, replace) as outputs, tempfile.TemporaryDirectory() as folder:
        outputs.protect(python)
        outputs.reserve(output)
        parts = {f"python/{name}": content for name, content in files.items()}
        listed = [("Python", version, name) for name in parts]
        parts["licences/Python/LICENSE.txt"] = files["LICENSE.txt"]
        for wheel in windows_wheels(version, Path(folder)):
            project, release, *_ = parse_wheel_filename(wheel.name)
            parts[f"wheels/{wheel.name}"] = wheel.read_bytes()
            listed.append((project, str(release), f"wheels/{wheel.name}"))
            parts |= _licences(project, wheel)
        parts["contents.csv"] = _contents(listed, parts)
        parts["installer.py"] = Path(installer.__file__).read_bytes()
        for name in ("Install.cmd", "Uninstall.cmd", "Read me.txt", "python/scenpick.cmd"):
            parts[name] = (
                own_text(f"bundle/{Path(name).name}").replace("\n", "\r\n").encode("ascii")
            )
        progress.report("Writing the zip")
        outputs.add(output).write_bytes(zipped(parts))
        return outputs.notes()


def _embeddable(path: Path) -> tuple[str, dict[str, bytes]]:
    """Its version, such as `3.11`, and its files."""
    try:
        files = unzipped(path.read_bytes())
    except BadZipFile:
        raise InputError(f"{path} is not a zip. {_CURE}", "python") from None
    minors = [
        int(found[1]) for name in files if (found := re.fullmatch(r"python3(\d+)\._pth", name))
    ]
    if not minors or not {"python.exe", "LICENSE.txt"} <= set(files):
        raise InputError(f"{path} is not an embeddable Python. {_CURE}", "python")
    if minors[0] < OLDEST_PYTHON:
        raise InputError(f"{path} has Python 3.{minors[0]}. {_CURE}", "python")
    if _X64 not in files["python.exe"][:1024]:
        raise InputError(f"{path} is for 32 bits or for ARM. {_CURE}", "python")
    return f"3.{minors[0]}", files


def _licences(name: str, wheel: Path) -> dict[str, bytes]:
    """A wheel with no file for it names its licence in its description."""
    with ZipFile(wheel) as archive:
        every = archive.namelist()
        found = [
            entry
            for entry in every
            if _LICENCE.search(entry) and not entry.endswith((".py", ".pyi"))
        ]
        found = found or [entry for entry in every if entry.endswith(".dist-info/METADATA")]
        # Short paths, since Windows extracts none longer than 260 characters.
        return {
            f"licences/{name}/{at}-{Path(entry).name}": archive.read(entry)
            for at, entry in enumerate(found, 1)
        }


def _contents(listed: list[tuple[str, str, str]], parts: dict[str, bytes]) -> bytes:
    text = io.StringIO()
    rows = ((*line, hashlib.sha256(parts[line[2]]).hexdigest()) for line in listed)
    csv.writer(text).writerows([("name", "version", "file", "sha256"), *rows])
    return text.getvalue().encode()
