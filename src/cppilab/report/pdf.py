"""Compiling the report's LaTeX, where latexmk is installed."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from cppilab.core.errors import InputError
from cppilab.core.files import atomic
from cppilab.core.processes import kill_descendants

_SECONDS = 180.0
_OPTIONS = ("-norc", "-pdf", "-no-shell-escape", "-interaction=batchmode", "-halt-on-error")


def find_latexmk() -> str | None:
    """The path of latexmk, if it is installed."""
    return shutil.which("latexmk")


def compile_pdf(tex: Path) -> Path | None:
    """Write the PDF beside `tex` and return its path, or None without latexmk.

    No auxiliary file is left. On failure an earlier PDF stays, and an `InputError` quotes the first error.
    """
    if not (latexmk := find_latexmk()):
        return None
    tex = Path(tex)
    if not tex.is_file():
        raise InputError(f"{tex}: no such file")
    with tempfile.TemporaryDirectory(prefix="cppilab-latex-") as name:
        work = Path(name)
        if _run([latexmk, *_OPTIONS, f"-outdir={work}", "-jobname=report", f"./{tex.name}"], tex, work):
            raise InputError(f"{tex}: LaTeX failed: {_first_error(work)}")
        with atomic(tex.with_suffix(".pdf")) as scratch:
            shutil.copyfile(work / "report.pdf", scratch)
    return tex.with_suffix(".pdf")


def _run(command: list[str], tex: Path, work: Path) -> int:
    """Run in the folder of `tex`, so that its path, which TeX may not be able to read, is never passed."""
    with (work / "output.txt").open("wb") as output:
        process = subprocess.Popen(
            command,
            cwd=tex.parent,
            env={**os.environ, "max_print_line": "1000"},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        return process.wait(_SECONDS)
    except subprocess.TimeoutExpired:
        raise InputError(f"{tex}: LaTeX did not finish within {_SECONDS:g} seconds") from None
    finally:
        if process.poll() is None:
            kill_descendants(process.pid)  # pdflatex among them.
            process.kill()
            process.wait()


def _first_error(work: Path) -> str:
    log, output = (
        file.read_text(encoding="utf-8", errors="replace") if file.is_file() else ""
        for file in (work / "report.log", work / "output.txt")
    )
    if not (error := re.search(r"^! ?(.*)", log, re.MULTILINE)):
        return " ".join(output.split())[-400:]
    place = re.search(r"^l\.(\d+) (.*)", log[error.end() :], re.MULTILINE)
    return error[1] + (f" (line {place[1]}: {place[2].strip()})" if place else "")
