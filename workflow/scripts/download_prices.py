from cppilab.pipeline.jobs.download_prices import download_prices
from cppilab.pipeline.jobs.job import run_job

run_job(download_prices, snakemake)
