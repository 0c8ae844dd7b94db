"""A set written as any generator might write it, and what becomes of it when it is read."""

import random
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

import scenpick
from scenpick.errors import InputError

HORIZON = 120
STEPS = {1: "monthly", 3: "quarterly", 12: "yearly"}
# Each fund's drift and volatility for a year.
FUNDS = {"US": (0.08, 0.15), "LTCORP": (0.05, 0.08), "Growth": (0.06, 0.2), "Bonds": (0.03, 0.04)}
FUND_VALUES = ("monthly", "cumulative", "index", "returns", "log-returns", "percent", "discount")
YIELD_VALUES = ("decimal", "percent", "basis-points", "bond-prices")
TIMES = ("none", "counter", "months", "years", "dates")
# The words of an assumption, and the option that overrules it.
OVERRULED_BY = {
    "steps": "step",
    "for each scenario": "scenarios_in",
    "time zero": "time_zero",
    "yields in": "units",
    "in percent": "values",
    "a yield": "values",
    "a fund": "values",
    "accumulation": "values",
    "cumulative": "values",
}


@dataclass
class Written:
    description: str
    name: str
    role: str
    truth: dict  # the right answer to each option
    significance: np.ndarray


def write(seed, folder):
    choose, rng = random.Random(seed).choice, np.random.default_rng(seed)
    count = choose((12, 36, 50, 100, 120, 200, 240, 300, 360, 361))
    step, months = choose((1, 1, 1, 3, 12)), choose((120, 180, 240, 300, 360))
    role, shocks = choose(("fund", "fund", "rate")), rng.normal(size=(count, months // step))
    name, kind, values, wealth, truth = (_fund if role == "fund" else _rate)(choose, shocks, step)
    has_zero = kind == "index" or choose((True, True, False))
    layout = choose(("rows", "rows", "columns", "columns", "labels", "variables", "long"))
    times = choose(TIMES[1:] if layout in ("long", "variables", "labels") else TIMES)
    frame = pd.DataFrame(values, columns=_times(times, step, months)).iloc[:, int(not has_zero) :]
    text = _text(frame, name, layout, times, choose(("none", "pandas", "numbers", "named")))
    (folder / ("run.csv" if layout in ("long", "variables") else f"{name}.csv")).write_text(text)
    truth |= {
        "step": STEPS[step],
        "time_zero": "yes" if has_zero else "no",
        "scenarios_in": "columns" if layout == "columns" else "rows",
    }
    significance = np.sqrt((wealth[:, 1 : HORIZON // step + 1] ** -2).sum(axis=1))
    what = f"{name} as {kind}, {count} x {months} by {step}, {layout}, {times}, zero {has_zero}"
    return Written(f"seed {seed}: {what}", name, role, truth, significance)


def _fund(choose, shocks, step):
    name, kind = choose(tuple(FUNDS)), choose(FUND_VALUES)
    drift, volatility = FUNDS[name]
    if choose((True, False)):  # calm and wild years
        years = np.abs(shocks[:, :: 12 // step]).repeat(12 // step, axis=1)
        shocks = shocks * np.roll(np.where(years > 1, 1.5, 0.65), 1, axis=0)
    logs = np.pad(drift * step / 12 + volatility * (step / 12) ** 0.5 * shocks, ((0, 0), (1, 0)))
    wealth = np.exp(logs.cumsum(axis=1))
    values = {
        "monthly": np.exp(logs),
        "cumulative": wealth,
        "index": wealth * choose((0.5, 2.37, 5, 25, 100, 4766.18)),
        "returns": np.expm1(logs),
        "log-returns": logs,
        "percent": 100 * np.expm1(logs),
        "discount": 1 / wealth,
    }[kind]
    if kind == "discount":
        name = choose(("Deflator", "D1"))
    word = {"index": "cumulative", "percent": "returns"}.get(kind, kind)
    units = "percent" if kind == "percent" else "decimal"
    return name, kind, values, wealth, {"values": word, "units": units}


def _rate(choose, shocks, step):
    name, kind = choose(("UST_20y", "UST_1y", "Long rate", "r20")), choose(YIELD_VALUES)
    logs = np.zeros((len(shocks), shocks.shape[1] + 1))
    for at, shock in enumerate(shocks.T):
        logs[:, at + 1] = 0.99**step * logs[:, at] + 0.035 * step**0.5 * shock
    yields = choose((0.008, 0.02, 0.045)) * np.exp(logs)
    wealth = ((1 + yields / 2) ** (step / 6)).cumprod(axis=1)
    wealth /= wealth[:, :1]
    if kind == "bond-prices":
        prices = (1 + yields / 2) ** -40
        return choose(("ZCB_20y", "UST_20y")), kind, prices, wealth, {"values": kind}
    scale = {"decimal": 1, "percent": 100, "basis-points": 10_000}[kind]
    return name, kind, scale * yields, wealth, {"values": "yields", "units": kind}


def _times(times, step, months):
    each = range(0, months + 1, step)
    if times == "dates":
        return [str(pd.Period("2025-12") + month) + "-28" for month in each]
    labels = {"months": "Month {0}", "years": "{1:.4f}"}.get(times, "{2}")
    return [labels.format(month, month / 12, month // step) for month in each]


def _text(frame, name, layout, times, scenarios):
    form = {"float_format": "%.10f", "lineterminator": "\n"}
    numbers = pd.Index(range(1, len(frame) + 1), name="Scenario")
    if layout == "long":
        unit = {"months": "Month", "years": "Year", "dates": "Date"}.get(times, "Time")
        labels = pd.Index([one.removeprefix("Month ") for one in frame.columns], name=unit)
        return frame.set_axis(numbers).set_axis(labels, axis=1).stack().rename(name).to_csv(**form)
    if layout == "variables":
        both = {name: frame.set_axis(numbers), "CPI": frame.set_axis(numbers)}
        return pd.concat(both, names=["Variable"]).swaplevel().sort_index().to_csv(**form)
    if layout == "labels":
        return pd.concat({"Base": frame.set_axis(numbers)}, names=["Run"]).to_csv(**form)
    if scenarios != "pandas":
        frame.index = numbers if scenarios == "numbers" else [f"Scenario {one}" for one in numbers]
    if layout == "rows":
        return frame.to_csv(header=times != "none", index=scenarios != "none", **form)
    corner = {"months": "Month", "dates": "Date"}.get(times)
    turned = frame.T.rename_axis(corner)
    return turned.to_csv(header=scenarios != "none", index=times != "none", **form)


def outcome(seed, folder):
    """`right`, `question` or `assumption`, and then the right picks. Anything else raises."""
    written = write(seed, folder)
    answers, first = {}, None
    while True:
        try:
            scenarios = scenpick.load(folder, **answers)
            role = {written.role: written.name, "method": written.role}
            result = scenpick.pick(scenarios, 5, horizon_months=HORIZON, **role)
        except InputError as question:
            needed, why = {question.setting}, question
            if "values are" in str(question):
                needed.add("values")
            needed |= {word.replace("-", "_") for word in re.findall(r"--([a-z-]+)", str(question))}
            first = first or "question"
        else:
            if _is_right(result, written):
                return first or "right"
            ((_, origin),) = result.origins
            assumed, why = " ".join(origin.assumed), origin.reading
            needed = {option for words, option in OVERRULED_BY.items() if words in assumed}
            first = "assumption"
        new = (needed & set(written.truth)) - set(answers)
        assert new, f"{written.description}, with {answers}: {why}"
        answers |= {option: written.truth[option] for option in new}


def _is_right(result, written):
    order, count = np.argsort(written.significance), len(written.significance)
    found = np.array(result.table["significance"])
    picks = np.array(result.table["scenario"])
    if picks.max() > count or not np.allclose(found, written.significance[picks - 1], rtol=1e-6):
        return False
    # One pick from the middle of each fifth, give or take the rounding of a rank.
    ranks = np.sort(np.argsort(order)[picks - 1])
    return bool(np.abs(ranks + 0.5 - (np.arange(5) + 0.5) * count / 5).max() <= 1)
