"""Tail measures of results by scenario."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from scenpick.errors import InputError
from scenpick.inputs.columns import adds_to_one, weights_note
from scenpick.inputs.results import results_of
from scenpick.inputs.table.making import is_pandas, table_of
from scenpick.tail import measures
from scenpick.values.numbers import level_of


def cte(
    results: ArrayLike, level: float | str, weights: ArrayLike | None = None, worst: str = "high"
) -> float:
    """Find the conditional tail expectation: the weighted mean of the worst results.

    The scenario on the tail's boundary counts in part.

    Parameters
    ----------
    results : array_like, Series or DataFrame
        One for each scenario. What a table leaves out is given as a warning.
    level : float or str
        70, 0.7 or "70%" for CTE70.
    weights : array_like, optional
        Probabilities, or any multiple of them. Without them all results count alike.
    worst : {"high", "low"}
        High for reserves and losses, low for surplus and profits.

    Returns
    -------
    float
        The CTE.

    Examples
    --------
    >>> cte([10, 40, 20, 30], 0.5), cte([10, 40, 20, 30], "50%", worst="low")
    (35.0, 15.0)
    >>> cte([0, 100, 200], 75, weights=[6, 1, 1])
    150.0
    """
    values, weights = _weighted(results, weights)
    return measures.cte(values, level_of(level), weights, worst)


def value_at_risk(
    results: ArrayLike, level: float | str, weights: ArrayLike | None = None, worst: str = "high"
) -> float:
    """Find the mildest result that is not exceeded with a probability of at least `level`.

    Parameters
    ----------
    results : array_like, Series or DataFrame
        One for each scenario. What a table leaves out is given as a warning.
    level : float or str
        70, 0.7 or "70%" for CTE70.
    weights : array_like, optional
        Probabilities, or any multiple of them. Without them all results count alike.
    worst : {"high", "low"}
        High for reserves and losses, low for surplus and profits.

    Returns
    -------
    float
        One of the results: nothing is interpolated.

    Examples
    --------
    >>> value_at_risk(range(1, 101), 0.95)
    95.0
    """
    values, weights = _weighted(results, weights)
    return measures.value_at_risk(values, level_of(level), weights, worst)


def standard_error(results: ArrayLike, level: float | str, worst: str = "high") -> float:
    """Find the standard error of the CTE of a random sample.

    It is sqrt( (variance of the tail + p (CTE - VaR)^2) / (n (1 - p)) ), by Manistre and Hancock
    (2005). It does not describe a subset that was picked by strata or by balancing.

    Parameters
    ----------
    results : array_like, Series or DataFrame
        One for each scenario. What a table leaves out is given as a warning.
    level : float or str
        70, 0.7 or "70%" for CTE70.
    worst : {"high", "low"}
        High for reserves and losses, low for surplus and profits.

    Returns
    -------
    float
        The standard error.

    Examples
    --------
    >>> round(standard_error([1, 2, 3, 4], 0.5), 4)
    0.9014
    """
    values, weights = _weighted(results, None)
    if weights is not None:
        raise InputError("Unequal weights have no standard error. Remove that column.")
    return measures.standard_error(values, level_of(level), worst)


def adjusted_cte(
    subset_cte: float, portfolio_full_cte: float, portfolio_subset_cte: float, scale: float = 1.0
) -> float:
    """Add to a subset's CTE the gap that a representative portfolio shows to the full set.

    This is footnote 11 of the Academy's 2005 report.

    Parameters
    ----------
    subset_cte : float
        The whole block's CTE on the subset.
    portfolio_full_cte : float
        The portfolio's CTE on the full set.
    portfolio_subset_cte : float
        The portfolio's CTE on the subset.
    scale : float
        The block's size over the portfolio's.

    Returns
    -------
    float
        The adjusted CTE.

    Examples
    --------
    >>> adjusted_cte(500.0, 10.5, 10.0, scale=50)
    525.0
    """
    return measures.adjusted_cte(subset_cte, portfolio_full_cte, portfolio_subset_cte, scale)


def _weighted(results: Any, weights: Any) -> tuple[Any, Any]:
    """The results and weights as arrays, once what pandas knows of their rows has been heeded."""
    notes: Sequence[str] = ()
    if is_pandas(results):
        if is_pandas(weights) and _is_reordered(weights.index, results.index):
            weights = weights.loc[results.index]
        # An unnamed index of whole numbers is no more than the rows' places in some earlier frame.
        own = results_of(table_of(results, "the results"))
        if len(own.columns) > 1:
            raise InputError(
                f"That is several results: {', '.join(own.columns)}. Give one of them."
            )
        if weights is not None and own.weights is not None:
            raise InputError("The results have a column of weights too. Give only one.", "weights")
        (results,), notes = own.columns.values(), own.origin.notes
        if weights is None:
            return _warned(notes, results, own.unequal_weights)
    with suppress(TypeError, ValueError):  # which the measure refuses in its own words
        mass = np.asarray(1 if weights is None else weights, dtype=np.float64)
        # Whole numbers are counts, which no one expects to add to 1.
        if (mass > 0).any() and (mass % 1 > 0).any() and not adds_to_one(mass):
            notes = [*notes, f"{weights_note(mass.sum()).replace('the', 'The', 1)}."]
    return _warned(notes, results, weights)


def _is_reordered(index: Any, other: Any) -> bool:
    return bool(index.is_unique and not index.equals(other) and set(index) == set(other))


def _warned(notes: Sequence[str], results: Any, weights: Any) -> tuple[Any, Any]:
    for note in notes:
        warnings.warn(note, stacklevel=4)
    return results, weights
