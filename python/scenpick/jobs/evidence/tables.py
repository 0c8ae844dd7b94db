"""The exhibit's tables, and the one table that has every figure."""

from collections.abc import Sequence
from dataclasses import replace

from scenpick.inputs.values.numbers import in_percent
from scenpick.jobs.cte.columns import CTE, LEVEL, RESULT
from scenpick.jobs.cte.estimate import COLUMNS as ESTIMATE_COLUMNS
from scenpick.jobs.evidence.comparisons import BLOCK, Comparison
from scenpick.tables import Column, Table

MOST_SHOWN = 6  # rows of each table of the exhibit

_MONEY = replace(CTE, decimals=2)
_FULL, _SUBSET, _DIFFERENCE, _MATERIALITY, _MEAN, _BOUND, _MARGIN = (
    replace(_MONEY, key=key, title=title)
    for key, title in {
        "full_cte": "Full set's CTE",
        "subset_cte": "Subset's CTE",
        "difference": "Subset less full set",
        "materiality": "Materiality",
        "mean_error": "Mean error",
        "error_bound": "95% bound",
        "margin": "Margin that covers it",
    }.items()
)
_WITHIN = Column("within_materiality", "Within materiality", words=("Fail", "Pass"))
COLUMNS = (
    *(RESULT, LEVEL, Column("basis", "Basis"), _FULL, _SUBSET, _DIFFERENCE, _MATERIALITY, _WITHIN),
    *(_MEAN, _BOUND, _MARGIN, *ESTIMATE_COLUMNS[3:]),
)

_LABEL = replace(RESULT, title="Result and level")
UNDERSTATEMENT_COLUMNS = (_LABEL, _FULL, _SUBSET, _DIFFERENCE, _MATERIALITY, _WITHIN)
EXPECTED_COLUMNS = (_LABEL, _MEAN, _BOUND, _MARGIN, Column("finding", "Understates on average"))
GROWTH_COLUMNS = (_LABEL, *(replace(_MONEY, key=f"size_{at}", title="") for at in range(6)))
BLOCK_COLUMNS = (_LABEL, *ESTIMATE_COLUMNS[2:])


def whole_table(found: Sequence[Comparison], block: Table | None, decimals: int) -> Table:
    rows = [
        (
            *(one.target.name, in_percent(one.target.level), one.basis),
            *(one.full, one.subset, one.difference, one.materiality, one.is_within),
            *_bias(one),
            *[None] * len(ESTIMATE_COLUMNS[3:]),
        )
        for one in found
    ]
    for name, level, plain, *estimates in block.rows if block else ():
        rows.append((name, level, BLOCK, None, plain, *[None] * 6, *estimates))
    return Table.of_rows(_in_money(COLUMNS, decimals), rows)


def exhibit_tables(found: Sequence[Comparison], decimals: int) -> dict[str, Table]:
    """Where there are too many rows, the least favourable."""
    shown, sizes = _least_favourable(found), list(found[0].growth)
    by_size = [replace(_MONEY, key=f"size_{size}", title=f"{size:,}") for size in sizes]
    rows: dict[str, tuple[Sequence[Column], Sequence[Sequence[object]]]] = {
        "understatement": (
            UNDERSTATEMENT_COLUMNS,
            [
                (one.label, one.full, one.subset, one.difference, one.materiality, one.is_within)
                for one in shown
            ],
        ),
        "expected-value": (
            EXPECTED_COLUMNS,
            [(one.label, *_bias(one), _verdict(one)) for one in shown if one.bias],
        ),
        "growth": ((_LABEL, *by_size), [(one.label, *one.growth.values()) for one in shown]),
    }
    return {
        name: Table.of_rows(_in_money(columns, decimals), lines)
        for name, (columns, lines) in rows.items()
        if lines
    }


def block_table(block: Table, decimals: int) -> Table:
    rows = ((f"{name}, CTE{level:g}", *rest) for name, level, *rest in block.rows[:MOST_SHOWN])
    return Table.of_rows(_in_money(BLOCK_COLUMNS, decimals), rows)


def _least_favourable(found: Sequence[Comparison]) -> list[Comparison]:
    """Those that the findings name are among them, and the worst at each level."""
    by_margin = max(found, key=lambda one: (one.is_evidence, one.bias.margin if one.bias else 0))
    worst, *rest = sorted(found, key=lambda one: (not one.is_evidence, -one.understatement))
    by_level = {one.target.level: one for one in reversed([worst, *rest])}
    kept = list(dict.fromkeys([worst, by_margin, *by_level.values(), *rest]))[:MOST_SHOWN]
    return [one for one in found if one in kept]


def _bias(one: Comparison) -> tuple[float | None, ...]:
    if one.bias is None:
        return None, None, None
    return one.bias.mean, one.bias.bound, one.bias.margin if one.is_evidence else None


def _verdict(one: Comparison) -> str:
    if not (one.is_evidence and one.bias):
        return "Not judged"
    return "Yes" if one.bias.understates else "Perhaps" if one.bias.margin else "No"


def _in_money(columns: Sequence[Column], decimals: int) -> list[Column]:
    return [replace(one, decimals=decimals) if one.thousands else one for one in columns]
