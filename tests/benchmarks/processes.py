"""Time whole processes beside a peer's, in turns, with their peak memory. Linux and macOS."""

import statistics
import subprocess
import sys
from dataclasses import dataclass

# A process starts with its parent's peak memory, so a small one starts it and reports.
_LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
unit = 1 if sys.platform == "darwin" else 1024
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 1e6)
sys.exit(status != 0)
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float

    def __str__(self):
        return f"{self.seconds:.2f} s ({self.cpu_seconds:.2f} s CPU), {self.megabytes:.0f} MB"


def scenpick(*words):
    return [sys.executable, "-m", "scenpick", *map(str, words)]


def python(code, *words):
    return [sys.executable, "-c", code, *map(str, words)]


def cost_of(command):
    run = subprocess.run(python(_LAUNCHER, *command), capture_output=True, text=True)
    if run.returncode:
        sys.exit(run.stderr or f"This failed: {command}")
    return Cost(*map(float, run.stdout.split()))


def compare(work, ours, peer, target, repeats=3):
    """Print the median cost of each, and the median of the peer's time over ours."""
    pairs = [(cost_of(ours), cost_of(peer)) for _ in range(repeats)]
    ratio = statistics.median(theirs.seconds / mine.seconds for mine, theirs in pairs)
    mine, theirs = (
        sorted(costs, key=lambda cost: cost.seconds)[len(costs) // 2]
        for costs in zip(*pairs, strict=True)
    )
    print(f"{work}: {mine}; peer {theirs}; peer / ours {ratio:.2f} (target: {target})", flush=True)
    return ratio
