"""A workbook that is open in Excel on Windows. Calls cross between processes, so few are made."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

from scenpick.excel.live.dispatch import Dispatch
from scenpick.excel.live.live_book import LiveBook, cell_values, for_excel, local_folder
from scenpick.excel.model.areas import LAST_COLUMN, LAST_ROW, Area, area_at
from scenpick.excel.model.book import Rows

# A sheet with no more in use is read whole, and only once. The hidden sheet should be among them.
MOST_CELLS_AT_ONCE = 250_000
MANUAL, _NO_FILL, _VISIBLE = -4135, -4142, -1


class WindowsBook(LiveBook):
    """`names` has lines such as `Source=Picker!$C$5`, if the button's VBA sent them."""

    def __init__(self, api: Dispatch, names: str = "") -> None:
        super().__init__(api.get("Name"), local_folder(api.get("Path")))
        self.api = api
        self._references = {
            name.lower(): f"={cells}"
            for name, _, cells in (line.partition("=") for line in names.split("\n"))
        }
        self._collection = cache(api.get)
        self._sheet = cache(lambda name: self._collection("Worksheets").get("Item", name))
        self.cells = cache(lambda area: self._sheet(area.sheet).get("Range", area.address))
        self._in_use: dict[str, tuple[Area, Dispatch]] = {}
        self._values: dict[str, Rows | None] = {}
        self._last_written: dict[str, int] = {}

    @cached_property
    def application(self) -> Dispatch:
        found: Dispatch = self.api.get("Application")
        return found

    def read(self, area: Area) -> Rows:
        area, whole = self._used(area), self._whole(area.sheet)
        if whole is None:
            return _values_of(self.cells(area))
        used = self._in_use[area.sheet][0]
        rows = range(area.row - used.row, area.row - used.row + area.rows)
        columns = range(area.column - used.column, area.column - used.column + area.columns)
        return [
            [
                whole[row][at] if 0 <= row < used.rows and 0 <= at < used.columns else None
                for at in columns
            ]
            for row in rows
        ]

    def write(self, area: Area, rows: Rows) -> None:
        self._open(area).put("Value", [list(map(for_excel, row)) for row in rows])
        self._values[area.sheet] = None
        self._last_written[area.sheet] = max(
            self._last_written.get(area.sheet, 0), area.row + area.rows - 1
        )

    def clear(self, area: Area) -> None:
        self._open(self._used(area)).get("ClearContents")
        self._values[area.sheet] = None

    def paint(self, area: Area, colour: str | None) -> None:
        interior = self._open(area).get("Interior")
        if colour is None:
            interior.put("ColorIndex", _NO_FILL)
        else:
            interior.put("Color", int.from_bytes(bytes.fromhex(colour), "little"))

    def format(self, area: Area, number_format: str) -> None:
        self._open(area).put("NumberFormat", number_format)

    def set_height(self, area: Area, points: float) -> None:
        self._open(area).put("RowHeight", points)

    def set_visible(self, sheet: str, visible: bool) -> None:
        # Excel refuses even a change to the same, where the user has protected the structure.
        if (self._sheet(sheet).get("Visible") in (True, _VISIBLE)) != visible:
            self._sheet(sheet).put("Visible", visible)

    def fit_rows(self, area: Area, points: Sequence[float]) -> None:
        self._open(area).get("Rows").get("AutoFit")

    def calculate_sheet(self, sheet: str) -> None:
        self._sheet(sheet).get("Calculate")

    def show(self, area: Area) -> None:
        self._sheet(area.sheet).get("Activate")

    def say(self, status: str | bool) -> None:
        self.application.put("StatusBar", status)

    def _pause(self) -> None:
        paused = {"Calculation": MANUAL, "ScreenUpdating": False}
        before = {setting: self.application.get(setting) for setting in paused}
        self.is_manual = before["Calculation"] == MANUAL
        for setting, value in paused.items():
            self._undo.callback(self.application.put, setting, before[setting])
            self.application.put(setting, value)

    def _reference(self, name: str) -> str:
        return self._references.get(name.lower()) or str(self._name(name).get("RefersTo"))

    def _refer(self, name: str, reference: str) -> None:
        self._name(name).put("RefersTo", reference)

    def _name(self, name: str) -> Any:
        return self._collection("Names").get("Item", name)

    def _is_protected(self, sheet: str) -> bool:
        return bool(self._sheet(sheet).get("ProtectContents"))

    def _unprotect(self, sheet: str, password: str) -> None:
        self._sheet(sheet).get("Unprotect", password)

    def _protect(self, sheet: str) -> None:
        # No password; contents and scenarios are locked; columns and rows may be formatted.
        self._sheet(sheet).get("Protect", "", False, True, True, False, False, True, True)

    def _open(self, area: Area) -> Any:
        self._unlock(area.sheet)
        return self.cells(area)

    def _used_range(self, sheet: str) -> tuple[Area, Dispatch]:
        if sheet not in self._in_use:
            cells = self._sheet(sheet).get("UsedRange")
            everything = Area(sheet, 1, 1, LAST_ROW, LAST_COLUMN)
            used = area_at(f"=Sheet!{cells.get('Address')}") or everything
            self._in_use[sheet] = replace(used, sheet=sheet), cells
        return self._in_use[sheet]

    def _used(self, area: Area) -> Area:
        """An area that runs to the sheet's end, cut at the last row in use."""
        if not area.reaches_the_end:
            return area
        used, _ = self._used_range(area.sheet)
        last = max(used.row + used.rows - 1, self._last_written.get(area.sheet, 0))
        return area.part(0, 0, max(1, last - area.row + 1), area.columns)

    def _whole(self, sheet: str) -> Rows | None:
        """The values of a small sheet that has not been written to."""
        if sheet not in self._values:
            used, cells = self._used_range(sheet)
            self._values[sheet] = None
            if used.rows * used.columns <= MOST_CELLS_AT_ONCE:
                with suppress(Exception):  # a cell of the user's may hold a date that COM cannot
                    rows = _values_of(cells)
                    if (len(rows), len(rows[0])) == (used.rows, used.columns):
                        self._values[sheet] = rows
        return self._values[sheet]


def _values_of(cells: Dispatch) -> Rows:
    return cell_values(cells.get("Value"), lambda: cells.get("Value2"))
