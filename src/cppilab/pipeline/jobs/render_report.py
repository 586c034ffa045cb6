"""The HTML and LaTeX reports, the scorecard, and the lines that a run ends with."""

from importlib.metadata import version
from pathlib import Path

from cppilab.core.files import FORMAT_VERSION, read_json, write_json
from cppilab.core.provenance import recorded
from cppilab.core.spec import parse
from cppilab.pipeline.layout import FIGURE_LIST
from cppilab.pipeline.tasks import RenderReport
from cppilab.report.model import Chapter, Provenance
from cppilab.report.scorecard import headline, totals, write_scorecard
from cppilab.report.site import write_report


def render_report(
    task: RenderReport, tables: list[Path], figures: list[Path], page: Path, scorecard: Path, digest: Path
) -> None:
    chapters = [
        parse(Chapter, read_json(file) | read_json(folder / FIGURE_LIST))
        for file, folder in zip(tables, figures, strict=True)
    ]
    versions = {name: " and ".join(numbers) for name, numbers in recorded().items()}
    versions |= {"snakemake": version("snakemake"), "format of stored results": str(FORMAT_VERSION)}
    provenance = Provenance(
        versions=versions, seed=task.seed, data=task.data, configuration=task.configuration
    )
    write_report(chapters, provenance, dict(zip(task.chapters, figures, strict=True)), page.parent)
    write_scorecard(chapters, scorecard)
    lines = _digest(chapters, task.missing)
    if mixed := [name for name, numbers in recorded().items() if len(numbers) > 1]:
        lines.append(f"Some results come from another version of {', '.join(mixed)}. --forceall redoes them.")
    write_json(digest, {"lines": lines})


def _digest(chapters: list[Chapter], missing: list[str]) -> list[str]:
    lines = []
    for chapter in chapters:
        if chapter.kind == "study":
            lines += [f"{chapter.title}:", *(f"  {finding.claim}" for finding in chapter.findings)]
    if counts := {key: count for key, count in totals(chapters).items() if sum(count)}:
        rows = [*counts.items(), ("total", [sum(column) for column in zip(*counts.values(), strict=True)])]
        lines.append(f"{'Scorecard':26}{'agrees':>9}{'differs':>9}{'no data':>9}")
        lines += [f"  {key:24}" + "".join(f"{count:9,}" for count in row) for key, row in rows]
        lines += headline(chapters)
    return lines + [f"Missing data: {message}" for message in missing]
