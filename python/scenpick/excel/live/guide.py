"""The page that Help opens, written from the descriptions of the sheets and functions."""

from collections.abc import Iterable, Iterator
from html import escape

from scenpick.excel.functions.table import all_functions
from scenpick.excel.model.blocks import Input
from scenpick.excel.model.description import Task
from scenpick.excel.model.placement import placement
from scenpick.version import __version__

_START = f"""<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>scenpick help</title>
<style>
body {{ font: 15px/1.45 Calibri, Helvetica, sans-serif; max-width: 52em; margin: 2em auto }}
h1, h2, h3 {{ color: #1F3864 }} th {{ text-align: left; width: 14em }}
th, td {{ vertical-align: top; padding: 2px 12px 2px 0 }}
</style>
<h1>scenpick {__version__}</h1>
<ol><li>Press <b>New workbook</b> on the scenpick tab.
<li>Press <b>Browse folder</b> and choose your scenario files, or keep the built-in set.
<li>Fill in the other ivory cells and press <b>Pick</b>.
<li>Read the verdict and the notes, and copy the green cells.
<li>Press <b>Evidence</b> for the auditor's exhibit, and <b>Export</b> for your model's files.</ol>
<p><b>All sheets</b> shows the options and the other jobs. On Windows, <b>Self-test</b> checks
every job and function in your own Excel.</p>
<p>Grey results marked STALE no longer match the inputs. If Python does not start, run
<code>scenpick doctor</code> in a terminal.</p>"""


def guide_page() -> str:
    return "\n".join([_START, *_sheets(), *_functions(), "</html>"])


def _sheets() -> Iterator[str]:
    yield "<h2>Sheets</h2>"
    for sheet in placement().tabs:
        yield f"<h3>{escape(sheet.name)}</h3><p>{escape(sheet.purpose)}</p>"
        yield _table(
            (block.label, block.help)
            if isinstance(block, Input)
            else (f"Button: {block.label}", block.tip)
            for block in sheet.blocks
            if isinstance(block, Input | Task)
        )


def _functions() -> Iterator[str]:
    yield "<h2>Worksheet functions (Windows only)</h2>"
    for function in all_functions():
        yield f"<h3>{escape(function.signature)}</h3><p>{escape(function.help)}</p>"
        yield _table((argument.name, argument.help) for argument in function.arguments)


def _table(rows: Iterable[tuple[str, str]]) -> str:
    cells = "".join(f"<tr><th>{escape(name)}<td>{escape(text)}" for name, text in rows)
    return f"<table>{cells}</table>"
