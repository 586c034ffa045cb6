from cppilab.pipeline.jobs.fit_forecaster import fit_forecaster
from cppilab.pipeline.jobs.job import run_job

run_job(fit_forecaster, snakemake)
