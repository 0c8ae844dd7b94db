from scenpick.cli.console import explain
from scenpick.cli.options import SourceArgument, VerboseOption
from scenpick.jobs.convert import ConvertSettings, convert
from scenpick.jobs.source import load, locate
from scenpick.read.options import ReadOptions


def command(
    source: SourceArgument = None,
    *,
    settings: ConvertSettings,
    reading: ReadOptions,
    verbose: VerboseOption = False,
) -> None:
    """Write a whole set in another format, time step, or kind of return or rate."""
    explain(convert(load(locate(source), reading), settings), verbose=verbose)
