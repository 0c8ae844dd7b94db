"""Pack an embeddable Python, the wheels, their licences and the installer in one zip."""

import csv
import hashlib
import io
import re
import tempfile
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from packaging.utils import parse_wheel_filename

from scenpick import progress
from scenpick.errors import InputError
from scenpick.excel.xlsx.package import unzipped, zipped
from scenpick.install import installer
from scenpick.install.sources import own_text
from scenpick.install.wheels import windows_wheels
from scenpick.write.guard import writing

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
        found = [one for one in every if _LICENCE.search(one) and not one.endswith((".py", ".pyi"))]
        found = found or [one for one in every if one.endswith(".dist-info/METADATA")]
        # Short paths, since Windows extracts none longer than 260 characters.
        return {
            f"licences/{name}/{at}-{Path(one).name}": archive.read(one)
            for at, one in enumerate(found, 1)
        }


def _contents(listed: list[tuple[str, str, str]], parts: dict[str, bytes]) -> bytes:
    text = io.StringIO()
    rows = ((*line, hashlib.sha256(parts[line[2]]).hexdigest()) for line in listed)
    csv.writer(text).writerows([("name", "version", "file", "sha256"), *rows])
    return text.getvalue().encode()
