"""The exhibit's tables, and the one table that has every figure."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from scenpick.jobs.cte import CTE, LEVEL, RESULT, decimals_for
from scenpick.jobs.cte import ESTIMATE_TABLE_COLUMNS as ESTIMATE_COLUMNS
from scenpick.jobs.evidence.comparisons import BLOCK, Comparison
from scenpick.tables import Column, Table
from scenpick.values.numbers import in_percent

MOST_SHOWN = 6  # rows of each table of the exhibit
MOST_DECIMALS = 10
NOT_JUDGED = "Not judged"

_MONEY = replace(CTE, decimals=2)
_FULL, _SUBSET, _DIFFERENCE, _MATERIALITY, _MEAN, _BOUND, _MARGIN, _ALLOWANCE, _HELD = (
    replace(_MONEY, key=key, title=title)
    for key, title in {
        "full_cte": "Full set's CTE",
        "subset_cte": "Subset's CTE",
        "difference": "Subset less full set",
        "materiality": "Materiality",
        "mean_error": "Measured bias",
        "error_bound": "95% bound of the bias",
        "margin": "Margin needed",
        "allowance": "Allowance for chance",
        "margin_held": "Margin held",
    }.items()
)
_WITHIN = Column("within_materiality", "No material understatement", words=("Fail", "Pass"))
# Formulas and programs count on each column's place, so a new one goes at a table's end.
COLUMNS = (
    *(RESULT, LEVEL, Column("basis", "Basis"), _FULL, _SUBSET, _DIFFERENCE, _MATERIALITY, _WITHIN),
    *(_MEAN, _BOUND, _MARGIN, *ESTIMATE_COLUMNS[3:], _ALLOWANCE, _HELD),
    Column("doubt", "Why there is no verdict"),
)

_LABEL = replace(RESULT, title="Result and level")
UNDERSTATEMENT_COLUMNS = (
    *(_LABEL, _FULL, _SUBSET, _DIFFERENCE, _MATERIALITY, _WITHIN),
    Column("effect", "The subset"),
)
EXPECTED_COLUMNS = (
    *(_LABEL, _MEAN, _BOUND, _MARGIN, Column("finding", "Understates on average"), _ALLOWANCE),
    Column("verdict", "Expected value not lower"),
)
GROWTH_COLUMNS = (_LABEL, *(replace(_MONEY, key=f"size_{at}", title="") for at in range(6)))
BLOCK_COLUMNS = (_LABEL, *ESTIMATE_COLUMNS[2:-1])


@dataclass(frozen=True)
class Money:
    """How the exhibit writes amounts."""

    decimals: int

    @classmethod
    def for_ctes(cls, ctes: Sequence[float], found: Sequence[Comparison]) -> "Money":
        """With enough decimals that no amount looks equal to a limit that it exceeds."""
        money = cls(decimals_for(ctes))
        for amount, limit in (pair for comparison in found for pair in _excesses(comparison)):
            while money(amount) == money(limit) and money.decimals < MOST_DECIMALS:
                money = cls(money.decimals + 1)
        return money

    def __call__(self, amount: float) -> str:
        return replace(CTE, decimals=self.decimals).shown(amount)

    def rounded_up(self, amount: float) -> float:
        """So that a margin, as written, is enough."""
        unit = 10**self.decimals
        return float(math.ceil(round(amount * unit, 6)) / unit)

    def columns(self, columns: Sequence[Column]) -> list[Column]:
        return [
            replace(column, decimals=self.decimals) if column.thousands else column
            for column in columns
        ]


def _excesses(comparison: Comparison) -> Iterator[tuple[float, float]]:
    if comparison.is_within is False:
        yield comparison.understatement, comparison.materiality or 0
    held = comparison.margin_held or 0
    if comparison.is_evidence and comparison.bias and comparison.is_lower(held) is not False:
        yield comparison.bias.margin, held


def whole_table(found: Sequence[Comparison], block: Table | None, money: Money) -> Table:
    rows = [_figures(comparison) for comparison in found]
    for row in block.rows if block else ():
        own = dict(zip((column.key for column in ESTIMATE_COLUMNS), row, strict=True))
        rows.append({**own, "basis": BLOCK, "subset_cte": own["cte"]})
    return _table(COLUMNS, rows, money)


def exhibit_tables(found: Sequence[Comparison], money: Money) -> dict[str, Table]:
    """Where there are too many rows, the least favourable."""
    shown = _least_favourable(found)
    rows = [_figures(comparison) | _words(comparison, money) for comparison in shown]
    by_size = [replace(_MONEY, key=f"size_{size}", title=f"{size:,}") for size in found[0].growth]
    tables = {
        "understatement": _table(UNDERSTATEMENT_COLUMNS, rows, money),
        "expected-value": _table(
            EXPECTED_COLUMNS, [row for row in rows if "finding" in row], money
        ),
        "growth": Table.of_rows(
            money.columns((_LABEL, *by_size)),
            ((comparison.label, *comparison.growth.values()) for comparison in shown),
        ),
    }
    return {name: table for name, table in tables.items() if table.rows}


def block_table(block: Table, money: Money) -> Table:
    rows = (
        (
            f"{name}, CTE{level:g}",
            *figures,
            "Tail uncertain" if is_uncertain and not is_poor else is_poor,
        )
        for name, level, *figures, is_poor, is_uncertain in block.rows[:MOST_SHOWN]
    )
    return Table.of_rows(money.columns(BLOCK_COLUMNS), rows)


def _table(columns: Sequence[Column], rows: Sequence[dict[str, object]], money: Money) -> Table:
    cells = ([row.get(column.key) for column in columns] for row in rows)
    return Table.of_rows(money.columns(columns), cells)


def _least_favourable(found: Sequence[Comparison]) -> list[Comparison]:
    """Those that the conclusions name are among them, and the worst at each level."""
    judged = [comparison for comparison in found if comparison.is_evidence] or list(found)
    ranked = sorted(judged, key=lambda comparison: -comparison.understatement)
    named = [
        ranked[0],
        max(judged, key=lambda comparison: comparison.bias.margin if comparison.bias else 0),
        *(comparison for comparison in ranked[-1:] if comparison.is_costly),
        *[comparison for comparison in found if comparison.doubt][:1],
    ]
    by_level = {comparison.target.level: comparison for comparison in reversed(ranked)}
    kept = list(dict.fromkeys([*named, *by_level.values(), *ranked, *found]))[:MOST_SHOWN]
    return [comparison for comparison in found if comparison in kept]


def _figures(comparison: Comparison) -> dict[str, object]:
    """By the columns' keys."""
    figures: dict[str, object] = {
        "result": comparison.target.name,
        "level": in_percent(comparison.target.level),
        "basis": comparison.basis,
        "full_cte": comparison.full,
        "subset_cte": comparison.subset,
        "difference": comparison.difference,
        "materiality": comparison.materiality,
        "within_materiality": comparison.is_within,
        "margin_held": comparison.margin_held,
        "doubt": comparison.doubt.cell if comparison.doubt else None,
    }
    if bias := comparison.bias:
        figures |= {"mean_error": bias.mean, "error_bound": bias.bound, "allowance": bias.allowance}
        if comparison.is_evidence:
            figures["margin"] = 0.0 if comparison.is_lower(0) is False else bias.margin
    return figures


def _words(comparison: Comparison, money: Money) -> dict[str, object]:
    """What the exhibit's tables add to the figures, or have in their place."""
    words: dict[str, object] = {"result": comparison.label, "effect": _effect(comparison)}
    if comparison.bias is None:
        return words
    if not comparison.is_evidence:
        return words | {"finding": NOT_JUDGED, "verdict": NOT_JUDGED}
    alone, with_margin = comparison.is_lower(0), comparison.is_lower(comparison.margin_held or 0)
    passed = "Pass" if alone is False else "Pass with the margin"
    return words | {
        "margin": 0.0 if alone is False else money.rounded_up(comparison.bias.margin),
        "finding": {True: "Yes", False: "No", None: "Not ruled out"}[alone],
        "verdict": {True: "Fail", False: passed, None: "Not shown"}[with_margin],
    }


def _effect(comparison: Comparison) -> str:
    if not comparison.is_evidence:
        return comparison.doubt.cell if comparison.doubt else NOT_JUDGED
    if comparison.is_costly:
        return "Overstates, at a cost"
    if not comparison.understatement:
        return "Agrees"
    return "Understates" if comparison.understatement > 0 else "Overstates"


# The order of the exhibit, and the items of the Valuation Manual that each part answers.


@dataclass(frozen=True)
class ExhibitSection:
    heading: str  # none where the section above goes on
    findings: dict[str, str]  # their labels, by name
    table: str = ""


# The settings that head the exhibit, and their labels.
IDENTIFICATION = {
    "company": "Company",
    "block_name": "Block",
    "valuation_date": "Valuation date",
    "preparer": "Preparer",
}

SIGN_OFF = ExhibitSection("4. Sign-off", {"missing": "Still missing"})
SUPPORT = ExhibitSection(
    "5. How the two tests were made", {"basis": "Measured on", "repeats": "Repeated picks"}
)
GROWTH = ExhibitSection(
    "6. The CTE as the number of scenarios grows: VM-20 7.G.2.e", {"growth": "Sizes"}, "growth"
)
CHECKS = ExhibitSection("7. Other checks", {"calibration": "Calibration criteria"}, "calibration")
SECTIONS = (
    ExhibitSection(
        "1. No material understatement: VM-20 2.G, VM-21 3.H, VM-22 3.J",
        {"understatement": "Conclusion"},
        "understatement",
    ),
    ExhibitSection(
        "2. Expected value not lower: the second test of the same sections",
        {"expected value": "Conclusion"},
        "expected-value",
    ),
    ExhibitSection(
        "3. Number and technique: VM-31 3.D.6.t-u and 3.F.10.b-c",
        {"set": "Full set", "subset": "Subset", "technique": "Technique", "changes": "Changes"},
    ),
    SIGN_OFF,
    SUPPORT,
    GROWTH,
    CHECKS,
    ExhibitSection("", {"estimate": "The block's CTE on the full set"}, "estimates"),
)
