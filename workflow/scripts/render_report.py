from cppilab.pipeline.jobs.job import run_job
from cppilab.pipeline.jobs.render_report import render_report

run_job(render_report, snakemake)
