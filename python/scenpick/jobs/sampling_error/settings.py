"""What the sampling error job is asked."""

from dataclasses import dataclass
from typing import Annotated

from scenpick.errors import InputError
from scenpick.jobs.options import LevelsOption, ResultsOption, WorstOption
from scenpick.jobs.pick.settings import METHODS
from scenpick.values.choices import choice
from scenpick.values.lists import names_of, sizes_of
from scenpick.values.numbers import number
from scenpick.values.option import Option, Parser, Settings, joined

MOST_SIZES = 8  # the rows of the sheet's table


def _methods(given: object) -> tuple[str, ...]:
    chosen = {choice(method, METHODS) for method in names_of(given)}
    return tuple(method for method in METHODS if method in chosen)


@dataclass(frozen=True)
class SamplingSettings(Settings):
    """No `sizes` or `methods` means the usual ones, as far as the set allows them."""

    results: ResultsOption = None
    levels: LevelsOption = (0.7,)
    tolerance: Annotated[
        float,
        Option(
            Parser(number, "SHARE"),
            "Tolerance",
            "The largest error that you accept in any result, either way.",
            "SamplingTolerance",
            number_format="0.0#%",
        ),
    ] = 0.02
    # As text, or Excel would take 200,500 for one number.
    sizes: Annotated[
        tuple[int, ...],
        Option(
            Parser(sizes_of, "N,N,...", joined, is_text=True),
            "Sizes to try",
            "Separated by semicolons or commas. If not given, 100; 200; 500; 1000.",
            "SamplingSizes",
            recorded="Sizes",
        ),
    ] = ()
    methods: Annotated[
        tuple[str, ...],
        Option(
            Parser(_methods, "NAMES", joined, is_text=True),
            "Methods to try",
            "Separated by semicolons or commas. If not given, all that your scenarios allow.",
            "SamplingMethods",
            offers=tuple(METHODS),
        ),
    ] = ()
    worst: WorstOption = "high"

    def check(self) -> None:
        if len(self.sizes) > MOST_SIZES:
            raise InputError(f"That is {len(self.sizes)} sizes. Try {MOST_SIZES} at most.", "sizes")
        if not 0 < self.tolerance < 1:
            raise InputError(
                f"The tolerance is {self.tolerance:.0%}. Enter one above 0 and below 100%, "
                "such as 2% or 0.02.",
                "tolerance",
            )
