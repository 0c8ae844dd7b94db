"""Give each scenario its result, by number and check code, never by position."""

from collections.abc import Mapping

import numpy as np

from scenpick.arrays import Floats
from scenpick.errors import InputError
from scenpick.inputs.table.named_rows import NamedRow, NamedRows
from scenpick.jobs.significance import SCENARIO
from scenpick.jobs.weighted.scenarios import WeightedScenarios
from scenpick.jobs.weighted.settings import CHECK, RESULT
from scenpick.words import counted, some_of

_MOST_NAMED = 8


def matched(scenarios: WeightedScenarios, results: NamedRows) -> Floats:
    """One result for each scenario, in the order of the scenarios' table."""
    checks = dict(zip(scenarios.table[SCENARIO.key], scenarios.table[CHECK.key], strict=True))
    found: dict[int, float] = {}
    for row in results.rows:
        number = row.whole_number(SCENARIO)
        _check(row, number, checks)
        if number in found:
            raise row.refusal(SCENARIO, f"scenario {number} is listed twice. Keep one result.")
        if not row.has(RESULT):
            raise row.refusal(
                RESULT, f"scenario {number} has no result. A blank is never taken for 0."
            )
        found[number] = row.number(RESULT)
    if missing := [number for number in checks if number not in found]:
        named = some_of(missing, _MOST_NAMED)
        raise InputError(
            f"{results.place} has no result for {len(missing):,} of the "
            f"{counted(len(checks), 'scenario')}: {named}. Give each one's number, check and "
            "result. If you ran only the adverse part of the grid, give its list too.",
            "only",
        )
    values, weights = np.array([found[number] for number in checks]), scenarios.design.probabilities
    if weights is not None and np.allclose(values, weights, rtol=0, atol=1e-10):
        raise InputError(
            f"{results.place} has the probabilities in place of results. Copy only the scenario "
            "and check columns, and put your model's results beside them."
        )
    return values


def _check(row: NamedRow, number: int, checks: Mapping[int, str]) -> None:
    if number not in checks:
        raise row.refusal(
            SCENARIO,
            f"scenario {number} is not among the {len(checks):,} to be run. Remove what is left "
            "of other runs, or go back to the factors, design and list that this run had.",
        )
    if not isinstance(row.value(CHECK), str):
        raise row.refusal(
            CHECK,
            f"scenario {number} has no check. Copy each scenario's five letters with its number, "
            "from the table that your model ran: they tie a result to its assumptions.",
        )
    if row.text(CHECK).upper() != checks[number]:
        raise row.refusal(
            CHECK,
            f"'{row.text(CHECK)}' is not the check of scenario {number}, so this result is "
            "for other assumptions. The factors or the design changed after the scenarios were "
            "built, or the columns were sorted apart. Undo that, or run the new scenarios.",
        )
