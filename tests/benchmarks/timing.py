import statistics
import subprocess
import sys
import time


def seconds(action, repeats=3):
    """The median wall time."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def command(*arguments):
    return subprocess.run(
        [sys.executable, "-m", "flows", *map(str, arguments)], capture_output=True, text=True, check=True
    )


def report(label, value, unit="s", target=""):
    print(f"  {label:<58}{value:>10.3f} {unit:<4}{f'  target: {target}' if target else ''}", flush=True)
