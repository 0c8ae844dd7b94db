"""What the user of a generated set should know about it."""

from collections.abc import Iterator
from dataclasses import replace

from scenpick.generate.generator import Generator
from scenpick.generate.rates import YIELD_FLOOR
from scenpick.generate.specification import (
    BUILT_IN,
    LEVEL_AFTER_MONTHS,
    PRESETS,
    Specification,
    percent,
)
from scenpick.words import Caveat

BUILT_IN_NOTE = (
    "This is the built-in set of March 2014. Its scenario numbers do not apply to the 2005 files "
    "or any other set."
)
_MODEL_NOTES = {
    "2007": "The 2007 report's rate model, with the AIRG's curve and bond funds. These are not the "
    "Academy's own 2005 or 2007 scenarios, and could not be checked against real output.",
    "2014": "This differs from the AIRG presets that were checked against real output.",
    "2016": "The AIRG's rule since April 2016 follows the Academy's description of it, and could "
    "not be checked against real output.",
}


def generator_of(specification: Specification, notes: tuple[str, ...] = ()) -> Generator:
    label = "the built-in set" if specification == BUILT_IN else "the generated set"
    return Generator(specification, label, notes=(*_cautions(specification), *notes))


def _cautions(spec: Specification) -> Iterator[str]:
    if spec == BUILT_IN:
        yield BUILT_IN_NOTE
    else:
        yield Caveat(
            f"These are generated scenarios ({spec.preset}). Their numbers do not apply to the "
            "2005 pre-packaged files or any other set."
        )
    # A preset's first scenarios and months are those of the whole.
    whole = replace(spec, count=BUILT_IN.count, horizon_months=max(spec.horizon_months, 360))
    if spec.cap_rule != "2014" or whole != PRESETS.get(spec.preset):
        yield Caveat(_MODEL_NOTES[spec.cap_rule])
    if spec.seed is not None:
        yield Caveat(f"The random numbers are NumPy's, from seed {spec.seed}, and not the AIRG's.")
    if min(spec.curve) < YIELD_FLOOR:
        yield f"Yields are floored at {percent(YIELD_FLOOR)}, those of the starting curve too."
    if spec.level_rates and spec.horizon_months <= LEVEL_AFTER_MONTHS:
        yield "Holding rates level after year 30 changes nothing, since the horizon is no longer."
    if spec.cap_rule == "2007" and "rates.long_floor" in dict(spec.parameters.changes):
        yield f"rates.long_floor changes nothing, since {spec.preset} has no floor."
