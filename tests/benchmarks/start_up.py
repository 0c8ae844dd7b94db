"""The time to a function's first answer, through xlwings' DLL, beside a bare xlwings function.

On Linux this installs the bundle under Wine, and runs itself there. It needs a display.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace

BARE = "import xlwings as xw\n\n@xw.func\ndef half(x):\n    return x / 2\n"


def under_wine(folder, repeats):
    from tests.wine.computer import PROJECT, Computer, windows_path

    computer = Computer(folder)
    try:
        computer.set_up()
        computer.double_click(computer.download / "Install.cmd")
        code = (
            f"import sys; sys.path.append({windows_path(PROJECT)!r}); import {__name__} as own; "
            f"own.measure({repeats})"
        )
        print(computer.run(computer.home / "python/python.exe", "-c", code)[1])
    finally:
        computer.stop()


def measure(repeats):
    from pyopenvba.apps.excel import ExcelApplication

    from scenpick.excel.xlsx.drawing import new_workbook
    from scenpick.excel.xlsx.package import workbook_parts, zipped
    from scenpick.install.sources import SERVER_ARGUMENTS
    from tests.excel.simulated import com, gaps, over_com

    folder = Path(tempfile.mkdtemp())
    (folder / "bare.py").write_text(BARE)
    (folder / "book.xlsx").write_bytes(zipped(workbook_parts(new_workbook())))
    app = ExcelApplication.open(folder / "book.xlsx", with_vba=False)
    gaps.fill_gaps(SimpleNamespace(app=app, window=over_com.window()))
    excel = com.Proxy(app.application)
    cell = excel.ActiveWorkbook.Worksheets(1).Range("A1")
    bare = f"import sys; sys.path.append(r'{folder}'); import xlwings; xlwings.serve('$(CLSID)')"
    sides = (
        (SERVER_ARGUMENTS, ("scenpick.excel.udfs", "SP_VDC", (cell, 1.0, com.MISSING_CODE))),
        (f'-c "{bare}"', ("bare", "half", (1.0,))),
    )
    times = [], []
    for run in range(repeats + 1):
        for own, (arguments, function) in zip(times, sides, strict=True):
            start = time.perf_counter()
            server = over_com.connect(f'"{sys.executable}" {arguments} {run}')  # a new process
            assert server("CallUDF", *function, None, cell) in (0.5, ((0.5,),))
            own.append(time.perf_counter() - start)
    ours, theirs = (statistics.median(own[1:]) for own in times)
    print(
        f"First answer: {ours:.2f} s against {theirs:.2f} s, {ours / theirs:.2f} times as long "
        "(target: 1.5)"
    )
