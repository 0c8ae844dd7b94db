"""Result tables, described once for the console, CSV, the workbook and pandas."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

Value = str | int | float | bool | None


@dataclass(frozen=True)
class Column:
    """`key` heads the column in CSV and pandas, and is public; `title` heads it for the eye."""

    key: str
    title: str
    decimals: int | None = None  # shown, never rounded away; None shows the value as it is
    percent: bool = False
    thousands: bool = False
    text: bool = False  # prose, set to the left and wrapped
    words: tuple[str, str] = ("No", "Yes")  # what the eye sees for False and True

    def worded(self, value: Value) -> Value:
        return self.words[value] if isinstance(value, bool) else value

    def shown(self, value: Value) -> str:
        """The value as a reader sees it.

        >>> Column("weight", "Weight", decimals=2, percent=True).shown(0.005)
        '0.50%'
        """
        value = self.worded(value)
        if value is None or isinstance(value, str):
            return value or ""
        if self.decimals is None:
            return f"{value:.10g}"
        grouping, kind = "," if self.thousands else "", "%" if self.percent else "f"
        return f"{value:z{grouping}.{self.decimals}{kind}}"


@dataclass(frozen=True)
class Table:
    """Plain Python values only: no NumPy scalars, and None in place of NaN or infinity."""

    columns: tuple[Column, ...]
    rows: tuple[tuple[Value, ...], ...]

    def __repr__(self) -> str:
        return f"<Table of {len(self.rows):,} rows: {', '.join(self.keys)}>"

    @classmethod
    def of_rows(cls, columns: Iterable[Column], rows: Iterable[Iterable[object]]) -> "Table":
        """
        >>> Table.of_rows([Column("x", "X")], [[np.int64(3)], [np.nan]]).rows
        ((3,), (None,))
        """
        return cls(tuple(columns), tuple(tuple(map(plain, row)) for row in rows))

    @classmethod
    def of_columns(cls, data: dict[Column, NDArray[Any] | Sequence[object]]) -> "Table":
        return cls(tuple(data), tuple(zip(*map(_plain_column, data.values()), strict=True)))

    @property
    def keys(self) -> list[str]:
        return [column.key for column in self.columns]

    def __getitem__(self, key: str) -> list[Any]:
        index = self.keys.index(key)
        return [row[index] for row in self.rows]

    def worded_rows(self) -> list[list[Value]]:
        """The rows for cells: full precision, with words for True and False."""
        return [list(map(Column.worded, self.columns, row)) for row in self.rows]

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(list(self.rows), columns=self.keys)


def plain(value: object) -> Value:
    """A value that Excel, CSV and pandas all take as it is meant."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int) else str(value)


def _plain_column(values: NDArray[Any] | Sequence[object]) -> list[Value]:
    if isinstance(values, np.ndarray) and values.dtype.kind in "bif" and np.isfinite(values).all():
        return list(values.tolist())
    return list(map(plain, values))
