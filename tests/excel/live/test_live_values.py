"""What simulated Excel does not send: currency, Excel's newer errors, and a Mac's values."""

from decimal import Decimal
from types import SimpleNamespace
from unittest.mock import Mock

from scenpick.excel.live.live_book import cell_values, mac_values
from scenpick.values.text import CellError


def test_currency_is_not_rounded_and_a_new_error_is_not_a_number():
    cells = SimpleNamespace(api=SimpleNamespace(Value2=((1.23456789, 0),)))
    ((amount, spill),) = cell_values(((Decimal("1.2346"), -2146826243),), lambda: cells.api.Value2)
    assert (amount, spill, type(spill)) == (1.23456789, "#SPILL!", CellError)


def test_on_a_mac_an_error_is_told_from_a_blank_by_its_text():
    cells = Mock()
    cells.options().value = [[1.5, None], [None, "US"]]
    cells.api.string_value.get.return_value = [["1.50", "#N/A"], ["", "US"]]
    rows = mac_values(cells)
    assert rows == [[1.5, "#N/A"], [None, "US"]]
    assert type(rows[0][1]) is CellError
