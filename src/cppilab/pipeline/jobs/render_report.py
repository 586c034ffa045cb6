"""The HTML and LaTeX reports, the scorecard, and the lines that a run ends with."""

import platform
from importlib.metadata import version
from pathlib import Path

from cppilab.core.files import FORMAT_VERSION, read_json, write_json
from cppilab.core.spec import parse
from cppilab.pipeline.layout import FIGURE_LIST
from cppilab.pipeline.tasks import RenderReport
from cppilab.report.model import Chapter, Provenance
from cppilab.report.scorecard import totals, write_scorecard
from cppilab.report.site import write_report

_PACKAGES = ("cppilab", "numpy", "numba", "scipy", "pandas", "arch", "pyarrow", "matplotlib", "snakemake")


def render_report(task: RenderReport, page: Path, _latex: Path, scorecard: Path, digest: Path) -> None:
    chapters = [
        parse(Chapter, read_json(tables) | read_json(Path(figures) / FIGURE_LIST))
        for tables, figures in task.chapters.values()
    ]
    versions = {name: version(name) for name in _PACKAGES}
    versions |= {"Python": platform.python_version(), "format of stored results": str(FORMAT_VERSION)}
    provenance = Provenance(
        versions=versions, seed=task.seed, data=task.data, configuration=task.configuration
    )
    write_report(
        chapters, provenance, {key: Path(files[1]) for key, files in task.chapters.items()}, page.parent
    )
    write_scorecard(chapters, scorecard)
    write_json(digest, {"lines": _digest(chapters, task.missing)})


def _digest(chapters: list[Chapter], missing: list[str]) -> list[str]:
    lines = []
    for chapter in chapters:
        if chapter.kind == "study":
            lines += [f"{chapter.title}:", *(f"  {finding.claim}" for finding in chapter.findings)]
    if counts := {key: count for key, count in totals(chapters).items() if sum(count)}:
        rows = [*counts.items(), ("total", [sum(column) for column in zip(*counts.values(), strict=True)])]
        lines.append(f"{'Scorecard':26}{'agrees':>9}{'differs':>9}{'no data':>9}")
        lines += [f"  {key:24}" + "".join(f"{count:9,}" for count in row) for key, row in rows]
    return lines + [f"Missing data: {message}" for message in missing]
