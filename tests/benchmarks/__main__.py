"""Every speed and memory target, beside its peer in the same run. Linux and macOS.

python -m pip install -e ".[test,benchmarks]"
python -m tests.benchmarks [PART ...] [--repeats 3]

All the parts take about an hour, and 8 GB of disk.
"""

import argparse
import tempfile
from pathlib import Path

from tests.benchmarks import file_speed, goes, job_speed, reading, start_up

PARTS = {
    "rates": job_speed.rates,
    "pick": file_speed.pick,
    "again": job_speed.again,
    "jobs": job_speed.jobs,
    "export": file_speed.export,
    "write": file_speed.write,
    "goes": goes.goes,
    "containers": reading.containers,
    "parser": reading.parser,
    "start-up": start_up.under_wine,
    "shares": reading.shares,
    "arrangements": reading.arrangements,
    "tidy": reading.tidy,
    "passes": goes.passes,
    "scale-files": file_speed.scale,
    "scale-jobs": job_speed.scale,
}

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; all if none is named")
parser.add_argument("--repeats", type=int, default=3)
given = parser.parse_args()
if unknown := set(given.parts) - set(PARTS):
    parser.error(f"there is no part {', '.join(unknown)}")
for name in given.parts or PARTS:
    with tempfile.TemporaryDirectory() as folder:
        PARTS[name](Path(folder), given.repeats)
