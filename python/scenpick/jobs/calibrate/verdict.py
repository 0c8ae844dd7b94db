"""One line on how a pick meets the criteria. It never makes the pick fail."""

from contextlib import suppress

from scenpick.arrays import Ints
from scenpick.calibration.criteria import ACADEMY, Criteria
from scenpick.calibration.rates import LONG_RATE, SHORT_RATE
from scenpick.errors import InputError, plain_sentence
from scenpick.files.read.deciding.provider import with_roles
from scenpick.jobs.calibrate.case import Case, fund_to_judge, read_available
from scenpick.jobs.calibrate.equity import equity_sentence, equity_tally, judged_equity
from scenpick.jobs.calibrate.rates import judged_rates, rates_sentence
from scenpick.jobs.calibrate.section import OUTCOMES, overall
from scenpick.scenarios import ScenarioSet


def verdict(
    scenarios: ScenarioSet, picks: Ints, fund: str | None = None, criteria: Criteria = ACADEMY
) -> str:
    """The equity and rate criteria, on whichever of their series are there and can be read."""
    try:
        case = _case(scenarios, fund, criteria).on(picks)
        equity = equity_tally(case, judged_equity(case, case.rows))
        rates = judged_rates(case, case.rows).tally
    except (InputError, MemoryError) as error:
        return f"Not judged. {plain_sentence(error)}"
    outcome = OUTCOMES[overall([equity, rates])]
    return f"{outcome}. {equity_sentence(case, equity)} {rates_sentence(case, rates)}"


def read_ahead(
    scenarios: ScenarioSet, fund: str | None = None, criteria: Criteria = ACADEMY
) -> None:
    """Call before the pick, so that one pass over a large file serves both it and the verdict."""
    with suppress(MemoryError):
        _case(scenarios, fund, criteria)


def _case(scenarios: ScenarioSet, fund: str | None, criteria: Criteria) -> Case:
    name = fund_to_judge(scenarios, fund)
    scenarios, months = with_roles(scenarios, [fund]), criteria.last_month("equity", "rates")
    return Case(
        read_available(scenarios, (), months, [name, LONG_RATE, SHORT_RATE]), name, criteria
    )
