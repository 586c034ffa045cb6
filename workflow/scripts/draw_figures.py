from cppilab.pipeline.jobs.draw_figures import draw_figures
from cppilab.pipeline.jobs.job import run_job

run_job(draw_figures, snakemake)
