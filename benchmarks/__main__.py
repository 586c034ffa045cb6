"""Run every benchmark, and write results/benchmark.json."""

import os
import platform
from importlib.metadata import version
from pathlib import Path

from llvmlite.binding import get_host_cpu_name

from benchmarks.components import measure_components
from benchmarks.engine import measure_engine
from benchmarks.scale import measure_scale
from benchmarks.timing import PATHS, TERMS
from cppilab.core.files import write_json

_RESULT = Path("results/benchmark.json")

results = {
    "paths": PATHS,
    "steps": TERMS.steps,
    **measure_engine(),
    "components_ns_per_path_step": measure_components(),
    "scale": [measure_scale(paths) for paths in (100_000, 300_000, 1_000_000)],
    "machine": {
        "processor": get_host_cpu_name(),
        "cores": os.cpu_count(),
        "python": platform.python_version(),
    },
    "versions": {name: version(name) for name in ("cppilab", "numba", "numpy", "pyinsurance")},
}
write_json(_RESULT, results)
print(f"{_RESULT.read_text(encoding='utf-8')}\nWritten to {_RESULT}.")
