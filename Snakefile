# Prices → returns → fitted models → paths → simulations → summaries → exhibits → report.
# config/config.yaml says what to run. It is validated before any job starts.

from cppilab.pipeline import layout
from cppilab.pipeline.fingerprint import code
from cppilab.pipeline.workflow import Workflow

flow = Workflow(config, index=lambda: checkpoints.cut_samples.get().output.index_file)
plan, study, task = flow.plan, flow.study, flow.task


wildcard_constraints:
    **layout.WILDCARDS,


rule all:
    input:
        layout.INDEX,
        layout.SCORECARD,
        layout.DIGEST,
        layout.reports(),
    localrule: True


include: "workflow/rules/data.smk"
include: "workflow/rules/models.smk"
include: "workflow/rules/simulations.smk"
include: "workflow/rules/report.smk"


onstart:
    flow.start(local=workflow.local_exec)


onsuccess:
    flow.succeed()


onerror:
    flow.fail()
