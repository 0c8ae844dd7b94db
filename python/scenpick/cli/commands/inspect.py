from scenpick.cli.console import explain, say, show
from scenpick.cli.delivery import Delivery, deliver
from scenpick.cli.options import SourceArgument
from scenpick.files.read.options import ReadOptions
from scenpick.jobs.inspect import inspect, ways_of_reading
from scenpick.jobs.source import load, locate
from scenpick.tables import Table


def command(source: SourceArgument = None, *, to: Delivery, reading: ReadOptions) -> None:
    """Show what a folder or file holds, and how each series will be read."""
    place = locate(source)
    if to.output:
        deliver(to, lambda: inspect(load(place, reading)), ["inspect"], [reading], place)
        return
    result = inspect(load(place, reading))
    # The sentences are too long for a column on the screen, so they follow the table, each once.
    show(Table(result.table.columns[:-1], tuple(row[:-1] for row in result.table.rows)))
    print("", *ways_of_reading(result), sep="\n", flush=True)
    say("")
    explain(result, origins=False)
