from textwrap import fill
from typing import Annotated

from scenpick.cli.console import explain, show
from scenpick.cli.delivery import Delivery, Done, deliver, series_cells
from scenpick.cli.options import SourceArgument, Without
from scenpick.jobs.evidence.exhibit import Evidence, evidence
from scenpick.jobs.evidence.settings import EvidenceSettings
from scenpick.jobs.evidence.tables import IDENTIFICATION, SECTIONS
from scenpick.jobs.pick.settings import PickSettings
from scenpick.jobs.source import load, locate
from scenpick.read.options import ReadOptions


def command(
    source: SourceArgument = None,
    *,
    settings: EvidenceSettings,
    to: Delivery,
    named: Annotated[PickSettings, Without("count method")],
    reading: ReadOptions,
) -> None:
    """Write the exhibit that supports running a subset, keyed to VM-31.

    A .xlsx has the exhibit, and a .csv its figures. With a pick table as the list, give the options
    of the pick too.
    """
    place = locate(source)
    if to.output is None:
        _show(evidence(load(place, reading), settings, named), to.verbose)
        return

    def job() -> Done:
        scenarios = load(place, reading)
        result = evidence(scenarios, settings, named)
        return Done({"evidence": result}, series_cells(scenarios, named))

    deliver(to, job, [settings, named, reading], place)


def _show(result: Evidence, verbose: bool) -> None:
    for name, label in IDENTIFICATION.items():
        if result.findings[name]:
            print(f"{label}: {result.findings[name]}")
    for section in SECTIONS:
        print(f"\n{section.heading}", end="\n" if section.heading else "")
        for name, label in section.findings.items():
            line = f"{label}: {result.findings[name]}"
            print(fill(line, 100, subsequent_indent="  ", break_on_hyphens=False))
        if section.table in result.tables:
            show(result.tables[section.table])
    explain(result, verbose=verbose)
