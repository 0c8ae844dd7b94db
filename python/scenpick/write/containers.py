"""CSV text, turned into the sheets of a workbook or into Parquet."""

import errno
import math
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from scenpick.errors import InputError
from scenpick.read.formats.parquet import pyarrow_for
from scenpick.read.formats.text import Dialect, decoded

SHEET_ROWS = 1_048_576


def workbook_from_text(tables: Mapping[str, Path], target: Path) -> None:
    """Write CSV files as the sheets of a workbook, by sheet name."""
    import openpyxl

    book: Any = openpyxl.Workbook(write_only=True)
    for name, path in tables.items():
        with path.open("rb") as file:
            if sum(1 for _ in file) > SHEET_ROWS:
                raise InputError(
                    f"{name} needs more than the {SHEET_ROWS:,} rows of a sheet. "
                    "Write it as CSV or Parquet.",
                    "file_type",
                )
    with saving_sheets():
        for name, path in tables.items():
            _fill(book.create_sheet(name[:31]), path)
        book.save(target)


@contextmanager
def saving_sheets() -> Iterator[None]:
    """Turn a failed write to one of openpyxl's temporary files into an OSError."""
    from lxml.etree import SerialisationError

    try:
        yield
    except (SerialisationError, OSError) as error:
        # What was half written would fail again, noisily, when it is collected or Python exits.
        usual = sys.unraisablehook
        echoes = SerialisationError, type(error)
        sys.unraisablehook = lambda late: (
            None if isinstance(late.exc_value, echoes) else usual(late)
        )
        if isinstance(error, OSError):
            raise
        # lxml's word for the cause is such as IO_ENOSPC.
        code = getattr(errno, str(error).removeprefix("IO_"), errno.EIO)
        raise OSError(code, str(error)) from error


def _fill(sheet: Any, path: Path) -> None:
    from openpyxl.cell import WriteOnlyCell

    with path.open("rb") as file:
        for line in file:
            row = []
            for text in Dialect().cells(decoded(line)):
                # As text, so that openpyxl neither drops a 17th digit nor sees a formula.
                cell = WriteOnlyCell(sheet, text or None)
                cell.data_type = "n" if not text or _is_number(text) else "s"
                row.append(cell)
            sheet.append(row)


def _is_number(text: str) -> bool:
    try:
        return math.isfinite(float(text)) and text.isascii() and "_" not in text
    except ValueError:
        return False


def parquet_from_text(path: Path, target: Path, whole_columns: Sequence[str]) -> None:
    """Write a CSV file with a header as Parquet: whole numbers where named, else floats."""
    arrow = pyarrow_for(target.suffix)
    read = arrow.csv.ReadOptions(block_size=1 << 24)
    with path.open("rb") as file:
        guessed = arrow.csv.open_csv(file, read).schema
    types = {
        field.name: arrow.float64()
        for field in guessed
        if field.type in (arrow.int64(), arrow.null()) and field.name not in whole_columns
    }
    with path.open("rb") as file:
        batches = arrow.csv.open_csv(file, read, None, arrow.csv.ConvertOptions(column_types=types))
        with arrow.parquet.ParquetWriter(target, batches.schema) as writer:
            for batch in batches:
                writer.write_batch(batch)
