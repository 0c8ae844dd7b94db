from scenpick.cli.console import explain
from scenpick.cli.options import SourceArgument, VerboseOption
from scenpick.jobs.export import ExportSettings, export
from scenpick.jobs.source import load, locate
from scenpick.read.options import ReadOptions


def command(
    source: SourceArgument = None,
    *,
    settings: ExportSettings,
    reading: ReadOptions,
    verbose: VerboseOption = False,
) -> None:
    """Write the scenarios of a pick list, for every series, in the source's own format."""
    explain(export(load(locate(source), reading, recorded=False), settings), verbose=verbose)
