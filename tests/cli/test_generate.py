"""The generate command, and generated sets as sources."""

import re
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import scenpick
from scenpick.api.generating import generate_files, generator
from scenpick.errors import InputError
from scenpick.generate.correlations import CORRELATIONS
from tests.samples import values_named

FILES_2005 = "US INTL SMALL AGGR MONEY ITGVT LTCORP FIXED BALANCED UST_3m UST_6m UST_1y UST_2y "
FILES_2005 += "UST_3y UST_5y UST_7y UST_10y UST_20y UST_30y"
PERCENTS = ["1.55", "1.6", "1.59", "1.58", "1.62", "1.69", "1.83", "1.92", "2.25", "2.39"]
SIGNED = [f"{value}%" for value in PERCENTS]
MATURITIES = ["3 Mo", "6 Mo", *(f"{years} Yr" for years in (1, 2, 3, 5, 7, 10, 20, 30))]
SMALL = ("--count", 5, "--years", 2)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def numbers(path):
    return np.loadtxt(path, delimiter=",")


def test_it_writes_the_19_series_of_the_2005_format(command):
    run = command("generate", "set", "--count", 3)
    assert (run.status, run.out) == (0, "")
    assert set(contents("set")) == {"generator.ini", *(f"{one}.csv" for one in FILES_2005.split())}
    for series in scenpick.load("count=3").get(*FILES_2005.split()):
        assert numbers(f"set/{series.name}.csv") == pytest.approx(series.values, abs=5.1e-9)


def test_picking_from_the_written_files_gives_the_official_subsets(command, official_subset):
    command("generate", "set", "--series", "UST_20y")
    for size in (200, 50):
        assert scenpick.pick("set", size, "rate").scenarios.tolist() == official_subset(size)


def test_a_list_in_the_airg_format_is_the_airgs_own_output(command, airg):
    options = ("--format", "airg", "--decimals", 5, "--scenarios", airg / "subset_200.txt")
    command("generate", "set", "--preset", "airg-2013-12", *options)
    for name in ("US", "MONEY", "INTGOV", "BALANCED"):
        assert Path(f"set/{name}.csv").read_text() == (airg / f"{name}.csv").read_text()


def test_a_list_keeps_its_order_and_repeats_and_has_a_map(command):
    Path("list.txt").write_text("251\n3\n251\n")
    command("generate", "set", "--scenarios", "list.txt", "--seed", 4, "--values", "cumulative")
    wealth = scenpick.load("count=251; seed=4")["US"].wealth()
    assert numbers("set/US.csv") == pytest.approx(wealth[[250, 2, 250]], abs=5.1e-9)
    lines = Path("set/scenario_map.csv").read_text().splitlines()
    assert [line.split(",")[:2] for line in lines[1:]] == [["251", "1"], ["3", "2"], ["251", "3"]]
    assert "no scenario 251" in command("generate", "x", "--scenarios", "list.txt", *SMALL).err

    command("generate", "set", "--count", 2, "--overwrite")
    assert not Path("set/scenario_map.csv").exists()


def test_a_folders_record_repeats_it_to_the_byte(command, monkeypatch):
    Path("list.txt").write_text("5 2")
    options = f"--curve {','.join(SIGNED)} --mean-reversion 3.5% --volatility 0.03 --years 31 "
    options += "--level-rates --seed 9 --parameter US.drift_a=0.04 --scenarios list.txt "
    options += "--series us,intl,20y --format airg-ust --values monthly --decimals 6"
    assert command("generate", "set", *options.split()).status == 0
    first = contents("set")
    monkeypatch.chdir("set")
    command(*re.search(r"#   scenpick (.*)", first["generator.ini"].decode())[1].split())
    assert contents("again") == first


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("\n".join(SIGNED), ()),
        (f"Curve,{','.join(SIGNED)}", ()),
        ("Term,Yield (%)\n" + "\n".join(map(",".join, zip(MATURITIES, PERCENTS, strict=True))), ()),
        ("\n".join(map(";".join, zip(MATURITIES[::-1], SIGNED[::-1], strict=True))), ()),
        (f"0.25,0.5,1,2,3,5,7,10,20,30\n{','.join(SIGNED)}", ()),
        (f"3,6,12,24,36,60,84,120,240,360\n{','.join(SIGNED)}", ()),
        (
            f"Date,1 Mo,{','.join(MATURITIES)}\n12/31/2019,1.48,{','.join(PERCENTS)}",
            ("--curve-in-percent",),
        ),
    ],
)
def test_a_curve_is_read_from_a_file(command, text, options):
    Path("curve.csv").write_text(text)
    run = command(
        "generate",
        "set",
        "--curve",
        "curve.csv",
        "--mean-reversion",
        "3%",
        *SMALL,
        *options,
        "--verbose",
    )
    assert f"starting curve {' '.join(SIGNED)};" in run.err
    assert numbers("set/UST_7y.csv")[0, 0] == 0.0183


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([PERCENTS], "wrong unit"),
        ([SIGNED[:-1]], "no 30-year yield"),
        ([SIGNED, SIGNED], "holds 2 curves"),
    ],
)
def test_a_bad_curve_file_is_refused_and_nothing_is_written(command, rows, message):
    Path("curve.csv").write_text("\n".join(map(",".join, [MATURITIES, *rows])))
    run = command("generate", "set", "--curve", "curve.csv", "--mean-reversion", "3%")
    assert run.status == 2
    assert re.search(f"curve.csv: .*{message}.*--curve", run.err)
    assert not Path("set").exists()


def test_a_matrix_file_changes_the_correlations_or_is_refused(command):
    matrix = np.array(CORRELATIONS)
    for value, message in ((0.6, "US_return/INTL_return 0.6;"), (-0.9, "not positive definite")):
        matrix[1, 3] = matrix[3, 1] = value
        np.savetxt("matrix.csv", matrix, "%.3f", ",")
        run = command("generate", "set", "--correlations", "matrix.csv", *SMALL, "--verbose")
        assert message in run.err


def test_the_users_files_are_replaced_only_when_asked(command, small_set):
    theirs = contents(small_set)
    for options in ((), ("--series", "INTL")):
        run = command("generate", small_set, *SMALL, *options)
        assert (run.status, contents(small_set)) == (2, theirs)
        assert "--overwrite" in run.err
    run = command("generate", small_set, *SMALL, "--series", "US", "--overwrite")
    assert len(numbers(small_set / "US.csv")) == 5
    assert "also holds UST_20y.csv" in run.err


def test_a_run_may_be_repeated_unless_it_would_lose_something(command):
    assert [command("generate", "set", *SMALL).status for _ in range(2)] == [0, 0]
    assert "another run" in command("generate", "set", *SMALL, "--seed", 1).err
    Path("set/US.csv").write_text("1,1.5\n")
    edited = contents("set")
    assert "another US.csv" in command("generate", "set", *SMALL).err
    assert contents("set") == edited


def test_memory_does_not_grow_with_the_set(monkeypatch):
    monkeypatch.setattr("scenpick.arrays.THREADS", 1)  # two threads' peaks coincide by chance

    def peak(count):
        tracemalloc.start()
        generate_files(generator(count=count, seed=1), str(count), series="US", decimals=1)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(8_000) < 1.1 * peak(2_000)


def test_text_a_record_and_the_files_are_one_source(command):
    command("generate", "set", "--preset", "report-2007", "--count", 60, "--series", "US,UST_20y")
    sources = ("set", "set/generator.ini", "report-2007; count=60")
    picks = [scenpick.pick(source, 9, "2d").scenarios.tolist() for source in sources]
    assert picks[0] == picks[1] == picks[2] != scenpick.pick("count=60", 9, "2d").scenarios.tolist()


def test_a_workbook_made_from_a_generated_source_repeats_the_run(command):
    source = f"curve={' '.join(SIGNED)}; mean_reversion=3.5%; count=60; seed=2; US.drift_b=0.5"
    source += "; years=30" * 20  # longer than a file's name may be
    Path("book.xlsx").touch()
    for output in ("direct.csv", "book.xlsx"):
        command("pick", source, "-n", 9, "-o", output)
    command("run", "book.xlsx", "-o", "again.csv")
    assert values_named("book.xlsx", "Source") == source
    assert Path("again.csv").read_text() == Path("direct.csv").read_text()


def test_a_mistake_in_a_source_is_not_blamed_on_the_commands_option(command):
    run = command("pick", "built-in; count=0")
    assert "In the source: The number of scenarios is 0" in run.err
    assert "See the option" not in run.err


def test_a_folder_named_as_a_preset_is_a_question(command):
    command("generate", "report-2007", "--count", 7, "--series", "US")
    assert "both a folder and a set" in command("pick", "report-2007").err
    assert "of 7 scenarios" in command("pick", "./report-2007", "-n", 2).err
    assert "of 9 scenarios" in command("pick", "preset=report-2007; count=9", "-n", 2).err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version = 2\ncount = 5", "has version 2"),
        ("count = 5\nCount = 6", "line 2: Count is given a second time"),
        ("count 5", "line 1: .* needs a name and a value"),
        ("cout = 5", "my.ini: The generator has no setting or parameter 'cout'"),
    ],
)
def test_a_bad_settings_file_is_refused(text, message):
    Path("my.ini").write_text(text)
    with pytest.raises(InputError, match=message):
        scenpick.load("my.ini")


def test_python_takes_mappings_arrays_and_a_picks_result(small_set):
    by_maturity = dict(zip(MATURITIES, SIGNED, strict=True))
    chosen = {"mean_reversion": 0.035, "count": 30, "parameters": {"US.drift_a": 0.04}}
    scenarios = generator(curve=by_maturity, correlations=CORRELATIONS, **chosen)
    in_order = generator(curve=np.array(PERCENTS, float) / 100, **chosen)
    assert scenarios["UST_7y"].values == pytest.approx(in_order["UST_7y"].values)
    subset = scenpick.pick(scenarios, 4)
    result = generate_files(scenarios, "out", scenarios=subset, series=["US"])
    assert [path.name for path in result.files] == ["generator.ini", "scenario_map.csv", "US.csv"]
    assert numbers("out/US.csv") == pytest.approx(scenarios["US"].values[subset.scenarios - 1])
    with pytest.raises(InputError, match="no generated set"):
        generate_files(small_set, "other")
