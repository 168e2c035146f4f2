"""How many cores there are, and how many of them one job may take."""

from __future__ import annotations

import os
import sys
import threading

_is_helper = False


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def keep_to_one_core() -> None:
    global _is_helper
    _is_helper = True


def cores_for_a_job() -> int:
    """One in a worker, whose siblings have the others; and beside other threads, which may fork."""
    pools = sys.modules.get("multiprocessing")
    is_worker = _is_helper or (pools is not None and pools.parent_process() is not None)
    if is_worker or threading.active_count() > 1 or os.environ.get("OMP_NUM_THREADS") == "1":
        return 1
    return usable_cores()
