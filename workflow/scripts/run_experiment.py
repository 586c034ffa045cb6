from cppilab.pipeline.jobs.job import run_job
from cppilab.pipeline.jobs.run_experiment import run_experiment

run_job(run_experiment, snakemake)
