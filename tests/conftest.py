"""Shared fixtures. What needs the real data or LibreOffice skips without it, except in CI."""

import gc
import os
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings
from openpyxl.reader import excel
from openpyxl.worksheet.merge import MergedCellRange

from tests.samples import write_set

# A third of the time to load a workbook goes on copying borders round merged cells.
MergedCellRange.format = lambda cells: None

# And a quarter on charts, most of which are those of the blank workbook.
_charts, _find_charts = {}, excel.find_images


def _find_charts_once(archive, path):
    kinds = ("xl/charts/", "xl/drawings/", "xl/media/")
    key = (
        path,
        *((one.filename, one.CRC) for one in archive.filelist if one.filename.startswith(kinds)),
    )
    if key not in _charts:
        _charts[key] = _find_charts(archive, path)
    return _charts[key]


excel.find_images = _find_charts_once

# Workbooks are many objects and little waste, and looking for it would take a fifth of the time.
gc.set_threshold(200_000)

settings.register_profile("quick", max_examples=40, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")

# The wire of simulated Excel for the other system.
collect_ignore = [f"excel/simulated/{'windows' if os.name == 'nt' else 'over_com'}.py"]
if os.name != "nt":
    collect_ignore.append("excel/live/test_desktop.py")

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def pytest_collection_finish():
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"No test may skip in CI: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip("needs the real files in ../shared/data")
    return SHARED_DATA


@pytest.fixture(scope="session")
def airg(shared_data):
    """The folder of real AIRG output."""
    return shared_data / "airg"


@pytest.fixture(scope="session")
def official_subset(airg):
    """The AIRG's own scenario numbers for March 2014, by subset size."""
    return lambda size: [int(word) for word in (airg / f"subset_{size}.txt").read_text().split()]


@pytest.fixture(scope="session")
def built_in():
    """The built-in 10,000 scenarios, generated once."""
    from scenpick.generate import BUILT_IN, Generator
    from scenpick.scenarios import ScenarioSet

    return ScenarioSet(Generator(BUILT_IN))


@pytest.fixture(scope="session")
def soffice():
    program = shutil.which("soffice")
    if program is None:
        pytest.skip("needs LibreOffice")
    return program


@pytest.fixture(scope="session")
def libreoffice(soffice, tmp_path_factory):
    """Have LibreOffice open a file and save it as another kind, such as `pdf`."""
    profile = tmp_path_factory.mktemp("libreoffice").as_uri()

    def convert(path, kind, *options):
        folder = tmp_path_factory.mktemp("converted")
        command = [soffice, f"-env:UserInstallation={profile}", "--headless", *options]
        command += ["--convert-to", kind, "--outdir", folder, path]
        subprocess.run(command, check=True, capture_output=True, timeout=300)
        (converted,) = folder.iterdir()
        return converted

    return convert


@pytest.fixture
def command(capsys):
    """Run a scenpick command in this process. Returns its `status`, `out` and `err`."""
    from scenpick.cli import main

    def run(*words):
        with pytest.raises(SystemExit) as stopped:
            main([str(word) for word in words])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stopped.value.code, out=out, err=err)

    return run


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The blank workbooks and the add-in. Copy one before changing it."""
    from scenpick.install.build import addin_bytes
    from scenpick.install.template import write_template

    folder = tmp_path_factory.mktemp("built")
    files = SimpleNamespace(
        **{kind: folder / f"scenpick.{kind}" for kind in ("xlsx", "xlsm", "xlam")}
    )
    write_template(files.xlsx)
    write_template(files.xlsm)
    files.xlam.write_bytes(addin_bytes())
    return files


@pytest.fixture
def workbook(built, tmp_path):
    """A blank workbook of the test's own."""
    return Path(shutil.copy(built.xlsx, tmp_path / "book.xlsx"))


@pytest.fixture
def small_set(tmp_path):
    """A folder of 40 scenarios of the US fund and the 20-year yield."""
    return write_set(tmp_path / "set")
