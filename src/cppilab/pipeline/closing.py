"""What a run prints when it ends."""

from pathlib import Path

from cppilab.core.files import read_json
from cppilab.pipeline import layout


def closing_summary(project: Path) -> str:
    """Downloads, missing data, the scorecard's totals or a study's answers, and the report's path."""
    digest, report, lines = project / layout.DIGEST, project / layout.REPORT, []
    for file in sorted(project.glob(layout.RECEIPT.format(market="*"))):
        receipt = read_json(file)
        lines += [f"Download: {line}" for line in (receipt["message"], *receipt["revised"][:10]) if line]
    if digest.exists() and report.exists():
        lines += [*read_json(digest)["lines"], f"Report: {report.resolve()}"]
    return "".join(f"\n{line}" for line in lines)


def closing_errors(project: Path) -> str:
    """The messages of the jobs that refused their input."""
    files = sorted((project / layout.LOGS).rglob("*.error"))
    return "\n".join(dict.fromkeys(f"error: {file.read_text(encoding='utf-8')}" for file in files))


if __name__ == "__main__":
    print(closing_summary(Path()))
