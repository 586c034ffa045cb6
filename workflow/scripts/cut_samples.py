from cppilab.pipeline.jobs.cut_samples import cut_samples
from cppilab.pipeline.jobs.job import run_job

run_job(cut_samples, snakemake)
