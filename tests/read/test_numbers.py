"""Text to floats and back, against Python's own correctly rounded conversions."""

from decimal import Decimal
from random import Random

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from scenpick.read.formats import floats
from scenpick.read.formats.lines import CountedMarks, data_lines, line_ends
from scenpick.read.formats.text import Dialect
from scenpick.write.formatting import csv_lines


def parsed(cells):
    (lines,) = data_lines([(",".join(cells) + "\n").encode()], "x", Dialect(), len(cells), 1)
    return lines.numbers(np.arange(len(cells)))[0]


@pytest.mark.parametrize("form", ["{!r}", "{:.18e}", "{:.6f}", "{:.17g}", "{:.3E}", "{:.25f}"])
def test_every_way_of_writing_a_float_is_read_as_python_reads_it(form):
    random = np.random.default_rng(1)
    values = random.normal(size=20_000) * 10.0 ** random.integers(-6, 6, 20_000)
    cells = [form.format(value) for value in values.tolist()]
    assert parsed(cells).tolist() == [float(cell) for cell in cells]


def test_digits_next_to_a_tie_between_two_floats_round_the_right_way():
    cells = ["9007199254740993", "9007199254740995", "4503599627370496.5", "4503599627370497.5"]
    for value in np.random.default_rng(2).uniform(0.5, 2, 3000).tolist():
        tie = (Decimal(value) + Decimal(np.nextafter(value, 3))) / 2
        cells += [str(tie)[:20], str(tie + Decimal("1e-18"))[:20]]
    assert parsed(cells).tolist() == [float(cell) for cell in cells]


@given(st.lists(st.text("0123456789.-+e% _x", max_size=24), min_size=1, max_size=20))
def test_the_quick_parser_never_disagrees_with_the_careful_one(cells):
    text = ",".join(cells).encode() + b"\n"
    ends = np.cumsum([len(cell) + 1 for cell in cells]) - 1
    starts = ends - [len(cell) for cell in cells]
    quick = floats.parse(np.frombuffer(text, np.uint8), starts, ends, ".")
    for cell, value in zip(cells, quick, strict=True):
        assert np.isnan(value) or value == Dialect().number(cell)


@pytest.mark.parametrize("most", [1, 7, 8, 9, 16, 17, 19, 23])
def test_cells_of_one_digit_and_any_decimals_are_read_exactly_among_spoilt_ones(most):
    random, cells, expected = Random(most), [], []
    for _ in range(6000):
        digits = "".join(random.choices("0123456789009", k=random.randint(1, most + 1)))
        cell = f"{random.choice(['', '', '-'])}{digits[0]}.{digits[1:]}"
        at, is_spoilt = random.randrange(len(cell)), random.random() < 0.2
        cells.append(cell[:at] + random.choice("/:é\0") + cell[at + 1 :] if is_spoilt else cell)
        expected.append(np.nan if is_spoilt else float(cell))
    assert np.array_equal(parsed(cells), expected, equal_nan=True)


@pytest.mark.parametrize(
    "cell", ["1.2.3", ".", "-", "1e", "1_000", "nan", "inf", "1e999", "0x1", "1 2", "TRUE", "--1"]
)
def test_what_is_no_number_gives_none(cell):
    assert np.isnan(parsed(["1", cell])[1])


@given(st.lists(st.integers(0, 9) | st.integers(50, 140), max_size=60))
@example([63, 63, 64, 200, 127, 70])
def test_counted_marks_are_where_a_plain_search_finds_them(lengths):
    data = b",".join(b"x" * length for length in lengths)
    text = np.frombuffer(data, np.uint8)
    marks, positions = CountedMarks(text, ","), np.flatnonzero(text == ord(","))
    everywhere = np.arange(len(data) + 1)
    assert np.array_equal(marks.at(np.arange(marks.count)), positions)
    which = np.array([n for n in (0, 1, 2, 9, 10, 40) if n < marks.count], np.int64)
    assert np.array_equal(marks.within(np.array([0]), np.array([0]), which)[0], positions[which])
    assert np.array_equal(marks.before(everywhere), np.searchsorted(positions, everywhere))
    assert np.array_equal(line_ends(np.frombuffer(data.replace(b",", b"\n"), np.uint8)), positions)


@pytest.mark.parametrize("decimals", [1, 5, 8, 12, 15])
def test_values_are_written_as_python_rounds_them(decimals):
    random = np.random.default_rng(3)
    values = random.normal(size=(40, 50)) * 10.0 ** random.integers(-7, 3, (40, 50))
    values[:10] = values[:10].round(decimals + 1)  # many ties
    values[0, :4] = 0, -0.0, 100, -1e-20
    expected = [
        ",".join(f"{value:z.{decimals}f}".rstrip("0").rstrip(".") for value in row)
        for row in values.tolist()
    ]
    assert b"".join(csv_lines(values, decimals)).decode().splitlines() == expected


def test_without_decimals_every_digit_is_written():
    values = np.array([[1 / 3, 1e-9, 1.0, -0.5, 1e22]])
    assert list(map(float, b"".join(csv_lines(values, None, False)).split(b","))) == [*values[0]]
