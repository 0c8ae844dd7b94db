"""A folder of series in one of the industry's formats, written block by block.

    write_folder(folder, blocks, Format("airg", values="cumulative", decimals=5)) -> list[Path]

Each of `blocks` maps names to `Series` on the same scenarios, as `Provider.read` returns them,
and is written before the next is asked for. All the files are replaced together, or none is.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from scenpick.arrays import Floats, Ints, on_two_cores, row_blocks
from scenpick.errors import InputError
from scenpick.read.conversion import converted
from scenpick.read.formats import sheets
from scenpick.scenarios import Series
from scenpick.values.text import guarded
from scenpick.write.containers import parquet_from_text, workbook_from_text
from scenpick.write.formats import Format
from scenpick.write.formatting import CELLS_AT_ONCE, LINE_END, csv_lines
from scenpick.write.guard import Outputs, writing


@dataclass(frozen=True)
class _File:
    """The series that go in one file. A long file has a `header`."""

    name: str
    series: tuple[str, ...]
    header: tuple[str, ...] = ()


class _Piece(NamedTuple):
    """Some scenarios of a file's series, to be written from the step `start` on."""

    file: _File
    members: list[Series]
    numbers: Ints
    start: int


def write_folder(
    folder: Path,
    blocks: Iterable[Mapping[str, Series]],
    format: Format | None = None,
    replace: bool = False,
) -> list[Path]:
    """Write the blocks' scenarios one after another, and return the files."""
    with writing(folder, replace) as outputs:
        outputs.enter(folder)
        write_blocks(outputs, folder, blocks, format or Format())
    return list(outputs.files)


def write_blocks(
    outputs: Outputs, folder: Path, blocks: Iterable[Mapping[str, Series]], format: Format
) -> None:
    """`write_folder` among other files that are replaced with it."""
    texts: dict[_File, Path] = {}
    with ExitStack() as stack:
        streams: dict[_File, IO[bytes]] = {}
        written = 0
        for block in blocks:
            for file in [] if streams else _files(block, format):
                target = folder / f"{file.name}.{format.file_type}"
                final = outputs.add(target)
                texts[file] = final if format.file_type == "csv" else outputs.scratch(target)
                streams[file] = stack.enter_context(texts[file].open("wb"))
                streams[file].write(_header_line(file, block, format))
            numbers = next(iter(block.values())).numbers
            if format.layout != "goes":  # whose rows say which scenario they are
                numbers = np.arange(written + 1, written + len(numbers) + 1)
            written += len(numbers)
            for file, lines in on_two_cores(
                partial(_lines, format), _pieces(streams, block, numbers)
            ):
                streams[file].write(lines)
            del block  # before the next is made
    for file, text in texts.items():
        final = outputs.files[folder / f"{file.name}.{format.file_type}"]
        if format.file_type == "xlsx":
            workbook_from_text({file.name: text}, final)
        elif format.file_type == "parquet":
            parquet_from_text(text, final, file.header[:2])


def _files(block: Mapping[str, Series], format: Format) -> Iterator[_File]:
    long = [series for series in block.values() if format.is_long(series)]
    for series in block.values():
        if not format.is_long(series):
            yield _File(format.file_name(series), (series.name,))
    if long:
        if len({(format.step_of(series), series.months) for series in long}) > 1:
            listed = ", ".join(f"{series.name} {series.months}" for series in long)
            raise InputError(
                f"One file cannot hold series of different steps or months ({listed}). "
                "Choose a format with a file for each series.",
                "format",
            )
        names = tuple(series.name for series in long)
        yield _File(format.long_name(), names, format.long_header(long))


def _header_line(file: _File, block: Mapping[str, Series], format: Format) -> bytes:
    if file.header and format.layout == "airg-ust":
        cells = [f'"{cell}"' for cell in file.header[:2]] + list(file.header[2:])
        return ",".join(cells).encode() + LINE_END
    if file.header:
        cells = list(map(guarded, file.header) if format.file_type == "csv" else file.header)
        quoted = (sheets.cell_text(cell) if {*cell} & {*',"'} else cell for cell in cells)
        return ",".join(quoted).encode() + LINE_END
    if format.file_type != "parquet":
        return b""
    series = block[file.series[0]]  # Parquet's columns need names
    step = format.step_of(series)
    months = range(0 if _has_time_zero(series) else step, series.months + 1, step)
    return ",".join(f"month_{month}" for month in months).encode() + LINE_END


def _has_time_zero(series: Series) -> bool:
    return not np.isnan(series.values[0, 0])


def _pieces(files: Iterable[_File], block: Mapping[str, Series], numbers: Ints) -> Iterator[_Piece]:
    for file in files:
        members = [block[name] for name in file.series]
        start = 0 if all(map(_has_time_zero, members)) else 1
        for rows in row_blocks(
            len(numbers), members[0].values.shape[1] * len(members), CELLS_AT_ONCE
        ):
            yield _Piece(file, [series.take(rows) for series in members], numbers[rows], start)


def _lines(format: Format, piece: _Piece) -> tuple[_File, bytes]:
    file, members, numbers, start = piece
    matrices = [
        converted(one, format.step_of(one), format.fund_values, format.rates, format.yields_at)
        for one in members
    ]
    if file.header:
        table = _long_rows(members, matrices, numbers, start, format)
    else:
        table = matrices[0][:, start:]
    if not np.isfinite(table).all():
        raise InputError(f"{file.name} would hold a value too large to write. Check the source.")
    return file, b"".join(csv_lines(table, format.decimals, not format.layout.startswith("airg")))


def _long_rows(
    members: list[Series], matrices: list[Floats], numbers: Ints, start: int, format: Format
) -> Floats:
    times = np.arange(start, matrices[0].shape[1])
    if format.layout == "goes":
        times *= format.step_of(members[0])
    columns: list[Floats | Ints] = [np.repeat(numbers, len(times)), np.tile(times, len(numbers))]
    for series, matrix in zip(members, matrices, strict=True):
        columns.append(matrix[:, start:].ravel())
        if format.has_income(series):
            columns.append(np.zeros(len(columns[0])))
    return np.column_stack(columns).astype(np.float64)
