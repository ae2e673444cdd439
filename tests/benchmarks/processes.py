"""The time and the memory of a whole command."""

import os
import subprocess
import time
from contextlib import suppress

import psutil

SECONDS_A_SAMPLE = 0.02


def seconds(command, folder):
    # An earlier run's writes would otherwise be flushed during this one.
    os.sync()
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return time.perf_counter() - start


def peak_megabytes(command, folder):
    """The largest sum of PSS over the command's processes. Sampling slows it, so this run is not timed."""
    peak = 0
    with psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(each.memory_full_info().pss for each in family))
            time.sleep(SECONDS_A_SAMPLE)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return peak / 1e6
