"""Run a test in simulated Excel. On Linux that replaces modules for good, so it gets a process."""

import functools
import inspect
import multiprocessing
import sys
import traceback

import pytest


def in_child(work):
    """Call `work` in a forked process, and return its result or fail with its traceback."""
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def child():
        try:
            sender.send((True, work()))
        except BaseException:
            sender.send((False, traceback.format_exc()))

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    sender.close()
    if not receiver.poll(timeout=600):
        process.kill()
        pytest.fail("simulated Excel hung")
    succeeded, outcome = receiver.recv()
    process.join()
    if not succeeded:
        pytest.fail(outcome, pytrace=False)
    return outcome


def over_com(test, fixtures):
    from scenpick.excel.live.machine import Machine
    from tests.excel.simulated.excel import Excel

    if not Machine.current().configuration.exists():
        pytest.skip("needs scenpick install, for the Python that the VBA is to start")
    try:
        test(Excel, **fixtures)
    finally:
        Excel.server("Exec", "from unittest.mock import patch; patch.stopall()")


def simulated(test):
    """Give a test `Excel`, the class of simulated Excel, as its first parameter."""

    @functools.wraps(test)
    def isolated(**fixtures):
        if sys.platform == "win32":
            return over_com(test, fixtures)
        if sys.platform != "linux":
            pytest.skip("simulated Excel runs on Linux and on Windows Python only")
        # Slow to import and harmless, so imported once, before any fork.
        import pyopenvba.apps.excel  # noqa: F401
        import xlwings  # noqa: F401

        import scenpick.excel.xlsx.headless  # noqa: F401

        def work():
            from tests.excel.simulated.excel import Excel

            test(Excel, **fixtures)

        in_child(work)

    signature = inspect.signature(test)
    isolated.__signature__ = signature.replace(parameters=list(signature.parameters.values())[1:])
    return isolated
