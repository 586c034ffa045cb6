"""The five papers from prices to the PDF, with nothing compiled."""

import os
import shutil
from pathlib import Path
from typing import Any

from benchmarks.project import project, seconds
from benchmarks.released import Checkout, side_by_side


def measure() -> dict[str, Any]:
    """Seconds. The full histories are used if CPPILAB_TEST_DATA has them."""
    return side_by_side(_papers)


def _papers(checkout: Checkout) -> dict[str, float]:
    with project("papers: all") as folder:
        if data := os.environ.get("CPPILAB_TEST_DATA"):
            (folder / "data/prices").mkdir(parents=True)
            for file in Path(data).glob("data/*.csv"):
                shutil.copyfile(file, folder / "data/prices" / file.name)
        prices = "full histories" if data else "bundled series"
        return {
            f"five papers, {prices}, cold": seconds(
                checkout, folder, NUMBA_CACHE_DIR=str(folder / "kernels")
            ),
            "five papers, nothing to do": min(seconds(checkout, folder) for _ in range(3)),
        }
