"""A workbook that is open in Excel on a Mac, through xlwings."""

from collections.abc import Sequence
from typing import Any

from scenpick.excel.live.live_book import LiveBook, folder_of, for_excel, mac_values
from scenpick.excel.model.areas import Area
from scenpick.excel.model.book import Rows


class MacBook(LiveBook):
    def __init__(self, book: Any) -> None:
        super().__init__(book.name, folder_of(book))
        self._book = book

    def read(self, area: Area) -> Rows:
        return mac_values(self._range(self._used(area)))

    def write(self, area: Area, rows: Rows) -> None:
        self._open(area).raw_value = [list(map(for_excel, row)) for row in rows]

    def clear(self, area: Area) -> None:
        self._open(self._used(area)).clear_contents()

    def paint(self, area: Area, colour: str | None) -> None:
        self._open(area).color = colour and f"#{colour}"

    def format(self, area: Area, number_format: str) -> None:
        cells = self._open(area)
        if cells.number_format != number_format:  # which a Mac may read in the local notation
            cells.number_format = number_format

    def set_height(self, area: Area, points: float) -> None:
        self._open(area).row_height = points

    def set_visible(self, sheet: str, visible: bool) -> None:
        if self._book.sheets[sheet].visible != visible:
            self._book.sheets[sheet].visible = visible

    def fit_rows(self, area: Area, points: Sequence[float]) -> None:
        self._open(area).rows.autofit()

    def calculate_sheet(self, sheet: str) -> None:
        self._book.sheets[sheet].api.calculate()

    def show(self, area: Area) -> None:
        self._book.sheets[area.sheet].activate()

    def say(self, status: str | bool) -> None:
        self._book.app.status_bar = status

    def _pause(self) -> None:
        app = self._book.app
        self.is_manual = app.calculation == "manual"
        for setting, value in (("calculation", "manual"), ("screen_updating", False)):
            self._undo.callback(setattr, app, setting, getattr(app, setting))
            setattr(app, setting, value)

    def _reference(self, name: str) -> str:
        return str(self._book.names[name].refers_to)

    def _refer(self, name: str, reference: str) -> None:
        self._book.names[name].refers_to = reference

    def _is_protected(self, sheet: str) -> bool:
        return bool(self._book.sheets[sheet].api.protect_contents.get())

    def _unprotect(self, sheet: str, password: str) -> None:
        self._book.sheets[sheet].api.unprotect(password=password)

    def _protect(self, sheet: str) -> None:
        self._book.sheets[sheet].api.protect_worksheet(
            drawing_objects=False, allow_formatting_columns=True, allow_formatting_rows=True
        )

    def _range(self, area: Area) -> Any:
        return self._book.sheets[area.sheet].range(area.address)

    def _open(self, area: Area) -> Any:
        self._unlock(area.sheet)
        return self._range(area)

    def _used(self, area: Area) -> Area:
        """An area that runs to the sheet's end, cut at the last row in use."""
        if not area.reaches_the_end:
            return area
        last = self._book.sheets[area.sheet].used_range.last_cell.row
        return area.part(0, 0, max(1, last - area.row + 1), area.columns)
