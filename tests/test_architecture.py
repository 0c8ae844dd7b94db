"""Imports point one way, and start-up stays light."""

import ast
import re
import subprocess
import sys
import threading
from collections import Counter
from functools import cache
from pathlib import Path

import scenpick

PACKAGE = Path(scenpick.__file__).parent
LAYERS = [
    {"arrays", "discovery", "display", "errors", "progress", "tables", "version", "words"},
    {"values"},
    {"scenarios"},
    {"calibration", "generate", "picking", "tail", "weighted"},
    {"read"},
    {"write"},
    {"inputs"},
    {"jobs"},
    {"excel"},
    {"install"},
    {"api", "cli"},
    {"__init__", "__main__"},
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}
ARRAYS_ONLY = LAYERS[2] | LAYERS[3]


@cache
def modules():
    return [
        (
            path,
            path.relative_to(PACKAGE).with_suffix("").parts[0],
            list(ast.walk(ast.parse(path.read_text("utf-8")))),
        )
        for path in PACKAGE.rglob("*.py")
    ]


def imported(nodes):
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_no_module_imports_from_a_layer_above_it():
    upward = [
        f"{path.name} imports {'.'.join(name)}"
        for path, part, nodes in modules()
        for name in imported(nodes)
        if name[0] == "scenpick" and LEVEL[name[1]] > LEVEL[part]
    ]
    assert upward == []


def test_the_subject_packages_touch_no_file_workbook_or_screen():
    for path, part, nodes in modules():
        if part in ARRAYS_ONLY:
            used = {node.id for node in nodes if isinstance(node, ast.Name)}
            used |= {word for name in imported(nodes) for word in name[:2]}
            assert not used & {"print", "open", "pathlib", "openpyxl", "xlwings"}, path


def test_jobs_holds_only_jobs():
    commands = {path.stem for path in (PACKAGE / "cli/commands").glob("*.py")}
    found = {path.stem for path in (PACKAGE / "jobs").iterdir()} - {"__pycache__"}
    assert found - commands == {"belonging", "options", "result", "source", "weighted"}


def test_no_class_name_has_two_meanings():
    names = Counter(
        node.name for *_, nodes in modules() for node in nodes if isinstance(node, ast.ClassDef)
    )
    assert [name for name, times in names.items() if times > 1] == []


def test_the_proprietary_part_of_xlwings_is_never_imported():
    assert all(
        name[:2] != ["xlwings", "pro"] for *_, nodes in modules() for name in imported(nodes)
    )


def test_the_model_of_the_workbook_knows_neither_openpyxl_nor_excel():
    for path, _, nodes in modules():
        if path.parent.name == "model":
            words = {word for name in imported(nodes) for word in name}
            assert not words & {"openpyxl", "xlwings", "xlsx", "live"}, path


def test_no_private_name_is_used_where_openpyxl_is():
    private = [
        f"{path.name}: {node.attr}"
        for path, _, nodes in modules()
        if path.parent.name == "xlsx" or any(name[0] == "openpyxl" for name in imported(nodes))
        for node in nodes
        if isinstance(node, ast.Attribute) and re.match("_[a-z]", node.attr)
        if ast.unparse(node.value) != "self" and node.attr != "_oleobj_"  # which is pywin32's
    ]
    assert private == []


def multiplies_matrices(node):
    if isinstance(node, ast.Attribute):
        return node.attr in ("matmul", "dot", "tensordot", "linalg", "cov", "corrcoef")
    return isinstance(node, ast.MatMult)


def test_matrix_products_stay_on_the_main_thread():
    """OpenBLAS has given wrong answers to two threads at once."""
    with_products = {
        (str(path), function.name)
        for path, _, nodes in modules()
        for function in nodes
        if isinstance(function, ast.FunctionDef)
        and any(map(multiplies_matrices, ast.walk(function)))
    }
    beside = set()
    threading.setprofile(
        lambda frame, *_: beside.add((frame.f_code.co_filename, frame.f_code.co_name))
    )
    try:
        for scenarios in (scenpick.generator(count=300), scenpick.generator(count=300, seed=2)):
            subset = scenpick.pick(scenarios, 40, method="balanced", more_funds=["FIXED"])
            for table in ("correlations", "rate-distributions", "methods", None):
                scenpick.calibrate(scenarios, subset, table=table)
            results = scenarios["US"].wealth()[scenarios["US"].rows_of(subset.scenarios), 120]
            scenpick.estimate_cte(scenarios, subset, results, 0.7)
    finally:
        threading.setprofile(None)
    assert len(with_products) > 10 and any(file.endswith("statistics.py") for file, _ in beside)
    assert beside & with_products == set()


def test_a_pick_to_csv_loads_no_heavy_library(small_set, tmp_path):
    code = (
        "import atexit, sys; from scenpick.cli import main;"
        "atexit.register(lambda: print(*sys.modules)); main()"
    )
    words = ["pick", small_set, "-n", "5", "-o", tmp_path / "picks.csv"]
    run = subprocess.run([sys.executable, "-c", code, *words], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    loaded = set(run.stdout.split())
    assert "numpy" in loaded
    assert not loaded & {"pandas", "scipy", "openpyxl", "xlwings", "pyarrow", "rich"}
