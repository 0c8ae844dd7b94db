"""What a calibration is asked to do."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Self

from scenpick.calibration.criteria import ACADEMY, Criteria
from scenpick.calibration.quadrants import OTHER_RETURN_BOUNDS, RETURN_BOUNDS
from scenpick.errors import InputError
from scenpick.inputs.criteria import LARGEST_RATE
from scenpick.inputs.picks import PickList, pick_list
from scenpick.jobs.options import CriteriaOption, FundOption, table_parser
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.pick.subset import check_count
from scenpick.jobs.source import BUILT_IN_NAME, SHEET_SET_NAME, is_sheet_set, locate
from scenpick.values.choices import choice
from scenpick.values.option import FILE, RATE, WHOLE_NUMBER, Option, Parser, Settings, one_of

FAMILIES = {"equity": "Equity", "rates": "Interest rates", "quadrants": "Quadrant", "goes": "GOES"}
STATISTICS = ("funds", "yields")
# Usual is whatever the criteria have, which for the Academy's is 1.14%.
EQUITY_BOUNDS = {"usual": "AIRG", "1.14%": "1.14%", "e1": "1.50%", "updated": "2.01%"}
_RETURN_BOUNDS = {"1.14%": RETURN_BOUNDS[0], **OTHER_RETURN_BOUNDS}

# The public name of each table, the part of the work that makes it, and its title.
TABLES = {
    "equity": ("equity", "Equity calibration points"),
    "equity-summary": ("equity", "Summary of equity failures"),
    "equity-months": ("equity", "Equity by month"),
    "rates": ("rates", "Rate tolerance statistics"),
    "rates-months": ("rates", "Rates by month"),
    "quadrants": ("quadrants", "Quadrant statistics"),
    "quadrants-scenarios": ("quadrants", "Geometric averages by scenario"),
    "goes": ("goes", "GOES acceptance criteria"),
    "wealth": ("funds", "Wealth factors"),
    "returns": ("funds", "Holding-period returns and volatilities"),
    "correlations": ("funds", "Correlations of log returns"),
    "rate-distributions": ("yields", "Distributions of rates"),
    "rate-paths": ("yields", "Inversions and changes of rates"),
    "methods": ("methods", "Comparison of methods"),
    "criteria": ("criteria", "Criteria in force"),
}


TABLE_NAME = one_of({name: title for name, (_, title) in TABLES.items()})


def _family(given: object) -> str | None:
    word = choice(given, {"all": "all", **FAMILIES})
    return None if word == "all" else word


def _reference(given: object) -> object:
    return locate(given) if isinstance(given, str) and not is_sheet_set(given) else given


def _reference_text(source: object) -> object:
    return FILE.write(source) if isinstance(source, Path) else source


@dataclass(frozen=True)
class CalibrationSettings(Settings):
    """With neither `criteria` nor `table`, all the families are judged."""

    picks: Annotated[
        PickList | None,
        Option(
            table_parser(pick_list, lambda picks: picks.numbers[:, None].tolist()),
            "Your own list",
            "The subset to judge, as a pick table or a list of numbers. If not given, the full "
            "set.",
            "CalibrationScenarios",
        ),
    ] = None
    criteria: Annotated[
        str | None,
        Option(
            Parser(_family, "WORD", words=("all", *FAMILIES)),
            "Criteria",
            "Which criteria to judge.",
            "CalibrationCriteria",
            prefilled="all",
            recorded=False,
        ),
    ] = None
    table: Annotated[
        str | None,
        Option(
            replace(TABLE_NAME, metavar="NAME"),
            "Table",
            "The table to show or write.",
            recorded=False,
        ),
    ] = None
    count: Annotated[
        int | None,
        Option(
            WHOLE_NUMBER,
            "Size to compare at",
            "Compare every picking method at this size.",
            flags="-n --count",
            used_by=("methods",),
        ),
    ] = None
    fund: FundOption = None
    reference: Annotated[
        object,
        Option(
            Parser(_reference, "SOURCE", _reference_text, "path"),
            "Reference set",
            "The folder, file or generated set that rates are judged against. If not given, the "
            "full set.",
            "ReferenceSet",
            offers=(BUILT_IN_NAME, SHEET_SET_NAME),
            used_by=("rates", "methods"),
        ),
    ] = None
    criteria_table: CriteriaOption = ACADEMY
    equity_bound: Annotated[
        str,
        Option(
            one_of(EQUITY_BOUNDS),
            "10-year equity bound",
            "The low 10-year equity return for the quadrants: usual is 1.14% or your own "
            "criterion, e1 is the NAIC's 1.50%, and updated is the Academy's 2.01%.",
            "EquityBound",
            offers=("usual", "e1", "updated"),
            used_by=("quadrants", "methods", "criteria"),
        ),
    ] = "usual"
    starting_yield: Annotated[
        float | None,
        Option(
            RATE,
            "Starting 20-year yield",
            "For the quadrants, as in 4.25%. If not given, the yield at time zero.",
            "QuadrantStartingYield",
            number_format="0.00%",
            used_by=("quadrants", "goes", "methods"),
        ),
    ] = None

    also: tuple[str, ...] = ()  # further parts, which leave out what they cannot read
    compared: PickSettings | None = None  # how to pick for the comparison, if not as usual

    def check(self) -> None:
        if self.starting_yield is not None and not abs(self.starting_yield) <= LARGEST_RATE:
            raise InputError(
                f"A starting yield of {self.starting_yield:g} is {self.starting_yield:.0%}. "
                "Write it as 4.25% or 0.0425.",
                "starting_yield",
            )
        if self.count is not None:
            check_count(self.count)
            if self.picks and self.count != len(self.picks.numbers):
                raise InputError(
                    f"The methods are compared at the subset's size, {len(self.picks.numbers):,}, "
                    f"not {self.count:,}. Give either the subset or the size.",
                    "count",
                )

    def for_sheets(self, describe: bool, compared: PickSettings | None) -> Self:
        """A workbook has a place for every table. It may add the statistics and the methods."""
        also = (*(STATISTICS if describe else ()), *(["methods"] if compared else ()))
        return replace(self, table=None, count=None, also=also, compared=compared)

    @property
    def main_table(self) -> str | None:
        """None for the first that there is."""
        return self.table or (None if self.count is None else "methods")

    @property
    def parts(self) -> list[str]:
        asked = [*filter(None, [self.criteria, self.main_table and TABLES[self.main_table][0]])]
        return list(dict.fromkeys([*(asked or FAMILIES), *self.also]))

    @property
    def in_force(self) -> Criteria:
        """The criteria, with the chosen 10-year bound on equity returns."""
        criteria, other = self.criteria_table, _RETURN_BOUNDS.get(self.equity_bound)
        if other is None:
            return criteria
        kept = (bound for bound in criteria.return_bounds if bound.months != other.months)
        return replace(criteria, return_bounds=(other, *kept))
