from scenpick.cli.console import explain, say
from scenpick.cli.options import SourceArgument
from scenpick.jobs.convert import ConvertSettings, convert
from scenpick.jobs.inspect import ways_of_reading
from scenpick.jobs.source import load, locate
from scenpick.read.options import ReadOptions


def command(
    source: SourceArgument = None, *, settings: ConvertSettings, reading: ReadOptions
) -> None:
    """Write a whole set in another format, time step, or kind of return or rate."""
    result = convert(load(locate(source), reading), settings)
    for line in ways_of_reading(result):
        say(line)
    explain(result, origins=False)
