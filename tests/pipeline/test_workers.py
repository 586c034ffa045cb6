"""The warm workers, doing jobs that the test defines."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from cppilab.pipeline import workers
from cppilab.pipeline.workers import Job, Workers

PROBE = """
import sys, types

def probe(code: str) -> None:
    exec(code, {})

sys.modules["cppilab.pipeline.jobs.probe"] = types.SimpleNamespace(probe=probe, __spec__=None)
"""
IDENTITY = "import os; print(os.getpid())"


@pytest.fixture
def do(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(PROBE)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.chdir(tmp_path)
    pool, before = Workers(), psutil.Process().children()
    yield lambda code: pool.run(Job("probe", {"code": code}, "results/logs/probe/1.log"))
    pool.close()
    assert psutil.Process().children() == before


def test_a_worker_is_used_again_and_keeps_nothing_that_a_job_set(do):
    imports = "import os, warnings, matplotlib as mpl, numpy as np\n"
    look = "print(os.getpid(), os.getcwd(), os.getenv('X'), warnings.filters, np.geterr(), np.ones(1)/3, mpl.rcParams)"
    do(imports)
    before = do(imports + look)
    assert not before.error
    spoil = """
os.chdir('/'); os.environ['X'] = '1'; warnings.simplefilter('error'); np.seterr(all='raise')
np.set_printoptions(precision=1); mpl.rcParams['font.size'] = 99; os.write(1, b'noise')"""
    assert do(imports + spoil) == ("", "")
    assert do(imports + look) == before


def test_a_worker_that_has_grown_too_large_is_replaced(do, monkeypatch):
    first = do(IDENTITY)
    monkeypatch.setattr(workers, "MEMORY_LIMIT", psutil.Process(int(first.printed)).memory_info().rss + 2**25)
    assert do(IDENTITY) == first
    assert not do("import sys; sys.hoard = b'x' * 2**26").error
    assert do(IDENTITY) != first


@pytest.mark.parametrize(
    ("code", "message"),
    [
        (
            f"import os; os.kill(os.getpid(), {signal.SIGKILL:d})",
            "probe/1 was killed, as happens when the machine",
        ),
        ("import os; os._exit(3)", "probe/1 lost its worker process (exit code 3)"),
        ("import numpy; numpy.ones(2**57)", "probe/1 ran out of memory. Use fewer cores, fewer `paths`"),
        ("{}['key']", "a fault in cppilab: KeyError('key'). results/logs/probe/1.log shows where"),
    ],
)
def test_a_failure_is_explained_and_spares_the_other_jobs(do, code, message):
    with ThreadPoolExecutor() as threads:
        other = threads.submit(do, "import os, time\nwhile not os.path.exists('go'): time.sleep(0.01)")
        error = do(code).error
        Path("go").touch()
    assert message in error
    assert other.result() == ("", "")
