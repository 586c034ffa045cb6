"""What the Snakemake workflow calls: configuration, the plan of jobs, and the jobs."""
