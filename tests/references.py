"""Write the manual's reference pages from the code: `python -m tests.references`."""

import inspect
from dataclasses import fields
from pathlib import Path

import typer

import scenpick
from scenpick.cli.app import build
from scenpick.excel.functions.table import all_functions
from scenpick.excel.model.blocks import Input, InputTable, Line, Output
from scenpick.excel.model.description import Task
from scenpick.excel.model.placement import panel, placement
from scenpick.read.options import ReadOptions

GENERATED = "<!-- Written by `python -m tests.references`. Edit the code, not this page. -->"

COMMANDS = """# Commands

`python -m scenpick` is the same as `scenpick`. Results go to standard output, and notes to
standard error. Bad input gives one message and exit status 2; a failed criterion is a result, with
status 0. `scenpick COMMAND --help` explains each option.

A command gives its answer first, then any warnings, and then what it assumed. Add `--verbose` to
see how each input was read, and the standing caveats. A workbook's Record sheet always has those.

SOURCE is a folder or file of scenarios; without it, the built-in set is used. `-o` writes a filled
workbook (`.xlsx`) or the table (`.csv`), and `--replace` allows it to
[replace your files](export.md#your-files-are-safe).
"""

FUNCTIONS = """# Worksheet functions

These work in Excel on Windows, with the add-in or in a `.xlsm` from `scenpick template`, whose
Formulas sheet has a live example of each. Type a formula in one cell, and its result spills.
Arguments in brackets may be left out; the function wizard and the Help button explain each.

- A refusal shows as `#VALUE!`, and `SP_WHY` gives the reason. A blank, text or error cell among
  numbers is refused, never skipped.
- A relative path starts from the workbook's folder. After a file changes, press Ctrl+Alt+F9.
- A formula shows no notes and leaves no record. For an audited result, use a button.
"""

WORKBOOK = """# The workbook

Ivory cells are inputs, each with its help beside it, and green cells are results. The rest is
locked, without a password.

- A new workbook shows six tabs. Another appears when its button is pressed, and **All sheets**
  shows every form. Without the add-in, right-click a tab and choose Unhide, or start from
  `scenpick template picker.xlsx --all`.
- A command's workbook shows only its own results. The other sheets are there, hidden, but a chart
  of a series that the set lacks is left out.
- `scenpick run` does Pick, and each job whose sheet says Yes to it. It writes a new workbook with
  your inputs. Your own sheets, comments and formulas stay in yours, and a note names them.
- After an input changes or a run stops, earlier results turn grey and a red line calls them STALE.
  A change inside a scenario file does not do that; the Record sheet has each file's SHA-256.
- Notes show warnings, advice and assumptions. The Record sheet also has the standing caveats.

## Earlier workbooks

Today's arrangement of sheets and cells is layout 3. An earlier workbook still works, and
`scenpick run` copies its inputs into a new one that has everything.

- Layout 2 lacks List to keep on the Picker sheet, Only the new ones on Export, and the Evidence
  sheet's cells from Margin held on. Its exhibit has no heading and no table of files.
- Layout 1 lacks those, and the Evidence, Exhibit and GOES sheets. It also lacks Scenarios are in
  and the later columns on Files, Replace my files on Export, Yield of a longer step on Convert,
  and the Picker's chart of percentiles.

## Names

Your own formulas can rely on these. A table's name covers its data rows. Each job `X` also has
`XStatus`, `XNotes`, `XStale` and, but for Pick, `XIncluded`.
"""

PYTHON = """# Python

A job returns a result. Its `summary` is the answer, its `notes` include any warnings, `to_frame()`
gives its table, and `record()` gives what an auditor needs. Bad input raises `scenpick.InputError`.

```python
import scenpick

scenarios = scenpick.load()  # or a folder, a file, a DataFrame, or {"US": array}
subset = scenpick.pick(scenarios, 200, method="2d")
print(len(subset), list(subset)[:5], subset.notes)

picked = scenarios.select(subset)  # every series, for just those scenarios
wealth = picked["US"].to_frame("wealth")  # a row for each scenario, a column for each month
claims = (1.5 - wealth[120]).clip(lower=0)  # in place of your model
print(scenpick.estimate_cte(scenarios, subset, claims, 70).summary)

long = picked.to_frame("US", "UST_20y")  # a row for each scenario and month
```

Scenario numbers count from 1, and the rows of an array from 0, so use `select` and not
`take(subset.scenarios)`. In a notebook, a set, a series or a result shows as a short table.

These functions are the public interface, with the types that they return, such as
`scenpick.Subset`. `help(scenpick.pick)` gives each parameter, the result and an example.
"""


def page(start, parts):
    return "\n".join([GENERATED, start, *parts, ""])


def prose(text):
    return " ".join(text.split())


def commands():
    reading_names, parts = {field.name for field in fields(ReadOptions)}, []
    for name, command in typer.main.get_command(build()).commands.items():
        places = [one.metavar for one in command.params if not one.opts[0].startswith("-")]
        flags = [
            f"`{one.opts[0]}`"
            for one in command.params
            if one.opts[0].startswith("-") and one.name not in {*reading_names, "verbose"}
        ]
        if reading_names <= {one.name for one in command.params}:
            flags.append("and the [reading options](formats.md#what-is-decided)")
        options = f" It takes {', '.join(flags)}." if flags else ""
        parts.append(f"- **`{' '.join([name, *places])}`** {prose(command.help)}{options}")
    return page(COMMANDS, parts)


def functions():
    return page(
        FUNCTIONS, [f"- **`{one.signature}`** {prose(one.help)}" for one in all_functions()]
    )


def workbook():
    panels, parts = {part for task in placement().tasks for part in vars(panel(task)).values()}, []
    for sheet in placement().tabs:
        blocks = [block for block, _ in placement().on(sheet) if block not in panels]
        kinds = {"Job": Task, "Inputs": Input | InputTable, "Results": Line | Output}
        names = {
            label: [
                f"`{getattr(one, 'stem', None) or one.name}`"
                for one in blocks
                if isinstance(one, kind)
            ]
            for label, kind in kinds.items()
        }
        listed = " ".join(f"{label}: {', '.join(own)}." for label, own in names.items() if own)
        parts.append(f"- **{sheet.name}.** {listed}")
    return page(WORKBOOK, parts)


def python():
    found = (one for name in scenpick.__all__ if inspect.isfunction(one := getattr(scenpick, name)))
    return page(PYTHON, [f"- **`{one.__name__}`** {one.__doc__.splitlines()[0]}" for one in found])


REFERENCES = {
    "commands.md": commands,
    "functions.md": functions,
    "workbook.md": workbook,
    "python.md": python,
}

if __name__ == "__main__":
    for file, write in REFERENCES.items():
        Path(__file__).parents[1].joinpath("docs", file).write_text(write(), "utf-8", newline="\n")
