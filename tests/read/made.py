"""Small sets whose truth is known, for writing in other generators' layouts."""

import numpy as np


def factors(count=20, steps=48, seed=1, drift=0.007, volatility=0.043):
    logs = np.random.default_rng(seed).normal(drift, volatility, (count, steps))
    return np.pad(np.exp(logs), ((0, 0), (1, 0)), constant_values=1).round(8)


def yields(count=20, steps=48, seed=2, start=0.03):
    logs = np.random.default_rng(seed).normal(0, 0.03, (count, steps)).cumsum(axis=1)
    return (start * np.exp(np.pad(logs, ((0, 0), (1, 0))))).round(8)


def long_text(columns, time="Month", first=0):
    """A table with a row for each scenario and time, from matrices by their headers."""
    stacked = np.stack(list(columns.values()), axis=-1).tolist()
    rows = (
        ",".join(map(str, [number, at, *cells]))
        for number, scenario in enumerate(stacked, 1)
        for at, cells in enumerate(scenario, first)
    )
    return "\n".join([",".join(["Scenario", time, *columns]), *rows, ""])
