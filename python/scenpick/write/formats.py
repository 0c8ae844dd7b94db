"""The formats that scenpick writes: their file names and headers.

Whatever departs from a format's custom goes in a file's name or a column's header, as in
`US_quarterly_log_returns.csv`, so that people and the reader both know what it holds.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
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
from scenpick.read.options import RATES, STEP_MONTHS, STEP_NAMES, STEPS, SYNONYMS, VALUES
from scenpick.scenarios import MATURITY_YEARS, Series, is_yield
from scenpick.values.choices import choice
from scenpick.values.numbers import whole_number
from scenpick.values.text import guarded
from scenpick.write.containers import parquet_from_text, workbook_from_text
from scenpick.write.formatting import CELLS_AT_ONCE, LINE_END, MOST_DECIMALS, csv_lines
from scenpick.write.guard import Outputs, writing

FORMAT_NAMES = {
    "2005": "2005 pre-packaged files",
    "airg": "AIRG files by series",
    "airg-ust": "AIRG files with UST.csv",
    "goes": "One long GOES-style file",
}
FILE_TYPES = {"csv": "CSV", "xlsx": "Excel workbook", "parquet": "Parquet"}
FORMAT_CHOICES = {
    "name": FORMAT_NAMES,
    "values": {"usual": "As the format has them"} | VALUES,
    "step": {"same": "As the source"} | STEPS,
    "rates": RATES,
    "file_type": FILE_TYPES,
    "yields_at": {"average": "Average over the step", "end": "At the end of the step"},
}

_USUAL_VALUES = {
    "2005": "monthly",
    "airg": "cumulative",
    "airg-ust": "cumulative",
    "goes": "returns",
}
_VALUE_WORDS = {
    "monthly": "periodic factors",
    "cumulative": "cumulative",
    "returns": "simple returns",
    "log-returns": "log returns",
}
_AIRG_NAMES = {"INTL": "INT", "ITGVT": "INTGOV"}
_AIRG_STEPS = {1: "Month", 3: "Quarter", 6: "HalfYear", 12: "Year"}
_GOES_NAMES = {
    "US": "Large Cap",
    "INTL": "International Diversified Equity",
    "SMALL": "Small Cap",
    "AGGR": "Aggressive Equity",
    "MONEY": "Money Market",
    "ITGVT": "Int Govt Bonds",
    "LTCORP": "Long Inv Corp Bonds",
    "FIXED": "Diversified Fixed Income",
    "BALANCED": "Diversified Balanced Allocation",
}


@dataclass(frozen=True)
class Format:
    """How to write series. See `FORMAT_CHOICES` for the words. No `decimals` keeps every digit.

    >>> Format("AIRG").fund_values
    'cumulative'
    """

    name: str = "2005"
    values: str = "usual"
    decimals: int | None = None
    step: str = "same"
    rates: str = "bond-equivalent"
    file_type: str = "csv"
    yields_at: str = "average"

    def __post_init__(self) -> None:
        for name, options in FORMAT_CHOICES.items():
            object.__setattr__(self, name, choice(getattr(self, name), options, name, SYNONYMS))
        if self.decimals is not None:
            object.__setattr__(self, "decimals", whole_number(self.decimals, "decimals"))
            if not 1 <= self.decimals <= MOST_DECIMALS:
                raise InputError(
                    f"{self.decimals} decimals cannot be written. Choose 1 to {MOST_DECIMALS}.",
                    "decimals",
                )

    @property
    def fund_values(self) -> str:
        return _USUAL_VALUES[self.name] if self.values == "usual" else self.values

    def step_of(self, series: Series) -> int:
        return STEP_MONTHS.get(self.step, series.step_months)

    def is_long(self, series: Series) -> bool:
        return self.name == "goes" or (
            self.name == "airg-ust" and series.name in MATURITY_YEARS and not series.is_spot
        )

    def has_income(self, series: Series) -> bool:
        """Whether a fund gets GOES's two columns. Its whole return then stands under Price."""
        return self.name == "goes" and self.fund_values == "returns" and not series.is_yield

    def file_name(self, series: Series) -> str:
        """The name of one series' file, without the extension."""
        name = _AIRG_NAMES.get(series.name, series.name) if self.name != "2005" else series.name
        words = [STEP_NAMES[self.step_of(series)]] if self.step_of(series) > 1 else []
        if series.is_yield:
            words += self._rate_words(series.is_spot)
        elif self.fund_values.endswith("returns"):
            words.append(_VALUE_WORDS[self.fund_values])
        suffix = "".join(f"_{word}" for word in words).replace(" ", "_")
        return re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name) + suffix

    def long_name(self) -> str:
        if self.name == "goes":
            return "scenarios"
        return "_".join(["UST", *self._rate_words(is_spot=False)])

    def long_header(self, members: Sequence[Series]) -> tuple[str, ...]:
        if self.name == "airg-ust":
            terms = (f"{MATURITY_YEARS[series.name]:g}".lstrip("0") for series in members)
            return ("// Scenario", _AIRG_STEPS[self.step_of(members[0])], *terms)
        return ("Scen", "TIME", *(cell for series in members for cell in self._goes_cells(series)))

    def _rate_words(self, is_spot: bool) -> list[str]:
        return ["spot_rates"] * is_spot + [self.rates] * (self.rates != "bond-equivalent")

    def _goes_cells(self, series: Series) -> list[str]:
        name = _GOES_NAMES.get(series.name, series.name)
        if is_yield(name) and (term := re.fullmatch(r"UST_([\d.]+)([my])", name)):
            unit = "Month" if term[2] == "m" else "Year"
            kind = " ".join(self._rate_words(series.is_spot)).title() or "Coupon"
            return [f"US Treasury {term[1]} {unit} Yield - {kind}"]
        if series.is_yield:
            return [" ".join([name, *self._rate_words(series.is_spot)])]
        if self.has_income(series):
            return [f"{name} Price", f"{name} Income"]
        return [f"{name} {_VALUE_WORDS[self.fund_values]}"]


# A folder of series in one of the industry's formats, written block by block.
#
#     write_folder(folder, blocks, Format("airg", values="cumulative", decimals=5)) -> list[Path]
#
# Each of `blocks` maps names to `Series` on the same scenarios, as `Provider.read` returns them,
# and is written before the next is asked for. All the files are replaced together, or none is.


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
            if format.name != "goes":  # whose rows say which scenario they are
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
    if file.header and format.name == "airg-ust":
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
        converted(
            member, format.step_of(member), format.fund_values, format.rates, format.yields_at
        )
        for member in members
    ]
    if file.header:
        table = _long_rows(members, matrices, numbers, start, format)
    else:
        table = matrices[0][:, start:]
    if not np.isfinite(table).all():
        raise InputError(f"{file.name} would hold a value too large to write. Check the source.")
    return file, b"".join(csv_lines(table, format.decimals, not format.name.startswith("airg")))


def _long_rows(
    members: list[Series], matrices: list[Floats], numbers: Ints, start: int, format: Format
) -> Floats:
    times = np.arange(start, matrices[0].shape[1])
    if format.name == "goes":
        times *= format.step_of(members[0])
    columns: list[Floats | Ints] = [np.repeat(numbers, len(times)), np.tile(times, len(numbers))]
    for series, matrix in zip(members, matrices, strict=True):
        columns.append(matrix[:, start:].ravel())
        if format.has_income(series):
            columns.append(np.zeros(len(columns[0])))
    return np.column_stack(columns).astype(np.float64)
