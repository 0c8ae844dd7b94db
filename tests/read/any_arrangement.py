"""A set in any placement of scenario, time and series, as pandas saves it; and how it is read."""

import random
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

import scenpick
from scenpick.errors import InputError

STEPS = {1: "monthly", 3: "quarterly", 12: "yearly"}
UNITS = {1: "Month", 3: "Quarter", 12: "Year"}
USUAL_TITLES = {"scenario": ("Scenario", "scen", "Trial"), "series": ("Variable", "Fund", "series")}
PICKS = (2, 3, 7, 9, 12)  # places among the scenarios


@dataclass
class Arranged:
    description: str
    frame: pd.DataFrame
    values: dict  # by the series' name
    numbers: np.ndarray
    step: int
    is_labelled: bool  # whether its labels give the roles and the step
    scenario_side: str
    keeps_numbers: bool
    container: str
    title: str
    has_factors: bool


def _word(chance):
    """One that the code has never seen."""
    letters = (chance.choice("bdgklnprvz") + chance.choice("aeiou") for _ in range(3))
    return "".join(letters).capitalize()


def _series(chance, rng, count, steps, step):
    years, has_factors = step / 12, chance.random() < 0.15

    def fund(volatility):
        logs = 0.07 * years + volatility * years**0.5 * rng.normal(size=(count, steps))
        factors = np.pad(np.exp(logs), ((0, 0), (1, 0)), constant_values=1)
        return factors if has_factors else factors.cumprod(axis=1)

    def rate(start):
        logs = np.pad(0.12 * years**0.5 * rng.normal(size=(count, steps)), ((0, 0), (1, 0)))
        return start * np.exp(logs.cumsum(axis=1) * 0.7)

    every = {"US": fund(0.15), "UST_20y": rate(0.03), "INTL": fund(0.17), "UST_1y": rate(0.01)}
    every[_word(chance)] = fund(0.1)
    names = chance.sample(list(every), chance.choice((1, 2, 2, 3, 5)))
    return {name: every[name].round(8) for name in names}, has_factors


def _labels(chance, numbers, steps, step):
    """The labels and titles of the scenarios and the times, and what gives the step."""
    form = chance.choice(("{}", "{}", "Run {}", "path_{:04}", "Scenario {}", _word(chance) + "{}"))
    scenarios = [number if form == "{}" else form.format(number) for number in numbers.tolist()]
    scenario_title = chance.choice((*USUAL_TITLES["scenario"], _word(chance), "ID", None))
    style, months = chance.choice(("count", "count", "unit", "date", "word")), range(steps + 1)
    times = {
        "count": list(months),
        "unit": [f"{UNITS[step]} {at}" for at in months],
        "date": [f"{pd.Period('2025-12') + at * step}-28" for at in months],
        "word": list(map((_word(chance) + "_{}").format, months)),
    }[style]
    time_title = chance.choice((UNITS[step], UNITS[step], "Time", _word(chance), None))
    has_step = style in ("unit", "date") or time_title == UNITS[step]
    return scenarios, scenario_title, times, time_title, has_step, style in ("unit", "date")


def arranged(seed):
    chance, rng = random.Random(seed), np.random.default_rng(seed)
    step, count = chance.choice((1, 3, 12)), chance.choice((12, 16, 25, 37, 50))
    steps = chance.choice({1: (24, 36, 60), 3: (20, 40), 12: (15, 30)}[step])
    values, has_factors = _series(chance, rng, count, steps, step)
    numbers = np.arange(1, count + 1)
    if chance.random() < 0.2:
        numbers = np.sort(rng.choice(np.arange(1, 900), count, replace=False))
    scenarios, scenario_title, times, time_title, has_step, is_in_labels = _labels(
        chance, numbers, steps, step
    )
    index = pd.MultiIndex.from_product([list(values), scenarios, times], names=list("vst"))
    stacked = pd.Series(np.ravel(list(values.values())), index, name="value")
    roles = chance.sample("vst", 3)
    if len(values) == 1 and chance.random() < 0.5:
        stacked, roles = stacked.droplevel("v"), [role for role in roles if role != "v"]
    if chance.random() < 0.3:
        stacked, roles = pd.concat({"Base": stacked}, names=["c"]), ["c", *roles]
    cut = chance.randint(1 + ("c" in roles), len(roles))
    down, across = roles[:cut], roles[cut:]
    frame = stacked.unstack(across).reorder_levels(down) if len(down) > 1 and across else None
    if frame is None:
        frame = stacked.unstack(across) if across else stacked.reorder_levels(down).to_frame()
    order = chance.choice(("natural", "natural", "sorted", "shuffled"))
    natural = {"v": list(values), "s": scenarios, "t": times, "c": ["Base"]}
    for axis, own in enumerate((down, across)):
        if own and order != "sorted":
            keys = frame.axes[axis].to_frame(index=False)
            ranks = [keys[role].map({a: b for b, a in enumerate(natural[role])}) for role in own]
            places = np.lexsort(ranks[::-1])
            frame = frame.take(
                rng.permutation(places) if order == "shuffled" and not axis else places, axis
            )
    titles = {"s": scenario_title, "t": time_title, "c": chance.choice(("Run", "Currency"))}
    titles["v"] = chance.choice((*USUAL_TITLES["series"], _word(chance), None))
    frame.index.names = [titles[role] for role in down]
    frame.columns.names = [titles[role] for role in across] or [None]
    container = chance.choice(("csv", "csv", "csv", "xlsx", "parquet", "frame"))
    # Files keep the titles of header rows only where there are several, and Parquet never.
    is_kept = "t" in down or container == "frame" or (len(across) > 1 and container != "parquet")
    # In a frame or in Parquet, whole numbers with no name are only positions.
    is_bare = scenario_title is None and isinstance(scenarios[0], int)
    is_unnamed_index = container in ("frame", "parquet") and down == ["s"] and is_bare
    if is_unnamed_index:
        frame, numbers = frame.sort_index(), np.arange(1, count + 1)
    return Arranged(
        f"seed {seed}: {container}, {down} x {across}, {order}, {titles}, {scenarios[0]}, "
        f"{times[1]}, {list(values)}, {count} x {steps} by {step}",
        frame,
        values,
        numbers,
        step,
        has_step and (is_in_labels or is_kept),
        "rows" if "s" in down else "columns",
        not is_unnamed_index,
        container,
        chance.choice(("", "", "Economic scenarios, year-end 2025\n")),
        has_factors,
    )


def saved(table, folder):
    """The source. A table with no label for its only series has that for its file's name."""
    frame, name = table.frame, next(iter(table.values)) if len(table.values) == 1 else "run"
    if table.container == "frame":
        frame.attrs["series"] = name
        return frame
    path = folder / f"{name}.{table.container}"
    if table.container == "csv":
        path.write_text(table.title + frame.to_csv(lineterminator="\n"))
    elif table.container == "xlsx":
        frame.to_excel(path, sheet_name=name)
    else:
        frame.to_parquet(path)
    return path


def _is_right(scenarios, table, rows=slice(None), numbers=None):
    if len(scenarios.names) != len(table.values):
        return False
    for name, values in table.values.items():
        series = scenarios[name if len(table.values) > 1 else scenarios.names[0]]
        if not (
            np.array_equal(series.numbers, table.numbers if numbers is None else numbers)
            and np.array_equal(series.values, values[rows])
            and series.step_months == table.step
        ):
            return False
    return True


def outcome(seed, folder):
    """`right`, `question` or `assumption`, with whether its labels say all. Anything else raises.

    Each question is answered by its own cure. Then some scenarios are exported and read back.
    """
    table, answers, first = arranged(seed), {}, None
    source = saved(table, folder)
    while True:
        try:
            scenarios = scenpick.load(source, **answers)
            if _is_right(scenarios, table):
                break
            assumed = [fact for name in scenarios for fact in scenarios[name].origins[0].assumed]
            assert any("steps" in fact for fact in assumed), (
                f"Wrong in silence: {table.description}"
            )
            setting, answer, first = "step", STEPS[table.step], first or "assumption"
        except InputError as question:
            setting, first = question.setting, first or "question"
            answer = _answer(question, table, source, answers)
        assert setting not in answers, f"Asked twice: {table.description}"
        answers[setting] = answer
    if table.container != "frame":
        rows = np.array(PICKS) - 1
        written = scenpick.export(scenarios, table.numbers[rows].tolist(), folder / "out")
        numbers = table.numbers[rows] if table.keeps_numbers else range(1, len(rows) + 1)
        side = {} if "scenarios_in" in answers else {"scenarios_in": table.scenario_side}
        # So few scenarios may not show these.
        told = {
            "step": STEPS[table.step],
            "values": "monthly" if table.has_factors else "cumulative",
        }
        again = scenpick.load(written.files[0], **answers | told, **side)
        assert _is_right(again, table, rows, numbers), f"Exported wrongly: {table.description}"
    return first or "right", table.is_labelled, len(answers)


def _answer(question, table, source, answers):
    if question.setting == "step":
        return STEPS[table.step]
    if question.setting == "scenarios_in":
        return table.scenario_side
    offered = re.findall(r"scenario=(.+?)(?: or|\.$)", str(question))
    assert len(offered) == 2, f"{table.description}: {question}"
    for cure in offered:
        try:
            options = answers | {"columns": f"scenario={cure}", "step": STEPS[table.step]}
            if _is_right(scenpick.load(source, **options), table):
                return f"scenario={cure}"
        except InputError:
            continue
    raise AssertionError(f"No cure works: {table.description}: {question}")
