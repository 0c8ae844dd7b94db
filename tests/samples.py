"""Small scenario files, and workbooks filled in and read as a user's script would."""

from contextlib import closing

import numpy as np
import openpyxl


def random_factors(count=40, months=360, seed=1):
    growth = np.random.default_rng(seed).normal(0.006, 0.044, (count, months))
    return np.hstack([np.ones((count, 1)), np.exp(growth)]).round(6)


def random_yields(count=40, months=360, seed=2):
    moves = np.random.default_rng(seed).normal(0, 0.029, (count, months + 1))
    moves[:, 0] = 0
    return (0.04 * np.exp(moves.cumsum(axis=1))).round(8)


def write_set(folder, count=40, months=360, seed=1):
    """A folder in the 2005 format, with the US fund and the 20-year yield."""
    folder.mkdir(exist_ok=True)
    np.savetxt(folder / "US.csv", random_factors(count, months, seed), "%.6f", ",")
    np.savetxt(folder / "UST_20y.csv", random_yields(count, months, seed + 1), "%.8f", ",")
    return folder


def picks_by_hand(wealth, count):
    """The one-dimensional pick, in plain Python: (scenario, significance), ascending."""
    measures = [sum(w**-2 for w in row[1:181]) ** 0.5 for row in wealth.tolist()]
    ordered = sorted(zip(measures, range(1, len(measures) + 1), strict=True))
    middles = (ordered[(2 * k + 1) * len(ordered) // (2 * count)] for k in range(count))
    return sorted((number, measure) for measure, number in middles)


def cells_named(workbook, name):
    ((sheet, address),) = workbook.defined_names[name].destinations
    return workbook[sheet][address]


def fill_in(path, **inputs):
    workbook = openpyxl.load_workbook(path)
    for name, value in inputs.items():
        cells_named(workbook, name).value = value
    workbook.save(path)
    return path


def values_named(workbook, name):
    """A single cell's value, or a range's rows. `workbook` is a path or already loaded."""
    if not isinstance(workbook, openpyxl.Workbook):
        with closing(openpyxl.load_workbook(workbook, read_only=True)) as one_sheet_at_a_time:
            return values_named(one_sheet_at_a_time, name)
    cells = cells_named(workbook, name)
    if isinstance(cells, tuple):
        return [[cell.value for cell in row] for row in cells]
    return cells.value
