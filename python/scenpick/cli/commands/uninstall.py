from scenpick.cli.console import say


def command() -> None:
    """Remove the Excel add-in and its configuration. Workbooks stay."""
    from scenpick.excel.live.machine import Machine
    from scenpick.install.installing import uninstall

    removed = uninstall(Machine.current())
    for path in removed:
        say(f"Removed our line from {path}" if path.exists() else f"Removed {path}")
    if not removed:
        say("The add-in is not installed: there is nothing to remove.")
