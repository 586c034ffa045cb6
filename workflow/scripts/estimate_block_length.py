from cppilab.pipeline.jobs.estimate_block_length import estimate_block_length
from cppilab.pipeline.jobs.job import run_job

run_job(estimate_block_length, snakemake)
