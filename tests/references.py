"""Write the manual's reference pages from the code: `python -m tests.references`."""

import inspect
from dataclasses import fields
from pathlib import Path

import typer

import scenpick
from scenpick.cli.app import build
from scenpick.excel.blocks import Input, InputTable, Line, Output
from scenpick.excel.description import Task
from scenpick.excel.function_table import all_functions
from scenpick.excel.layout import layout, panel
from scenpick.files.read.options import ReadOptions

GENERATED = "<!-- Written by `python -m tests.references`. Edit the code, not this page. -->"

COMMANDS = """# Commands

`python -m scenpick` is the same as `scenpick`. Results go to standard output, and notes to
standard error. Bad input gives one message and exit status 2; a failed criterion is a result, with
status 0. An option that the chosen method does not use gets a note.
"""

FUNCTIONS = """# Worksheet functions

For Excel on Windows, with the add-in or in a `.xlsm` from `scenpick template`, whose Formulas
sheet has a live example of each. Type a formula in one cell, and its result spills. Arguments in
brackets may be left out.

- A refusal shows as `#VALUE!`, and `SP_WHY` gives the reason. A blank, text or error cell among
  numbers is refused, never skipped.
- A relative path starts from the workbook's folder. Files are read once, and again only when they
  change.
- No function is volatile. After a file changes, press Ctrl+Alt+F9 to recalculate.
- A formula shows no notes or warnings, and leaves no record. For an audited result, use a sheet's
  button.
"""

WORKBOOK = """# The workbook

Ivory cells are inputs and green cells are results; the rest is locked, without a password. Each
has a name that your own formulas and scripts can rely on. A green table's name covers its data
rows only.

- A button runs one job. `scenpick run` runs Pick, and each job whose sheet says Yes to it. It
  writes a new workbook with your inputs, and never changes yours. Your own sheets, comments, side
  notes and formulas stay in yours, and a note names them.
- This is layout 2. A workbook of layout 1 works as it is, but its Export sheet has no cell for
  replacing your files; `scenpick run` writes it anew with one.
- After an input changes or a run stops, earlier results turn grey and a red line calls them STALE.
  A change inside a scenario file does not do that; the Record sheet has each file's SHA-256.
- Each job `X` also has the names `XStatus`, `XNotes` and `XStale`, and `XIncluded` for that Yes.
"""

PYTHON = """# Python

These names are all of the public interface. A job returns a result with a `summary`, `notes` (read
them: they carry the warnings), `to_frame()` for its table and `record()` for the auditor. Bad
input raises `scenpick.InputError`.

```python
import scenpick

scenarios = scenpick.load()  # or a folder, a file, or {"US": array, "UST_20y": array}
subset = scenpick.pick(scenarios, 200, method="2d")
print(subset.scenarios, subset.weights, subset.repeats, subset.notes)
frame = subset.to_frame()
```
"""


def table(header, rows):
    def line(cells):
        return (
            "| " + " | ".join(" ".join(cell.split()).replace("|", "\\|") for cell in cells) + " |"
        )

    return "\n".join([line(header), "|---" * len(header) + "|", *map(line, rows)]) + "\n"


def page(start, parts):
    return "\n".join([GENERATED, start, *filter(None, parts)])


def option_rows(parameters):
    for one in parameters:
        is_option = one.opts[0].startswith("-")
        flags = ", ".join(one.opts) if is_option else ""
        takes = "" if getattr(one, "is_flag", False) else one.metavar or one.name.upper()
        required = " Required." if one.required else ""
        yield f"`{f'{flags} {takes}'.strip()}`", f"{one.help or ''}{required}"


def commands():
    reading_names, reading, parts = {field.name for field in fields(ReadOptions)}, [], []
    for name, command in typer.main.get_command(build()).commands.items():
        own = command.params
        reads = reading_names <= {one.name for one in own}
        if reads:
            reading = [one for one in own if one.name in reading_names]
            own = [one for one in own if one not in reading]
        parts += [f"## {name}\n", f"{inspect.cleandoc(command.help)}\n"]
        parts += [own and table(("Argument", "Meaning"), option_rows(own))]
        parts += [reads and "It also takes the [reading options](#reading-options).\n"]
    parts += [
        "## Reading options\n",
        "For where the data cannot tell; see [Formats](formats.md).\n",
    ]
    return page(COMMANDS, [*parts, table(("Option", "Meaning"), option_rows(reading))])


def functions():
    parts = []
    for function in all_functions():
        parts += [f"## {function.name}\n", f"`={function.signature}`\n", f"{function.help}\n"]
        parts += [
            table(("Argument", "Meaning"), ((f"`{a.name}`", a.help) for a in function.arguments))
        ]
    return page(FUNCTIONS, parts)


def block_rows(sheet):
    panels = {part for task in layout().tasks for part in vars(panel(task)).values()}
    for block, _ in layout().on(sheet):
        if isinstance(block, Task):
            yield f"Button {block.label}", f"`{block.stem}`", block.tip
        elif isinstance(block, Input) and block not in panels:
            yield "Input", f"`{block.name}`", f"**{block.label}.** {block.help}"
        elif isinstance(block, Line) and block not in panels:
            yield "Result", f"`{block.name}`", block.label
        elif isinstance(block, InputTable | Output):
            kind = "Input table" if isinstance(block, InputTable) else "Result table"
            yield kind, f"`{block.name}`", "; ".join(column.title for column in block.columns)


def workbook():
    parts = []
    for sheet in layout().sheets:
        parts += [
            f"## {sheet.name}\n",
            f"{sheet.purpose}\n",
            table(("Kind", "Name", "Holds"), block_rows(sheet)),
        ]
    return page(WORKBOOK, parts)


def python():
    parts = []
    for name in scenpick.__all__:
        function = getattr(scenpick, name)
        if inspect.isfunction(function):
            signature = inspect.signature(function)
            bare = [one.replace(annotation=one.empty) for one in signature.parameters.values()]
            call = f"scenpick.{name}{inspect.Signature(bare)}"
            prose, _, example = inspect.getdoc(function).partition("\n>>> ")
            parts += [f"## {name}\n", f"`{call}`\n", f"{prose.strip()}\n"]
            parts += [example and f"```pycon\n>>> {example}\n```\n"]
    return page(PYTHON, parts)


REFERENCES = {
    "commands.md": commands,
    "functions.md": functions,
    "workbook.md": workbook,
    "python.md": python,
}

if __name__ == "__main__":
    for file, write in REFERENCES.items():
        Path(__file__).parents[1].joinpath("docs", file).write_text(write(), "utf-8", newline="\n")
