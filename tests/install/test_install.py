"""install, uninstall and doctor, on a Windows and a Mac home folder laid out in a temporary one."""

import os
import shlex
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from scenpick.errors import InputError
from scenpick.excel.live.machine import Machine
from scenpick.excel.xlsx.package import unzipped, zipped
from scenpick.install import build, doctor, installing, probe
from scenpick.install.installing import install, uninstall

pytestmark = pytest.mark.skipif(os.name == "nt", reason="its stand-in for Python is a shell script")


@pytest.fixture(autouse=True)
def built_once(built, monkeypatch):
    for module in (installing, build):
        monkeypatch.setattr(module, "addin_bytes", built.xlam.read_bytes)


def interpreter_in(folder):
    folder.mkdir(parents=True)
    python = folder / "python.exe"
    python.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n')
    python.chmod(0o755)
    return python


@pytest.fixture
def windows(tmp_path):
    python = interpreter_in(tmp_path / "Mes donn\u00e9es" / "venv" / "Scripts")
    for bits in (32, 64):
        (python.parents[1] / f"xlwings{bits}-0.37.8.dll").touch()
    return Machine("win32", tmp_path / "home", tmp_path / "home/AppData/Roaming", python, "cp1252")


@pytest.fixture
def mac(tmp_path):
    return Machine(
        "darwin", tmp_path / "home", Path(), interpreter_in(tmp_path / "My tools"), "ascii"
    )


def files_of(machine):
    return sorted(
        path.relative_to(machine.home).as_posix()
        for path in machine.home.rglob("*")
        if path.is_file()
    )


def problems(machine):
    return {one.subject: f"{one.found} {one.cure}" for one in doctor.examine(machine) if one.cure}


def test_on_windows_a_path_with_spaces_and_accents_is_written_in_the_code_page(windows):
    install(windows)
    addin = "AppData/Roaming/Microsoft/Excel/XLSTART/scenpick.xlam"
    assert files_of(windows) == [".scenpick/scenpick.conf", addin]
    line = f'"INTERPRETER_WIN","{windows.interpreter}"\r\n'
    assert windows.configuration.read_bytes() == line.encode("cp1252")
    assert problems(windows) == {}


def test_a_path_outside_the_code_page_is_refused_before_anything_is_written(windows):
    with pytest.raises(InputError, match="folder with a plain name"):
        install(replace(windows, interpreter=Path("/\u4e00/python.exe")))
    assert not windows.home.exists()


def test_on_a_mac_a_path_with_a_space_gets_a_launcher(mac):
    install(mac)
    assert mac.configuration.read_text() == f'"INTERPRETER_MAC","{mac.launcher}"\n'
    unquoted = f"{mac.launcher} -c 'print(6 * 7)'"  # as xlwings' AppleScript has it
    assert subprocess.run(unquoted, shell=True, capture_output=True).stdout == b"42\n"
    assert problems(mac) == {}
    uninstall(mac)
    assert files_of(mac) == []


def test_uninstall_leaves_what_was_there_before(windows, mac):
    theirs = {
        windows.addin.with_name("PERSONAL.XLSB"): b"theirs",
        windows.configuration: b'"SHOW CONSOLE","True"\r\n',
        mac.applescript: b"from xlwings itself",
    }
    for path, content in theirs.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    for machine in (windows, mac):
        install(machine)
        install(machine)
        assert uninstall(machine)
        assert uninstall(machine) == []
    assert {path: path.read_bytes() for path in mac.home.rglob("*") if path.is_file()} == theirs


def test_to_writes_only_there(command, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    assert command("install", "--to", tmp_path / "out").status == 0
    assert sorted(path.name for path in tmp_path.rglob("*")) == [
        "out",
        "scenpick.conf",
        "scenpick.xlam",
    ]


def test_where_there_is_no_excel_both_commands_name_the_way_without_it(
    command, windows, monkeypatch
):
    monkeypatch.setattr(Machine, "current", lambda: replace(windows, system="linux"))
    refused, examined = command("install"), command("doctor")
    assert (refused.status, examined.status) == (2, 1)
    assert "--to" in refused.err
    assert "scenpick run" in examined.out


def test_a_healthy_doctor_names_the_way_round_blocked_macros(command, windows, monkeypatch):
    monkeypatch.setattr(Machine, "current", lambda: windows)
    assert command("install").status == 0
    examined = command("doctor")
    assert examined.status == 0
    assert "may block macros" in examined.out


def dll(machine):
    return machine.interpreter.parents[1] / "xlwings64-0.37.8.dll"


FAULTS = {
    "DLL quarantined": (lambda m: dll(m).unlink(), "DLL", "quarantine"),
    "DLL mismatched": (
        lambda m: dll(m).rename(dll(m).with_name("xlwings64-0.30.1.dll")),
        "DLL",
        "0.30.1",
    ),
    "add-in missing": (lambda m: m.addin.unlink(), "Add-in", "scenpick install"),
    "add-in damaged": (lambda m: m.addin.write_text("x"), "Add-in", "damaged"),
    "no configuration": (lambda m: m.configuration.unlink(), "Configuration", "scenpick install"),
    "blank line": (
        lambda m: m.configuration.write_bytes(b"\r\n" + m.configuration.read_bytes()),
        "Configuration",
        "blank",
    ),
    "Python gone": (lambda m: m.interpreter.unlink(), "Interpreter", "no longer exists"),
    "Python broken": (
        lambda m: m.interpreter.write_text("#!/bin/sh\necho No module named numpy >&2; exit 1"),
        "Interpreter",
        "No module named numpy",
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_the_doctor_names_each_cause_and_its_cure(windows, fault):
    spoil, subject, expected = FAULTS[fault]
    install(windows)
    # A Python that answers at once: the healthy case above starts a real one.
    windows.interpreter.write_text(f"#!/bin/sh\necho {doctor.__version__}")
    spoil(windows)
    found = problems(windows)
    assert list(found) == [subject]
    assert expected in found[subject]


@pytest.mark.parametrize(
    ("printed", "fault", "cure"),
    [
        ("It failed. Delete is denied", "It failed. Delete is denied", "Install scenpick again"),
        ("Damaged.\nCure: Delete C:/a. Delete b.", "Damaged.", "Delete C:/a. Delete b."),
    ],
)
def test_the_doctor_keeps_a_fault_apart_from_its_cure(windows, printed, fault, cure):
    install(windows)
    windows.interpreter.write_text(f"#!/bin/sh\necho '{printed}'; exit 1")
    (found,) = (finding for finding in doctor.examine(windows) if finding.cure)
    assert found.found.endswith(f"scenpick: {fault}")
    assert found.cure.startswith(cure)


def test_a_bundles_user_gets_a_cure_that_needs_no_pip(windows):
    install(windows)
    dll(windows).unlink()
    windows.interpreter.with_name("installer.py").touch()
    assert "double-click Install.cmd" in problems(windows)["DLL"]


def test_the_probe_fails_where_python_has_another_home_than_the_user(windows, monkeypatch):
    monkeypatch.setattr(Machine, "current", lambda: windows)
    probe.write_scratch_file(str(windows.scratch))
    assert files_of(windows) == []
    with pytest.raises(OSError, match="looks for your files in"):
        probe.write_scratch_file("elsewhere")


def test_the_doctor_notices_another_python_and_another_xlwings(windows, monkeypatch):
    install(windows)
    monkeypatch.setitem(doctor.PINNED, "xlwings", "0.1")
    found = problems(replace(windows, interpreter=Path("/other/python.exe")))
    assert "0.1 is needed" in found["xlwings"]
    assert "/other/python.exe" in found["Configuration"]


def test_the_doctor_knows_a_signed_addin_and_whether_it_is_current(windows, built):
    install(windows)
    windows.interpreter.write_text(f"#!/bin/sh\necho {doctor.__version__}")
    for file, expected in ((built.xlam, []), (built.xlsm, ["Add-in"])):
        signed = unzipped(file.read_bytes()) | {"xl/vbaProjectSignature.bin": b"signed"}
        windows.addin.write_bytes(zipped(signed))
        assert list(problems(windows)) == expected


def test_on_arm_the_doctor_does_not_blame_antivirus_software(windows):
    install(windows)
    dll(windows).unlink()
    assert "built for ARM" in problems(replace(windows, is_arm=True))["DLL"]


def test_on_a_mac_a_second_job_waits_for_the_first(mac, monkeypatch):
    from scenpick.excel.macros import _one_at_a_time

    monkeypatch.setattr(Machine, "current", lambda: mac)
    with _one_at_a_time(), pytest.raises(InputError, match="still running"), _one_at_a_time():
        pass
    with _one_at_a_time():
        uninstall(mac)
    assert files_of(mac) == []
