from cppilab.pipeline.jobs.describe_returns import describe_returns
from cppilab.pipeline.jobs.job import run_job

run_job(describe_returns, snakemake)
