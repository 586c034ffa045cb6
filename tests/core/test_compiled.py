"""The compile cache, on a small package that the test writes."""

import os
import shutil
import subprocess
import sys

from cppilab.core.source import PACKAGE

INNER = "from cppilab.core.compiled import jitted\n@jitted\ndef scale(x):\n    return {} * x\n"
OUTER = """
from cppilab.core.compiled import compiled
from cppilab.inner import scale
@compiled
def twice(x):
    return scale(scale(x))
"""


def test_concurrent_jobs_compile_once_and_a_change_in_another_file_is_seen(tmp_path):
    package = tmp_path / "cppilab"
    shutil.copytree(PACKAGE / "core", package / "core", ignore=shutil.ignore_patterns("__pycache__"))
    (package / "__init__.py").touch()
    (package / "outer.py").write_text(OUTER)
    environment = {
        **os.environ,
        "PYTHONPATH": str(tmp_path),
        "NUMBA_DEBUG_CACHE": "1",
        "PYTHONDONTWRITEBYTECODE": "1",
    }

    def outputs(factor, jobs):
        (package / "inner.py").write_text(INNER.format(factor))
        command = [sys.executable, "-c", "from cppilab.outer import twice; print(twice(1.0))"]
        running = [
            subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) for _ in range(jobs)
        ]
        return [process.communicate()[0] for process in running]

    together = outputs(2, jobs=3)
    assert [output.split()[-1] for output in together] == ["4.0"] * 3
    assert sum("data saved" in output for output in together) == 1
    assert outputs(3, jobs=1)[0].split()[-1] == "9.0"
