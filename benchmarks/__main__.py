"""Run the benchmarks, or the parts that are named, and keep their figures in results/benchmark.json."""

import argparse
import os
import platform
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from llvmlite.binding import get_host_cpu_features, get_host_cpu_name
from rich.console import Console
from rich.table import Table

from benchmarks.released import CURRENT, RELEASE
from cppilab.core.files import read_json, write_json
from cppilab.core.provenance import installed

PARTS = ("engine", "peers", "scale", "accounts", "reruns", "papers", "calibration")
"""Each is a module here whose `measure()` gives figures by name, or rows of figures by name."""
_RESULT = Path("results/benchmark.json")


def _machine() -> str:
    features = get_host_cpu_features()
    vectors = next((name for name in ("avx512f", "avx2", "neon") if features.get(name)), "no wide vectors")
    return f"{os.cpu_count()} cores of {get_host_cpu_name()} ({vectors}), {platform.system()}"


def _table(title: str, figures: Mapping[str, Any]) -> Table:
    rows = {name: row if isinstance(row, Mapping) else {"value": row} for name, row in figures.items()}
    columns = list(dict.fromkeys(column for row in rows.values() for column in row))
    table = Table(title, *columns, box=None)
    for name, row in rows.items():
        cells = (row.get(column, "") for column in columns)
        table.add_row(name, *(f"{cell:.4g}" if isinstance(cell, float) else str(cell) for cell in cells))
    return table


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parts = parser.parse_args().parts or PARTS
    for unknown in set(parts) - set(PARTS):
        parser.error(f"there is no part {unknown!r}; choose from {', '.join(PARTS)}")
    CURRENT.run("-m", "compileall", "-q", CURRENT.root / "src")
    setting = {"machine": _machine(), "versions": installed(), "release": RELEASE}
    results = read_json(_RESULT) if _RESULT.exists() else {}
    if results.get("setting") != setting:
        results = {"setting": setting}
    console = Console(markup=False, highlight=False, width=120)
    console.print(f"{setting['machine']}. A ratio is the cost of release {RELEASE} over this checkout's.")
    for part in parts:
        results[part] = import_module(f"benchmarks.{part}").measure()
        write_json(_RESULT, results)
        console.print("", _table(part, results[part]))
    console.print(f"\nWritten to {_RESULT}.")


if __name__ == "__main__":
    main()
