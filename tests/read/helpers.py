"""Small files written as text, and read back through the public reader."""

import numpy as np
import pytest

from scenpick.errors import InputError
from scenpick.read.options import ReadOptions
from scenpick.read.source import open_source
from tests.read.goes_files import HEADER, goes_rows


def text_of(matrix, form="{:.6f}", separator=",", end="\n"):
    return "".join(separator.join(map(form.format, row)) + end for row in matrix.tolist())


def put(path, content, encoding="utf-8"):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return path


def read(path, name=None, **options):
    scenarios = open_source(path, ReadOptions(**options))
    return scenarios[name or scenarios.names[0]]


def refusal(action, *arguments, **options):
    with pytest.raises(InputError) as caught:
        action(*arguments, **options)
    return caught.value


def goes_lines(numbers=(5, 7, 11, 12), months=24):
    """A GOES file's header and rows as lines of text, and the rows as numbers."""
    rows = goes_rows(numbers, months)
    lines = [
        ",".join([f"{row[0]:.0f}", f"{row[1]:.0f}", *(f"{value:.6f}" for value in row[2:])])
        for row in rows.tolist()
    ]
    return [",".join(HEADER), *lines], rows.reshape(len(numbers), months + 1, -1)


def goes_column(rows, header):
    return rows[..., HEADER.index(header)]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def same(series, values):
    return np.array_equal(series.values, values)
