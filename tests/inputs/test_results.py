"""Results by scenario: the right number, a note or a refusal, and never silently another number."""

import io
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest

import scenpick
from scenpick.errors import InputError
from scenpick.excel.model.areas import Area
from scenpick.excel.model.cells import Cells
from scenpick.inputs.results import results_of
from scenpick.values.text import CellError
from tests.read.helpers import put, refusal
from tests.samples import random_factors

RESERVES = [1250.75, 310.2, 8875.1, 0, 15200.5, -420.25, 2300.4, 990.9, 45100.8, 5600.3]
CTE70 = (45100.8 + 15200.5 + 8875.1) / 3
WEIGHTS = [0.2, 0.2, 0.1, 0.2, 0.02, 0.1, 0.08, 0.05, 0.01, 0.04]
WEIGHTED_CTE70 = (451.008 + 304.01 + 887.51 + 224.012 + 184.032 + 0.05 * 1250.75) / 0.3


def lines(form, top="", foot=""):
    rows = (form(at, value) for at, value in enumerate(RESERVES, 1))
    return "\n".join(filter(None, [top, *rows, foot])) + "\n"


def plain(at, value):
    return f"{at},{value}"


def named(at, value):
    return f"Path {chr(64 + at)},{value}"


def alone(at, value):
    return str(value)


def accounting(value, symbol="$"):
    digits = f"{abs(value):,.2f}"
    return f" {symbol}{'-  ' if not value else f'({digits})' if value < 0 else digits} "


def european(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


@pytest.fixture
def read(tmp_path):
    return lambda text: results_of(put(tmp_path / "r.csv", text))


READ = {
    "accounting": (lines(lambda at, x: f'{at},"{accounting(x)}"', "Scenario,Reserve"), None),
    "comma style": (lines(lambda at, x: f"{at}\t{accounting(x, '')}", "Scenario\tReserve"), None),
    "euros": (lines(lambda at, x: f"{at};{european(x)} \u20ac", "Scenario;Reserve"), None),
    "unquoted thousands": (lines(lambda at, x: f"{x:,.2f}", "Reserve"), None),
    "scenario last": (lines(lambda at, x: f"{x},{at}", "Reserve,Scenario"), None),
    "a year as header": (lines(plain, "Scenario,2024"), None),
    "a year over names": (lines(named, "Name,2024"), "'Name' in column 1 is text"),
    "a year, no label": (lines(plain, ",2024"), None),
    "no header": (lines(plain), None),
    "runs": (lines(lambda at, x: f"Run {at},{x}", "Name,Reserve"), None),
    "runs, no header": (lines(lambda at, x: f"Run {at},{x}"), None),
    "hash": (lines(plain, "#,Reserve"), None),
    "numpy": (lines(plain, "# Scenario,Reserve"), None),
    "pandas": (lines(lambda at, x: f"{at - 1},{x}", ",Reserve"), "column 1 is not used"),
    "run beside": (lines(lambda at, x: f"{at},77,{x}", "Scenario,Run ID,Reserve"), "'Run ID'"),
    "one run": (lines(lambda at, x: f"7,{x}", "Run,Reserve"), "'Run' in column 1 is not used"),
    "one run, in words": (lines(lambda at, x: f"Run 7,{x}", "Job,Reserve"), "'Job' in column 1"),
    "one run, no header": (lines(lambda at, x: f"2024,{x}"), "column 1 is not used"),
    "one run, then numbers": (lines(lambda at, x: f"7,{at},{x}", "Run,ID,Reserve"), "'Run'"),
    "one base scenario": (
        lines(lambda at, x: f"1,{at},{x}", "Scenario,Trial,Reserve"),
        "'Scenario' in column 1 is not used",
    ),
    "remarks": (
        lines(
            lambda at, x: f"{at},{x},{ {2: 'max', 5: 2024, 10: 'Total'}.get(at, '') }",
            "Scenario,Reserve,Remarks",
        ),
        "'Remarks' in column 3",
    ),
    "title": (lines(plain, "VA block\nSeed,42\n\nScenario,Reserve"), r"row 1 \(VA block\), row 2"),
    "title, other names": (lines(named, "Seed,42\nName,Reserve"), r"row 1 \(Seed\)"),
    "units": (lines(plain, "Scenario,Reserve\nNo.,USD"), r"left out row 2"),
    "total": (lines(plain, "Scenario,Reserve", "Total,79208.70"), r"row 12 \(Total\)"),
    "total first": (lines(named, "Name,Reserve\nGrand Total,79208.70"), r"row 2 \(Grand Total\)"),
    "total filled down": (
        lines(lambda at, x: f"{at},VA,{x}", "Scenario,Line,Reserve", "11,Total,79208.7"),
        "left out row 12",
    ),
    "statistics": (
        lines(named, "Name,Reserve", "Average,7920.87\nStd dev,13900\nCTE 70,23058.8\nMax,45100.8"),
        r"row 12 \(Average\).*row 15 \(Max\)",
    ),
    "subtotals": (
        lines(
            lambda at, x: plain(at, x) + ("\nSubtotal,25636.55" if at == 5 else ""), "Scenario,X"
        ),
        r"row 7 \(Subtotal\)",
    ),
    "comments": (
        lines(
            lambda at, x: f"{at},{x}" + ("\n#rerun, 2" if at == 1 else ""), "# run 7\nScenario,X"
        ),
        r"row 1 \(# run 7\), row 4",
    ),
    "empty column": (lines(plain, "Scenario,Reserve,Capital"), "'Capital' in column 3 is empty"),
    "footnote": (lines(alone, "Reserve", "End of report"), r"row 12 \(End of report\)"),
    "empty line": (lines(lambda at, x: f"{x}\n" if at == 4 else str(x), "Reserve"), "blank row 6"),
}


@pytest.mark.parametrize("case", READ)
def test_what_people_save_is_read_and_the_rest_is_named(read, case):
    text, note = READ[case]
    found = read(text)
    assert [list(column) for column in found.columns.values()] == [RESERVES]
    assert re.search(note, " ".join(found.origin.notes)) if note else not found.origin.notes


REFUSED = {
    "a total": (lines(alone, "Reserve", "79208.70"), "row 12.* is the total of the other rows"),
    "a rounded total": (lines(alone, "Reserve", "79209"), "is the total"),
    "a total first": (lines(alone, "Reserve\n79208.7"), "row 2.* is the total"),
    "an average": (lines(alone, "Reserve", "7920.87"), "is the average"),
    "both": (lines(alone, "Reserve", "7920.87\n79208.7"), "is the average"),
    "a German total": (lines(named, "Name,Reserve", "Summe,79208.7"), "is the total"),
    "another label": (lines(plain, "Scenario,Reserve", "Worst,45100.8"), "holds Worst where a sc"),
    "no label": (
        lines(plain, "Scenario,Reserve", ",79208.7"),
        "row 12.* is blank where a scenario",
    ),
    "error first": ("Reserve\n#N/A\n1.5\n2.5\n", "row 2.* error #N/A"),
    "error, no header": ("#DIV/0!\n1.5\n2.5\n", "row 1.* error #DIV/0!"),
    "German error": ("Name,Reserve\nA,#WERT!\nB,2.5\n", "error #WERT!"),
    "errors alone": ("Scenario,A,B\n1,1.5,#REF!\n2,2.5,#REF!\n", "error #REF!"),
    "NA first": ("Name,Reserve\nA,NA\nB,2.5\nC,1.5\n", "row 2.* holds NA"),
    "slip first": ("1250.7x\n1.5\n2.5\n", "row 1.* holds 1250.7x"),
    "blank": ('Reserve\n1.5\n""\n2.5\n', "row 3.* is blank"),
    "blank first": ("Name,A,B\nRun 1,,4.5\nRun 2,1,2\nRun 3,1,2\n", "row 2, column 2.* blank"),
    "blank, no header": ("Run 1,,4.5\nRun 2,1,2\nRun 3,1,2\n", "row 1, column 2.* blank"),
    "blank last": ("Name,A\nRun 1,4.5\nRun 2,1\nRun 3,\n", "row 4, column 2.* blank"),
    "a dash": ("Scenario,A\n1,4.5\n2,-\n3,1\n", "holds - where a result"),
    "millions": ('Scenario,A\n1,4.5\n2,"1,200.5M"\n3,1\n', "holds 1,200.5M"),
    "commas": ("Reserve\n1,251\n310\n8,875\n", "'1,251', which may have a decimal comma"),
    "points": ("Reserve\n1.251\n310\n8.875\n", "'1.251', which may have a decimal point"),
    "semicolons": ("Scenario;A\n1;1.251\n2;8.875\n", "may have a decimal point"),
    "both marks": ("Scenario;A\n1;1.25\n2;8.5\n3;1,25\n", "row 4.* decimal comma that other"),
    "split": ("Scenario,A\n1,1,250.75\n2,310.20\n", "row 2 has more cells than its header"),
    "split, no header": ("2,250.75\n5,310.20\n9,875.10\n", "thousands"),
    "split, one thousand": ("2,250.75\n2,310.20\n2,875.10\n", "thousands"),
    "split, padded": ("".join(f"{k},{k}50.5\n" for k in range(2, 9)) + "9,050.5\n", "thousands"),
    "split, in no order": ("".join(f"{k % 9 + 1},{k}50.5\n" for k in range(2, 10)), "thousands"),
    "products": ("Scenario,A\n1,5.5\n1,7.5\n2,1\n2,3\n", "row 3.* repeats scenario 1 of row 2"),
    "products by run": ("Run,A\n1,5.5\n1,7.5\n2,1\n2,3\n", "repeats scenario 1"),
    "whole reserves": ("0,5.5\n120,7.5\n0,1\n", "repeats scenario 0.* give the table a header"),
    "no weights": ("A,Weight\n1,\n2,\n", "row 2.* is blank where a weight"),
    "two weights": ("A,Weight,Prob\n1,.5,.5\n2,.5,.5\n", "two columns of weights"),
    "negative weight": ("A,Wt\n1,1.5\n2,-.5\n", "row 3.* where a weight belongs"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_could_give_another_number_is_refused_by_its_cause(read, case):
    text, message = REFUSED[case]
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "title", ["Weight", "Scenario weight", "Prob", "Wt", "Probability weight", "p", "2026 weights"]
)
def test_weights_go_by_any_usual_name(command, tmp_path, title):
    text = lines(lambda at, x: f"{WEIGHTS[at - 1]},{x},{at}", f"{title},Reserve,Scenario")
    command("cte", put(tmp_path / "r.csv", text), "--level", 70, "-o", tmp_path / "c.csv")
    assert pd.read_csv(tmp_path / "c.csv").cte.tolist() == [pytest.approx(WEIGHTED_CTE70)]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("A,Weight\n1,0.1\n2,0.31\n", "the weights add to 0.41, not 1"),
        ("A,Share\n1,0.25\n2,0.75\n", "column 2 is taken as a result.* head it Weight"),
        ("Scenario,A\n7,1.5\n9,2\n7,1.5\n", "1 scenario listed more than once.*: 7"),
        ("17,1.5\n253,2.25\n", "column 1 has no header, and is assumed to number"),
        ("A\n1.251\n8.875\n", "1.251 is assumed to be a decimal point"),
        ("A\n1\n2\n3\n4\n10\n", "row 6 is counted as a scenario, although .* total"),
        (lines(plain, "Scenario,A", "11,79208.7"), "row 12 is counted as a scenario"),
        (lines(alone, "2024"), "row 1 is counted as a scenario, although it may be a header"),
    ],
)
def test_what_is_assumed_is_said_on_the_screen(command, tmp_path, text, note):
    run = command("cte", put(tmp_path / "r.csv", text))
    assert run.status == 0
    assert re.search(note, run.err)


@pytest.mark.parametrize("numbers", [range(7, 77, 7), [7 * k % 41 for k in range(1, 41)]])
def test_numbered_results_with_no_header_are_not_taken_for_thousands(read, numbers):
    found = read("".join(f"{number},{100 + number}.25\n" for number in numbers))
    assert found.numbers.tolist() == list(numbers)
    assert found.columns["Result 1"].tolist() == [100.25 + number for number in numbers]
    assert "7,107.25 is assumed to be scenario 7 and its result" in " ".join(found.origin.notes)


@pytest.mark.parametrize("title", ["Rank", "Reserve rank", "Sort order"])
def test_a_rank_is_not_the_scenarios_number(read, title):
    found = read(f"{title},Reserve\n3,30.5\n1,10.5\n4,45.5\n2,20.5\n")
    assert found.numbers is None
    assert {name: list(values) for name, values in found.columns.items()} == {
        "Reserve": [30.5, 10.5, 45.5, 20.5]
    }
    assert read("Pfad,Reserve\n3,30.5\n1,10.5\n4,45.5\n2,20.5\n").numbers.tolist() == [3, 1, 4, 2]


@pytest.mark.parametrize(
    ("listed", "words"),
    [
        ([3, 5, 5, 8], None),
        ([8, 5, 3], None),
        ([3, 3, 5, 8], "scenario 3 has 2 rows and 1 pick; scenario 5 has 1 row and 2 picks"),
        ([3, 5, 5, 8, 8], "scenario 8 has 2 rows and 1 pick"),
        ([3, 5, 5, 5, 8], "scenario 5 has 3 rows and 2 picks"),
    ],
)
def test_rows_repeat_as_the_picks_do_or_not_at_all(listed, words):
    found, picks = results_of({"Scenario": listed, "A": np.square(listed) + 0.5}), [3, 5, 5, 8]
    if words:
        assert words in str(refusal(found.for_each_pick, np.array(picks)))
    else:
        assert found.for_each_pick(np.array(picks))[0]["A"].tolist() == [9.5, 25.5, 25.5, 64.5]


def test_other_sheets_of_a_workbook_are_named(tmp_path):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("Stressed")):
        for row in (["Scenario", 2023, 2024], [1, 1.5, 2.5], [2, 3.5, 4.5]):
            sheet.append(row)
    book.save(tmp_path / "r.xlsx")
    found = results_of(tmp_path / "r.xlsx")
    assert list(found.columns) == ["2023", "2024"]
    assert found.origin.notes[0].endswith("only the sheet Sheet is read, not Stressed.")


def random_table(random):
    """A header and rows in some usual shape, the results by name, and the weights."""
    count = int(random.integers(6, 25))
    names = [["Reserve"], ["GMDB", "GMWB"], [2023.0, 2024.0, 2025.0]][random.integers(3)]
    values = (random.lognormal(8, 1.5, (len(names), count)) - 900).round(2)
    form = [float, float, accounting][random.integers(3)]
    columns = [(name, list(map(form, one))) for name, one in zip(names, values, strict=True)]
    weights = random.dirichlet(np.ones(count)) if random.random() < 0.3 else None
    numbers = [float(at) for at in range(1, count + 1)]
    if weights is not None:
        columns.append(("Scenario weight", weights.tolist()))
    if random.random() < 0.3:
        columns.append(("Remarks", [None] * (count - 1) + ["checked"]))
    if len(names) == 3 or random.random() < 0.6:
        columns.insert(random.integers(len(columns) + 1), ("Scenario", numbers))
    elif random.random() < 0.5:
        columns.insert(0, ("Name", [f"Run {at:.0f}" for at in numbers]))
    header, cells = zip(*columns, strict=True)
    return list(header), [list(row) for row in zip(*cells, strict=True)], values, weights


def as_file(path, header, rows, separator=","):
    frame = pd.DataFrame([header, *rows], dtype=object)
    frame.to_csv(path, header=False, index=False, sep=separator)
    return path


def forms_of(header, rows, folder):
    yield from (as_file(folder / f"{ord(mark)}.csv", header, rows, mark) for mark in ",;\t")
    yield Cells([header, *rows], "results", Area("Mine", 3, 2)).table()
    yield pd.DataFrame(rows, columns=header)


def agrees(found, values, weights):
    same_weights = weights is None or np.array_equal(found.weights, weights)
    return np.array_equal(list(found.columns.values()), values) and same_weights


@pytest.mark.parametrize("seed", range(40))
def test_a_table_is_the_same_as_a_file_as_cells_and_as_a_frame(tmp_path, seed):
    header, rows, values, weights = random_table(np.random.default_rng(seed))
    book = openpyxl.Workbook()
    for row in (header, *rows):
        book.active.append(row)
    book.save(tmp_path / "r.xlsx")
    found = [results_of(form) for form in forms_of(header, rows, tmp_path)]
    assert all(agrees(one, values, weights) for one in found)
    assert len({(*one.columns, one.origin.reading, len(one.origin.notes)) for one in found}) == 1
    assert agrees(results_of(tmp_path / "r.xlsx"), values, None)


def damage(random, header, rows, values):
    """Spoil one row, or add one that is no scenario."""
    at = [0, len(rows) - 1, int(random.integers(len(rows)))][random.integers(3)]
    places = [to for to, title in enumerate(header) if title not in ("Remarks", "Name")]
    results = [to for to in places if not str(header[to]).startswith("Scenario")]
    kind = random.integers(4)
    if kind == 0:
        bad = [None, CellError("#N/A"), CellError("#REF!"), "n/a", "tbd", "12x", "1,200.5M", "-"]
        rows[at][random.choice(places)] = bad[random.integers(len(bad))]
    elif kind == 1:
        for to in results:
            rows[at][to] = [None, CellError("#VALUE!"), "error"][random.integers(3)]
    else:
        label = [None, "Total", "Average", "Gesamt"][random.integers(4)]
        row = [label if title in ("Name", "Scenario") else None for title in header]
        for to, column in zip(results, values, strict=True):
            row[to] = round(column.mean() if label == "Average" else column.sum(), 2)
        rows.insert(len(rows) if kind == 2 or label == "Average" else 0, row)


@pytest.mark.parametrize("seed", range(300))
def test_a_damaged_row_never_gives_another_number_in_silence(tmp_path, seed):
    random = np.random.default_rng(seed)
    header, rows, values, weights = random_table(random)
    damage(random, header, rows, values)
    for form in forms_of(header, rows, tmp_path):
        try:
            found = results_of(form)
        except InputError as error:
            assert re.search(r"row \d|![A-Z]\d", str(error))
            continue
        assert agrees(found, values, weights) or re.search(r"row \d", " ".join(found.origin.notes))


def test_series_are_matched_by_their_index_however_they_are_given(small_set):
    series = pd.Series(np.arange(40.0) ** 2, pd.RangeIndex(1, 41, name="Scenario"), name="A")
    shuffled = series.sample(frac=1, random_state=1)
    picks = scenpick.pick(small_set, 10).scenarios
    for given in (shuffled, shuffled.to_frame(), {"A": shuffled, "B": series}, dict(shuffled)):
        found = scenpick.sampling_error(small_set, given, sizes=[10], methods=["fund"])
        assert found.table["subset_cte"][0] == pytest.approx(np.mean((picks[-3:] - 1.0) ** 2))


@pytest.mark.parametrize("first", [0, 1, 101])
def test_two_frames_shuffled_alike_stay_matched(first):
    factors = pd.DataFrame(random_factors(), range(first, first + 40)).sample(
        frac=1, random_state=2
    )
    losses = -factors.prod(axis=1)
    found = scenpick.sampling_error({"US": factors}, losses, sizes=[10], methods=["fund"])
    picked = losses.to_numpy()[scenpick.pick({"US": factors}, 10).scenarios - 1]
    assert found.table["subset_cte"] == [pytest.approx(np.sort(picked)[-3:].mean())]
    both = {"US": factors, "INTL": factors.sort_index()}
    assert "one index in two orders" in str(refusal(scenpick.load, both))


def test_the_python_measures_read_levels_and_frames_as_the_command_does():
    assert [scenpick.cte(RESERVES, level) for level in (70, "70%", 0.7)] == pytest.approx(
        [CTE70] * 3
    )
    frame = pd.read_csv(io.StringIO(lines(named, "Name,Reserve", "Total,79208.7")), index_col=0)
    with pytest.warns(UserWarning, match=r"left out row 12 \(Total\)|is text"):
        assert scenpick.cte(frame.Reserve, 70) == pytest.approx(CTE70)
    weights = pd.Series(WEIGHTS)
    assert scenpick.cte(pd.Series(RESERVES), 70, weights[::-1]) == pytest.approx(WEIGHTED_CTE70)
    with pytest.warns(UserWarning, match=r"weights add to 0\.5,"):
        scenpick.cte(RESERVES, 70, weights / 2)
    assert "holds NaN" in str(refusal(scenpick.cte, pd.Series([1, 2, np.nan]), 70))
