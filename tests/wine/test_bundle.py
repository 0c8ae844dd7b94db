"""The bundle's life on one computer, in order: install, use, upgrade and uninstall."""

import csv
import hashlib
import os
import shutil
import time
from contextlib import contextmanager

import pytest

from scenpick.excel.xlsx.package import unzipped, zipped
from tests.wine.computer import Computer

SIMULATED = "tests/excel/live"
# Two at a time: the add-in over COM, and what depends on paths, encodings, consoles and locks.
PARTS = (
    [f"{SIMULATED}/test_{name}.py" for name in ("desktop", "connection", "buttons")],
    [
        *(f"{SIMULATED}/test_{name}.py" for name in ("self_test", "functions", "letting_go")),
        *(f"tests/read/test_{name}.py" for name in ("sources", "wide")),
        "tests/write/test_output.py",
        "tests/inputs/test_table.py",
        "tests/cli/test_pick.py::test_a_console_without_the_letters_of_a_path",
        "tests/test_windows.py",
        "tests/install/test_build.py::test_xlwings_notice_and_settings_are_in_the_file",
    ],
)
EXCEL_WINDOW = """
import os, sys, time, win32gui
kind = win32gui.WNDCLASS()
kind.lpszClassName, kind.lpfnWndProc = "XLMAIN", {}
win32gui.CreateWindow(win32gui.RegisterClass(kind), "", 0, 0, 0, 1, 1, 0, 0, 0, None)
print("open", flush=True)
while os.path.exists(sys.argv[1]):
    win32gui.PumpWaitingMessages()
    time.sleep(0.05)
"""


@pytest.fixture(scope="module")
def computer(tmp_path_factory):
    made = Computer(tmp_path_factory.mktemp("wine"))
    try:
        made.set_up()
        yield made
    finally:
        made.stop()
        shutil.rmtree(made.folder)


def ours_on(computer):
    """Every file of ours in the user's folders, but for the download and Python's caches."""
    found = (
        path
        for path in computer.user.rglob("*")
        if "scenpick" in str(path.relative_to(computer.user))
    )
    return {
        path: path.stat().st_size
        for path in found
        if path.is_file() and not {computer.download.name, "__pycache__", "Temp"} & set(path.parts)
    }


def user_path(computer):
    return computer.run("reg", "query", r"HKCU\Environment")[1]


@contextmanager
def wheel_changed(computer, name, change):
    """The download with another wheel, and a list of contents that agrees."""
    (wheel,) = computer.download.glob(f"wheels/{name}-*")
    contents = computer.download / "contents.csv"
    before, listed = wheel.read_bytes(), contents.read_bytes()
    wheel.write_bytes(after := zipped(change(unzipped(before))))
    digests = (hashlib.sha256(one).hexdigest().encode() for one in (before, after))
    contents.write_bytes(listed.replace(*digests))
    yield
    wheel.write_bytes(before)
    contents.write_bytes(listed)


def test_everything_packed_is_listed_and_has_a_licence(computer):
    with (computer.download / "contents.csv").open() as file:
        listed = list(csv.DictReader(file))
    assert {line["file"] for line in listed} >= {
        f"wheels/{path.name}" for path in computer.download.glob("wheels/*")
    }
    for name in {line["name"] for line in listed}:
        assert all(
            path.stat().st_size for path in (computer.download / "licences" / name).iterdir()
        )
    assert not list(computer.download.rglob("ucrtbase.dll"))


def test_a_zip_that_was_not_extracted_says_so(computer, tmp_path):
    shutil.copy(computer.download / "Install.cmd", tmp_path)
    status, printed = computer.double_click(tmp_path / "Install.cmd")
    assert (status, "has not been extracted" in printed, ours_on(computer)) == (1, True, {})


def test_where_the_addin_cannot_work_the_command_line_stays_in_a_chosen_folder(computer):
    tools = computer.prefix / "drive_c/Our tools"
    (tools / "theirs").mkdir(parents=True)
    home = tools / "scenpick"
    with wheel_changed(
        computer,
        "xlwings",
        lambda parts: {name: parts[name] for name in parts if ".dll" not in name},
    ):
        status, printed = computer.double_click(computer.download / "Install.cmd", r"C:\Our tools")
    assert (status, "scenpick run" in printed, ours_on(computer)) == (1, True, {}), printed
    assert "extract the zip again" in printed
    for command in (["template", "picker.xlsx"], ["run", "picker.xlsx"]):
        assert computer.run("cmd", "/c", "scenpick.cmd", *command, cwd=home / "bin")[0] == 0

    status, printed = computer.double_click(computer.download / "Install.cmd")
    assert (status, r"C:\Our tools\scenpick" in printed, computer.home.exists()) == (0, True, False)
    assert "has been removed" in computer.double_click(home / "Uninstall.cmd")[1]
    assert ([path.name for path in tools.iterdir()], ours_on(computer)) == (["theirs"], {})


def test_install_runs_the_doctor_and_gives_the_command(computer):
    computer.run(
        "reg",
        "add",
        r"HKCU\Environment",
        "/v",
        "Path",
        "/t",
        "REG_EXPAND_SZ",
        "/d",
        r"%SystemRoot%\mine",
    )
    status, printed = computer.double_click(computer.download / "Install.cmd")
    assert status == 0, printed
    assert "All is in place" in printed
    assert "press Self-test" in printed
    assert r"%SystemRoot%\mine;C:\users" in user_path(computer)
    status, printed = computer.run(
        "cmd", "/c", "scenpick.cmd", "--version", cwd=computer.home / "bin"
    )
    assert (status, printed.split()[0]) == (0, "scenpick")


def test_the_installed_python_passes_the_tests(computer):
    parts = PARTS
    if os.environ.get("SCENPICK_WINE_SUITE") == "all":
        computer.environment.pop("CI", None)  # those that need LibreOffice skip
        parts = [SIMULATED], ["tests", f"--ignore={SIMULATED}"]
    logs = [computer.folder / f"part-{at}" for at in range(len(parts))]
    runs = [
        computer.start(*computer.pytest(f"--basetemp=C:\\tests {log.name}", *part), log=log)
        for part, log in zip(parts, logs, strict=True)
    ]
    statuses = [run.wait(3600) for run in runs]
    print(*(log.read_text("cp1252", "replace") for log in logs))
    assert statuses == [0, 0]


def test_with_excel_open_nothing_is_changed(computer):
    before, log = ours_on(computer), computer.folder / "excel"
    excel = computer.start(computer.home / "python/python.exe", "-c", EXCEL_WINDOW, log, log=log)
    while excel.poll() is None and b"open" not in log.read_bytes():
        time.sleep(0.1)
    for script in ("Install.cmd", "Uninstall.cmd"):
        status, printed = computer.double_click(computer.download / script)
        assert (status, "Excel is open" in printed) == (1, True), printed
    log.unlink()
    excel.wait(60)
    assert ours_on(computer) == before


def test_a_damaged_download_is_refused(computer):
    (wheel,) = computer.download.glob("wheels/rich-*")
    whole = wheel.read_bytes()
    wheel.write_bytes(whole[:-1])
    status, printed = computer.double_click(computer.download / "Install.cmd")
    wheel.write_bytes(whole)
    assert (status, f"{wheel.name} is missing or damaged" in printed) == (1, True)


def test_a_failed_upgrade_leaves_the_old_one_working(computer):
    before = ours_on(computer)
    # xlwings itself hides that pywin32 cannot be loaded.
    with wheel_changed(
        computer,
        "pywin32",
        lambda parts: {name: parts[name] for name in parts if not name.startswith("win32com/")},
    ):
        status, printed = computer.double_click(computer.download / "Install.cmd")
    assert (status, "PROBLEM  Interpreter" in printed) == (1, True), printed
    assert ours_on(computer) == before
    assert computer.run(computer.home / "python/python.exe", "-m", "scenpick", "doctor")[0] == 0


def test_an_upgrade_takes_the_place_of_the_old_one(computer):
    with wheel_changed(computer, "scenpick", lambda parts: parts | {"scenpick/later.txt": b""}):
        status, printed = computer.double_click(computer.download / "Install.cmd")
    assert status == 0, printed
    assert (computer.home / "python/Lib/site-packages/scenpick/later.txt").exists()
    assert not {"old", "new"} & {path.name for path in computer.home.iterdir()}
    assert user_path(computer).count("scenpick") == 1


def test_uninstall_leaves_nothing_of_ours(computer):
    _, printed = computer.double_click(computer.home / "Uninstall.cmd")
    assert "has been removed" in printed
    assert ours_on(computer) == {}
    assert not computer.home.exists()
    assert not (computer.user / ".scenpick").exists()
    assert "scenpick" not in user_path(computer)
    assert r"%SystemRoot%\mine" in user_path(computer)
