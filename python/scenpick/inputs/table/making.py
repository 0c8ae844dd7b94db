"""One table, made alike from a file, from cells or from whatever Python holds."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from scenpick.errors import InputError
from scenpick.inputs.table.from_file import raw_file
from scenpick.inputs.table.marks import Holds, is_missing, read_cells
from scenpick.inputs.table.model import RawTable, UserTable
from scenpick.tables import Table
from scenpick.values.text import is_blank, typed_path

# A file; a DataFrame, a Series or one of our tables; columns by name; or rows or single values.
TableLike = str | os.PathLike[str] | Table | Iterable[Any]

INDEX_TITLE = "index"  # over a pandas index that has no name


def table_of(
    given: object, name: str, holds: Holds = "amounts", counting_index: bool = False
) -> UserTable:
    """`name` is what a message calls a table that is no file or range.

    A pandas index is a column if it has a name or holds no whole numbers. With `counting_index`,
    any is but the plain 0, 1, 2, ...

    >>> [row.cells for row in table_of({"Reserve": ["$1,250.75", "(3)"]}, "results").rows]
    [('Reserve',), (1250.75,), (-3.0,)]
    """
    if isinstance(given, UserTable):
        return given
    if isinstance(given, str | os.PathLike):
        given = raw_file(typed_path(given))
    if isinstance(given, Mapping) and any(map(_has_labels, given.values())):
        given = _aligned(given, name)
    if is_pandas(given):
        given = _of_pandas(given, name, counting_index)
    if not isinstance(given, RawTable):
        given = _raw(name, *_header_and_rows(given, name))
    return read_cells(given, holds)


def _raw(name: str, header: Sequence[object] | None, rows: Sequence[Sequence[object]]) -> RawTable:
    if all(len(row) == 1 for row in rows):  # a missing value there is no blank row to pass over
        rows = [["NaN"] if is_missing(row[0]) else row for row in rows]
    return RawTable(
        name,
        list(enumerate(rows if header is None else [header, *rows], 1)),
        lambda row, column: f"{name}, row {row}, column {column + 1}",
        headed=header is not None and any(not is_blank(title) for title in header),
    )


def _header_and_rows(
    given: Any, name: str
) -> tuple[Sequence[object] | None, Sequence[Sequence[object]]]:
    if isinstance(given, Table):
        return given.keys, given.rows
    if isinstance(given, Mapping):
        if not any(map(_is_sequence, given.values())):
            return None, list(given.items())
        try:
            return list(given), list(zip(*given.values(), strict=True))
        except (TypeError, ValueError):
            raise _uneven(name) from None
    if not _is_sequence(given):
        raise InputError(f"Give {name} as a file, a DataFrame or a list of rows.")
    rows = list(given)
    if rows and all(isinstance(row, Mapping) for row in rows):
        keys = list(dict.fromkeys(key for row in rows for key in row))
        return keys, [[row.get(key) for key in keys] for row in rows]
    return None, [list(row) if _is_sequence(row) else [row] for row in rows]


def _aligned(columns: Mapping[Any, Any], name: str) -> Any:
    """Columns that have an index go together by it, never by position."""
    import pandas as pd

    try:
        return pd.DataFrame(dict(columns))
    except (TypeError, ValueError):
        raise _uneven(name) from None


def _uneven(name: str) -> InputError:
    return InputError(
        f"The columns of {name} do not line up. Give them all one length, and one index if any."
    )


def _of_pandas(given: Any, name: str, counting_index: bool) -> RawTable:
    frame = given if hasattr(given, "columns") else given.to_frame(given.name)
    titles = [" ".join(map(str, one)) if isinstance(one, tuple) else one for one in frame.columns]
    if titles == list(range(len(titles))):
        titles = [None] * len(titles)
    rows = list(frame.itertuples(index=False, name=None))
    index, is_whole = frame.index, frame.index.dtype.kind in "iu"
    is_plain = is_whole and (not counting_index or index.tolist() == list(range(len(rows))))
    indexed = any(index.names) or not is_plain
    if indexed:
        titles = [*(title or INDEX_TITLE for title in index.names), *titles]
        labels = index.to_frame().itertuples(index=False, name=None)
        rows = [(*label, *row) for label, row in zip(labels, rows, strict=True)]
    header = titles if any(title is not None for title in titles) else None
    return replace(_raw(name, header, rows), indexed=indexed)


def _has_labels(column: object) -> bool:
    return is_pandas(column) or isinstance(column, Mapping)


def is_pandas(value: object) -> bool:
    return hasattr(value, "reset_index")


def _is_sequence(value: object) -> bool:
    return (
        isinstance(value, Iterable)
        and not isinstance(value, str | bytes)
        and getattr(value, "ndim", 1) > 0
    )
