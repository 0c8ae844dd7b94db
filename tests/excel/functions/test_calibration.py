import numpy as np
import pytest

from scenpick import InputError
from scenpick.excel.functions.calibrating import sp_calibrate, sp_verdict
from scenpick.excel.functions.table import OMITTED
from scenpick.excel.model.areas import Area
from scenpick.excel.model.cells import Cells
from scenpick.values.text import CellError
from tests.samples import random_factors, random_yields


def cells(value):
    rows = value if isinstance(value, list) else [[value]]
    return Cells(rows, "given", Area("Mine", 1, 1, len(rows), len(rows[0])))


def test_a_range_against_ones_own_points():
    factors = random_factors()
    own = cells([["Years", "Percentile", "Criterion"], [1.0, 5.0, 2.0], [40.0, 95.0, 2.0]])
    picks = cells([[2.0], [None], [9.0]])
    header, first, second = sp_calibrate(cells(factors.tolist()), OMITTED, picks, OMITTED, own)
    expected = np.percentile(factors[[1, 8], :13].prod(axis=1), 5)
    assert header[:3] == ["Years", "Percentile", "Criterion"]
    assert first[3:5] == [pytest.approx(expected), "Pass"]
    assert second[3:5] == ["", "Not judged"]


def test_a_range_of_yields_is_named_as_such():
    rows = sp_calibrate(
        cells(random_yields().tolist()), cells("quadrants"), OMITTED, cells("UST_20y")
    )
    assert rows[1][:4] == [10, "frequency", "low yield", 0.029]


def test_the_verdict_has_a_cell_for_each_family(small_set):
    rows = sp_verdict(cells(str(small_set)), OMITTED, cells([[1.0, 2.0]]))
    assert [row[0].split()[0] for row in rows] == ["Fail", "Equity", "Rates", "Quadrants:"]


@pytest.mark.parametrize(
    ("picks", "message"),
    [
        ([[None], [None]], "A1:A2.*is blank"),
        ([[1.0], [2.5]], "A2.*holds 2.5.*whole number"),
        ([[1.0], [CellError("#N/A")]], "A2.*#N/A"),
        ([[1.0], [99.0]], "no scenario 99.*argument picks"),
    ],
)
def test_bad_picks_are_refused(small_set, picks, message):
    with pytest.raises(InputError, match=message):
        sp_verdict(cells(str(small_set)), OMITTED, cells(picks))
