import typer


def command() -> None:
    """Check that Excel can reach scenpick, and say how to mend it. Exit status 1 if it cannot."""
    from scenpick.excel.live.machine import Machine
    from scenpick.install.doctor import examine

    findings = list(examine(Machine.current()))
    for finding in findings:
        print(f"{'PROBLEM' if finding.cure else 'ok':8} {finding.subject}: {finding.found}")
        if finding.cure:
            print(f"{'':8} To mend it: {finding.cure}")
    if any(finding.cure for finding in findings):
        raise typer.Exit(1)
    print(
        "All is in place. If Excel shows no scenpick tab, your organisation may block macros: "
        "use a .xlsx workbook with scenpick run, which needs none."
    )
