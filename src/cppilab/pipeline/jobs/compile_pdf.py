"""The PDF of the LaTeX report."""

from pathlib import Path

from cppilab.report import pdf


def compile_pdf(latex: Path) -> None:
    pdf.compile_pdf(latex)
