"""What a run prints when it ends."""

from pathlib import Path

from cppilab.core.files import read_json
from cppilab.pipeline import layout
from cppilab.pipeline.ownership import has_ending, is_ours


def closing_summary(project: Path) -> str:
    """Downloads, missing data, the scorecard's totals or a study's answers, and the report's path."""
    digest, report, lines = project / layout.DIGEST, project / layout.REPORT, []
    for file in sorted(project.glob(layout.RECEIPT.format(market="*"))):
        if is_ours(file) and has_ending(file):
            receipt = read_json(file)
            lines += [f"Download: {line}" for line in (receipt["message"], *receipt["revised"][:10]) if line]
    if digest.exists() and report.exists():
        lines += [*read_json(digest)["lines"], f"Report: {report.resolve()}"]
    return "".join(f"\n{line}" for line in lines)


def closing_errors(project: Path) -> str:
    """Why this run's jobs failed, wherever they ran. Such a job's log starts with the reason."""
    started = (project / layout.STAMPS).stat().st_mtime_ns
    logs = sorted(log for log in (project / layout.LOGS).rglob("*.log") if log.stat().st_mtime_ns >= started)
    openings = (log.read_text(encoding="utf-8", errors="replace").partition("\n\n")[0] for log in logs)
    return "\n".join(dict.fromkeys(opening for opening in openings if opening.startswith("error: ")))


if __name__ == "__main__":
    print(closing_summary(Path()))
