"""The Self-test button, in simulated Excel."""

import hashlib

from scenpick.excel.functions.table import all_functions
from scenpick.excel.live.self_test import OFFICIAL_SUBSETS
from scenpick.excel.model.placement import placement
from tests.excel.simulated.process import simulated

# One fault in a calculation, one on the way to the cells, and one on the way from a function.
FAULTS = """
from scenpick.excel import udfs
from scenpick.excel.live import self_test, windows_book
from scenpick.picking import one_dimensional
steps, rows = self_test._steps, one_dimensional.pick_rows
convert, answer = windows_book.for_excel, udfs.answer
some = ("Pick gives the official 50", "The button Pick", "SP_VDC", "SP_VAR")
patch.object(self_test, "_steps", lambda trial: [s for s in steps(trial) if s[0] in some]).start()
patch.object(one_dimensional, "pick_rows", lambda *given: rows(*given) - 1).start()
patch.object(windows_book, "for_excel", lambda x: x + 1e-9 if x == 1 / 30 else convert(x)).start()
patch.object(udfs, "answer", lambda f, *x: [[13]] if f.name == "SP_VAR" else answer(f, *x)).start()
"""


def report(excel):
    excel.press("Scenpick_SelfTest_Ribbon")
    assert excel.messages == []
    rows = [row[-4:] for row in excel.api.ActiveWorkbook.Worksheets(1).UsedRange.Value]
    return {row[0]: row[1] for row in rows}, [row for row in rows if row[1] == "FAIL"]


@simulated
def test_it_passes_every_job_and_function_and_leaves_only_its_sheet(Excel, built):
    excel = Excel(built.xlam)
    found, failed = report(excel)
    assert failed == []
    assert found["Result"].startswith("All ")
    assert "xlwings 0.37.8" in found["Versions"]
    names = [
        *(f"The button {task.label}" for task in placement().tasks),
        *(one.name for one in all_functions()),
    ]
    assert {found[name] for name in (*names, "Pick gives the official 200")} == {"Pass"}
    assert [book.Name for book in excel.api.Workbooks] == [
        "scenpick.xlam",
        "scenpick self-test.xlsx",
    ]


@simulated
def test_it_fails_where_a_result_is_made_wrong(Excel, built):
    excel = Excel(built.xlam)
    excel.python(FAULTS)
    found, failed = report(excel)
    assert found["Result"] == "4 of 6 checks FAIL."
    assert [row[0] for row in failed] == [
        "Pick gives the official 50",
        "The button Pick",
        "SP_VAR",
        "SP_VAR",
    ]
    assert "column 7 of PickedScenarios" in failed[1][3]


def test_its_digests_are_those_of_the_official_subsets(official_subset):
    for size, digest in OFFICIAL_SUBSETS.items():
        assert (
            hashlib.sha256(",".join(map(str, official_subset(size))).encode()).hexdigest() == digest
        )
