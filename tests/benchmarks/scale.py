"""Time and memory as the inventory grows."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.timing import report

# Run in a child, so that each size has its own peak. `resource` exists on Linux and macOS only.
_MEASURED = """
import resource, sys
from flows.cli import main
assert main(sys.argv[1:]) == 0
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**30 if sys.platform == "darwin" else 2**20))
"""


def write_rows(path, inventories, rows):
    """The inventories' records over and over, each with a number of its own."""
    files = [inventory.read_bytes().splitlines() for inventory in inventories]
    records = [line.split(b",", 2) for lines in files if lines[0] == files[0][0] for line in lines[1:]]
    with path.open("wb") as file:
        file.write(files[0][0] + b"\r\n")
        for row in range(rows):
            state, _, rest = records[row % len(records)]
            file.write(b"%s,%015d,%s\r\n" % (state, row, rest))
    return path


def measured_run(path):
    """Seconds and peak GiB of a whole process."""
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        done = subprocess.run(
            [sys.executable, "-c", _MEASURED, "run", path, "--direct", "--out", out],
            capture_output=True,
            text=True,
            check=True,
        )
        return time.perf_counter() - start, float(done.stdout.splitlines()[-1])


def growth(inventory):
    rows = inventory.read_bytes().count(b"\n") - 1
    with tempfile.TemporaryDirectory() as folder:
        for times in (1, 10):
            seconds, gibibytes = measured_run(write_rows(Path(folder) / "rows.txt", [inventory], times * rows))
            report(f"{times * rows:,} rows, whole process", seconds)
            report("peak memory", gibibytes, "GiB")
