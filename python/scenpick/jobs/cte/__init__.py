"""Tail measures of a model's results, and the estimate of the full set's CTE from a subset's."""
