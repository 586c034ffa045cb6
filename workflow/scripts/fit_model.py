from cppilab.pipeline.jobs.fit_model import fit_model
from cppilab.pipeline.jobs.job import run_job

run_job(fit_model, snakemake)
