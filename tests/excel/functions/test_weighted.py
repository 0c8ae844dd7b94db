import pytest

from scenpick.errors import InputError
from scenpick.excel.functions import weighted
from scenpick.excel.model.areas import Area
from scenpick.excel.model.cells import Cells
from scenpick.values.text import CellError

RESULTS = [[10.0], [20.0], [30.0], [40.0], [50.0]]
WEIGHTS = [[0.02], [0.20], [0.55], [0.22], [0.01]]


def call(function, *arguments):
    ranges = (one if isinstance(one, list) else [[one]] for one in arguments)
    return function(*(Cells(rows, "argument", Area("Mine", 2, 2)) for rows in ranges))


def test_five_points():
    values, weights, warnings = zip(*call(weighted.sp_five_points, 10, 2, None, 2.0), strict=True)
    assert values == (4, 8, 10, 12, 16)
    assert weights == pytest.approx([0.0035, 0.3672, 0.2585, 0.3672, 0.0035], abs=5e-5)
    assert not any(warnings)
    assert call(weighted.sp_five_points, 10, 5, "gamma", 2)[0] == [
        -5,
        0,
        "Outside the distribution",
    ]


def test_scenarios_from_a_range():
    rows = call(weighted.sp_weighted_scenarios, [["Rate", "normal", 10.0, 2.0]], "shocks")
    assert [row[2:] for row in rows[:2]] == [["Central", 10], ["Rate -3 sd", 4]]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["Lapse", "normal", 1.0, None], r"Mine!E3 .*Standard deviation is missing"),
        ([CellError("#REF!"), "normal", 1.0, 1.0], r"Mine!B3 .*#REF!"),
    ],
)
def test_a_bad_factor_is_refused_by_its_cell(row, message):
    with pytest.raises(InputError, match=message):
        call(weighted.sp_weighted_scenarios, [["Rate", "normal", 10.0, 2.0], row])


def test_the_tail_of_a_whole_grid():
    ((at_risk, cte, _, fitted_cte, _),) = call(weighted.sp_weighted_tail, RESULTS, WEIGHTS, 0.7)
    assert (at_risk, cte) == pytest.approx((30, 38))
    assert fitted_cte == pytest.approx(38, rel=0.03)


def test_an_adverse_part_must_be_declared_and_is_never_scaled_up():
    part = (weighted.sp_weighted_tail, RESULTS[3:], WEIGHTS[3:])
    with pytest.raises(InputError, match=r"add to 0\.23, not 1"):
        call(*part, 0.9)
    assert call(*part, 0.9, "high", True) == [[40, pytest.approx(41), "", "", ""]]
    with pytest.raises(InputError, match=r"77\.00% or more"):
        call(*part, 0.7, "high", True)


def test_cost_of_capital():
    found = call(weighted.sp_cost_of_capital, 100, [[90, 130], [140, 85]], 0.06, [[1, 0.5]], 0.0)
    assert found == [[50, pytest.approx(4.5)]]
