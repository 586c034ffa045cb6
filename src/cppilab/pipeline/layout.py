"""Where results are stored. The braces are Snakemake's wildcards."""

import re
import shutil
from pathlib import Path

from cppilab.core.spec import digest
from cppilab.papers.spec import known_papers

RECEIPT = "results/downloads/{market}.json"
INDEX = "results/samples/index.json"
SAMPLE = "results/samples/{sample}.parquet"
STATISTICS = "results/statistics/{sample}.parquet"
BLOCK_LENGTHS = "results/block_lengths/{sample}.json"

PROSPECT = "results/studies/{study}/prospect.json"
FORECASTER = "results/studies/{study}/forecasters/{forecaster}.json"
FIT = "results/studies/{study}/{model}/fit.json"
PATHS = "results/studies/{study}/{model}/paths.parquet"
MOMENTS = "results/studies/{study}/{model}/{parameters}/moments-{part}.parquet"
FINALS = "results/studies/{study}/{model}/{parameters}/finals-{part}.parquet"
LIMITS = "results/studies/{study}/{model}/limits.json"  # Of earlier versions, and only ever removed.
VERDICT = "results/studies/{study}/verdict.json"
EXAMINATION = "results/studies/{study}/examination.json"
STARTS = "results/studies/{study}/starts.parquet"
SUMMARY = "results/studies/{study}/summary.parquet"
BACKTESTS = "results/studies/{study}/backtests.parquet"

EXPERIMENT = "results/experiments/{chapter}/{experiment}"
TABLES = "results/chapters/{chapter}/tables.json"
FIGURES = "results/chapters/{chapter}/figures"
DIGEST = "results/digest.json"
SCORECARD = "results/scorecard.csv"

# Every name above is a place that a job writes.
_PLACES = [value for name, value in globals().items() if name.isupper()]

REPORT = "reports/index.html"
LATEX = "reports/report.tex"
PDF = "reports/report.pdf"
REPORT_LIST = "reports/.report-files"
FIGURE_LIST = "figures.json"
LOGS = "results/logs"
LOCK = "results/.lock"
RECORDS = ".snakemake"
STAMPS = ".snakemake/cppilab.json"

WILDCARDS = {
    **dict.fromkeys(("market", "study", "chapter", "experiment"), r"[a-z0-9][a-z0-9_-]*"),
    **dict.fromkeys(("model", "forecaster"), r"[a-z0-9_]+-[0-9a-f]{6}"),
    "sample": r"[0-9a-f]{16}",
    "parameters": r"[0-9a-f]{12}",
    "part": r"[0-9]+",
}


def reports() -> list[str]:
    """The reports that a run makes on this machine."""
    return [REPORT, LATEX, *([PDF] if shutil.which("latexmk") else [])]


def stored(project: Path, receipts: list[str]) -> list[Path]:
    """The files and folders under results/ that are where a job would write."""
    found = [project / receipt for receipt in receipts if (project / receipt).exists()]
    for place in (place for place in _PLACES if place != RECEIPT):
        papers = {"chapter": f"({'|'.join(known_papers())})"} if place == EXPERIMENT else {}
        pattern = re.compile(place.format(**WILDCARDS | papers))
        paths = sorted(project.glob(place.format(**dict.fromkeys(WILDCARDS, "*"))))
        found += [
            path
            for path in paths
            if pattern.fullmatch(path.relative_to(project).as_posix()) and (path.suffix or path.is_dir())
        ]
    return found


def is_computed(file: Path) -> bool:
    """Whether a file holds results. Samples and downloads are data, whichever library stored them."""
    return file.parts[0] == "results" and file.parent != Path(INDEX).parent


def slug(name: str) -> str:
    """A user's name as a safe file name. One that had to change gets a hash, to stay unique."""
    plain = re.sub(r"[^a-z0-9_]+", "-", name.lower()).strip("-_")[:48]
    return name if name and name == plain else f"{plain}-{digest(name)[:6]}".lstrip("-")
