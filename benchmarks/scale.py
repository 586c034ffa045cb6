"""Time, memory and disk of a large study, run by the workflow as a single job."""

import re
import subprocess
import sys

from benchmarks.project import project
from cppilab.pipeline import layout
from cppilab.pipeline.shipped import shipped

_CONFIG = """
paths_per_job: {paths}
studies:
  large: {{market: spx, start: 1990-01-01, horizon: 5, rate: 0.02, paths: {paths},
    models: [{{kind: circular_bootstrap, block: 17}}], strategies: [standard, ex_ante_rc, ex_post, ex_post_rc]}}
"""
# A child starts with its parent's peak memory on its record, so the run is measured from a small process.
_MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[2:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
open(sys.argv[1], "w").write(str(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss))
"""
_BYTES_IN_MAXRSS = 1 if sys.platform == "darwin" else 1024


def measure() -> dict[str, dict[str, float]]:
    """Four strategies on 260 weeks. The memory is the peak of the largest process."""
    return {f"{paths:,} paths": _study(paths) for paths in (100_000, 300_000, 1_000_000)}


def _study(paths: int) -> dict[str, float]:
    with project(_CONFIG.format(paths=paths)) as folder:
        snakemake = [sys.executable, "-m", "snakemake", layout.SUMMARY.format(study="large"), "--cores=1"]
        snakemake += [f"--snakefile={shipped('Snakefile')}", f"--directory={folder}"]
        subprocess.run([sys.executable, "-c", _MEASURE, folder / "memory", *snakemake], check=True)
        log = next((folder / layout.LOGS / "simulate").rglob("*.log")).read_text()
        return {
            "job_seconds": float(re.findall(r"Done in (\S+) s", log)[0]),
            "peak_memory_mb": int((folder / "memory").read_text()) * _BYTES_IN_MAXRSS / 1e6,
            "disk_mb": sum(file.stat().st_size for file in folder.glob("results/**/*.parquet")) / 1e6,
        }
