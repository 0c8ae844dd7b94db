"""Parquet tables, as the CSV text that every reader here takes. Needs pyarrow."""

import io
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any

from scenpick import progress
from scenpick.errors import InputError
from scenpick.files.read.containers.sheets import row_text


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
    # pandas stores its index last; a named one is the scenario number, which belongs first.
    stored = (schema.pandas_metadata or {}).get("index_columns", [])
    index = [name for name in stored if isinstance(name, str)]
    return [name for name in index if not name.startswith("__index")] + [
        name for name in schema.names if name not in index
    ]


def as_text(stream: IO[bytes], place: str, size: int, columns: Sequence[int]) -> Iterator[bytes]:
    """The header, then chunks of CSV lines. Given `columns`, the others are left empty."""
    arrow = pyarrow_for(place)
    try:
        file = arrow.parquet.ParquetFile(stream)
        names = _columns(file.schema_arrow)
        wanted = [names[column] for column in sorted(set(columns))] or names
        text, done = io.BytesIO(), 0
        text.write(row_text(names))
        for batch in file.iter_batches(max(64, size // (10 * len(wanted))), columns=wanted):
            empty = arrow.nulls(len(batch), arrow.int8())
            full = [batch[name] if name in wanted else empty for name in names]
            options = arrow.csv.WriteOptions(include_header=False)
            arrow.csv.write_csv(arrow.table(full, names=names), text, options)
            done += len(batch)
            if columns:
                progress.report(f"Reading {Path(place).name}", done / file.metadata.num_rows)
            yield text.getvalue()
            text = io.BytesIO()
    except arrow.ArrowException as error:
        raise InputError(f"Cannot read {place} as Parquet: {error} Get the file again.") from error
