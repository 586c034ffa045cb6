from cppilab.pipeline.jobs.job import run_job
from cppilab.pipeline.jobs.simulate_limits import simulate_limits

run_job(simulate_limits, snakemake)
