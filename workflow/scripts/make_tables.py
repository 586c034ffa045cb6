from cppilab.pipeline.jobs.job import run_job
from cppilab.pipeline.jobs.make_tables import make_tables

run_job(make_tables, snakemake)
