"""The models' parameters by the names that users give them, and a user's changes to them."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, replace
from difflib import get_close_matches
from itertools import combinations
from typing import TypeVar

import numpy as np

from scenpick.arrays import Floats
from scenpick.errors import InputError
from scenpick.generate.bonds import BONDS, BondModel
from scenpick.generate.correlations import CORRELATIONS, SHOCKS, check_positive_definite
from scenpick.generate.equities import EQUITIES, EquityModel
from scenpick.generate.rates import RateModel
from scenpick.values.numbers import number
from scenpick.values.text import key

Model = TypeVar("Model", RateModel, EquityModel, BondModel)

# The least and the most that make sense. They also catch a percentage typed without its sign.
_SHARE, _SIGNED, _YIELD, _VOLATILITY = (0, 1), (-1, 1), (0.0001, 0.5), (0.0001, 2)
_FIELDS: dict[str, tuple[str, tuple[float, float]]] = {
    "long_reversion": ("Monthly reversion of the log 20-year yield (beta 1)", _SHARE),
    "steepness_effect": ("Pull of the spread on the 20-year yield (psi)", _SIGNED),
    "spread_target": ("Target of the 20-year less the 1-year yield (tau 2)", (-0.1, 0.1)),
    "spread_reversion": ("Monthly reversion of the spread (beta 2)", _SHARE),
    "spread_volatility": ("Volatility of the spread, per unit of yield (sigma 2)", _SHARE),
    "level_effect": ("Pull of the 20-year yield on the spread (phi)", _SIGNED),
    "volatility_target": ("Level that the volatility reverts to", _VOLATILITY),
    "volatility_reversion": ("Monthly reversion of the log volatility", _SHARE),
    "volatility_of_volatility": ("Monthly standard deviation of the log volatility", _SHARE),
    "correlation": ("Of the 20-year yield's and the spread's shocks (rho)", _SIGNED),
    "long_floor": ("Soft floor of the 20-year yield (AIRG presets only)", _YIELD),
    "long_cap": ("Soft cap of the 20-year yield", _YIELD),
    "drift_a": ("Annual drift at no volatility (A)", _SIGNED),
    "drift_b": ("Drift per unit of volatility (B)", (-10, 10)),
    "drift_c": ("Drift per unit of variance (C)", (-10, 10)),
    "starting_volatility": ("Annualized volatility at time zero", _VOLATILITY),
    "volatility_floor": ("Least volatility", _VOLATILITY),
    "volatility_soft_cap": ("Most volatility before the month's shock", _VOLATILITY),
    "volatility_cap": ("Most volatility after it", _VOLATILITY),
    "credit_spread": ("Income above the reference yield (kappa)", (-0.1, 0.1)),
    "duration": ("Fall in price per unit rise of the yield (beta 1)", (-30, 30)),
    "volatility": ("Of the return's own shock (sigma)", _SHARE),
    "income_share": ("Share of a year's income earned in a month (beta 0)", _SHARE),
}


@dataclass(frozen=True)
class Parameter:
    name: str
    standard: float
    meaning: str
    limits: tuple[float, float]


def _model_parameters() -> Iterator[Parameter]:
    models: dict[str, RateModel | EquityModel | BondModel] = {"rates": RateModel()}
    for owner, model in {**models, **EQUITIES, **BONDS}.items():
        for field, value in asdict(model).items():
            if field in _FIELDS:
                yield Parameter(f"{owner}.{field}", value, *_FIELDS[field])


MODEL_PARAMETERS = tuple(_model_parameters())
# The correlations, such as `US_return/INTL_return`, by row and column of the matrix.
PAIRS = {
    (a, b): Parameter(
        f"{SHOCKS[a]}/{SHOCKS[b]}".replace(" ", "_"), CORRELATIONS[a][b], "Correlation", _SIGNED
    )
    for a, b in combinations(range(len(SHOCKS)), 2)
}
PARAMETERS = {parameter.name: parameter for parameter in (*MODEL_PARAMETERS, *PAIRS.values())}
_BY_KEY = {key(name): parameter for name, parameter in PARAMETERS.items()} | {
    key(SHOCKS[b] + SHOCKS[a]): parameter for (a, b), parameter in PAIRS.items()
}


@dataclass(frozen=True)
class Parameters:
    """The Academy's parameters, but for `changes`.

    >>> Parameters.of([("us.drift_a", "4.5%")]).equity("US").drift_a
    0.045
    """

    changes: tuple[tuple[str, float], ...] = ()

    @classmethod
    def of(cls, given: Iterable[tuple[str, object]]) -> "Parameters":
        """From names and values as typed, checked. Of two values for one name the later holds."""
        values = dict(checked_parameter(name, value) for name, value in given)
        changed = (
            name for name, parameter in PARAMETERS.items() if values.get(name) != parameter.standard
        )
        parameters = cls(tuple((name, values[name]) for name in changed if name in values))
        parameters._check_together()
        return parameters

    def __getitem__(self, name: str) -> float:
        return dict(self.changes).get(name, PARAMETERS[name].standard)

    @property
    def rates(self) -> RateModel:
        return self._changed("rates", RateModel())

    def equity(self, fund: str) -> EquityModel:
        return self._changed(fund, EQUITIES[fund])

    def bond(self, fund: str) -> BondModel:
        return self._changed(fund, BONDS[fund])

    @property
    def correlations(self) -> Floats:
        matrix = np.eye(len(SHOCKS))
        for (a, b), pair in PAIRS.items():
            matrix[a, b] = matrix[b, a] = self[pair.name]
        return matrix

    def _changed(self, owner: str, model: Model) -> Model:
        own = {
            name.partition(".")[2]: value
            for name, value in self.changes
            if name.startswith(f"{owner}.")
        }
        return replace(model, **own)  # type: ignore[arg-type]

    def _check_together(self) -> None:
        bounds = [("rates.long_floor", "rates.long_cap")]
        bounds += [(f"{fund}.volatility_floor", f"{fund}.volatility_cap") for fund in EQUITIES]
        for floor, cap in bounds:
            if self[floor] > self[cap]:
                raise InputError(
                    f"{floor} is {self[floor]:g}, above {cap} at {self[cap]:g}. Change one.",
                    "parameters",
                )
        check_positive_definite(
            self.correlations, [name for name, _ in self.changes if "/" in name]
        )


def checked_parameter(name: str, typed: object) -> tuple[str, float]:
    """A parameter's own name, and its value."""
    parameter = _BY_KEY.get(key(name))
    if parameter is None:
        near = get_close_matches(key(name), _BY_KEY, 1)
        cure = f"Is {_BY_KEY[near[0]].name} meant?" if near else "Names are like US.drift_a."
        raise InputError(
            f"The generator has no setting or parameter '{name}'. {cure}", "parameters"
        )
    try:
        value = number(typed)
    except InputError as error:
        raise InputError(f"{parameter.name}: {error}", "parameters") from None
    least, most = parameter.limits
    if not least <= value <= most:
        raise InputError(
            f"{parameter.name} is {value:g}, and must be from {least:g} to {most:g}. Its standard "
            f"value is {parameter.standard:g}.",
            "parameters",
        )
    return parameter.name, value


def pairs_of(matrix: Floats) -> list[tuple[str, float]]:
    """A correlation matrix as parameters. One of a pair of mirrored cells may be NaN."""
    size = len(SHOCKS)
    if matrix.shape != (size, size):
        raise InputError(
            f"The correlation matrix is {' by '.join(map(str, matrix.shape))}. It needs {size} "
            f"rows and columns, in the order {', '.join(SHOCKS)}.",
            "correlations",
        )
    filled = np.where(np.isnan(matrix), matrix.T, matrix)
    for a, b in np.ndindex(size, size):
        value, mirrored = filled[a, b], filled[b, a]
        if not abs(value) <= 1:
            fault = "blank" if np.isnan(value) else f"{value:g}"
            fault += ". Enter a number from -1 to 1"
        elif abs(value - (1 if a == b else mirrored)) > 1e-12:
            fault = f"{value:g}. It must be 1" if a == b else f"both {value:g} and {mirrored:g}"
            fault += "" if a == b else ". Make them equal, or leave one blank"
        else:
            continue
        raise InputError(
            f"The correlation of {SHOCKS[a]} with {SHOCKS[b]} is {fault}.", "correlations"
        )
    return [(pair.name, float(filled[b, a])) for (a, b), pair in PAIRS.items()]
