"""What the benchmarks share. Each prints rows for the tables in docs/performance.md."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
SCRATCH = tempfile.TemporaryDirectory()
FOLDER = Path(SCRATCH.name)
os.environ["ISOTACH_HOME"] = str(FOLDER / "home")
sys.path.insert(0, str(Path(__file__).parents[1]))
DATA = Path(os.environ["ISOTACH_TEST_DATA"])


def seconds(act, runs=5, clock=time.perf_counter):
    """The median. `act` is given the number of the run."""
    times = []
    for run in range(runs):
        start = clock()
        act(run)
        times.append(clock() - start)
    return statistics.median(times)


def processor_time():
    """Of all threads, and of the processes that have ended."""
    return time.process_time() + sum(os.times()[2:4])


def row(name, taken, note=""):
    print(f"| {name} | {f'{taken:.2f} s' if taken >= 1 else f'{taken * 1000:.3g} ms'} | {note} |", flush=True)


def versus(taken, name, baseline):
    return f"{baseline / taken:.1f} times as fast as {name}"


def in_new_process(code, *words):
    """Its time, and its peak memory in MB. Linux only."""
    peak = "\nprint([each for each in open('/proc/self/status') if 'VmHWM' in each][0].split()[1], flush=True)"
    start = time.perf_counter()
    command = [sys.executable, "-c", f"{code}{peak}\nimport os; os._exit(0)", *map(str, words)]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return time.perf_counter() - start, int(output.split()[-1]) / 1024


def command(*words):
    return in_new_process("from isotach.app.main import main\nassert main() == 0", *words)


def resident_mb():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def storm(lat, lon, hour):
    import numpy as np  # only now that the number of threads is set

    return 101300 + 1500 * np.sin(np.radians(9 * lon - 3 * hour)) * np.cos(np.radians(11 * lat)) - 25 * (lat - 45)
