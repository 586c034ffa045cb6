from cppilab.pipeline.jobs.aggregate_study import aggregate_study
from cppilab.pipeline.jobs.job import run_job

run_job(aggregate_study, snakemake)
