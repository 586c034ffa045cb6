import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings
from installing import Installation

os.environ["CPPILAB_OFFLINE"] = "1"
gc.set_threshold(50_000)  # As in cppilab's own processes.

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(optionalhook=True, wrapper=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, because many tests wait for a browser or for Snakemake's timer."""
    return (yield) + 1


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    return Installation(tmp_path_factory.mktemp("installed"))


@pytest.fixture(scope="session")
def vendor_data():
    """The folder with `data/` (full histories) and `price-files/` (vendors' exports)."""
    folder = os.environ.get("CPPILAB_TEST_DATA")
    if not folder:
        pytest.skip("CPPILAB_TEST_DATA is not set, and vendors' data cannot be shipped")
    return Path(folder).resolve()
