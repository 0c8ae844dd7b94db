"""The Self-test button: every job and function, in the user's own Excel."""

import datetime
import hashlib
import math
import platform
import re
import shutil
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from importlib import metadata
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
from openpyxl import Workbook

from scenpick.errors import InputError, plain_sentence
from scenpick.excel.functions.table import Function, all_functions
from scenpick.excel.live.cancelling import Cancelled, watching_for_escape
from scenpick.excel.live.dispatch import Dispatch
from scenpick.excel.live.live_book import MANUAL_CAUTION, ON_MAC, cell_values
from scenpick.excel.live.machine import Machine
from scenpick.excel.live.scratch import open_unsaved, scratch_folder
from scenpick.excel.live.windows_book import MANUAL, WindowsBook
from scenpick.excel.model import look
from scenpick.excel.model.areas import Area
from scenpick.excel.model.book import Rows, area_named
from scenpick.excel.model.buttons import CLEAR, Button, button_of
from scenpick.excel.model.description import Task
from scenpick.excel.model.placement import (
    EXAMPLES_SHEET,
    FIRST_COLUMN,
    FIRST_ROW,
    panel,
    placement,
    text_height,
)
from scenpick.excel.model.running import run_task
from scenpick.excel.sheets.own_results import PASTED
from scenpick.excel.xlsx import styles
from scenpick.excel.xlsx.charts import parts_with_charts
from scenpick.excel.xlsx.drawing import EDITED, new_workbook
from scenpick.excel.xlsx.examples import draw_examples
from scenpick.excel.xlsx.package import workbook_parts
from scenpick.excel.xlsx.saved_book import SavedBook, fill
from scenpick.excel.xlsx.styles import draw, font
from scenpick.generate import BUILT_IN, Generator
from scenpick.jobs.source import BUILT_IN_NAME
from scenpick.read.formats.members import sha256_of
from scenpick.write.formats import Format, write_folder

# What is compared, and with what.

WITHOUT_EXCEL = "The same work done without Excel"
GENERATOR = "The Academy Interest Rate Generator's list for March 2014"
_REPORT, _BY_HAND = "Tables 21 and 22 of the Academy's 2005 report", "Calculation by hand"

# The SHA-256 of each official subset's numbers, ascending, with commas between.
OFFICIAL_SUBSETS = {
    200: "4b1e35ecfbcb90fc98bc9281f9533e21a4354b4829f9e3ddc10138e1e7c89b04",
    50: "53a3f1d02f8f963ffd1ae037723567eea404ec5d2560d238870d769e710330e7",
}
# What the functions' examples must give, to six decimals, and where that is known from.
KNOWN_RESULTS: dict[str, tuple[Rows, str]] = {
    "SP_SIGNIFICANCE": ([[1, 1.727462], [2, 1.812127]], _BY_HAND),
    "SP_PERCENTILE_RANK": ([[rank / 12] for rank in (9, 7, 3, 11, 1, 5)], _BY_HAND),
    "SP_VDC": ([[1 / 3], [2 / 3], [1 / 9], [4 / 9]], _BY_HAND),
    "SP_CONVERT_RETURNS": ([[-0.044211, 0.120946]], _REPORT),
    "SP_CONVERT_YIELDS": ([[0.0445213, 0.044354]], _REPORT),
    "SP_CTE": ([[(45 + 27 + 0.4 * 12) / 2.4]], _BY_HAND),
    "SP_VAR": ([[12]], _BY_HAND),
    "SP_CTE_ADJUSTED": ([[500 * 10.5 / 10]], _BY_HAND),
}
PRINTED = 1e-6


@dataclass(frozen=True)
class Check:
    what: str
    against: str
    fault: str = ""  # empty if it passed


def difference(place: str, found: Rows, expected: Rows, within: float = 0) -> str:
    """The first cell that differs, in words; else nothing.

    >>> difference("A", [[1.0, ""]], [[1]]), difference("A", [[1.0], [3.0]], [[1], [2]])
    ('', 'Row 2, column 1 of A has 3.0 and not 2.')
    """
    for row, pair in enumerate(zip_longest(found, expected, fillvalue=()), 1):
        for column, (first, other) in enumerate(zip_longest(*pair), 1):
            if not _same(first, other, within):
                return f"Row {row}, column {column} of {place} has {first!r} and not {other!r}."
    return ""


def _same(first: object, other: object, within: float) -> bool:
    if isinstance(first, int | float) and isinstance(other, int | float):
        return math.isclose(first, other, rel_tol=1e-12, abs_tol=within)
    if isinstance(first, str) and isinstance(other, str):
        first, other = untimed(first), untimed(other)
    return first == other or {first, other} <= {None, ""}


def untimed(text: str) -> str:
    """Without the time of a run, which no two runs share."""
    return re.sub(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d", "", text)


def official_difference(picks: Rows, size: int) -> str:
    listed = ",".join(f"{row[0]:.0f}" if isinstance(row[0], int | float) else "?" for row in picks)
    if hashlib.sha256(listed.encode()).hexdigest() == OFFICIAL_SUBSETS[size]:
        return ""
    return f"These {len(picks)} are not the official {size}: {listed[:60]}..."


def files_in(folder: Path) -> Rows:
    """The name and SHA-256 of each file that a job wrote, but for those that carry the time."""
    files = sorted(path for path in folder.rglob("*") if path.is_file() and path.suffix != ".ini")
    return [[path.name, sha256_of(path)] for path in files]


# A scratch workbook in Excel, and its twin that openpyxl holds. Each step returns its fault.


class Trial:
    def __init__(self, app: Any) -> None:
        self.twin = SavedBook(new_workbook(), "Self-test", None)
        self.examples = draw_examples(self.twin.workbook.create_sheet(EXAMPLES_SHEET))
        self.folder = scratch_folder()
        self.written = self.folder / "written"
        for name, value in self._inputs().items():
            self.twin.write(area_named(self.twin, name), [[value]])
        self.api: Dispatch = open_unsaved(app, parts_with_charts(self.twin), "Self-test")
        self.results: dict[Function, Rows] = {}

    def _inputs(self) -> dict[str, object]:
        """What the jobs need besides their defaults."""
        history = self.folder / "history.csv"
        months = (
            f"{1960 + at // 12}-{at % 12 + 1:02},{5 + 2 * math.sin(at / 40):.2f}"
            for at in range(660)
        )
        history.write_text("\n".join(["date,yield", *months]))
        listed = self.folder / "listed.csv"
        listed.write_text("scenario\n31\n67\n204\n")
        return {
            "HistoryFile": str(history),
            "HistoryStart": datetime.datetime(2014, 3, 31),
            "GenerateScenarios": str(listed),
            **dict.fromkeys(("ExportFolder", "ConvertFolder", "GenerateFolder"), str(self.written)),
        }

    @property
    def live(self) -> WindowsBook:
        """A new view each time, since a view keeps what it has read."""
        return WindowsBook(self.api)

    def close(self) -> None:
        self.api.get("Close", False)
        shutil.rmtree(self.folder, ignore_errors=True)

    def enter(self, **inputs: object) -> None:
        live = self.live
        with live.editing():
            for book in (live, self.twin):
                for name, value in inputs.items():
                    book.write(area_named(book, name), [[value]])

    def press(self, button: Button) -> None:
        self.api.get("Activate")
        self.api.get("Application").get("Run", button.macro)

    def shown(self, name: str) -> Rows:
        live = self.live
        return live.read(area_named(live, name))

    def official_subset(self, size: int) -> str:
        self.enter(Source=BUILT_IN_NAME, Method="rate", ScenarioCount=size)
        self.press(button_of(placement().task("pick")))
        return official_difference(self.shown("PickedScenarios"), size)

    def use_files(self) -> None:
        """From here on the jobs read a small set from files, as they will the user's."""
        series = Generator(BUILT_IN, numbers=np.arange(1, 301)).read(
            ["US", "UST_1y", "UST_20y"], None
        )
        write_folder(self.folder / "set", [series], Format(decimals=8))
        self.enter(Source=str(self.folder / "set"), Method="2d", ScenarioCount=30)

    def job(self, task: Task) -> str:
        run_task(self.twin, task, cautions=[MANUAL_CAUTION] if self._is_manual() else [])
        expected_files = self._take_files()
        self.press(button_of(task))
        own, live = panel(task), self.live
        for name in (own.status.name, own.notes.name, *(output.name for output in task.outputs)):
            found, expected = (book.read(area_named(book, name)) for book in (live, self.twin))
            if fault := difference(name, found, expected):
                return fault
        stale = difference(own.stale_name, live.read(area_named(live, own.stale_name)), [])
        return stale or difference("the list of files", self._take_files(), expected_files)

    def staleness(self) -> str:
        self.enter(ScenarioCount=31)
        live, name = self.live, panel(placement().task("pick")).stale_name
        live.calculate_sheet(area_named(live, name).sheet)
        return difference(name, self.shown(name), [[EDITED]])

    def manual_calculation(self) -> str:
        """A press of one button must mark another job's results."""
        excel, task = self.api.get("Application"), placement().task("significance")
        self.press(button_of(task))
        before = excel.get("Calculation")
        excel.put("Calculation", MANUAL)
        try:
            self.enter(Horizon=60)
            self.press(button_of(placement().task("pick")))
            name = panel(task).stale_name
            return difference(name, self.shown(name), [[EDITED]])
        finally:
            excel.put("Calculation", before)

    def empty_formula(self) -> str:
        live, pick = self.live, placement().task("pick")
        with live.editing():
            area = area_named(live, PASTED.name).part(down=3)
            live.write(area, [[None]])  # which unlocks its sheet
            live.cells(area).put("Formula", '=""')
        self.press(button_of(pick))
        return difference(panel(pick).stale_name, self.shown(panel(pick).stale_name), [])

    def clearing(self) -> str:
        self.press(CLEAR)
        return difference("PickedScenarios", self.shown("PickedScenarios"), [])

    def function(self, function: Function) -> str:
        self.results[function] = self._calculated(*self.examples[function])
        return difference("the result", self.results[function], function.example_result())

    def known_result(self, function: Function) -> str:
        return difference(
            "the result", self.results.get(function, []), KNOWN_RESULTS[function.name][0], PRINTED
        )

    def refusal(self) -> str:
        cell = Area(EXAMPLES_SHEET, 1, 30)
        fault = difference("the result", self._calculated("=SP_VDC(1.5)", cell), [["#VALUE!"]])
        ((reason,),) = self._calculated(f"=SP_WHY({cell.address})", cell.part(down=1))
        return fault or ("" if "whole number" in str(reason) else f"SP_WHY says {reason!r}.")

    def _calculated(self, formula: str, result: Area) -> Rows:
        live = self.live
        try:
            live.cells(result.part()).put("Formula2", formula)
        except Exception:  # before Excel 2021, formulas do not spill
            live.cells(result).put("FormulaArray", formula)
        live.cells(result).get("Calculate")
        return cell_values(live.cells(result).get("Value2"), None)

    def _is_manual(self) -> bool:
        return bool(self.api.get("Application").get("Calculation") == MANUAL)

    def _take_files(self) -> Rows:
        found = files_in(self.written)
        shutil.rmtree(self.written, ignore_errors=True)
        return found


# The self-test's sheet: a record of what passed, where and with which versions.

_WIDTHS = (34, 10, 44, 56)
_PACKAGES = ("scenpick", "xlwings", "numpy", "scipy", "pandas", "openpyxl")


def report_workbook(checks: Sequence[Check], excel: str) -> Workbook:
    workbook = Workbook()
    page = workbook.worksheets[0]
    page.title = "Self-test"
    purpose = (
        "Every job and function, run in this Excel. Save this sheet as your record. It is no "
        "regulator's approval."
    )
    styles.set_up_page(page, "scenpick self-test", purpose, _WIDTHS, landscape=True)
    failed = sum(bool(check.fault) for check in checks)
    facts = {
        "Result": f"{failed} of {len(checks)} checks FAIL."
        if failed
        else f"All {len(checks)} checks pass.",
        "Run at": datetime.datetime.now().astimezone().isoformat(" ", "seconds"),
        "Excel": excel,
        "Python": f"{platform.python_version()} on {platform.platform()}",
        "Versions": ", ".join(f"{name} {metadata.version(name)}" for name in _PACKAGES),
    }
    row, bad = Area(page.title, FIRST_ROW, FIRST_COLUMN), {"font": font(look.RED, bold=True)}
    for label, text in facts.items():
        draw(page, row, label, styles.LABEL)
        style = styles.LINE | (bad if failed and label == "Result" else {})
        draw(page, row.part(0, 1, 1, len(_WIDTHS) - 1), text, style)
        page.row_dimensions[row.row].height = 19
        row = row.part(down=1)
    header = styles.HEADER | {"fill": fill(look.HEADER), "alignment": styles.LEFT}
    lines = [(("Check", "Result", "Compared with", "What differed"), header)]
    for check in checks:
        cells = check.what, "FAIL" if check.fault else "Pass", check.against, check.fault
        lines.append((cells, styles.LINE | (bad if check.fault else {})))
    for cells, style in lines:
        row = row.part(down=1)
        for at, cell in enumerate(cells):
            draw(page, row.part(right=at), cell or None, style)
        heights = (text_height(cell, width - 3) for cell, width in zip(cells, _WIDTHS, strict=True))
        page.row_dimensions[row.row].height = max(heights)
    return workbook


# Go through the checks, and leave a sheet that says how each went.

Step = tuple[str, str, Callable[[], str]]  # what is checked, against what, and how


def self_test(app: Any) -> None:
    if ON_MAC:
        raise InputError(
            "The self-test needs Excel on Windows. On a Mac, use the checklist in the manual."
        )
    trial = Trial(app)
    excel, checks = trial.api.get("Application"), []
    try:
        with watching_for_escape(excel.get("Hwnd")) as escape:
            steps = list(_steps(trial))
            for at, (what, against, step) in enumerate(steps, 1):
                if escape.is_set():
                    raise Cancelled
                excel.put("StatusBar", f"scenpick: Self-test, {at} of {len(steps)} (Esc cancels)")
                try:
                    checks.append(Check(what, against, step()))
                except Exception as error:
                    checks.append(Check(what, against, plain_sentence(error)))
    finally:
        excel.put("StatusBar", False)
        trial.close()
    named = "Excel {} build {} on {}".format(
        *map(excel.get, ("Version", "Build", "OperatingSystem"))
    )
    open_unsaved(app, workbook_parts(report_workbook(checks, named)), "scenpick self-test")


def _own_folder() -> str:
    path = Machine.current().configuration
    return "" if path.is_file() else f"There is no {path}."


def _steps(trial: Trial) -> Iterator[Step]:
    yield "Python finds your own folders", "The add-in's configuration", _own_folder
    for size in OFFICIAL_SUBSETS:
        yield f"Pick gives the official {size}", GENERATOR, partial(trial.official_subset, size)
    for at, task in enumerate(placement().tasks):
        yield f"The button {task.label}", WITHOUT_EXCEL, partial(_job, trial, task, is_first=not at)
    yield "An edit marks results as stale", "The message", trial.staleness
    yield "So does any button, when calculation is manual", "The message", trial.manual_calculation
    yield "A formula that shows nothing marks no results", "An empty cell", trial.empty_formula
    yield "The button Clear", "Empty cells", trial.clearing
    for function in all_functions():
        yield function.name, WITHOUT_EXCEL, partial(trial.function, function)
        if function.name in KNOWN_RESULTS:
            yield (
                function.name,
                KNOWN_RESULTS[function.name][1],
                partial(trial.known_result, function),
            )
    yield "A bad argument gives #VALUE!, and SP_WHY the reason", "The message", trial.refusal


def _job(trial: Trial, task: Task, is_first: bool) -> str:
    if is_first:
        trial.use_files()
    return trial.job(task)
