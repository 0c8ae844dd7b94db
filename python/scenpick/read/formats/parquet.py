"""Parquet tables, by pyarrow: as columns to read, and as text for their layout and for copying."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from scenpick import progress
from scenpick.arrays import Floats, Ints
from scenpick.errors import InputError
from scenpick.read.formats.sheets import row_text

BATCH_VALUES = 4_000_000

Column = Floats | tuple[Ints, list[object]]  # numbers; or else each cell's place in a list


def pyarrow_for(place: object) -> Any:
    try:
        import pyarrow.csv
        import pyarrow.parquet
    except ImportError as error:
        raise InputError(
            f"{place} is a Parquet file, which needs an extra package. "
            "Install it with: python -m pip install pyarrow"
        ) from error
    return pyarrow


def _columns(schema: Any) -> list[str]:
    # pandas stores its index last. It belongs first, unless it only counts the rows.
    stored = (schema.pandas_metadata or {}).get("index_columns", [])
    index = [name for name in stored if isinstance(name, str)]
    is_counter = index == ["__index_level_0__"] and "int" in str(schema.field(index[0]).type)
    return [*(() if is_counter else index), *(name for name in schema.names if name not in index)]


@contextmanager
def _opened(stream: IO[bytes], place: str) -> Iterator[tuple[Any, Any, list[str]]]:
    """pyarrow, the file and its columns' names."""
    arrow = pyarrow_for(place)
    try:
        file = arrow.parquet.ParquetFile(stream)
        yield arrow, file, _columns(file.schema_arrow)
    except arrow.ArrowException as error:
        raise InputError(f"Cannot read {place} as Parquet: {error} Get the file again.") from error


def as_text(stream: IO[bytes], place: str, size: int) -> Iterator[bytes]:
    """The header, then chunks of CSV lines."""
    with _opened(stream, place) as (arrow, file, names):
        text = io.BytesIO()
        text.write(row_text(names))
        for batch in file.iter_batches(max(32, size // (10 * len(names))), columns=names):
            options = arrow.csv.WriteOptions(include_header=False)
            arrow.csv.write_csv(batch.select(names), text, options)
            yield text.getvalue()
            text = io.BytesIO()


def batches_of(stream: IO[bytes], place: str, wanted: Sequence[int]) -> Iterator[dict[int, Column]]:
    """The wanted columns by their places, some rows at a time."""
    with _opened(stream, place) as (arrow, file, names):
        done = 0
        for batch in file.iter_batches(
            max(32, BATCH_VALUES // len(wanted)), columns=[names[at] for at in wanted]
        ):
            done += len(batch)
            progress.report(f"Reading {Path(place).name}", done / file.metadata.num_rows)
            yield {at: _values(arrow, batch[names[at]]) for at in wanted}


def _values(arrow: Any, column: Any) -> Column:
    if column.type == arrow.float32() or arrow.types.is_decimal(column.type):
        column = column.cast(arrow.string()).cast(arrow.float64())  # the number as it is printed
    elif arrow.types.is_integer(column.type):
        column = column.cast(arrow.float64(), safe=False)
    if column.type != arrow.float64():
        coded = column if arrow.types.is_dictionary(column.type) else column.dictionary_encode()
        codes = _values(arrow, coded.indices.cast(arrow.float64()).fill_null(-1))
        return np.asarray(codes).astype(np.int64), coded.dictionary.to_pylist()
    # pyarrow's own conversion loads pandas, which takes longer than reading the file.
    column = column.fill_null(np.nan) if column.null_count else column
    return np.frombuffer(column.buffers()[1], np.float64, len(column), 8 * column.offset)
