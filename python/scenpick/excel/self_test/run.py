"""Go through the checks, and leave a sheet that says how each went."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from scenpick.errors import InputError, plain_sentence
from scenpick.excel.functions.table import all_functions
from scenpick.excel.live.cancelling import Cancelled, watching_for_escape
from scenpick.excel.live.live_book import ON_MAC
from scenpick.excel.live.machine import Machine
from scenpick.excel.live.scratch import open_unsaved
from scenpick.excel.model.description import Task
from scenpick.excel.model.layout import layout
from scenpick.excel.self_test.checks import (
    GENERATOR,
    KNOWN_RESULTS,
    OFFICIAL_SUBSETS,
    WITHOUT_EXCEL,
    Check,
)
from scenpick.excel.self_test.report import report_workbook
from scenpick.excel.self_test.trial import Trial

Step = tuple[str, str, Callable[[], str]]  # what is checked, against what, and how


def self_test(app: Any) -> None:
    if ON_MAC:
        raise InputError(
            "The self-test needs Excel on Windows. On a Mac, use the checklist in the manual."
        )
    trial = Trial(app)
    excel, checks = trial.api.get("Application"), []
    try:
        with watching_for_escape(excel.get("Hwnd")) as escape:
            steps = list(_steps(trial))
            for at, (what, against, step) in enumerate(steps, 1):
                if escape.is_set():
                    raise Cancelled
                excel.put("StatusBar", f"scenpick: Self-test, {at} of {len(steps)} (Esc cancels)")
                try:
                    checks.append(Check(what, against, step()))
                except Exception as error:
                    checks.append(Check(what, against, plain_sentence(error)))
    finally:
        excel.put("StatusBar", False)
        trial.close()
    named = "Excel {} build {} on {}".format(
        *map(excel.get, ("Version", "Build", "OperatingSystem"))
    )
    open_unsaved(app, report_workbook(checks, named), "scenpick self-test")


def _own_folder() -> str:
    path = Machine.current().configuration
    return "" if path.is_file() else f"There is no {path}."


def _steps(trial: Trial) -> Iterator[Step]:
    yield "Python finds your own folders", "The add-in's configuration", _own_folder
    for size in OFFICIAL_SUBSETS:
        yield f"Pick gives the official {size}", GENERATOR, partial(trial.official_subset, size)
    for at, task in enumerate(layout().tasks):
        yield f"The button {task.label}", WITHOUT_EXCEL, partial(_job, trial, task, is_first=not at)
    yield "An edit marks results as stale", "The message", trial.staleness
    yield "So does any button, when calculation is manual", "The message", trial.manual_calculation
    yield "A formula that shows nothing marks no results", "An empty cell", trial.empty_formula
    yield "The button Clear", "Empty cells", trial.clearing
    for function in all_functions():
        yield function.name, WITHOUT_EXCEL, partial(trial.function, function)
        if function.name in KNOWN_RESULTS:
            yield (
                function.name,
                KNOWN_RESULTS[function.name][1],
                partial(trial.known_result, function),
            )
    yield "A bad argument gives #VALUE!, and SP_WHY the reason", "The message", trial.refusal


def _job(trial: Trial, task: Task, is_first: bool) -> str:
    if is_first:
        trial.use_files()
    return trial.job(task)
