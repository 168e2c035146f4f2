"""``casbridge batch`` on pairs of integer 2×2 matrices: two cores against one, whole process."""

import atexit
import hashlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

from benchmarks.harness import Case, Contestant
from casbridge._selfcheck.planting import random_rows, scrambled

# The command, followed by the CPU seconds of the parent and of its workers, and the parent's peak
# memory. That is read from /proc, since getrusage would count the process that it was forked from.
MEASURED = """
import os, re, sys
from casbridge._cli.main import main
status, times = main(), os.times()
peak = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read()) if sys.platform == "linux" else None
print(sum(times[:2]), sum(times[2:4]), int(peak[1]) / 1024 if peak else "nan")
sys.exit(status)
"""  # noqa: E501


def job_file(count):
    """Half the pairs are conjugate; the others are a matrix and its transpose, which may be."""
    folder, random = tempfile.TemporaryDirectory(), Random(count)
    atexit.register(folder.cleanup)
    path = Path(folder.name, "jobs.jsonl")
    with path.open("w") as file:
        for k in range(count):
            A = random_rows(random, 2)
            B = scrambled(A, random, steps=4) if k % 2 else [list(row) for row in zip(*A)]
            job = {"command": "similar", "inputs": [A, B], "over": "ZZ", "id": k}
            print(json.dumps(job), file=file)
    return path


def on_cores(count):
    def run(path):
        if hasattr(os, "sched_setaffinity"):  # or one worker's parent would have a second core
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:count])
        output = path.with_name("records.jsonl")
        words = ["batch", path, "--output", output, "--overwrite", "--jobs", str(count)]
        done = subprocess.run([sys.executable, "-c", MEASURED, *words], stdout=-1, check=True)
        return output, *map(float, done.stdout.split())

    return run


def digest(result):
    with result[0].open("rb") as file:
        assert all(json.loads(line)["equivalent"] or k % 2 == 0 for k, line in enumerate(file))
        file.seek(0)
        return hashlib.file_digest(file, "sha256").hexdigest()


def parents_share(result):
    _, parent, workers, megabytes = result
    return (
        f"the parent has {parent / (parent + workers):.1%} of the CPU time, and {megabytes:.0f} MB"
    )


CASES = (
    Case(
        "batch",
        "Batch of 2×2 pairs over Z, two cores",
        job_file,
        sizes=(20_000, 100_000),
        warm_up=10,
        ours=Contestant("casbridge", on_cores(2), digest, note=parents_share),
        peers=[Contestant("one core", on_cores(1), digest)],
        target=1.6,
    ),
)
