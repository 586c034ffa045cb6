from cppilab.pipeline.jobs.backtest_starts import backtest_starts
from cppilab.pipeline.jobs.job import run_job

run_job(backtest_starts, snakemake)
