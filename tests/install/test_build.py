"""Static checks on the files that we build."""

import io
import keyword
import re
import shutil
import subprocess
import sysconfig
import time
from importlib import metadata
from pathlib import Path

import openpyxl
import pytest
from lxml import etree
from pyopenvba import ExcelFile

from scenpick.errors import InputError
from scenpick.excel.functions.table import all_functions
from scenpick.excel.model.blocks import Chart
from scenpick.excel.model.placement import placement
from scenpick.excel.xlsx.package import unzipped, zipped
from scenpick.install import sources
from scenpick.install.build import addin_bytes, macro_workbook_bytes, own_modules
from scenpick.install.controls import set_workbook_type
from scenpick.install.doctor import PINNED

# The reserved identifiers of the VBA language specification, section 3.3.5.2.
RESERVED = """
abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur cdate
cdbl cdec cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date
debug decimal declare defbool defbyte defcur defdate defdbl defdec defint deflng defobj defsng
defstr defvar dim do doevents double each else elseif empty end endif enum eqv erase event exit
false fix for friend function get global gosub goto if imp implements in input inputb int integer
is lbound len lenb let like lock long longlong longptr loop lset me mod new next not nothing null
on open option optional or paramarray preserve print private pset public put raiseevent redim rem
resume return rset scale seek select set sgn shared single spc static stop string sub tab then to
true type typeof ubound unlock until variant wend while with withevents write xor
"""
USED_BY_WRAPPERS = "application activeworkbook thisworkbook caller err failed origin xlpy"
LOOKS_LIKE_A_CELL = re.compile(r"[a-z]{1,3}\d+|r\d*c?\d*|c\d*", re.IGNORECASE)


def tool(name, *arguments):
    program = Path(sysconfig.get_path("scripts"), name)
    if not shutil.which(program):
        pytest.skip(f"needs {name}")
    return subprocess.run([program, *arguments], capture_output=True, text=True)


def modules_of(path):
    with ExcelFile(path) as file:
        return {module.name: module.source for module in file.vba_project().modules}


def test_the_same_bytes_twice(built, monkeypatch):
    tomorrow = time.time() + 86_400
    monkeypatch.setattr(time, "time", lambda: tomorrow)
    assert addin_bytes() == built.xlam.read_bytes()
    assert macro_workbook_bytes() == built.xlsm.read_bytes()


@pytest.mark.parametrize("kind", ["xlsx", "xlsm", "xlam"])
def test_every_part_parses_and_passes_the_open_xml_audit(built, kind):
    path = getattr(built, kind)
    for name, part in unzipped(path.read_bytes()).items():
        if not name.endswith(".bin"):
            etree.fromstring(part)
    audit = tool("openxml-audit", path)
    assert audit.returncode == 0, audit.stdout


@pytest.mark.parametrize("kind", ["xlsm", "xlam"])
def test_the_vba_passes_static_analysis(built, kind):
    analysis = tool("pyvbaanalysis", "--fail-level", "error", getattr(built, kind))
    assert analysis.returncode == 0, analysis.stdout


def test_buttons_do_not_cost_the_workbook_its_charts(built):
    parts = unzipped(built.xlsm.read_bytes())
    charts = sum(isinstance(block, Chart) for block in placement().areas)
    assert sum(name.startswith("xl/charts/chart") for name in parts) == charts > 0
    picker = etree.fromstring(parts["xl/worksheets/sheet1.xml"])
    assert [etree.QName(child).localname for child in picker[-2:]] == ["drawing", "legacyDrawing"]
    assert parts["xl/drawings/vmlDrawing1.vml"].count(b'ObjectType="Button"') == 6


def test_the_addin_is_typed_as_one_and_has_a_ribbon(built):
    parts = unzipped(built.xlam.read_bytes())
    assert b"application/vnd.ms-excel.addin.macroEnabled.main+xml" in parts["[Content_Types].xml"]
    assert b"office/2006/relationships/ui/extensibility" in parts["_rels/.rels"]
    identities = etree.fromstring(parts["customUI/customUI.xml"]).xpath("//@id")
    assert len(identities) == len(set(identities))


@pytest.mark.parametrize(
    ("kind", "options"), [("xlsm", []), ("xlam", ["--infilter=Calc MS Excel 2007 VBA XML"])]
)
def test_libreoffice_opens_it_and_finds_the_macros(built, libreoffice, kind, options):
    document = libreoffice(getattr(built, kind), "fods", *options).read_text("utf-8")
    assert "ADD_WORKBOOK_TO_PYTHONPATH" in document
    assert "Sub Scenpick_Pick()" in document
    assert ("<form:button" in document) == (kind == "xlsm")


@pytest.mark.parametrize("kind", ["xlsm", "xlam"])
def test_xlwings_notice_and_settings_are_in_the_file(built, kind):
    path = getattr(built, kind)
    vba = modules_of(path)["xlwings"]
    assert 'PROJECT_NAME As String = "scenpick"' in vba
    assert "Redistribution and use in source and binary forms" in vba
    parts = unzipped(path.read_bytes())
    set_workbook_type(parts, "sheet")  # openpyxl opens no add-in
    sheet = openpyxl.load_workbook(io.BytesIO(zipped(parts)))["scenpick.conf"]
    settings = {key: value for key, value in sheet.iter_rows(max_col=2, values_only=True) if key}
    assert settings == {"ADD_WORKBOOK_TO_PYTHONPATH": "false", "USE UDF SERVER": "True"}
    assert any("Zoomer Analytics" in (cell.value or "") for cell in sheet["D"])


def test_python_is_only_ever_sent_literal_text():
    lines = [line for text in own_modules(for_addin=True).values() for line in text.splitlines()]
    sent = [line for line in lines if line.lstrip().startswith("RunPython")]
    assert len(sent) > 5
    assert all(re.fullmatch(r' *RunPython "[\w .;()\'-]+"', line) for line in sent)
    assert max(map(len, lines)) < 1024
    assert not any("VBProject" in line for line in lines)


def test_names_are_not_reserved_and_do_not_look_like_cells(built):
    for function in all_functions():
        assert re.fullmatch(r"SP_[A-Z0-9_]+", function.name)
        for name in (argument.name for argument in function.arguments):
            assert name.lower() not in f"{RESERVED} {USED_BY_WRAPPERS}".split(), function.name
            assert name[0].isalpha() and not keyword.iskeyword(name)
            assert not LOOKS_LIKE_A_CELL.fullmatch(name), function.name
    names = openpyxl.load_workbook(built.xlsx).defined_names
    assert not any(map(LOOKS_LIKE_A_CELL.fullmatch, names))


def test_help_fits_the_function_wizard():
    for function in all_functions():
        for text in (function.help, *(argument.help for argument in function.arguments)):
            assert 0 < len(text) <= 255 and text.isascii(), function.name


def test_each_function_has_a_live_example_over_its_whole_range(built):
    sheet = openpyxl.load_workbook(built.xlsm)["Formulas"]
    found = {}
    for cell, address in sheet.array_formulae.items():
        area = openpyxl.worksheet.cell_range.CellRange(address).size
        found[sheet[cell].value.text[1:].partition("(")[0]] = area["rows"], area["columns"]
    assert found == {function.name: function.example.shape for function in all_functions()}


def test_the_exact_pins_are_those_that_the_doctor_checks():
    assert {package: metadata.version(package) for package in PINNED} == PINNED
    project = (Path(__file__).parents[2] / "pyproject.toml").read_text()
    assert all(f'"{package}=={version}"' in project for package, version in PINNED.items())


@pytest.mark.parametrize("kind", ["xlsm", "xlam"])
def test_a_mac_compiles_nothing_that_is_for_windows(built, kind):
    modules = modules_of(getattr(built, kind))
    assert not any("#If Not Mac" in text for text in modules.values())
    for_a_mac = re.sub(r"(?s)#Else.*?#End If", "", modules["ScenpickWizard"])
    assert "MacroOptions" in modules["ScenpickWizard"]
    assert "Sub " not in for_a_mac


def test_vba_that_is_not_the_pinned_xlwings_own_is_refused(tmp_path, monkeypatch):
    name = "xlwings_custom_addin.bas"
    text = (sources.xlwings_folder() / name).read_text("cp1252")
    (tmp_path / name).write_text(text + "Set wb = ActiveWorkbook", "cp1252")
    monkeypatch.setattr(sources, "xlwings_folder", lambda: tmp_path)
    with pytest.raises(InputError, match="not as xlwings published it"):
        sources.xlwings_module(for_addin=True)
