from dataclasses import replace

from scenpick.cli.console import explain, say, show
from scenpick.cli.delivery import Delivery, Done, deliver
from scenpick.cli.options import SourceArgument
from scenpick.jobs.inspect import COLUMNS, FIGURES, READING, inspect, ways_of_reading
from scenpick.jobs.source import load, locate
from scenpick.read.options import ReadOptions
from scenpick.read.thresholds import CHECKED_STEPS
from scenpick.tables import Table


def command(source: SourceArgument = None, *, to: Delivery, reading: ReadOptions) -> None:
    """Show what a folder or file holds, and how each series will be read."""
    place = locate(source)
    if to.output:
        deliver(to, lambda: Done({"inspect": inspect(load(place, reading))}), [reading], place)
        return
    result = inspect(load(place, reading))
    # The sentences are too long for a column on the screen, so they follow the table, each once.
    rows, first = result.table.rows, result.table.columns.index(READING)
    show(Table(result.table.columns[:first], tuple(row[:first] for row in rows)))
    print(
        f"\nOver the first {CHECKED_STEPS} steps. The last two are correlations of neighbouring "
        "values."
    )
    show(Table((COLUMNS[0], *FIGURES), tuple((row[0], *row[-len(FIGURES) :]) for row in rows)))
    print("", *ways_of_reading(result), sep="\n", flush=True)
    say("")
    explain(replace(result, origins=()), verbose=True)  # the reasons are what was asked for
