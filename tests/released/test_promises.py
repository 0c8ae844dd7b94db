"""What has been released keeps working. The workbooks here are as releases saved them: never
rebuild one, and add one for each new layout."""

import shutil
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from packaging.version import Version

from scenpick.excel.model.description import LAYOUT_VERSION
from scenpick.excel.model.placement import placement
from scenpick.excel.model.running import read_input
from scenpick.excel.xlsx.drawing import new_workbook
from scenpick.excel.xlsx.left_behind import left_behind
from scenpick.excel.xlsx.saved_book import open_workbook
from scenpick.version import __version__
from tests.excel.simulated.process import simulated
from tests.released import outputs
from tests.released.surface import RELEASED, surface
from tests.samples import values_named

WORKBOOKS = [Path(__file__).with_name(f"layout-{n + 1}.xlsx") for n in range(LAYOUT_VERSION)]

# The version that first had each layout. Layouts 1 and 2 both came out as 1.0.0.
FIRST_VERSIONS = {2: "1.0.0", 3: "1.1.0"}


def test_a_new_layout_comes_with_a_new_version():
    versions = [Version(FIRST_VERSIONS[number]) for number in range(2, LAYOUT_VERSION + 1)]
    assert versions == sorted(set(versions))
    assert Version(__version__) >= versions[-1]
    for number, version in FIRST_VERSIONS.items():
        record = values_named(WORKBOOKS[number - 1], "RunRecord")
        assert {row[2] for row in record if row[1] == "Version"} == {f"scenpick {version}"}


def numbers(rows):
    return [value for row in rows for value in row if value is not None]


def test_nothing_released_is_gone_and_nothing_is_public_by_accident():
    released, now = set(RELEASED.read_text().splitlines()), set(surface())
    assert released - now == set()
    assert now - released == set(), "If these are meant for good: python -m tests.released.surface"


@pytest.mark.parametrize("path", WORKBOOKS, ids=lambda path: path.name)
def test_a_released_workbook_keeps_its_inputs_and_gives_its_results(path, command, tmp_path):
    output = Path(shutil.copy(path, tmp_path)).with_name("out.xlsx")
    assert command("run", tmp_path / path.name, "-o", output).status == 0
    old, new = open_workbook(path), open_workbook(output)
    for block in placement().inputs:
        if old.find(block.name):
            assert read_input(new, block).rows == read_input(old, block).rows, block.name
    for name in ("PickedScenarios", "Significances"):
        then, now = (numbers(values_named(book.workbook, name)) for book in (old, new))
        assert len(then) > 100
        assert now == pytest.approx(then, rel=1e-12)


@pytest.mark.parametrize("path", WORKBOOKS, ids=lambda path: path.name)
@simulated
def test_a_released_workbook_works_with_the_addin(Excel, built, path):
    excel = Excel(built.xlam, path)
    excel.press("Scenpick_Clear_Ribbon")
    excel.press("Scenpick_Pick_Ribbon")
    expected = numbers(values_named(openpyxl.load_workbook(path), "PickedScenarios"))
    assert numbers(excel["PickedScenarios"]) == pytest.approx(expected, rel=1e-12)


@pytest.fixture
def released_outputs(tmp_path, monkeypatch):
    """The working folder, with all that the first release wrote."""
    with zipfile.ZipFile(Path(__file__).with_name("outputs-1.zip")) as archive:
        archive.extractall(tmp_path)
    outputs.write_inputs(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_each_command_runs_again_over_its_released_output_and_gives_its_table(released_outputs):
    before = {path: pd.read_csv(path) for path in released_outputs.glob("*.csv")}
    settings = Path("generated/generator.ini")
    settings.write_bytes(settings.read_bytes().replace(b"with NumPy ", b"with NumPy 1"))
    for line in outputs.VERSION_1:
        outputs.run(line)
    for path, table in before.items():
        then = table.drop(columns="reading", errors="ignore")  # sentences, which may say more
        pd.testing.assert_frame_equal(pd.read_csv(path)[list(then)], then, rtol=1e-9, obj=path.name)


def test_each_later_command_runs_again_over_its_output(released_outputs):
    for line in outputs.LATER:
        outputs.run(line)
        written = line.rpartition(" ")[2]
        outputs.run(f"pick generated --horizon 12 -n 3 -o {written}")
        assert len(pd.read_csv(written)) == 3
        outputs.run(line)


def test_a_released_output_gives_way_to_another_result(released_outputs):
    tables = [path.name for path in released_outputs.glob("*.csv") if path.stem != "criteria"]
    shutil.copy(WORKBOOKS[0], "picks.xlsx")
    for name in (*tables, "picks.xlsx"):
        outputs.run(f"pick generated --horizon 12 -n 3 -o {name}")
    outputs.run("pick generated --horizon 12 -n 4 --export exported")
    outputs.run("pick converted --horizon 12 -n 4 --export exported-long")
    assert {len(pd.read_csv(name)) for name in tables} == {3}
    assert len(Path("exported/US.csv").read_text().splitlines()) == 4


@pytest.mark.parametrize("path", WORKBOOKS, ids=lambda path: path.name)
def test_a_released_workbook_holds_nothing_that_a_run_leaves_behind(path):
    assert left_behind(path, open_workbook(path), new_workbook()) == []


@simulated
def test_the_first_layout_exports_without_the_cell_for_replacing(Excel, built, tmp_path):
    excel = Excel(built.xlam, WORKBOOKS[0])
    excel["ExportFolder"] = str(tmp_path / "subset")
    excel.press("Scenpick_Export_Ribbon")
    assert excel["ExportStatus"].startswith("Exported 30 scenarios")
    (tmp_path / "subset" / "US.csv").write_text("my work")
    excel.press("Scenpick_Export_Ribbon")
    assert "Replace my files, which a new workbook has" in excel["ExportStatus"]


@simulated
def test_the_first_layout_keeps_its_chart_and_calibrates_without_the_later_sheet(Excel, built):
    excel = Excel(built.xlam, WORKBOOKS[0])
    excel["ScenarioCount"], excel["CompareMethods"], excel["DescribeScenarios"] = 12, "No", "No"
    excel.press("Scenpick_Pick_Ribbon")
    excel.press("Scenpick_Calibrate_Ribbon")
    excel.press("Scenpick_Sheets_Ribbon")
    assert len(excel["PickPoints"]) == 12
    assert "Next: " in excel["PickVerdict"]
    assert "GOES: the full set" in excel["CalibrateStatus"]
    assert excel.messages == []
    excel.press("Scenpick_Evidence_Ribbon")
    assert "scenpick run" in excel.messages[0]
