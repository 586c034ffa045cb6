# Prices → returns → fitted models → paths → simulations → summaries → exhibits → report.
# config/config.yaml says what to run. It is validated before any job starts.

import shutil
import sys
from pathlib import Path

from cppilab.pipeline import layout
from cppilab.pipeline.closing import closing_errors, closing_summary
from cppilab.pipeline.workflow import Workflow

flow = Workflow(
    config,
    index=lambda: checkpoints.cut_samples.get().output[0],
    main=workflow.is_main_process,
)


wildcard_constraints:
    **dict.fromkeys(layout.WILDCARDS, layout.SLUG),


rule all:
    input:
        layout.INDEX,
        layout.REPORT,
        layout.LATEX,
        layout.SCORECARD,
        layout.DIGEST,
        [layout.PDF] if shutil.which("latexmk") else [],
    localrule: True


include: "workflow/rules/data.smk"
include: "workflow/rules/models.smk"
include: "workflow/rules/simulations.smk"
include: "workflow/rules/report.smk"


onsuccess:
    print(closing_summary(Path()))


onerror:
    print(closing_errors(Path()), file=sys.stderr)
