"""The compile cache, on a small package that the test writes."""

import os
import shutil
import subprocess
import sys

import pytest

from cppilab.core.source import PACKAGE

INNER = "from cppilab.core.compiled import jitted\n@jitted\ndef scale(x):\n    return {} * x\n"
OUTER = """
from cppilab.core.compiled import compiled
from cppilab.inner import scale
@compiled
def twice(x):
    return scale(scale(x))
"""


@pytest.fixture
def package(tmp_path):
    package = tmp_path / "cppilab"
    shutil.copytree(PACKAGE / "core", package / "core", ignore=shutil.ignore_patterns("__pycache__"))
    (package / "__init__.py").touch()
    (package / "outer.py").write_text(OUTER)
    return package


def outputs(package, factor, jobs=1, **variables):
    (package / "inner.py").write_text(INNER.format(factor))
    variables |= {"PYTHONPATH": str(package.parent), "NUMBA_DEBUG_CACHE": "1", "PYTHONDONTWRITEBYTECODE": "1"}
    command = [sys.executable, "-c", "from cppilab.outer import twice; print(twice(1.0))"]
    running = [
        subprocess.Popen(command, env=os.environ | variables, stdout=subprocess.PIPE, text=True)
        for _ in range(jobs)
    ]
    return [process.communicate()[0] for process in running]


def test_concurrent_jobs_compile_once_and_a_change_in_another_file_is_seen(package):
    together = outputs(package, 2, jobs=2)
    assert [output.split()[-1] for output in together] == ["4.0"] * 2
    assert sum("data saved" in output for output in together) == 1
    assert outputs(package, 3)[0].split()[-1] == "9.0"


def test_nowhere_to_write_a_cache_is_no_error(package):
    (blocked := package / "__pycache__").touch()  # Not even root can write under a file.
    places = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked))
    assert outputs(package, 2, **places) == ["4.0\n"]


def test_a_damaged_cache_is_made_again(package):
    outputs(package, 2)
    (stored,) = package.glob("__pycache__/*.nbc")
    stored.write_bytes(bytes(stored.stat().st_size))
    assert outputs(package, 2)[0].split()[-1] == "4.0"
    assert "data saved" not in outputs(package, 2)[0]
