from cppilab.pipeline.jobs.draw_paths import draw_paths
from cppilab.pipeline.jobs.job import run_job

run_job(draw_paths, snakemake)
