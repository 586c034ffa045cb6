"""Where results are stored. The braces are Snakemake's wildcards."""

import re

from cppilab.core.spec import digest

RECEIPT = "results/downloads/{market}.json"
INDEX = "results/samples/index.json"
STAMP = "results/samples/.stamp"
SAMPLE = "results/samples/{sample}.parquet"
STATISTICS = "results/statistics/{sample}.parquet"
BLOCK_LENGTHS = "results/block_lengths/{sample}.json"

FORECASTER = "results/studies/{study}/forecasters/{forecaster}.json"
FIT = "results/studies/{study}/{model}/fit.json"
PATHS = "results/studies/{study}/{model}/paths.parquet"
MOMENTS = "results/studies/{study}/{model}/{parameters}/moments-{part}.parquet"
FINALS = "results/studies/{study}/{model}/{parameters}/finals-{part}.parquet"
LIMITS = "results/studies/{study}/{model}/limits.json"
SUMMARY = "results/studies/{study}/summary.parquet"
BACKTESTS = "results/studies/{study}/backtests.parquet"

EXPERIMENT = "results/experiments/{chapter}/{experiment}"
TABLES = "results/chapters/{chapter}/tables.json"
FIGURES = "results/chapters/{chapter}/figures"
FIGURE_LIST = "figures.json"
DIGEST = "results/digest.json"
SCORECARD = "results/scorecard.csv"
REPORT = "reports/index.html"
LATEX = "reports/report.tex"
PDF = "reports/report.pdf"
LOGS = "results/logs"

WILDCARDS = (
    "market",
    "sample",
    "study",
    "forecaster",
    "model",
    "parameters",
    "part",
    "chapter",
    "experiment",
)
SLUG = r"[a-z0-9][a-z0-9_-]*"


def slug(name: str) -> str:
    """A user's name as a safe file name. One that had to change gets a hash, to stay unique."""
    plain = re.sub(r"[^a-z0-9_]+", "-", name.lower()).strip("-_")[:48]
    return name if name and name == plain else f"{plain}-{digest(name)[:6]}".lstrip("-")
