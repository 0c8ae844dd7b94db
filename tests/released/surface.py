"""The public surface, a line for each promise. `python -m tests.released.surface` adds to it."""

import contextlib
import inspect
import tempfile
from pathlib import Path

import typer

import scenpick
from scenpick.cli.app import build
from scenpick.excel.functions.table import all_functions
from scenpick.excel.xlsx.drawing import new_workbook
from tests.released import outputs

RELEASED = Path(__file__).with_name("surface.txt")


def surface():
    for name, command in typer.main.get_command(build()).commands.items():
        yield f"command {name}"
        for parameter in command.params:
            yield from (f"command {name} {flag}" for flag in parameter.opts if flag[0] == "-")
    for function in all_functions():
        for at, argument in enumerate(function.arguments, 1):
            yield f"formula {function.name} {at} {argument.name}"
    for name in scenpick.__all__:
        yield f"python {name}"
        if inspect.isfunction(function := getattr(scenpick, name)):
            for at, one in enumerate(inspect.signature(function).parameters.values(), 1):
                place = "keyword" if one.kind in (one.KEYWORD_ONLY, one.VAR_KEYWORD) else at
                yield f"python {name} {place} {one.name}"
    names = new_workbook().defined_names
    yield from (f"name {name}" for name in names if not names[name].hidden)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        outputs.write_inputs(folder)
        for line in (*outputs.VERSION_1, *outputs.LATER):
            outputs.run(line)
        columns = list(outputs.columns_in(folder))
    yield from columns


if __name__ == "__main__":
    lines = {*RELEASED.read_text().splitlines(), *surface()}
    RELEASED.write_text("\n".join(sorted(lines)) + "\n", newline="\n")
