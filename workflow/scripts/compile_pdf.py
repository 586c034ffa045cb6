from cppilab.pipeline.jobs.compile_pdf import compile_pdf
from cppilab.pipeline.jobs.job import run_job

run_job(compile_pdf, snakemake)
