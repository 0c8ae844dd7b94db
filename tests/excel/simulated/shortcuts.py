"""Work that pyOpenVBA's model of Excel is spared, since it would take most of a test's time."""

from functools import cache
from types import SimpleNamespace

from pyopenvba import _a1
from pyopenvba.apps.excel import _calc, _controls, _dimensions, _engine_book
from pyopenvba.formula import _prefixes


def take_shortcuts():
    # Each change to a name has every formula read again.
    _engine_book.parse = cache(_engine_book.parse)
    _engine_book._check_absolute = cache(_engine_book._check_absolute)
    _prefixes.in_file = cache(_prefixes.in_file)
    _a1.split_sheet = cache(_a1.split_sheet)
    _look_names_up_in_an_index()
    _look_blocks_up_by_column()
    # Our only controls are buttons, which follow no cell; and no row grows with its font.
    _controls.cell_changed = lambda *_: None
    _dimensions.SheetDimensions._settle = lambda _: None


def _look_names_up_in_an_index():
    """The model goes through all the names for each one. It sees only the one that is wanted."""
    find, rebuild = _engine_book.EngineBook.defined_name, _calc.Calculator.rebuild
    indexes = {}

    def rebuild_with_index(calculator):
        indexes.clear()
        rebuild(calculator)

    def defined_name(engine, name, sheet):
        entries = engine.book.names_.entries
        if (key := (engine.book, len(entries))) not in indexes:
            indexes[key] = {}
            for entry in entries:
                indexes[key].setdefault(_a1.split_sheet(entry.name)[1].casefold(), []).append(entry)
        alike = SimpleNamespace(entries=indexes[key].get(name.casefold(), ()))
        return find(
            SimpleNamespace(book=SimpleNamespace(names_=alike), read=engine.read), name, sheet
        )

    _calc.Calculator.rebuild, _engine_book.EngineBook.defined_name = (
        rebuild_with_index,
        defined_name,
    )


def _look_blocks_up_by_column():
    """For each cell that is written, the model goes through every range that a formula reads."""
    keep, columns = _calc.Calculator._keep, {}

    def keep_and_forget(calculator, key, compiled):
        if compiled or key in calculator.compiled:
            columns.clear()
        keep(calculator, key, compiled)

    def reading(calculator, sheet, row, column):
        if (place := (calculator, sheet, column)) not in columns:
            columns[place] = [
                (formula, area)
                for formula, areas in calculator._blocks.items()
                for area in areas
                if area.left <= column <= area.right and area.sheet.lower() == sheet
            ]
        by_block = {formula for formula, area in columns[place] if area.top <= row <= area.bottom}
        return by_block.union(calculator._readers.get((sheet, row, column), ()))

    _calc.Calculator._keep, _calc.Calculator._reading = keep_and_forget, reading
