"""This checkout and the last release, each run by its own Python on the same machine."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

RELEASE = "07c6ada"
_ROOT = Path(__file__).resolve().parents[1]
_SCRATCH = TemporaryDirectory(prefix="cppilab-benchmarks-")


class Checkout(NamedTuple):
    """A source tree, and the Python that has its dependencies."""

    root: Path
    python: Path

    def run(self, *words: str | Path, cwd: Path | None = None, **variables: str) -> str:
        """What its Python prints, given these arguments. Compiled kernels are kept outside the tree."""
        environment = os.environ | {
            "PYTHONPATH": str(self.root / "src"),
            "NUMBA_CACHE_DIR": str(Path(_SCRATCH.name, "kernels")),
            "CPPILAB_OFFLINE": "1",
        }
        done = subprocess.run(
            [self.python, "-P", *words], cwd=cwd, env=environment | variables, capture_output=True, text=True
        )
        if done.returncode:
            sys.exit(f"{done.stdout}{done.stderr}\nerror: a benchmark failed in {self.root}")
        return done.stdout

    def evaluate(self, script: str | Path, *words: str, **variables: str) -> Any:
        """The JSON on the last line that a script prints. The script imports this checkout's cppilab."""
        return json.loads(self.run(script, *words, cwd=None, **variables).splitlines()[-1])


CURRENT = Checkout(_ROOT, Path(sys.executable))


@cache
def released() -> Checkout:
    """A copy of the checkout that CPPILAB_RELEASED names, run by its .venv. Without one, both are made."""
    root = Path(_SCRATCH.name, "released")
    if named := os.environ.get("CPPILAB_RELEASED"):
        python = Path(named).resolve() / ".venv/bin/python"
        if not python.exists():
            sys.exit(f"error: CPPILAB_RELEASED: there is no {python}. Run `make .venv/installed` in {named}.")
        shutil.copytree(named, root, symlinks=True, ignore=shutil.ignore_patterns(".*", "__pycache__"))
    else:
        python = root / ".venv/bin/python"
        for command in (
            ["git", "clone", "--quiet", "--no-checkout", str(_ROOT), str(root)],
            ["git", "-C", str(root), "checkout", "--quiet", RELEASE],
            ["make", "--silent", "-C", str(root), ".venv/installed", f"PYTHON={sys.executable}"],
        ):
            if subprocess.run(command).returncode:
                sys.exit(f"error: could not set up {RELEASE}. Name a checkout of it in CPPILAB_RELEASED.")
    checkout = Checkout(root, python)
    checkout.run("-m", "compileall", "-q", root / "src")
    return checkout


def side_by_side(
    measure: Callable[[Checkout], Mapping[str, float]], rounds: int = 1
) -> dict[str, dict[str, float]]:
    """Each case's least cost on either side, and the released one over the current.

    The sides take turns, so that a busy spell of the machine slows both. A case that one side lacks has no ratio.
    """
    cases: dict[str, dict[str, float]] = {}
    for _ in range(rounds):
        for side, checkout in (("released", released()), ("current", CURRENT)):
            for name, cost in measure(checkout).items():
                costs = cases.setdefault(name, {})
                costs[side] = min(cost, costs.get(side, cost))
    for costs in cases.values():
        if len(costs) == 2:
            costs["ratio"] = costs["released"] / costs["current"]
    return cases
