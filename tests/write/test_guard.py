"""We replace only an empty file or our own untouched output, unless the user says so."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from openpyxl.comments import Comment

import scenpick
from scenpick.excel.xlsx.package import unzipped, zipped
from scenpick.write.ownership.workbooks import workbook_objection
from tests.read.helpers import contents, goes_lines, put, refusal, text_of
from tests.samples import fill_in, random_factors, values_named

SET = "airg-2014-03; count=30; years=2"
PICK = ("pick", SET, "--horizon", 24, "-n", 5)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def everything():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def is_kept_until_told(command, *words):
    before = everything()
    run = command(*words)
    assert (run.status, "--replace" in run.err, len(run.err.splitlines())) == (2, True, 1), run.err
    assert everything() == before
    assert command(*words, "--replace").status == 0
    return everything() != before


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: text_of(random_factors(3, 24)),
        lambda text: "Scenario,Reserve\n1,250.5\n",
        lambda text: text.replace("\n", ",1\n"),
        lambda text: text + "Checked by the reviewer\n",
        lambda text: text + "Total,,,,1\n",
        lambda text: "\n".join(text.splitlines()[:-1]),
        lambda text: re.sub(r"\n\d+,", "\n30,", text, count=1),
        lambda text: re.sub(r"(\.\d{9})\d+", r"\1", text),
    ],
    ids=[
        "scenarios",
        "results",
        "a column",
        "a remark",
        "a total",
        "a pick removed",
        "one typed over",
        "saved by Excel",
    ],
)
def test_a_csv_that_holds_the_users_work(command, edit):
    command(*PICK, "-o", "p.csv")
    Path("p.csv").write_text(edit(Path("p.csv").read_text()))
    assert is_kept_until_told(command, *PICK, "-o", "p.csv")


def test_tables_that_are_written_to_be_edited(command):
    words = ("calibrate", "--table", "criteria", "-o", "own.csv")
    assert [command(*words).status for _ in range(2)] == [0, 0]
    Path("own.csv").write_text(Path("own.csv").read_text().replace("0.78", "0.75"))
    assert is_kept_until_told(command, *words)

    for design in ("shocks", "grid"):
        words = ("weighted-scenarios", "--design", design, "-o", "grid.csv")
        assert command(*words).status == 0
        header, *rows = Path("grid.csv").read_text().splitlines()
        Path("grid.csv").write_text(
            "\n".join([f"{header},Reserve", *(f"{row},1.5" for row in rows)])
        )
        assert is_kept_until_told(command, *words)


@pytest.mark.parametrize(
    "edit",
    [
        lambda book: book.create_sheet("Model"),
        lambda book: book["Picker"].cell(5, 12, "ask the reviewer"),
        lambda book: book["Picker"].cell(5, 12, "=1+1"),
        lambda book: setattr(book["Picker"]["C6"], "comment", Comment("Why?", "reviewer")),
        lambda book: book["My results"].cell(30, 3, 1250.75),
    ],
    ids=["a sheet", "a side note", "a formula", "a comment", "an input"],
)
def test_a_workbook_that_holds_the_users_work(command, edit):
    command(*PICK, "-o", "p.xlsx")
    book = openpyxl.load_workbook("p.xlsx")
    edit(book)
    book.save("p.xlsx")
    assert is_kept_until_told(command, *PICK, "-o", "p.xlsx")


def test_a_workbook_of_the_users_own(command, workbook):
    openpyxl.Workbook().save("model.xlsx")
    assert is_kept_until_told(
        command,
        "run",
        fill_in(workbook, Source=SET, Horizon=24, ScenarioCount=5),
        "-o",
        "model.xlsx",
    )
    assert is_kept_until_told(command, *PICK, "-o", workbook)
    assert is_kept_until_told(command, "template", workbook)
    assert command("template", workbook).status == 0
    assert command("run", workbook, "-o", workbook, "--replace").status == 2


def saved_again(libreoffice, path):
    """Dated, as a save by hand is and LibreOffice's conversion is not."""
    saved = libreoffice(path, "xlsx")
    parts, end = unzipped(saved.read_bytes()), b"</cp:coreProperties>"
    dated = b'<dcterms:modified xsi:type="dcterms:W3CDTF">2026-01-01T00:00:00Z</dcterms:modified>'
    parts["docProps/core.xml"] = parts["docProps/core.xml"].replace(end, dated + end)
    saved.write_bytes(zipped(parts))
    return saved


def test_our_workbook_is_still_ours_once_it_has_been_opened_and_saved(command, libreoffice):
    command(*PICK, "-o", "p.xlsx")
    shutil.copy(saved_again(libreoffice, Path("p.xlsx").absolute()), "p.xlsx")
    assert command(*PICK[:-1], 7, "-o", "p.xlsx").status == 0
    assert len(values_named("p.xlsx", "PickedScenarios")) == 7


@pytest.mark.parametrize("version", [2, 3])
def test_so_is_one_that_an_earlier_release_stamped(libreoffice, version):
    released = Path(__file__).parents[1] / f"released/layout-{version}.xlsx"
    saved = saved_again(libreoffice, released)
    assert workbook_objection(saved) is None
    assert "has been changed" in workbook_objection(fill_in(saved, Horizon=77))


def test_an_entry_in_a_sheets_last_cell_is_seen(command):
    command(*PICK, "-o", "p.xlsx")
    book = openpyxl.load_workbook("p.xlsx")
    book["Picker"]["XFD1048576"] = "mine"
    book.save("p.xlsx")
    assert "has been changed" in workbook_objection(Path("p.xlsx"))


@pytest.mark.parametrize(
    "spoil",
    [
        lambda: Path("D/US.csv").write_text(text_of(random_factors(30, 24))),
        lambda: scenpick.generate_files(SET, "D", replace=True),
        lambda: os.utime("D/US.csv", (2e9, 2e9)),
        lambda: Path("D/scenario_map.csv").write_text("scenario,exported_as,weight,note\n"),
    ],
    ids=["a full set", "a generated set", "an edit", "the map"],
)
def test_an_export_folder_that_holds_the_users_work(command, spoil):
    command(*PICK, "--export", "D")
    spoil()
    assert is_kept_until_told(command, *PICK[:-1], 4, "--export", "D")
    assert command(*PICK, "--export", "D").status == 0


def test_a_conversion_with_a_map_is_no_export(command, small_set):
    put(Path("vendor/goes.csv"), "\n".join(goes_lines()[0]))
    command("convert", "vendor", "--to", "full")
    assert "scenario_map.csv" in contents(Path("full"))
    assert "not from an earlier export" in str(refusal(scenpick.export, small_set, [1], "full"))
    assert is_kept_until_told(command, "pick", small_set, "-n", 2, "--export", "full")


def test_no_map_outlives_its_files(command):
    command(*PICK, "--export", "D")
    assert is_kept_until_told(command, "generate", "D", "--count", 30, "--years", 2)
    assert not {"scenario_map.csv", "ScenarioSubsets.txt"} & set(contents(Path("D")))


@pytest.mark.parametrize("format", ["2005", "airg-ust", "goes"])
@pytest.mark.parametrize("file_type", ["csv", "xlsx", "parquet"])
def test_an_export_replaces_an_earlier_one_of_any_kind(format, file_type):
    for _ in range(2):
        scenpick.convert(SET, "in", format, file_type=file_type, series="US,UST_20y")
    for picks in ([3], [5, 2, 2], [1, 9], [4, 6]):
        assert scenpick.export("in", picks, "out").table["scenario"] == picks


def test_the_workbook_has_a_cell_for_the_users_word(command, workbook):
    put(Path("D/US.csv"), "my work")
    fill_in(workbook, Source=SET, Horizon=24, ScenarioCount=5, ExportFolder="D")
    assert "(Replace my files)" in command("run", workbook, "--job", "export").err
    assert command("run", fill_in(workbook, ExportReplace="Yes"), "--job", "export").status == 0
    assert len(Path("D/US.csv").read_text().splitlines()) == 5


@pytest.mark.parametrize("name", ["US.csv", "us.csv", "scenario_map.csv"])
def test_two_outputs_cannot_be_one_file(command, name):
    run = command(*PICK, "-o", f"ex/{name}", "--export", "ex", "--replace")
    assert (run.status, "Two outputs" in run.err, list(Path().iterdir())) == (2, True, [])


def test_what_a_killed_run_left_is_named_and_kept(command):
    left = put(Path("D/.~0123456789ab.csv"), "half")
    for words in (("--export", "D"), ("-o", "D/picks.csv")):
        assert command(*PICK, *words).err.count(left.name) == 1
    assert left.exists()


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
@pytest.mark.parametrize(
    "words",
    [
        (*PICK, "-o", "o.xlsx", "--export", "D"),
        ("template", "t.xlsx"),
        ("convert", SET, "--to", "new/er", "--file-type", "xlsx", "--format", "goes"),
    ],
    ids=lambda words: words[0],
)
def test_a_full_disk_gives_one_message_and_changes_nothing(command, words):
    import resource

    command(*PICK[:-1], 2, "--export", "D")
    before = everything()
    run = subprocess.run(
        [sys.executable, "-B", "-m", "scenpick", *map(str, words)],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
    )
    (message,) = run.stderr.splitlines()
    assert (run.returncode, "the disk is full" in message) == (2, True)
    assert (everything(), Path("new").exists()) == (before, False)


def test_a_conversion_names_what_it_merges_and_drops_and_keeps_text_as_text():
    notes = " ".join(
        scenpick.convert(put(Path("g.csv"), "\n".join(goes_lines()[0])), "a", "goes").notes
    )
    assert "price and income returns of US" in notes
    assert "Spot" in notes
    scenpick.convert({"=1+1": random_factors()}, "b", "goes")
    assert Path("b/scenarios.csv").read_text().startswith("Scen,TIME,'=1+1 Price,'=1+1 Income")
    assert scenpick.load("b").names == ("=1+1",)


def test_a_workbook_may_generate_the_folder_that_it_picks_from(command, workbook):
    fill_in(workbook, Source="set", GenerateFolder="set", GenerateSeries="US", GenerateDecimals=3)
    assert [command("run", workbook, "--job", "generate").status for _ in range(2)] == [0, 0]


def test_not_even_the_users_word_replaces_an_input(command):
    command("generate", "set", "--count", 5, "--years", 2)
    before = everything()
    for words in (
        ("generate", "set", "--settings", "set/generator.ini", "--count", 6),
        ("pick", "set", "-n", 2, "--horizon", 24, "-o", "set/US.csv"),
        ("pick", "set/US.csv", "-n", 2, "--horizon", 24, "--export", "set"),
    ):
        assert "is an input of this run" in command(*words, "--replace").err
    assert everything() == before


def test_a_file_with_as_many_columns_as_picks_is_not_taken_for_an_export(small_set, tmp_path):
    folder, picks = tmp_path / "subset", list(range(1, 13))
    scenpick.export(small_set, picks, folder)
    theirs, dated = folder / "US.csv", (folder / "US.csv").stat().st_mtime_ns
    np.savetxt(theirs, random_factors(40, 12)[:, 1:], "%.6f", ",")
    os.utime(theirs, ns=(dated, dated))
    with pytest.raises(scenpick.InputError, match="not from an earlier export"):
        scenpick.export(small_set, picks, folder)
