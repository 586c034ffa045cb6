"""The PDF of the LaTeX report."""

from pathlib import Path

from cppilab.pipeline.tasks import Task
from cppilab.report import pdf


def compile_pdf(task: Task, report: Path) -> None:
    pdf.compile_pdf(report.with_suffix(".tex"))
