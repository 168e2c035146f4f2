"""``python -m benchmarks [CASE ...]``: run the cases side by side, and print a Markdown table."""

import argparse
import importlib
import os
import pkgutil
import platform
from dataclasses import replace

from benchmarks import cases
from benchmarks.harness import CPU_TIME, rows

HEADER = ["work", "size", "casbridge", "growth", "peer", "its cost", "peer ÷ us", "target", "note"]


def main() -> None:
    modules = [f"{cases.__name__}.{found.name}" for found in pkgutil.iter_modules(cases.__path__)]
    known = {case.name: case for name in modules for case in importlib.import_module(name).CASES}
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="CASE", help=f"{', '.join(known)}, or a prefix")
    parser.add_argument("--repeats", type=int, default=5, help="runs for each median")
    parser.add_argument("--limit", type=float, default=30, help="seconds allowed for one run")
    parser.add_argument("--targets", action="store_true", help="only the sizes that have a target")
    parser.add_argument("--smoke", action="store_true", help="only the warm-up sizes")
    parser.add_argument("--sizes", type=int, nargs="+", help="these sizes, with no peer or check")
    parser.add_argument("--cpu", action="store_true", help="CPU time, for a machine that is busy")
    options = parser.parse_args()
    os.environ[CPU_TIME] = "1" if options.cpu else ""
    os.environ["OMP_NUM_THREADS"] = "1"  # one core for each side
    prefixes = tuple(name for name in options.names or [""] if name not in known)
    chosen = [c for name, c in known.items() if name in options.names or name.startswith(prefixes)]
    if not chosen:
        parser.error("no case has such a name")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print(f"| {' | '.join(HEADER)} |\n|{' --- |' * len(HEADER)}", flush=True)
    for case in chosen:
        sizes = [case.warm_up] if options.smoke else case.sizes
        if options.targets:
            sizes = [case.target_size or case.sizes[-1]] if case.target else []
        if options.sizes:
            alone = replace(case.ours, answer=None)  # a check may take far longer than the run
            case, sizes = replace(case, ours=alone, peers=()), options.sizes
        for row in rows(case, sizes, options.repeats, options.limit):
            print(f"| {' | '.join(row)} |", flush=True)


main()
