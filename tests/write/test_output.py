"""A full disk, an interrupt or a locked file leaves earlier files intact."""

import errno
from pathlib import Path

import numpy as np
import pytest

from scenpick.errors import InputError
from scenpick.inputs.table.making import table_of
from scenpick.read.in_memory import from_arrays
from scenpick.write.csv_table import write_rows
from scenpick.write.formats import write_folder
from scenpick.write.guard import writing
from tests.read.helpers import contents, put, refusal
from tests.samples import random_factors


def block(seed):
    factors = random_factors(3, 24, seed)
    scenarios = from_arrays({"US": factors, "INTL": factors, "SMALL": factors})
    return {name: scenarios[name] for name in scenarios.names}


def test_a_table_has_every_digit_and_no_formula(tmp_path):
    rows = [[np.int64(3), np.float64(0.1) + 0.2, True, None, "=1+1", -2.5, "Caf\u00e9"]]
    write_rows(tmp_path / "t.csv", list("abcdefg"), rows)
    line = (tmp_path / "t.csv").read_bytes().decode("utf-8-sig").splitlines()[1]
    assert line == "3,0.30000000000000004,True,,'=1+1,-2.5,Caf\u00e9"
    assert table_of(tmp_path / "t.csv", "table").rows[1].cells[4] == "=1+1"


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match="no folder"), writing(tmp_path) as outputs:
        outputs.add(tmp_path / "gone" / "t.csv")


def test_a_full_disk_leaves_the_earlier_file(tmp_path):
    def write():
        with writing(tmp_path, replace=True) as outputs:
            outputs.add(put(tmp_path / "t.csv", "earlier")).write_text("half")
            raise OSError(errno.ENOSPC, "No space left on device")

    assert "the disk is full" in str(refusal(write))
    assert contents(tmp_path) == {"t.csv": b"earlier"}


def test_an_interrupt_between_blocks_leaves_the_earlier_files_and_no_new_folder(tmp_path):
    def blocks():
        yield block(2)
        raise KeyboardInterrupt

    write_folder(tmp_path, [block(1)])
    before = contents(tmp_path)
    for folder in (tmp_path, tmp_path / "new" / "deeper"):
        with pytest.raises(KeyboardInterrupt):
            write_folder(folder, blocks(), replace=True)
        assert contents(tmp_path) == before


@pytest.mark.parametrize("failure", [PermissionError(errno.EACCES, "In use"), KeyboardInterrupt()])
def test_a_failure_among_the_renames_puts_every_file_back(tmp_path, monkeypatch, failure):
    write_folder(tmp_path, [block(1)])
    (tmp_path / "INTL.csv").unlink()
    before, rename = contents(tmp_path), Path.replace

    def locked(path, target):  # as Windows treats a file that is open in Excel
        if "SMALL.csv" in (path.name, target.name):
            raise failure
        return rename(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises((ValueError, KeyboardInterrupt)) as caught:
        write_folder(tmp_path, [block(2)], replace=True)
    assert contents(tmp_path) == before
    if isinstance(failure, PermissionError):
        assert "SMALL.csv: it is open in Excel" in str(caught.value)
