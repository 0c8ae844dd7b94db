"""What needs Windows' own keyboard, dialogs and processes. The Excel is still simulated."""

import os
import subprocess
import sys
import time
from threading import Thread

import win32api
import win32con
import win32gui

from tests.excel.simulated.process import simulated


def meanwhile(action):
    Thread(target=action, daemon=True).start()


def answer_dialog(button, text=None):
    """Type in the next dialog that opens, and press one of its buttons."""

    def boxes(dialog):
        found = []
        win32gui.EnumChildWindows(dialog, lambda one, _: found.append(one) or True, None)
        return [
            one
            for one in found
            if win32gui.GetClassName(one) == "Edit" and win32gui.IsWindowVisible(one)
        ]

    def answer():
        while not (
            (dialog := win32gui.FindWindow("#32770", None)) and win32gui.IsWindowVisible(dialog)
        ):
            time.sleep(0.1)
        time.sleep(0.5)
        for box in boxes(dialog)[-1:] if text else ():
            win32gui.SendMessage(box, win32con.WM_SETTEXT, 0, text)
        win32gui.PostMessage(dialog, win32con.WM_COMMAND, button, 0)

    meanwhile(answer)


@simulated
def test_pick_from_the_installed_addin_gives_the_official_200(Excel, workbook, official_subset):
    from scenpick.excel.live.machine import Machine

    excel = Excel(Machine.current().addin, workbook)
    excel["Method"] = "rate"
    excel.press("Scenpick_Pick_Ribbon")
    assert excel["PickStatus"].startswith("Picked 200"), excel["PickStatus"]
    assert [row[0] for row in excel["PickedScenarios"]] == official_subset(200)


@simulated
def test_esc_cancels_a_job(Excel, built, workbook):
    excel = Excel(built.xlam, workbook)

    def tap():
        while "StatusBar" not in excel.calls:
            time.sleep(0.05)
        win32api.keybd_event(win32con.VK_ESCAPE, 0, 0, 0)
        time.sleep(0.3)
        win32api.keybd_event(win32con.VK_ESCAPE, 0, win32con.KEYEVENTF_KEYUP, 0)

    win32gui.SetForegroundWindow(excel.window)
    meanwhile(tap)
    excel.press("Scenpick_SamplingError_Ribbon")
    assert excel.messages == ["Cancelled. Earlier results and files are as they were."]
    assert excel["SamplingErrorStatus"] == "Not run yet."


@simulated
def test_browse_uses_windows_own_dialogs(Excel, built, workbook, small_set):
    excel = Excel(built.xlam, workbook)
    for macro in ("Scenpick_File_Ribbon", "Scenpick_Folder_Ribbon"):
        answer_dialog(win32con.IDCANCEL)
        excel.press(macro)
    assert (excel["Source"], excel.messages) == ("built-in", [])
    answer_dialog(win32con.IDOK, str(small_set / "US.csv"))
    excel.press("Scenpick_File_Ribbon")
    assert (excel["Source"], excel.messages) == (str(small_set / "US.csv"), [])


@simulated
def test_the_server_has_no_handler_that_kills_excel_at_exit(Excel, built):
    excel = Excel(built.xlam)
    excel.python("""
import atexit, xlwings._xlwindows as engine
class Watcher:
    seen = []
    def __eq__(self, handler):
        self.seen.append(handler)
        return False
atexit.unregister(Watcher())  # which compares it with every handler
assert Watcher.seen and engine.cleanup not in Watcher.seen
""")
    assert excel.messages == []


def test_folders_that_the_dll_has_garbled_are_taken_from_windows():
    """Wine's DLL garbles nothing, so this does it as Windows would. It needs an accent to tell."""
    garbled = {
        name: os.environ[name].encode("cp850").decode("cp1252", "replace")
        for name in ("USERPROFILE", "APPDATA", "TEMP")
    }
    code = "import scenpick.excel.bridge, os; print(ascii([os.environ[name] for name in %a]))"
    command = [sys.executable, "-c", code % list(garbled)]
    run = subprocess.run(command, env=os.environ | garbled, capture_output=True, text=True)
    assert run.stdout.strip() == ascii([os.environ[name] for name in garbled]), run.stderr
