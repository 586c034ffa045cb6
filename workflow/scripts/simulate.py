from cppilab.pipeline.jobs.job import run_job
from cppilab.pipeline.jobs.simulate import simulate

run_job(simulate, snakemake)
