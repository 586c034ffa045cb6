"""Hashes of the package's own source.

Neither Snakemake nor numba notices a change in an imported module. Both are therefore given a hash of
a module and of everything in the package that it imports.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
_IMPORT = re.compile(r"^\s*from (cppilab[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def source_hash(*modules: str) -> str:
    """Hash the modules, given by dotted name, with the package's modules that they import."""
    seen: set[Path] = set()
    waiting = [file for module in modules if (file := _file(module))]
    while waiting:
        file = waiting.pop()
        if file not in seen:
            seen.add(file)
            waiting += _imported(file)
    return hashlib.sha256("".join(map(_own_hash, sorted(seen))).encode()).hexdigest()[:12]


def files_hash(*files: Path) -> str:
    """Hash the contents of files."""
    total = hashlib.sha256()
    for file in files:
        with file.open("rb") as stream:
            total.update(hashlib.file_digest(stream, "sha256").digest())
    return total.hexdigest()[:12]


@cache
def _own_hash(file: Path) -> str:
    return files_hash(file)


@cache
def _file(module: str) -> Path | None:
    file = PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")
    return file if file.is_file() else None


@cache
def _imported(file: Path) -> list[Path]:
    modules = []
    for parent, names in _IMPORT.findall(file.read_text(encoding="utf-8")):
        modules += [parent, *(f"{parent}.{name}" for name in re.findall(r"\w+", names))]
    # The catalogue imports whatever lies in the folders beside it.
    discovered = sorted(file.parent.glob("*/*.py")) if file == PACKAGE / "rules" / "catalogue.py" else []
    return [*(found for module in modules if (found := _file(module))), *discovered]
