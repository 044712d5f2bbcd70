"""What the Python peers share: one thread, their arguments, phase clocks and the line of JSON that they print."""

import json
import os
import resource
import sys
import time

# These must be set before NumPy or PETSc is imported.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

cpu = {}
_last = time.process_time()


def lap(phase=None):
    """Books the CPU time since the last call to `phase`, or discards it."""
    global _last
    now = time.process_time()
    if phase:
        cpu[phase] = cpu.get(phase, 0) + now - _last
    _last = now


def sizes():
    """The squares on a side and the degree, from the command line."""
    return int(sys.argv[1]), int(sys.argv[2])


def finish(who=resource.RUSAGE_SELF, **results):
    total = sum(seconds for phase, seconds in cpu.items() if phase != "recover")
    peak = resource.getrusage(who).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps({"cpu": {**cpu, "total": total}, "peak_mb": round(peak), **results}))
