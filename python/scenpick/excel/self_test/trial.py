"""A scratch workbook in Excel, and its twin that openpyxl holds. Each step returns its fault."""

import datetime
import math
import shutil
from typing import Any

import numpy as np

from scenpick.excel.functions.table import Function
from scenpick.excel.live.dispatch import Dispatch
from scenpick.excel.live.live_book import MANUAL_CAUTION
from scenpick.excel.live.live_values import cell_values
from scenpick.excel.live.scratch import open_unsaved, scratch_folder
from scenpick.excel.live.windows_book import MANUAL, WindowsBook
from scenpick.excel.model.areas import Area
from scenpick.excel.model.book import Rows, area_named
from scenpick.excel.model.buttons import CLEAR, Button, button_of
from scenpick.excel.model.description import Task
from scenpick.excel.model.layout import EXAMPLES_SHEET, layout, panel
from scenpick.excel.model.running import run_task
from scenpick.excel.self_test.checks import (
    KNOWN_RESULTS,
    PRINTED,
    difference,
    files_in,
    official_difference,
)
from scenpick.excel.sheets.own_results import PASTED
from scenpick.excel.xlsx.examples import draw_examples
from scenpick.excel.xlsx.saved_book import SavedBook
from scenpick.excel.xlsx.staleness import EDITED
from scenpick.excel.xlsx.workbook import new_workbook
from scenpick.generate import BUILT_IN, Generator
from scenpick.jobs.source import BUILT_IN_NAME
from scenpick.write.formats import Format
from scenpick.write.writer import write_folder


class Trial:
    def __init__(self, app: Any) -> None:
        self.twin = SavedBook(new_workbook(), "Self-test", None)
        self.examples = draw_examples(self.twin.workbook.create_sheet(EXAMPLES_SHEET))
        self.folder = scratch_folder()
        self.written = self.folder / "written"
        for name, value in self._inputs().items():
            self.twin.write(area_named(self.twin, name), [[value]])
        self.api: Dispatch = open_unsaved(app, self.twin.workbook, "Self-test")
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
        self.press(button_of(layout().task("pick")))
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
        live, name = self.live, panel(layout().task("pick")).stale_name
        live.calculate_sheet(area_named(live, name).sheet)
        return difference(name, self.shown(name), [[EDITED]])

    def manual_calculation(self) -> str:
        """A press of one button must mark another job's results."""
        excel, task = self.api.get("Application"), layout().task("significance")
        self.press(button_of(task))
        before = excel.get("Calculation")
        excel.put("Calculation", MANUAL)
        try:
            self.enter(Horizon=60)
            self.press(button_of(layout().task("pick")))
            name = panel(task).stale_name
            return difference(name, self.shown(name), [[EDITED]])
        finally:
            excel.put("Calculation", before)

    def empty_formula(self) -> str:
        live, pick = self.live, layout().task("pick")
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
